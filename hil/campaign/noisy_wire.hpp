#pragma once

#include <map>
#include <vector>

#include "hil/campaign/dice.hpp"
#include "kernel/link/frame.hpp"

namespace steelpost::hil {

// Each is the chance for a frame, in per cent.
struct Noise {
  std::uint32_t lost = 0;
  std::uint32_t doubled = 0;
  std::uint32_t delayed = 0;  // and so overtaken
  std::uint32_t damaged = 0;
};

// One direction of a bad line.
class NoisyWire final : public kernel::link::Wire {
 public:
  NoisyWire(Dice& dice, const Noise& noise, const std::uint64_t& now_us)
      : dice_(dice), noise_(noise), now_us_(now_us) {}

  void send(kernel::Bytes bytes) override;

  template <typename Receive>
  void deliver(Receive receive) {
    while (!under_way_.empty() && under_way_.begin()->first <= now_us_) {
      const auto frame = under_way_.extract(under_way_.begin());
      receive(kernel::Bytes(frame.mapped()));
    }
  }

 private:
  Dice& dice_;
  const Noise& noise_;
  const std::uint64_t& now_us_;
  std::multimap<std::uint64_t, std::vector<std::uint8_t>> under_way_;  // by the time of arrival
};

}  // namespace steelpost::hil
