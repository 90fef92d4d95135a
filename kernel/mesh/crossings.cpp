#include "kernel/mesh/crossings.hpp"

#include <tuple>

#include "kernel/math/sort.hpp"

namespace steelpost::kernel {
namespace {

constexpr double kNoiseMm = 1e-3;
// The sine of the flattest angle at which wires cross, and do not lie along each other.
constexpr double kLeastSine = 1e-3;

bool cross_at(const FlatWire& a, const FlatWire& b, Crossing& crossing) {
  const Point run_a = a.to - a.from;
  const Point run_b = b.to - b.from;
  const double length_a = norm(run_a);
  const double length_b = norm(run_b);
  const double area = cross(run_a, run_b);
  if (std::abs(area) <= kLeastSine * length_a * length_b) return false;
  const double along_a = cross(b.from - a.from, run_b) * length_a / area;
  const double along_b = cross(b.from - a.from, run_a) * length_b / area;
  if (std::min({along_a, along_b, length_a - along_a, length_b - along_b}) < -kNoiseMm) return false;
  const Point way{run_a.x / length_a, run_a.y / length_a};
  crossing = {{a.wire, b.wire}, {along_a, along_b}, a.from + way * along_a};
  return true;
}

}  // namespace

std::size_t find_crossings(std::span<FlatWire> first, Point direction, std::span<const FlatWire> second,
                           std::span<Crossing> storage) {
  const auto is_skew = [&](const FlatWire& wire) { return std::abs(cross(direction, wire.to - wire.from)) > kSkewMm; };
  const auto key = [&](const FlatWire& wire) {
    return std::tuple(is_skew(wire), cross(direction, wire.from), wire.wire);
  };
  sort_totally(first, [&](const FlatWire& a, const FlatWire& b) { return key(a) < key(b); });
  const auto skew = std::partition_point(first.begin(), first.end(), [&](auto& wire) { return !is_skew(wire); });

  std::size_t count = 0;
  for (const FlatWire& other : second) {
    const auto try_wire = [&](const FlatWire& wire) {
      Crossing crossing;
      if (!cross_at(wire, other, crossing)) return;
      if (count < storage.size()) storage[count] = crossing;
      ++count;
    };
    const double low_mm = std::min(cross(direction, other.from), cross(direction, other.to)) - 2 * kSkewMm;
    const double high_mm = std::max(cross(direction, other.from), cross(direction, other.to)) + 2 * kSkewMm;
    auto wire =
        std::partition_point(first.begin(), skew, [&](auto& each) { return cross(direction, each.from) < low_mm; });
    for (; wire != skew && cross(direction, wire->from) <= high_mm; ++wire) try_wire(*wire);
    std::for_each(skew, first.end(), try_wire);
  }
  return count;
}

}  // namespace steelpost::kernel
