#pragma once

#include <memory>
#include <stdexcept>
#include <string>

#include "kernel/link/frame.hpp"

// The link's bytes on Linux, for both of its ends.
namespace steelpost::transport {

using kernel::Bytes;

// Something could not be opened. The text is a sentence for the user, without its full stop.
class Failure : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

// With the system's words for `errno`.
Failure system_failure(const std::string& what);

class Channel : public kernel::link::Wire {
 public:
  Channel() = default;
  Channel(const Channel&) = delete;
  Channel& operator=(const Channel&) = delete;
  virtual ~Channel() = default;

  // What has come within that time, which may be nothing; no value once the channel is closed. It lasts until the
  // next call.
  virtual std::optional<Bytes> receive(int wait_ms) = 0;
};

// Owns a file descriptor.
class Descriptor {
 public:
  explicit Descriptor(int number = -1) : number_(number) {}
  Descriptor(Descriptor&& other) noexcept;
  Descriptor& operator=(Descriptor&& other) noexcept;
  ~Descriptor();

  [[nodiscard]] int number() const { return number_; }
  [[nodiscard]] bool is_readable(int wait_ms) const;

 private:
  int number_;
};

// The bytes as they are, over a socket or a terminal. The process must ignore SIGPIPE.
std::unique_ptr<Channel> plain_channel(Descriptor descriptor);
// 8 data bits, no parity, 1 stop bit, and no second user.
std::unique_ptr<Channel> open_serial(const std::string& device, int baud);

// From the system's entropy, and never 0.
std::uint32_t random_number();
std::uint64_t monotonic_us();

}  // namespace steelpost::transport
