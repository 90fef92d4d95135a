#include "sim/mesh_welder/sheet.hpp"

#include "kernel/job/job_generated.h"

namespace steelpost::sim {
namespace {

using Wire = WeldedSheet::Wire;

constexpr std::size_t kUnmatched = ~std::size_t{0};

std::vector<Wire> in_machine(const fb::MeshShape& mesh, const kernel::Placement& placement) {
  std::vector<Wire> wires;
  for (const fb::Wire* wire : *mesh.wires()) {
    Point from = placement.to_machine({wire->from().x_mm(), wire->from().y_mm()});
    Point to = placement.to_machine({wire->to().x_mm(), wire->to().y_mm()});
    if (from.x + from.y > to.x + to.y) std::swap(from, to);
    wires.push_back({from, to, wire->diameter_mm(), wire->upper_layer() == placement.upside_down()});
  }
  return wires;
}

// For each formed wire, the nearest ordered one of its layer and diameter that is still free.
std::vector<std::size_t> match_wires(const std::vector<Wire>& formed, const std::vector<Wire>& ordered,
                                     Measurement& measurement) {
  std::vector<std::size_t> matches;
  std::vector<bool> taken(ordered.size());
  for (const Wire& wire : formed) {
    std::size_t nearest = kUnmatched;
    double least_mm = kernel::Box::kFar;
    for (std::size_t index = 0; index < ordered.size(); ++index) {
      const Wire& other = ordered[index];
      if (taken[index] || other.is_line != wire.is_line || std::abs(other.diameter_mm - wire.diameter_mm) > 0.01)
        continue;
      const double apart_mm = std::max(distance(wire.from, other.from), distance(wire.to, other.to));
      if (apart_mm >= least_mm) continue;
      least_mm = apart_mm;
      nearest = index;
    }
    matches.push_back(nearest);
    if (nearest == kUnmatched) continue;
    taken[nearest] = true;
    measurement.deviates_by(least_mm);
  }
  measurement.count_defect(static_cast<std::size_t>(std::ranges::count(taken, false)), "wire", "missing");
  measurement.count_defect(static_cast<std::size_t>(std::ranges::count(matches, kUnmatched)), "wire", "extra");
  return matches;
}

}  // namespace

Measurement compare(const WeldedSheet& sheet, const fb::MeshShape& ordered, const kernel::Placement& placement) {
  Measurement measurement;
  const std::vector<Wire> wires = in_machine(ordered, placement);
  const std::vector<std::size_t> matches = match_wires(sheet.wires, wires, measurement);
  for (const Wire& wire : sheet.wires) {
    measurement.traces.push_back({0, {placement.to_piece(wire.from), placement.to_piece(wire.to)}});
  }

  // A weld is the ordered one if it joins the same two wires. Wires are far more than a cell apart.
  const auto cell_of = [](Point point) { return std::pair(std::lround(point.x), std::lround(point.y)); };
  std::set<std::pair<long, long>> wanted;
  for (const fb::Point* weld : *ordered.welds())
    wanted.insert(cell_of(placement.to_machine({weld->x_mm(), weld->y_mm()})));
  const auto tick_off = [&](Point point) {
    const auto [x, y] = cell_of(point);
    for (const long dx : {0, -1, 1}) {
      for (const long dy : {0, -1, 1}) {
        if (wanted.erase({x + dx, y + dy}) != 0) return true;
      }
    }
    return false;
  };
  std::size_t extra = 0;
  for (const auto& [line, cross] : sheet.welds) {
    measurement.traces.push_back({0, {placement.to_piece({sheet.wires[cross].from.x, sheet.wires[line].from.y})}});
    const bool known = matches[line] != kUnmatched && matches[cross] != kUnmatched;
    if (!known || !tick_off({wires[matches[cross]].from.x, wires[matches[line]].from.y})) ++extra;
  }
  measurement.count_defect(wanted.size(), "weld", "missing");
  measurement.count_defect(extra, "weld", "extra");
  return measurement;
}

}  // namespace steelpost::sim
