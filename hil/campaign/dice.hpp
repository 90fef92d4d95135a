#pragma once

#include <cstdint>
#include <random>

namespace steelpost::hil {

// The standard fixes this engine's numbers but not a distribution's, so a seed replays with any library.
class Dice {
 public:
  explicit Dice(std::uint64_t seed) : engine_(seed) {}

  std::uint64_t below(std::uint64_t count) { return engine_() % count; }
  bool percent(std::uint32_t chance) { return chance != 0 && below(100) < chance; }
  // Short spans are as likely as long ones.
  std::uint64_t span_up_to(std::uint64_t most) { return 1 + below(1 + (most >> below(12))); }

 private:
  std::mt19937_64 engine_;
};

}  // namespace steelpost::hil
