#include "sim/mesh_welder/sheet.hpp"

#include <optional>

#include "kernel/job/job_generated.h"
#include "sim/conversions.hpp"
#include "sim/weld.hpp"

namespace steelpost::sim {
namespace {

using Wire = WeldedSheet::Wire;

constexpr std::size_t kUnmatched = ~std::size_t{0};
constexpr double kMostSharingHeat = 4;
// Of a full weld's heat (assumed).
constexpr double kTackShare = 0.1;
// A wire that ends this near to another's axis is still pressed onto it: under the electrode's middle, and elsewhere.
constexpr double kEndReachMm = 0.5;
constexpr double kEndNoiseMm = 0.03;

// Where the lines of two wires meet.
std::optional<Point> meeting_of(const Wire& a, const Wire& b) {
  const Point normal = left_of(b.to - b.from);
  const double from_side = dot(a.from - b.from, normal);
  const double to_side = dot(a.to - b.from, normal);
  if (std::abs(from_side - to_side) <= 1e-4 * norm(normal) * distance(a.from, a.to)) return std::nullopt;
  return a.from + (a.to - a.from) * (from_side / (from_side - to_side));
}

std::vector<Wire> in_machine(const fb::MeshShape& mesh, std::size_t sheet, const kernel::Placement& placement) {
  std::vector<Wire> wires;
  int top = 0;
  for (const fb::Wire* wire : *mesh.wires()) {
    if (wire->sheet() != sheet) continue;
    wires.push_back({placement.to_machine(point_of(wire->from())), placement.to_machine(point_of(wire->to())),
                     wire->diameter_mm(), wire->level()});
    top = std::max<int>(top, wire->level());
  }
  for (Wire& wire : wires) wire.level = placement.upside_down() ? top - wire.level : wire.level;
  return wires;
}

// For each formed wire, the nearest ordered one of its level and diameter that is still free.
std::vector<std::size_t> match_wires(const std::vector<Wire>& formed, const std::vector<Wire>& ordered,
                                     Measurement& measurement) {
  std::vector<std::size_t> matches;
  std::vector<bool> taken(ordered.size());
  for (const Wire& wire : formed) {
    std::size_t nearest = kUnmatched;
    double least_mm = kernel::Box::kFar;
    for (std::size_t index = 0; index < ordered.size(); ++index) {
      const Wire& other = ordered[index];
      if (taken[index] || other.level != wire.level || std::abs(other.diameter_mm - wire.diameter_mm) > 0.01) continue;
      const double apart_mm = std::min(std::max(distance(wire.from, other.from), distance(wire.to, other.to)),
                                       std::max(distance(wire.from, other.to), distance(wire.to, other.from)));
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

// The ordered welds that are not yet found.
class WantedWelds {
 public:
  WantedWelds(const fb::MeshShape& mesh, const kernel::Placement& placement) {
    std::vector<bool> is_tack(mesh.welds()->size());
    for (std::uint32_t index = 0; mesh.tacks() != nullptr && index < mesh.tacks()->size(); ++index) {
      if (mesh.tacks()->Get(index) < is_tack.size()) is_tack[mesh.tacks()->Get(index)] = true;
    }
    for (std::uint32_t index = 0; index < is_tack.size(); ++index) {
      const fb::Point* weld = mesh.welds()->Get(index);
      cells_.emplace(cell_of(placement.to_machine(point_of(*weld))), is_tack[index]);
    }
  }

  // False for a weld that is not ordered. A tack where a full weld belongs leaves that one missing.
  bool tick_off(Point point, bool is_full) {
    const auto [x, y] = cell_of(point);
    bool is_ordered = false;
    for (const long dx : {0, -1, 1}) {
      for (const long dy : {0, -1, 1}) {
        for (auto [cell, end] = cells_.equal_range({x + dx, y + dy}); cell != end; ++cell) {
          is_ordered = true;
          if (!is_full && !cell->second) continue;
          cells_.erase(cell);
          return true;
        }
      }
    }
    return is_ordered;
  }

  [[nodiscard]] std::size_t left() const { return cells_.size(); }

 private:
  static std::pair<long, long> cell_of(Point point) { return {std::lround(point.x * 10), std::lround(point.y * 10)}; }

  std::multimap<std::pair<long, long>, bool> cells_;
};

}  // namespace

WeldedSheet::Firing WeldedSheet::fire(Point electrode, double radius_mm, double heat_a2s, double least_heat_per_mm4) {
  std::vector<std::size_t> under;
  for (std::size_t index = 0; index < wires.size(); ++index) {
    const Wire& wire = wires[index];
    const Point run = wire.to - wire.from;
    const double aside = cross(run, electrode - wire.from);
    if (aside * aside <= radius_mm * radius_mm * dot(run, run) &&
        kernel::distance_to_segment(electrode, wire.from, wire.to) <= radius_mm)
      under.push_back(index);
  }
  std::vector<std::pair<std::size_t, std::size_t>> touching;
  for (const std::size_t lower : under) {
    for (const std::size_t upper : under) {
      if (wires[upper].level != wires[lower].level + 1) continue;
      const std::optional<Point> at = meeting_of(wires[lower], wires[upper]);
      if (!at || distance(*at, electrode) > radius_mm) continue;
      const double reach_mm = distance(*at, electrode) <= 2 * kEndReachMm ? kEndReachMm : kEndNoiseMm;
      const auto lies_on = [&](const Wire& wire) {
        return kernel::distance_to_segment(*at, wire.from, wire.to) <= reach_mm;
      };
      if (lies_on(wires[lower]) && lies_on(wires[upper])) touching.emplace_back(lower, upper);
    }
  }
  if (touching.empty()) return Firing::on_no_crossing;
  const double each_a2s = heat_a2s / std::min(kMostSharingHeat, static_cast<double>(touching.size()));
  Firing firing = Firing::done;
  for (const auto& pair : touching) {
    const double thinner_mm = std::min(wires[pair.first].diameter_mm, wires[pair.second].diameter_mm);
    if (!fuses(each_a2s, thinner_mm, least_heat_per_mm4 * kTackShare)) continue;
    const auto [weld, is_new] = welds.try_emplace(pair, Weld{electrode});
    if (!is_new && distance(weld->second.fired_at, electrode) < kEndReachMm) firing = Firing::repeated;
    weld->second.is_full = weld->second.is_full || fuses(each_a2s, thinner_mm, least_heat_per_mm4);
  }
  return firing;
}

Measurement compare(const std::vector<WeldedSheet>& sheets, const fb::MeshShape& ordered,
                    const kernel::Placement& placement) {
  Measurement measurement;
  std::size_t sheet_count = sheets.size();
  for (const fb::Wire* wire : *ordered.wires()) sheet_count = std::max<std::size_t>(sheet_count, wire->sheet() + 1U);
  WantedWelds wanted(ordered, placement);
  std::size_t extra = 0;
  const WeldedSheet none;
  for (std::size_t number = 0; number < sheet_count; ++number) {
    const WeldedSheet& sheet = number < sheets.size() ? sheets[number] : none;
    const std::vector<Wire> wires = in_machine(ordered, number, placement);
    const std::vector<std::size_t> matches = match_wires(sheet.wires, wires, measurement);
    for (const Wire& wire : sheet.wires)
      measurement.traces.push_back({0, {placement.to_piece(wire.from), placement.to_piece(wire.to)}});
    // A weld is the ordered one if it joins the same two wires.
    for (const auto& [pair, weld] : sheet.welds) {
      const auto [lower, upper] = pair;
      const Point at = meeting_of(sheet.wires[lower], sheet.wires[upper]).value_or(weld.fired_at);
      measurement.traces.push_back({0, {placement.to_piece(at)}});
      const bool known = matches[lower] != kUnmatched && matches[upper] != kUnmatched;
      const std::optional<Point> place =
          known ? meeting_of(wires[matches[lower]], wires[matches[upper]]) : std::nullopt;
      if (!place || !wanted.tick_off(*place, weld.is_full)) ++extra;
    }
  }
  measurement.count_defect(wanted.left(), "weld", "missing");
  measurement.count_defect(extra, "weld", "extra");
  return measurement;
}

}  // namespace steelpost::sim
