#include "kernel/job/checksum.hpp"

#include <array>

namespace steelpost::kernel {
namespace {

// Each takes 1 kB, which a small controller has less of to spare.
constexpr std::size_t kSlices = sizeof(void*) == 8 ? 16 : 8;
using Tables = std::array<std::array<std::uint32_t, 256>, kSlices>;

// Table n holds the remainder of a byte that is followed by n zero bytes.
constexpr Tables make_tables() {
  constexpr std::uint32_t kPolynomial = 0xEDB88320;
  Tables tables{};
  for (std::uint32_t byte = 0; byte < 256; ++byte) {
    std::uint32_t remainder = byte;
    for (auto& table : tables) {
      for (int bit = 0; bit < 8; ++bit) remainder = (remainder >> 1) ^ ((remainder & 1) != 0 ? kPolynomial : 0);
      table[byte] = remainder;
    }
  }
  return tables;
}

constexpr Tables kTables = make_tables();

}  // namespace

std::uint32_t crc32(Bytes bytes, std::uint32_t so_far) {
  std::uint32_t crc = ~so_far;
  for (; bytes.size() >= kSlices; bytes = bytes.subspan(kSlices)) {
    // What does not wait for the last round comes first.
    std::uint32_t sum = 0;
#pragma GCC unroll kSlices
    for (std::size_t back = 0; back < kSlices; ++back) {
      const std::size_t at = kSlices - 1 - back;
      sum ^= kTables[back][at < 4 ? ((crc >> (8 * at)) ^ bytes[at]) & 0xFF : bytes[at]];
    }
    crc = sum;
  }
  for (const std::uint8_t byte : bytes) crc = (crc >> 8) ^ kTables[0][(crc ^ byte) & 0xFF];
  return ~crc;
}

std::uint32_t crc32_around(Bytes bytes, std::size_t field_offset) {
  constexpr std::array<std::uint8_t, 4> kZero{};
  return crc32(bytes.subspan(field_offset + kZero.size()), crc32(kZero, crc32(bytes.first(field_offset))));
}

}  // namespace steelpost::kernel
