#include "hil/campaign/noisy_wire.hpp"

namespace steelpost::hil {
namespace {

// Longer than a host's restart or a power cut, so that a frame can arrive in the next life of either.
constexpr std::uint64_t kLongestDelayUs = 8'000'000;

}  // namespace

void NoisyWire::send(kernel::Bytes bytes) {
  if (dice_.percent(noise_.lost)) return;
  for (int copies = dice_.percent(noise_.doubled) ? 2 : 1; copies > 0; --copies) {
    std::vector<std::uint8_t> frame(bytes.begin(), bytes.end());
    if (dice_.percent(noise_.damaged)) {
      const std::size_t at = dice_.below(frame.size());
      if (dice_.percent(25)) {
        frame.resize(at);
      } else {
        frame[at] ^= static_cast<std::uint8_t>(1 + dice_.below(255));
      }
    }
    const bool is_delayed = copies == 2 || dice_.percent(noise_.delayed);
    under_way_.emplace(now_us_ + (is_delayed ? dice_.span_up_to(kLongestDelayUs) : 0), std::move(frame));
  }
}

}  // namespace steelpost::hil
