#include "drivers/mesh_welder/joints.hpp"

#include <map>

namespace steelpost::drivers::welder {
namespace {

using kernel::Crossing;
using kernel::FlatWire;

constexpr std::size_t kMostCrossings = 200'000;
constexpr double kNoiseMm = 1e-3;
constexpr double kSamePlaceMm = 1;
// What the electrode's face surely covers, and what it may.
constexpr double kCoveredMm = kElectrodeRadiusMm - kOffGridMm - 0.2;
constexpr double kTouchedMm = kElectrodeRadiusMm + kOffGridMm + 0.2;

bool may_be_welded(const Wire& wire, double along_mm) {
  return wire.weldable.empty() || std::ranges::any_of(wire.weldable, [&](const Stretch& stretch) {
           return along_mm >= stretch.from.mm - kNoiseMm && along_mm <= stretch.to.mm + kNoiseMm;
         });
}

// Finds the joints near a point.
class Grid {
 public:
  explicit Grid(std::span<const Joint> joints) : joints_(joints) {
    for (std::uint32_t index = 0; index < joints.size(); ++index)
      cells_.emplace_back(joints[index].sheet, column_of(joints[index].crossing.at.x), joints[index].crossing.at.y,
                          index);
    std::ranges::sort(cells_);
  }

  const std::vector<std::uint32_t>& near(std::uint8_t sheet, Point at, double reach_mm) {
    found_.clear();
    for (std::int64_t column = column_of(at.x - reach_mm); column <= column_of(at.x + reach_mm); ++column) {
      const Cell last(sheet, column, at.y + reach_mm, kNone);
      for (auto cell = std::ranges::lower_bound(cells_, Cell(sheet, column, at.y - reach_mm, 0));
           cell != cells_.end() && *cell <= last; ++cell) {
        if (distance(joints_[std::get<3>(*cell)].crossing.at, at) <= reach_mm) found_.push_back(std::get<3>(*cell));
      }
    }
    return found_;
  }

 private:
  using Cell = std::tuple<std::uint8_t, std::int64_t, double, std::uint32_t>;

  static std::int64_t column_of(double x_mm) { return kernel::nearest_integer(x_mm / 50); }

  std::span<const Joint> joints_;
  std::vector<Cell> cells_;
  std::vector<std::uint32_t> found_;
};

class Finder {
 public:
  Finder(const Task& task, const Layers& layers) : task_(task), layers_(layers), wires_(task.mesh.wires) {}

  Joints run() {
    for (std::size_t sheet = 0; sheet < layers_.level_counts.size() && !task_.remarks.failed(); ++sheet)
      cross_sheet(static_cast<std::uint8_t>(sheet));
    if (task_.remarks.failed()) return {};
    find_sites();
    return std::move(found_);
  }

 private:
  std::vector<Crossing> crossings_of(std::vector<FlatWire> first, std::span<const FlatWire> second) {
    const auto steepness = [&](const FlatWire& wire) {
      return std::abs(cross(layers_.direction, unit(wire.to - wire.from)));
    };
    const auto across = std::ranges::count_if(first, [&](const FlatWire& wire) { return steepness(wire) > 0.7; });
    const Point direction = 2 * across > std::ssize(first) ? left_of(layers_.direction) : layers_.direction;
    const std::size_t count = kernel::find_crossings(first, direction, second, {});
    if (found_.joints.size() + count > kMostCrossings) {
      task_.remarks.error(
          "TooLarge", 0,
          {"has ", found_.joints.size() + count, " crossings; the limit is ", kMostCrossings, ". Split it."});
      return {};
    }
    std::vector<Crossing> crossings(count);
    kernel::find_crossings(first, direction, second, crossings);
    return crossings;
  }

  void cross_sheet(std::uint8_t sheet) {
    std::vector<std::vector<FlatWire>> levels(layers_.level_counts[sheet]);
    for (std::uint32_t index = 0; index < wires_.size(); ++index) {
      const Seat& seat = layers_.seats[index];
      if (seat.sheet == sheet) levels[seat.level].push_back({wires_[index].from, wires_[index].to, index});
    }
    const std::size_t before = found_.joints.size();
    for (std::size_t level = 0; level + 1 < levels.size() && !task_.remarks.failed(); ++level) {
      for (const Crossing& crossing : crossings_of(levels[level], levels[level + 1])) {
        if (!check_touch(crossing)) return;
        found_.joints.push_back({.crossing = crossing,
                                 .sheet = sheet,
                                 .weldable = may_be_welded(wires_[crossing.wires[0]], crossing.along_mm[0]) &&
                                             may_be_welded(wires_[crossing.wires[1]], crossing.along_mm[1]),
                                 .leader = static_cast<std::uint32_t>(found_.joints.size())});
      }
    }
    if (task_.remarks.failed()) return;
    if (found_.joints.size() == before) {
      const char* which = sheet == 0 ? " in its lower layers" : " in its upper layers";
      task_.remarks.error("NoCrossing", 0,
                          {"has no wires", layers_.level_counts.size() > 1 ? which : "",
                           " that cross, so nothing can be welded. Order them as loose bars."});
      return;
    }
    for (const std::vector<FlatWire>& level : levels) check_level(level);
  }

  // Drawings put wires core on core, or a rib's height apart.
  bool check_touch(const Crossing& crossing) {
    const Wire& lower = wires_[crossing.wires[0]];
    const Wire& upper = wires_[crossing.wires[1]];
    const Length apart = upper.height - lower.height;
    if (apart <= lower.diameter + upper.diameter) return true;
    task_.remarks.error("WiresApart", upper.line,
                        {"has wires that cross at ", crossing.at, " with their axes ", apart,
                         " apart, too far to touch. Correct their heights, ",
                         "or give the upper sheet the ReinforcementTypes 5 to 7."});
    task_.remarks.at_point(crossing.at);
    return false;
  }

  void check_level(const std::vector<FlatWire>& level) {
    std::vector<Crossing> crossings = crossings_of(level, level);
    // Each is found from both of its wires. Ends may meet.
    std::erase_if(crossings, [&](const Crossing& crossing) {
      const auto at_end = [&](std::size_t side) {
        const double along_mm = crossing.along_mm[side];
        return std::min(along_mm, wires_[crossing.wires[side]].length().mm - along_mm) < kSamePlaceMm;
      };
      return crossing.wires[0] > crossing.wires[1] || at_end(0) || at_end(1);
    });
    if (crossings.empty()) return;
    const Crossing& first = crossings.front();
    task_.remarks.warning(
        "WiresOverlap", wires_[first.wires[1]].line,
        {"has wires of one layer that cross each other: ", crossings.size(), " times, first at ", first.at,
         ". They are not welded there, and one rides over the other. Put the skew wire in a third layer."});
    task_.remarks.at_point(first.at);
  }

  [[nodiscard]] bool are_one_weld(const Crossing& a, const Crossing& b) const {
    const auto go_together = [&](std::size_t side) {
      const std::uint32_t own = a.wires[side];
      const std::uint32_t other = b.wires[side];
      return own == other || layers_.seats[own].partner == other || layers_.seats[other].partner == own;
    };
    return distance(a.at, b.at) < kSamePlaceMm || (go_together(0) && go_together(1));
  }

  std::uint32_t leader_of(std::uint32_t joint) {
    std::vector<Joint>& joints = found_.joints;
    while (joints[joint].leader != joint) joint = joints[joint].leader = joints[joints[joint].leader].leader;
    return joint;
  }

  void tie(std::uint32_t a, std::uint32_t b) {
    const std::uint32_t first = leader_of(a);
    const std::uint32_t second = leader_of(b);
    found_.joints[std::max(first, second)].leader = std::min(first, second);
  }

  Site site_from(std::uint32_t first, Grid& grid) {
    std::vector<Joint>& joints = found_.joints;
    const Crossing& crossing = joints[first].crossing;
    Site site;
    kernel::Box box;
    for (const std::uint32_t other : grid.near(joints[first].sheet, crossing.at, 2 * kCoveredMm)) {
      if (joints[other].site != kNone || !are_one_weld(crossing, joints[other].crossing)) continue;
      site.joints.push_back(other);
      box.include(joints[other].crossing.at);
    }
    site.at = (box.low + box.high) * 0.5;
    const auto is_covered = [&](std::uint32_t joint) {
      return distance(joints[joint].crossing.at, site.at) <= kCoveredMm;
    };
    if (!std::ranges::all_of(site.joints, is_covered)) site = {crossing.at, {first}};
    return site;
  }

  void find_sites() {
    std::vector<Joint>& joints = found_.joints;
    Grid grid(joints);
    std::map<std::pair<std::uint32_t, std::uint32_t>, std::uint32_t> of_doubles;
    for (std::uint32_t index = 0; index < joints.size(); ++index) {
      const Seat& lower = layers_.seats[joints[index].crossing.wires[0]];
      const Seat& upper = layers_.seats[joints[index].crossing.wires[1]];
      if (lower.partner != kNone || upper.partner != kNone)
        tie(index, of_doubles.try_emplace({lower.strand, upper.strand}, index).first->second);
      if (joints[index].site != kNone) continue;
      Site site = site_from(index, grid);
      const std::vector<std::uint32_t>& touched = grid.near(joints[index].sheet, site.at, kTouchedMm);
      // A third layer may cross just between the halves of a double wire.
      auto number = static_cast<std::uint32_t>(found_.sites.size());
      for (const std::uint32_t other : touched) {
        tie(index, other);
        const std::uint32_t known = joints[other].site;
        if (known != kNone && distance(found_.sites[known].at, site.at) < kSamePlaceMm) number = known;
      }
      if (number == found_.sites.size())
        found_.sites.push_back({site.at, {}, std::min(kMostSharingHeat, static_cast<int>(touched.size()))});
      for (const std::uint32_t joint : site.joints) {
        joints[joint].site = number;
        found_.sites[number].joints.push_back(joint);
      }
    }
    for (std::uint32_t index = 0; index < joints.size(); ++index) joints[index].leader = leader_of(index);
  }

  const Task& task_;
  const Layers& layers_;
  const std::vector<Wire>& wires_;
  Joints found_;
};

}  // namespace

Joints find_joints(const Task& task, const Layers& layers) { return Finder(task, layers).run(); }

NearBend bend_near(const Task& task, const Joint& joint) {
  NearBend nearest;
  for (std::size_t side = 0; side < 2; ++side) {
    const Wire& wire = task.mesh.wires[joint.crossing.wires[side]];
    const double along_mm = joint.crossing.along_mm[side];
    for (const Stretch& bend : wire.bends) {
      const Length apart{std::max({0.0, bend.from.mm - along_mm, along_mm - bend.to.mm})};
      if (apart.mm >= wire.diameter.mm * task.settings.weld_to_bend_diameters - kNoiseMm) continue;
      if (nearest.wire == nullptr || apart < nearest.apart) nearest = {&wire, apart};
    }
  }
  return nearest;
}

}  // namespace steelpost::drivers::welder
