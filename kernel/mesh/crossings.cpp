#include "kernel/mesh/crossings.hpp"

#include <tuple>

#include "kernel/math/sort.hpp"

namespace steelpost::kernel {

void sort_wires(std::span<LaidWire> wires) {
  sort_totally(wires, [](const LaidWire& a, const LaidWire& b) {
    return std::tie(a.at_mm, a.from_mm, a.wire) < std::tie(b.at_mm, b.from_mm, b.wire);
  });
}

std::size_t find_crossings(std::span<const LaidWire> lines, std::span<const LaidWire> crosses,
                           std::span<Crossing> storage) {
  constexpr double kNoiseMm = 1e-3;
  std::size_t count = 0;
  for (std::uint32_t index = 0; index < crosses.size(); ++index) {
    const LaidWire& cross = crosses[index];
    auto line = std::partition_point(lines.begin(), lines.end(),
                                     [&](const LaidWire& each) { return each.at_mm < cross.from_mm - kNoiseMm; });
    for (; line != lines.end() && line->at_mm <= cross.to_mm + kNoiseMm; ++line) {
      if (cross.at_mm < line->from_mm - kNoiseMm || cross.at_mm > line->to_mm + kNoiseMm) continue;
      if (count < storage.size()) storage[count] = {static_cast<std::uint32_t>(line - lines.begin()), index};
      ++count;
    }
  }
  return count;
}

}  // namespace steelpost::kernel
