#pragma once

#include <cstdint>
#include <span>

namespace steelpost::kernel {

using Bytes = std::span<const std::uint8_t>;

// CRC-32 as in IEEE 802.3 and zlib, which bare metal lacks. Pass the last result to go on with more bytes.
std::uint32_t crc32(Bytes bytes, std::uint32_t so_far = 0);

// The checksum of a buffer that holds its own, in the four bytes at `field_offset`.
std::uint32_t crc32_around(Bytes bytes, std::size_t field_offset);

}  // namespace steelpost::kernel
