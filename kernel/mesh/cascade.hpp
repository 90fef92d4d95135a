#pragma once

#include <cstdint>
#include <span>

// When the closed heads of a stroke may fire.
namespace steelpost::kernel {

struct Pulse {
  std::int32_t current_a = 0;
  std::uint32_t ticks = 0;
  std::uint32_t head = 0;
  std::uint32_t weld = 0;   // the caller's number for it
  std::uint32_t group = 0;  // the groups fire one after the other
};

// Sorts the pulses into groups that each stay within `supply_a`, the longest first, and returns the ticks that they
// take together. Where `alike`, one group has one current and one time. No pulse may need more than the supply.
std::uint32_t cascade(std::span<Pulse> pulses, double supply_a, bool alike);

// It takes in current squared times time, and sheds that evenly.
struct Transformer {
  double sheds_a2 = 0;  // each second
  double holds_a2s = 0;
};

// What one transformer has taken in.
class Warmth {
 public:
  // From `now_s` until it can take `more_a2s`.
  [[nodiscard]] double rest_s(const Transformer& transformer, double now_s, double more_a2s) const;
  void add(const Transformer& transformer, double now_s, double more_a2s);

 private:
  [[nodiscard]] double left_a2s(const Transformer& transformer, double now_s) const;

  double held_a2s_ = 0;
  double since_s_ = 0;
};

}  // namespace steelpost::kernel
