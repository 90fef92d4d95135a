#include "drivers/shapes/holes.hpp"
#include "drivers/parts/planning.hpp"

// Which tool makes a hole that goes through.
namespace steelpost::drivers {
namespace {

using kernel::Operation;
using kernel::OperationKind;

// All assumed. A drill's point is this long, as a share of its diameter.
constexpr double kDrillPoint = 0.3;
constexpr double kShearStrengthMpa = 410;
constexpr double kScallopMm = 0.04;

class Chooser {
 public:
  Chooser(const Planning& wall, const PartHole& ordered)
      : wall_(wall), settings_(wall.settings), ordered_(ordered), hole_(ordered.hole) {}

  [[nodiscard]] HoleWay choose() const {
    // Milling and nibbling are slow, so a slot is burnt wherever it may be.
    if (!hole_.is_round() && may_burn()) return HoleWay::burnt;
    for (const std::string& way : settings_.holes) {
      if ((way == "drill" && drill()) || (way == "punch" && punch())) return HoleWay::made;
      if (way == "spot" && spot()) return HoleWay::spotted;
      if (way != "burn" || !may_burn()) continue;
      if (hole_.diameter.mm >= wall_.thickness().mm) return HoleWay::burnt;
      if (uses("spot") && spot()) return HoleWay::spotted;
    }
    if (!may_burn()) return refuse();
    wall_.remarks.warning("RoughHole", ordered_.line,
                          {"has ", words_for(hole_), " that is burnt in ", wall_.thickness(),
                           " of steel. A burnt hole smaller than the thickness tapers: ream it, or add a drill."});
    return HoleWay::burnt;
  }

 private:
  [[nodiscard]] bool uses(const char* way) const {
    return std::ranges::find(settings_.holes, way) != settings_.holes.end();
  }

  [[nodiscard]] bool may_burn() const {
    if (!allows(ordered_.process, HoleProcess::burn) || wall_.chart.empty()) return false;
    // A slot is a contour to a shop that spots its holes.
    if (!hole_.is_round()) return true;
    const auto row = wall_.narrowest_row_for(wall_.thickness());
    return uses("burn") && (!row || hole_.diameter.mm >= kLeastHoleKerfs * wall_.chart[*row].kerf_mm);
  }

  void add(OperationKind kind, decltype(Task::work) work) const {
    wall_.add({wall_.side(), Operation::hole(kind, ordered_.face, hole_.at, hole_.diameter), std::move(work), false,
               ordered_.reference, ordered_.line});
  }

  [[nodiscard]] bool drill() const {
    const auto travel = travel_of(hole_);
    const auto tool = hole_.is_round() ? settings_.drill_for(hole_.diameter) : settings_.cutter_for(hole_.diameter);
    if (!allows(ordered_.process, HoleProcess::drill) || !tool || !travel) return false;
    Drilling drilling =
        boring(wall_, hole_.is_round() ? SpindleTool::drill : SpindleTool::flat_cutter, hole_.at, *tool, {});
    drilling.travel = *travel;
    add(OperationKind::drill, drilling);
    return true;
  }

  // Empty where it can be punched.
  [[nodiscard]] std::string against_punching() const {
    const Length thickness = wall_.thickness();
    const double force_kn = std::numbers::pi * hole_.diameter.mm * thickness.mm * kShearStrengthMpa / 1000;
    if (!settings_.has("punch") || !uses("punch")) return "has no punch";
    if (thickness.mm > settings_.most_punch_thickness_mm) {
      return sentence({"punches at most ", Length{settings_.most_punch_thickness_mm}, ", not ", thickness});
    }
    if (hole_.diameter.mm < std::max(thickness.mm, settings_.least_drill_mm)) {
      return sentence({"would break a punch so thin in ", thickness, " of steel"});
    }
    if (force_kn > settings_.punch_force_kn) {
      return sentence({"punches with ", settings_.punch_force_kn, " kN, not ", std::ceil(force_kn), " kN"});
    }
    const bool has_size =
        hole_.diameter.mm <= settings_.most_punch_mm && settings_.match(settings_.punches_mm, hole_.diameter);
    return has_size && travel_of(hole_) ? "" : "has no punch of that size and shape";
  }

  [[nodiscard]] bool punch() const {
    if (!allows(ordered_.process, HoleProcess::punch) || !against_punching().empty()) return false;
    const Point travel = travel_of(hole_).value_or(Point{});
    Punching punching{{hole_.at}, settings_.match(settings_.punches_mm, hole_.diameter).value_or(Length{})};
    const int steps = static_cast<int>(std::ceil(norm(travel) / std::sqrt(4 * punching.diameter.mm * kScallopMm)));
    for (int step = 1; step <= steps; ++step) punching.strokes.push_back(hole_.at + travel * (1.0 * step / steps));
    add(OperationKind::punch, std::move(punching));
    return true;
  }

  [[nodiscard]] bool spot() const {
    if (!hole_.is_round() || !allows(ordered_.process, HoleProcess::drill) ||
        !kernel::encloses(wall_.plan.outline, hole_.at) || !add_centre_mark(wall_, ordered_, wall_.side())) {
      return false;
    }
    wall_.remarks.info("ManualWork", ordered_.line,
                       {"has ", words_for(hole_), " that is only spotted. Drill it by hand."});
    wall_.recipe.spotted.push_back(hole_);
    return true;
  }

  [[nodiscard]] HoleWay refuse() const {
    const std::string& machine = wall_.machine.name;
    const HoleProcess process = ordered_.process;
    if (process == HoleProcess::punch) {
      wall_.remarks.error("NoTool", ordered_.line,
                          {"has ", words_for(hole_), " that must be punched, and ", machine, " ", against_punching(),
                           ". Allow another way in the order."});
    } else if (process == HoleProcess::burn || process == HoleProcess::no_drill) {
      wall_.remarks.error("NoTool", ordered_.line,
                          {"has ", words_for(hole_), " that must not be drilled, and ", machine, " cannot burn it in ",
                           wall_.thickness(), " of steel. Allow another way in the order."});
    } else {
      wall_.remarks.error("NoDrill", ordered_.line,
                          {"has ", words_for(hole_), " that must be drilled, and ", machine,
                           " has no drill for it. Change it, add the drill, or add \"spot\" to that machine's holes."});
    }
    return HoleWay::made;
  }

  const Planning& wall_;
  const HeadSettings& settings_;
  const PartHole& ordered_;
  const kernel::Hole& hole_;
};

}  // namespace

std::optional<Point> travel_of(const kernel::Hole& hole) {
  if (hole.stretch.x != 0 && hole.stretch.y != 0) return std::nullopt;
  return hole.is_round() ? Point{} : kernel::turned(hole.stretch, hole.angle);
}

Drilling boring(const Planning& wall, SpindleTool tool, Point at, Length diameter, Length depth) {
  const HeadSettings& settings = wall.settings;
  const double rpm =
      std::floor(std::min(kMostRpm, settings.cutting_speed_m_min * 1000 / (std::numbers::pi * diameter.mm)));
  const double point_mm = tool == SpindleTool::drill ? kDrillPoint * diameter.mm : 0;
  return {at,   diameter,
          tool, {(depth.mm == 0 ? wall.thickness().mm + 1 : depth.mm) + point_mm},
          rpm,  rpm * settings.drill_feed_mm};
}

std::vector<PartHole> through_holes(const Planning& wall) {
  std::vector<PartHole> holes;
  for (const PartHole& hole : wall.part.holes) {
    if (!wall.sees(hole.face)) continue;
    if (is_plain_hole(hole, wall.thickness())) {
      holes.push_back(hole);
    } else if (const auto core = core_hole(wall, hole)) {
      holes.push_back(*core);
    }
  }
  return holes;
}

HoleWay choose_way(const Planning& wall, const PartHole& hole) { return Chooser(wall, hole).choose(); }

}  // namespace steelpost::drivers
