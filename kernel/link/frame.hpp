#pragma once

#include <array>
#include <optional>

#include "kernel/job/checksum.hpp"

// A frame is its kind, length, sequence, boot number and session, then its payload, then a CRC-32 of all that. On the
// wire it is framed as SLIP (RFC 1055) has it, so a receiver finds the next frame after any damage.
namespace steelpost::kernel::link {

enum class FrameKind : std::uint8_t {
  // From the host.
  poll = 1,
  command,
  block_part,
  // From the rig.
  step,
  // From the controller.
  report = 64,
  sample,
  stepped,
};

inline constexpr std::size_t kMostPayloadBytes = 480;

struct Frame {
  FrameKind kind = FrameKind::poll;
  std::uint32_t sequence = 0;  // each kind counts by itself; an answer has its question's
  std::uint32_t boot = 0;      // differs each time that the controller starts
  std::uint32_t session = 0;   // counts the hosts since then
  Bytes payload;
};

// Where frames go. It may lose them.
class Wire {
 public:
  // One whole frame.
  virtual void send(Bytes bytes) = 0;

 protected:
  ~Wire() = default;
};

void send_frame(const Frame& frame, Wire& wire);

class FrameReader {
 public:
  // Takes bytes from the front of `bytes` until a sound frame is whole. Its payload lasts until the next call.
  std::optional<Frame> next(Bytes& bytes);
  [[nodiscard]] std::uint32_t damaged() const { return damaged_; }

  static constexpr std::size_t kHeaderBytes = 15;
  static constexpr std::size_t kMostFrameBytes = kHeaderBytes + kMostPayloadBytes + 4;

 private:
  std::optional<Frame> finish();

  std::array<std::uint8_t, kMostFrameBytes + 1> buffer_{};
  std::size_t size_ = 0;
  bool escaped_ = false;
  std::uint32_t damaged_ = 0;
};

// With every byte escaped, and an end mark on both sides.
inline constexpr std::size_t kMostWireBytes = 2 * FrameReader::kMostFrameBytes + 2;

// Of what `send_frame` gave a wire. No kind needs an escape.
constexpr FrameKind kind_of(Bytes sent) { return static_cast<FrameKind>(sent[1]); }

}  // namespace steelpost::kernel::link
