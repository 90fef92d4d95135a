#include "kernel/link/payload.hpp"

#include <algorithm>

#include "kernel/math/invariant.hpp"

namespace steelpost::kernel::link {

void PayloadWriter::append(Bytes bytes) {
  invariant(bytes.size() <= room());
  std::copy(bytes.begin(), bytes.end(), buffer_.begin() + size_);
  size_ += bytes.size();
}

void PayloadWriter::put_word(std::uint64_t word) {
  do {
    invariant(room() > 0);
    buffer_[size_++] = static_cast<std::uint8_t>((word & 0x7F) | (word > 0x7F ? 0x80 : 0));
    word >>= 7;
  } while (word != 0);
}

std::uint64_t PayloadReader::get_word() {
  std::uint64_t word = 0;
  for (int shift = 0; shift < 64 && !rest_.empty(); shift += 7) {
    const std::uint8_t byte = rest_.front();
    rest_ = rest_.subspan(1);
    word |= std::uint64_t{byte & 0x7FU} << shift;
    if (byte < 0x80) return word;
  }
  sound_ = false;
  return 0;
}

}  // namespace steelpost::kernel::link
