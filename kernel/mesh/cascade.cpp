#include "kernel/mesh/cascade.hpp"

#include <tuple>

#include "kernel/math/sort.hpp"

namespace steelpost::kernel {

std::uint32_t cascade(std::span<Pulse> pulses, double supply_a, bool alike) {
  sort_totally(pulses, [](const Pulse& a, const Pulse& b) {
    return std::tie(b.ticks, b.current_a, a.weld) < std::tie(a.ticks, a.current_a, b.weld);
  });
  std::uint32_t ticks = 0;
  double drawn_a = 0;
  const Pulse* first = nullptr;
  for (Pulse& pulse : pulses) {
    if (first != nullptr && drawn_a + pulse.current_a <= supply_a &&
        (!alike || (pulse.ticks == first->ticks && pulse.current_a == first->current_a))) {
      pulse.group = first->group;
      drawn_a += pulse.current_a;
      continue;
    }
    pulse.group = first == nullptr ? 0 : first->group + 1;
    first = &pulse;
    drawn_a = pulse.current_a;
    ticks += pulse.ticks;
  }
  return ticks;
}

double Warmth::left_a2s(const Transformer& transformer, double now_s) const {
  return std::max(0.0, held_a2s_ - transformer.sheds_a2 * (now_s - since_s_));
}

double Warmth::rest_s(const Transformer& transformer, double now_s, double more_a2s) const {
  return std::max(0.0, left_a2s(transformer, now_s) + more_a2s - transformer.holds_a2s) / transformer.sheds_a2;
}

void Warmth::add(const Transformer& transformer, double now_s, double more_a2s) {
  held_a2s_ = left_a2s(transformer, now_s) + more_a2s;
  since_s_ = now_s;
}

}  // namespace steelpost::kernel
