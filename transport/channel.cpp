#include "transport/channel.hpp"

#include <fcntl.h>
#include <poll.h>
#include <sys/file.h>
#include <termios.h>
#include <unistd.h>

#include <algorithm>
#include <chrono>
#include <cstring>
#include <random>
#include <utility>

namespace steelpost::transport {
namespace {

// A peer that takes nothing for this long is gone.
constexpr int kSendPatienceMs = 5000;

bool is_ready(int descriptor, short events, int wait_ms) {
  pollfd watched{descriptor, events, 0};
  return poll(&watched, 1, wait_ms) > 0;
}

class PlainChannel final : public Channel {
 public:
  explicit PlainChannel(Descriptor descriptor) : descriptor_(std::move(descriptor)) {
    fcntl(descriptor_.number(), F_SETFL, fcntl(descriptor_.number(), F_GETFL) | O_NONBLOCK);
  }

  void send(Bytes bytes) override {
    while (!bytes.empty() && !closed_) {
      const ssize_t count = write(descriptor_.number(), bytes.data(), bytes.size());
      if (count >= 0) {
        bytes = bytes.subspan(static_cast<std::size_t>(count));
      } else if (errno != EINTR) {
        closed_ = errno != EAGAIN || !is_ready(descriptor_.number(), POLLOUT, kSendPatienceMs);
      }
    }
  }

  std::optional<Bytes> receive(int wait_ms) override {
    if (closed_) return std::nullopt;
    if (!descriptor_.is_readable(wait_ms)) return Bytes{};
    const ssize_t count = read(descriptor_.number(), buffer_.data(), buffer_.size());
    if (count > 0) return Bytes(buffer_).first(static_cast<std::size_t>(count));
    closed_ = count == 0 || (errno != EAGAIN && errno != EINTR);
    return closed_ ? std::nullopt : std::optional(Bytes{});
  }

 private:
  Descriptor descriptor_;
  std::array<std::uint8_t, 4096> buffer_{};
  bool closed_ = false;
};

speed_t speed_of(int baud) {
  constexpr std::array<std::pair<int, speed_t>, 8> kSpeeds{{{19'200, B19200},
                                                            {38'400, B38400},
                                                            {57'600, B57600},
                                                            {115'200, B115200},
                                                            {230'400, B230400},
                                                            {460'800, B460800},
                                                            {921'600, B921600},
                                                            {2'000'000, B2000000}}};
  std::string known;
  for (const auto& [rate, speed] : kSpeeds) {
    if (rate == baud) return speed;
    known += (known.empty() ? "" : ", ") + std::to_string(rate);
  }
  throw Failure(std::to_string(baud) + " baud is none of " + known);
}

}  // namespace

Failure system_failure(const std::string& what) { return Failure{what + ": " + std::strerror(errno)}; }

Descriptor::Descriptor(Descriptor&& other) noexcept : number_(std::exchange(other.number_, -1)) {}

Descriptor& Descriptor::operator=(Descriptor&& other) noexcept {
  std::swap(number_, other.number_);
  return *this;
}

Descriptor::~Descriptor() {
  if (number_ >= 0) close(number_);
}

bool Descriptor::is_readable(int wait_ms) const { return is_ready(number_, POLLIN, wait_ms); }

std::unique_ptr<Channel> plain_channel(Descriptor descriptor) {
  return std::make_unique<PlainChannel>(std::move(descriptor));
}

std::unique_ptr<Channel> open_serial(const std::string& device, int baud) {
  const speed_t speed = speed_of(baud);
  Descriptor port(open(device.c_str(), O_RDWR | O_NOCTTY | O_NONBLOCK | O_CLOEXEC));
  termios settings{};
  if (port.number() < 0 || tcgetattr(port.number(), &settings) != 0) {
    throw system_failure(device + " cannot be opened as a serial port");
  }
  if (flock(port.number(), LOCK_EX | LOCK_NB) != 0) throw Failure(device + " is in use by another program");
  cfmakeraw(&settings);
  settings.c_cflag = (settings.c_cflag | CLOCAL | CREAD) & ~static_cast<tcflag_t>(CSTOPB | CRTSCTS);
  if (cfsetspeed(&settings, speed) != 0 || tcsetattr(port.number(), TCSANOW, &settings) != 0) {
    throw system_failure(device + " cannot be set to " + std::to_string(baud) + " baud");
  }
  return plain_channel(std::move(port));
}

std::uint32_t random_number() { return std::max(std::random_device()(), 1U); }

std::uint64_t monotonic_us() {
  using namespace std::chrono;
  return static_cast<std::uint64_t>(duration_cast<microseconds>(steady_clock::now().time_since_epoch()).count());
}

}  // namespace steelpost::transport
