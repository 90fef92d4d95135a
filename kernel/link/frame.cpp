#include "kernel/link/frame.hpp"

#include <algorithm>

#include "kernel/math/invariant.hpp"

namespace steelpost::kernel::link {
namespace {

constexpr std::uint8_t kEnd = 0xC0;
constexpr std::uint8_t kEscape = 0xDB;
constexpr std::uint8_t kEscapedEnd = 0xDC;
constexpr std::uint8_t kEscapedEscape = 0xDD;

// Little-endian.
void store(std::uint32_t value, std::span<std::uint8_t> bytes) {
  for (std::uint8_t& byte : bytes) {
    byte = static_cast<std::uint8_t>(value);
    value >>= 8;
  }
}

std::uint32_t load(Bytes bytes) {
  std::uint32_t value = 0;
  for (std::size_t index = bytes.size(); index-- > 0;) value = (value << 8) | bytes[index];
  return value;
}

}  // namespace

void send_frame(const Frame& frame, Wire& wire) {
  invariant(frame.payload.size() <= kMostPayloadBytes);
  std::array<std::uint8_t, FrameReader::kHeaderBytes> header{static_cast<std::uint8_t>(frame.kind)};
  store(static_cast<std::uint32_t>(frame.payload.size()), std::span(header).subspan(1, 2));
  store(frame.sequence, std::span(header).subspan(3, 4));
  store(frame.boot, std::span(header).subspan(7, 4));
  store(frame.session, std::span(header).subspan(11, 4));
  std::array<std::uint8_t, 4> checksum{};
  store(crc32(frame.payload, crc32(header)), checksum);

  std::array<std::uint8_t, kMostWireBytes> framed;
  std::size_t size = 0;
  framed[size++] = kEnd;
  for (const Bytes part : {Bytes(header), frame.payload, Bytes(checksum)}) {
    for (const std::uint8_t byte : part) {
      if (byte == kEnd || byte == kEscape) framed[size++] = kEscape;
      framed[size++] = byte == kEnd ? kEscapedEnd : byte == kEscape ? kEscapedEscape : byte;
    }
  }
  framed[size++] = kEnd;
  wire.send(std::span(framed).first(size));
}

std::optional<Frame> FrameReader::next(Bytes& bytes) {
  while (!bytes.empty()) {
    std::uint8_t byte = bytes.front();
    bytes = bytes.subspan(1);
    if (byte == kEnd) {
      if (const std::optional<Frame> frame = finish()) return frame;
    } else if (byte == kEscape) {
      escaped_ = true;
    } else {
      if (escaped_) byte = byte == kEscapedEnd ? kEnd : byte == kEscapedEscape ? kEscape : byte;
      escaped_ = false;
      if (size_ < buffer_.size()) buffer_[size_++] = byte;
    }
  }
  return std::nullopt;
}

std::optional<Frame> FrameReader::finish() {
  const Bytes bytes = std::span(buffer_).first(size_);
  size_ = 0;
  escaped_ = false;
  if (bytes.empty()) return std::nullopt;
  if (bytes.size() < kHeaderBytes + 4 || bytes.size() > kMostFrameBytes ||
      load(bytes.subspan(1, 2)) != bytes.size() - kHeaderBytes - 4 ||
      load(bytes.last(4)) != crc32(bytes.first(bytes.size() - 4))) {
    ++damaged_;
    return std::nullopt;
  }
  return Frame{static_cast<FrameKind>(bytes[0]), load(bytes.subspan(3, 4)), load(bytes.subspan(7, 4)),
               load(bytes.subspan(11, 4)), bytes.subspan(kHeaderBytes, bytes.size() - kHeaderBytes - 4)};
}

}  // namespace steelpost::kernel::link
