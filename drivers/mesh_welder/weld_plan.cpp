#include "drivers/mesh_welder/weld_plan.hpp"

#include <map>
#include <numeric>
#include <set>

namespace steelpost::drivers::welder {
namespace {

using kernel::Crossing;
using kernel::LaidWire;

// A wire counts as parallel to an axis while its ends are this close to one line.
constexpr double kSkewMm = 0.05;
constexpr std::size_t kMostWelds = 200'000;

bool along_x(const Wire& wire) { return std::abs(wire.to.x - wire.from.x) >= std::abs(wire.to.y - wire.from.y); }

// Wires whose places differ by float noise lie on one line.
double snapped(double mm) { return static_cast<double>(kernel::nearest_integer(mm * 100)) / 100; }

class Planner {
 public:
  Planner(const Mesh& mesh, const Settings& settings, const Driver& machine, Remarks& remarks, MeshRecipe& recipe)
      : wires_(mesh.wires),
        settings_(settings),
        driver_(machine),
        machine_(machine.name),
        remarks_(remarks),
        recipe_(recipe) {}

  void run() {
    for (const auto step :
         {&Planner::check_wires, &Planner::choose_coils, &Planner::place, &Planner::lay_wires, &Planner::find_welds,
          &Planner::check_held_together, &Planner::schedule, &Planner::estimate_time}) {
      if (!remarks_.failed()) (this->*step)();
    }
  }

 private:
  void check_wires() {
    std::set<double> diameters;
    for (const Wire& wire : wires_) {
      if (diameters.insert(wire.diameter.mm).second) settings_.wire.check(wire.diameter, machine_, wire.line, remarks_);
      const Point run = wire.to - wire.from;
      if (std::min(std::abs(run.x), std::abs(run.y)) > kSkewMm) {
        remarks_.error("NotSupported", wire.line,
                       {"has a wire at ", kernel::arc_tangent(run.y, run.x),
                        "; this version welds wires along x and y only. Order that wire loose."});
        return;
      }
      bounds_.include(wire.from);
      bounds_.include(wire.to);
      recipe_.weight_kg += wire_weight_kg(wire.diameter, {norm(run)});
    }
    if (std::ranges::all_of(wires_, along_x) || std::ranges::none_of(wires_, along_x)) {
      remarks_.error("NoCrossing", 0, {"has no wires that cross, so nothing can be welded. Order them as loose bars."});
    }
  }

  void choose_coils() {
    std::map<std::pair<double, std::string_view>, std::uint32_t> places;
    for (const Wire& wire : wires_) {
      const auto next = static_cast<std::uint32_t>(recipe_.coils.size());
      const auto [place, is_new] = places.try_emplace({wire.diameter.mm, wire.grade}, next);
      if (is_new)
        recipe_.coils.push_back(settings_.supply.match(wire.diameter, wire.grade, driver_, wire.line, remarks_));
      recipe_.coil_of_wire.push_back(place->second);
    }
  }

  // Where heights and layers say nothing, the wires along x are the lower ones.
  [[nodiscard]] bool x_wires_are_lower() const {
    std::array<double, 2> heights{};
    std::array<double, 2> layers{};
    std::array<double, 2> counts{};
    for (const Wire& wire : wires_) {
      const std::size_t set = along_x(wire) ? 0 : 1;
      heights[set] += wire.height.mm;
      layers[set] += wire.layer;
      counts[set] += 1;
    }
    const double rise = heights[1] / counts[1] - heights[0] / counts[0];
    return std::abs(rise) > 0.5 ? rise > 0 : layers[0] / counts[0] <= layers[1] / counts[1];
  }

  // Line wires lie underneath. A mesh that fits only with its upper wires along the feed is welded upside down.
  void place() {
    x_is_lower_ = x_wires_are_lower();
    for (const bool upside_down : {false, true}) {
      lines_along_x_ = x_is_lower_ != upside_down;
      const Point size = lines_along_x_ ? bounds_.size() : Point{bounds_.size().y, bounds_.size().x};
      if (size.x > settings_.most_length_mm + kSkewMm || size.y > settings_.most_width_mm + kSkewMm) continue;
      kernel::Placement& placement = recipe_.placement;
      placement.x_axis = lines_along_x_ ? Point{1, 0} : Point{0, upside_down ? 1.0 : -1.0};
      placement.y_axis = kernel::left_of(placement.x_axis) * (upside_down ? -1 : 1);
      kernel::Box placed;
      placed.include(placement.to_machine(bounds_.low));
      placed.include(placement.to_machine(bounds_.high));
      placement.origin = Point{} - placed.low;
      recipe_.size = size;
      if (upside_down) {
        remarks_.info("UpsideDown", 0, {"fits ", machine_, " only upside down. Turn it over before it is placed."});
      }
      return;
    }
    remarks_.error("MaxMeshSize", 0,
                   {"is ", bounds_.size().x, " × ", Length{bounds_.size().y}, "; ", machine_, " takes at most ",
                    settings_.most_length_mm, " × ", Length{settings_.most_width_mm}, ". Split it."});
  }

  void lay_wires() {
    for (std::uint32_t index = 0; index < wires_.size(); ++index) {
      const Wire& wire = wires_[index];
      recipe_.shape.wires.push_back({wire.from, wire.to, wire.diameter, along_x(wire) != x_is_lower_});
      kernel::Box box;
      box.include(recipe_.placement.to_machine(wire.from));
      box.include(recipe_.placement.to_machine(wire.to));
      if (along_x(wire) == lines_along_x_) {
        recipe_.lines.push_back({snapped(box.low.y), snapped(box.low.x), snapped(box.high.x), index});
      } else {
        recipe_.crosses.push_back({snapped(box.low.x), snapped(box.low.y), snapped(box.high.y), index});
      }
    }
    for (std::vector<LaidWire>* set : {&recipe_.lines, &recipe_.crosses}) {
      kernel::sort_wires(*set);
      check_spacing(*set);
    }
  }

  void check_spacing(std::span<const LaidWire> set) {
    for (std::size_t index = 0; index < set.size(); ++index) {
      const LaidWire& wire = set[index];
      for (const LaidWire& other : set.subspan(index + 1)) {
        const double apart_mm = other.at_mm - wire.at_mm;
        if (apart_mm >= settings_.least_spacing_mm - kSkewMm) break;
        if (other.from_mm > wire.to_mm || wire.from_mm > other.to_mm) continue;
        remarks_.error("MinWireSpacing", wires_[other.wire].line,
                       {"has two wires ", Length{apart_mm}, " apart, at ", wires_[wire.wire].from, " and ",
                        wires_[other.wire].from, "; ", machine_, " needs ", Length{settings_.least_spacing_mm},
                        ". Move one, or order it loose."});
        return;
      }
    }
  }

  void find_welds() {
    const std::size_t count = kernel::find_crossings(recipe_.lines, recipe_.crosses, {});
    if (count > kMostWelds) {
      remarks_.error("TooLarge", 0, {"has ", count, " crossings; the limit is ", kMostWelds, ". Split it."});
      return;
    }
    crossings_.resize(count);
    kernel::find_crossings(recipe_.lines, recipe_.crosses, crossings_);
    for (const Crossing& crossing : crossings_) {
      const Wire& line = line_of(crossing);
      const Wire& cross = cross_of(crossing);
      // Drawings put wires core on core, or a rib's height apart.
      const double rise_mm = (cross.height - line.height).mm * (recipe_.placement.upside_down() ? -1 : 1);
      const double diameters_mm = (line.diameter + cross.diameter).mm;
      if (rise_mm <= diameters_mm && rise_mm >= -diameters_mm / 4) continue;
      remarks_.error("NotSupported", cross.line,
                     {"has wires that cross at ", point_of(crossing), " with their axes ", Length{std::abs(rise_mm)},
                      rise_mm > 0 ? " apart, too far to touch" : " apart, in a third layer",
                      ". A mesh has two layers: give each a Steel block of its own."});
      return;
    }
  }

  void check_held_together() {
    std::vector<std::uint32_t> leader(wires_.size());
    std::iota(leader.begin(), leader.end(), 0U);
    const auto leader_of = [&](std::uint32_t wire) {
      while (leader[wire] != wire) wire = leader[wire] = leader[leader[wire]];
      return wire;
    };
    std::vector<std::size_t> welds(wires_.size());
    for (const Crossing& crossing : crossings_) {
      const std::uint32_t line = recipe_.lines[crossing.line].wire;
      const std::uint32_t cross = recipe_.crosses[crossing.cross].wire;
      leader[leader_of(line)] = leader_of(cross);
      ++welds[line];
      ++welds[cross];
    }
    const std::uint32_t body = leader_of(static_cast<std::uint32_t>(std::ranges::max_element(welds) - welds.begin()));
    for (std::uint32_t index = 0; index < wires_.size(); ++index) {
      if (leader_of(index) == body) continue;
      remarks_.error("LooseWire", wires_[index].line,
                     {"has a wire from ", wires_[index].from, " to ", wires_[index].to,
                      " that no weld joins to the rest, so it would drop out. Lengthen it, or order it loose."});
      return;
    }
    if (const auto single = std::ranges::find(welds, 1U); single != welds.end()) {
      const Wire& wire = wires_[static_cast<std::size_t>(single - welds.begin())];
      remarks_.warning("SingleWeld", wire.line,
                       {"has wires that hang on one weld and may turn: ", std::ranges::count(welds, 1U),
                        " in all, the first from ", wire.from, " to ", wire.to, ". Handle it with care."});
    }
  }

  void schedule() {
    const kernel::HeadBeam beam = settings_.beam();
    std::vector<double> heads_mm;
    for (std::size_t head = 0; head < beam.head_count; ++head) heads_mm.push_back(head_home_mm(settings_, head));
    std::vector<std::size_t> weld_of_head(beam.head_count);
    const auto x_of = [&](const Crossing& crossing) { return recipe_.crosses[crossing.cross].at_mm; };
    bool backwards = false;
    for (auto first = crossings_.begin(); first != crossings_.end(); backwards = !backwards) {
      const double x_mm = x_of(*first);
      const std::span row(first, std::find_if(first, crossings_.end(), [&](auto& next) { return x_of(next) != x_mm; }));
      std::vector<double> welds_mm;
      for (const Crossing& crossing : row) welds_mm.push_back(recipe_.lines[crossing.line].at_mm);
      // Every other row runs backwards, so that the heads start where they ended.
      const std::size_t strokes = kernel::strokes_needed(welds_mm, beam);
      for (std::size_t step = 0; step < strokes; ++step) {
        kernel::place_heads(welds_mm, beam, strokes, backwards ? strokes - 1 - step : step, heads_mm, weld_of_head);
        Stroke& stroke = recipe_.strokes.emplace_back(Stroke{x_mm, heads_mm, {}});
        for (std::size_t head = 0; head < beam.head_count && weld_of_head[head] != kernel::kIdleHead; ++head) {
          const Crossing& crossing = row[weld_of_head[head]];
          stroke.welds.push_back({head, std::min(line_of(crossing).diameter, cross_of(crossing).diameter)});
          recipe_.shape.welds.push_back(point_of(crossing));
          recipe_.operations.push_back(kernel::Operation::weld(point_of(crossing)));
        }
      }
      first += static_cast<std::ptrdiff_t>(row.size());
    }
  }

  // Close enough to share work between welders.
  void estimate_time() {
    constexpr double kMoveAndFireS = 0.9;
    constexpr double kCutAndLayS = 1.5;
    recipe_.seconds =
        static_cast<double>(recipe_.strokes.size()) * (kMoveAndFireS + settings_.squeeze_s + settings_.hold_s) +
        static_cast<double>(wires_.size()) * kCutAndLayS + recipe_.size.x / settings_.feed_mm_s;
  }

  [[nodiscard]] const Wire& line_of(Crossing crossing) const { return wires_[recipe_.lines[crossing.line].wire]; }
  [[nodiscard]] const Wire& cross_of(Crossing crossing) const { return wires_[recipe_.crosses[crossing.cross].wire]; }
  [[nodiscard]] Point point_of(Crossing crossing) const {
    const Point line = line_of(crossing).from;
    const Point cross = cross_of(crossing).from;
    return lines_along_x_ ? Point{cross.x, line.y} : Point{line.x, cross.y};
  }

  const std::vector<Wire>& wires_;
  const Settings& settings_;
  const Driver& driver_;
  const std::string& machine_;
  Remarks& remarks_;
  MeshRecipe& recipe_;
  kernel::Box bounds_;
  bool x_is_lower_ = true;
  bool lines_along_x_ = true;
  std::vector<Crossing> crossings_;
};

}  // namespace

double head_home_mm(const Settings& settings, std::size_t head) {
  return static_cast<double>(head) * settings.head_gap_mm;
}

std::unique_ptr<MeshRecipe> plan_welds(const Mesh& mesh, const Settings& settings, const Driver& machine,
                                       Remarks& remarks) {
  auto recipe = std::make_unique<MeshRecipe>();
  Planner(mesh, settings, machine, remarks, *recipe).run();
  return remarks.failed() ? nullptr : std::move(recipe);
}

}  // namespace steelpost::drivers::welder
