#include "drivers/press_brake/fold_plan.hpp"

#include "drivers/press_brake/fold_lines.hpp"
#include "drivers/rules/shop_rules.hpp"
#include "kernel/fold/air_bend.hpp"

namespace steelpost::drivers::brake {
namespace {

using kernel::FlatSegment;
using kernel::FoldLine;
using kernel::FoldObstacle;

// In a narrower die than this many thicknesses the punch digs into the plate.
constexpr double kLeastDieThicknesses = 4;
constexpr double kSameRadiusMm = 0.05;
// With less, the overbent arc would no longer fit the die that was chosen for it.
constexpr double kLeastKeptShare = 6.0 / 7;
constexpr std::size_t kMostEdges = 2000;

class Planner {
 public:
  Planner(const Part& part, const PartShape::Wall& wall, const Settings& settings, const Driver& machine,
          Remarks& remarks)
      : part_(part),
        wall_(wall),
        settings_(settings),
        machine_(machine.name),
        shop_(*machine.shop),
        remarks_(remarks) {}

  std::unique_ptr<FoldRecipe> plan() {
    if (thickness_.mm > settings_.most_thickness_mm) {
      remarks_.error("MaxThickness", 0,
                     {"is ", thickness_, " thick; ", machine_, " folds at most ", Length{settings_.most_thickness_mm},
                      ". Weld it from flat plates."});
    }
    if (outline_.size() > kMostEdges)
      remarks_.error("TooLarge", 0, {"is folded and has more than ", kMostEdges, " edges. Simplify its outline."});
    if (remarks_.failed()) return nullptr;
    find_strength();
    folds_ = find_folds(part_.folds, outline_, remarks_);
    for (PlateFold& fold : folds_) {
      if (!remarks_.failed()) strokes_.push_back(choose_tools(fold));
    }
    if (!remarks_.failed()) check_neighbours();
    if (!remarks_.failed()) put_in_order();
    if (remarks_.failed()) return nullptr;
    check_openings(folds_, wall_, thickness_, remarks_);
    recipe_->thickness = thickness_;
    recipe_->outline = wall_.outline;
    recipe_->material = sentence({"PL", thickness_.mm, part_.grade.empty() ? "" : " ", part_.grade});
    recipe_->rank = strokes_.front().tools.die.mm;
    recipe_->seconds = (settings_.handling_s + 5) * static_cast<double>(strokes_.size() + 1);
    return std::move(recipe_);
  }

 private:
  void find_strength() {
    const std::array names{plain_spelling(part_.grade), shop_.plain_grade(part_.grade)};
    const Strength* found = &settings_.other_grades;
    for (const Strength& row : settings_.strengths.rows) {
      const auto begins_so = [&](const std::string& name) { return name.starts_with(plain_spelling(row.grade)); };
      if (std::ranges::any_of(names, begins_so) && row.grade.size() > found->grade.size()) found = &row;
    }
    recipe_->yield_mpa = found->yield_mpa;
    recipe_->tensile_mpa = found->tensile_mpa;
    if (found != &settings_.other_grades) return;
    remarks_.info(
        "Assumed", 0,
        {"is of a grade that ", machine_, " does not list, so springback and force are for a yield stress of ",
         found->yield_mpa, " MPa. Add it to strengths in the plant file."});
  }

  void refuse(const char* code, const PlateFold& fold, Words why) {
    remarks_.error(code, fold.source_line, {"has ", name_of(fold.line), sentence(why)});
    remarks_.at_point(fold.line.middle);
  }

  // The steel that lies flat beside a fold, up to the edge or to the next fold that runs along it.
  [[nodiscard]] Length widest_die_for(const PlateFold& fold) const {
    Length widest = fold.flange * (1 / kernel::kFlangeInDie);
    for (const PlateFold& other : folds_) {
      if (const std::optional<Length> gap = gap_between(fold.line, other.line); gap && &other != &fold)
        widest = std::min(widest, *gap * (1 / kernel::kFlangeInDie));
    }
    return widest;
  }

  // None for folds that only meet at a corner.
  static std::optional<Length> gap_between(const FoldLine& fold, const FoldLine& other) {
    if (std::abs(cross(fold.normal, other.normal)) > 0.2) return std::nullopt;
    return Length{std::min(std::abs(fold.offset_mm(other.from)), std::abs(fold.offset_mm(other.to)))};
  }

  // The die that gives the ordered radius by itself. A larger radius comes from the punch's nose, in the usual die.
  [[nodiscard]] std::optional<Length> choose_die(const PlateFold& fold) {
    const Length radius = fold.line.inner_radius;
    const Length for_plate =
        std::max(thickness_ * kLeastDieThicknesses, kernel::die_for_arc(radius, thickness_, fold.line.angle));
    const Length for_force{kernel::fold_force_kn(thickness_, fold.in_steel, {1}, recipe_->tensile_mpa) /
                           settings_.most_force_kn};
    const Length widest = widest_die_for(fold);
    const Length least = std::max(for_plate, for_force);
    const Length most = std::min(widest, Length{settings_.most_die_mm});
    Length wanted = std::max(kernel::usual_die(thickness_), for_plate);
    if (radius.mm > 0) wanted = std::min(wanted, radius * (1 / kernel::kRadiusInDie));

    std::vector<double> dies_mm = settings_.dies_mm;
    if (dies_mm.empty()) dies_mm = {std::max(least, std::min(wanted, most)).mm, for_plate.mm};
    std::erase_if(dies_mm, [&](double mm) { return mm < for_plate.mm - 1e-6 || mm > settings_.most_die_mm; });
    if (dies_mm.empty()) {
      refuse("NoDie", fold,
             {", which needs a die of at least ", for_plate, "; ", machine_,
              " has none. Add one to dies_mm, or give a smaller radius."});
      return std::nullopt;
    }
    const Length narrowest{std::ranges::min(dies_mm)};
    std::erase_if(dies_mm, [&](double mm) { return mm > widest.mm + 1e-6; });
    if (dies_mm.empty()) {
      refuse("MinFlange", fold,
             {" with only ", widest * kernel::kFlangeInDie, " to the edge or the next fold; the narrowest die for it, ",
              narrowest, ", needs ", narrowest * kernel::kFlangeInDie,
              ". Lengthen that flange, or give a smaller radius."});
      return std::nullopt;
    }
    const Length strongest{settings_.dies_mm.empty() ? most.mm : std::ranges::max(dies_mm)};
    std::erase_if(dies_mm, [&](double mm) { return mm < for_force.mm - 1e-6; });
    if (dies_mm.empty()) {
      refuse("MaxForce", fold,
             {", which takes ", std::round(settings_.most_force_kn * for_force.mm / strongest.mm),
              " kN in the widest die that it can lie on, ", strongest, "; ", machine_, " has ", settings_.most_force_kn,
              " kN. Shorten the fold, or lengthen its flange."});
      return std::nullopt;
    }
    // A die that is too wide spoils an ordered radius, and one that is too narrow does not.
    return Length{std::ranges::min(dies_mm, {}, [&](double mm) {
      const double too_round_mm = radius.mm > 0 ? mm * kernel::kRadiusInDie - radius.mm - kSameRadiusMm : 0;
      return std::pair(std::max(0.0, too_round_mm), std::abs(mm - wanted.mm));
    })};
  }

  [[nodiscard]] Length choose_punch(const FoldLine& line, Length die) const {
    const Length radius = line.inner_radius;
    const Length own = die * kernel::kRadiusInDie;
    if (settings_.punch_radii_mm.empty()) return radius.mm > own.mm + 1e-9 ? radius : Length{};
    return {std::ranges::min(settings_.punch_radii_mm, {}, [&](double mm) {
      return std::tuple(kernel::die_for_arc({mm}, thickness_, line.angle).mm > die.mm + 1e-6,
                        std::abs(std::max(mm, own.mm) - radius.mm), mm);
    })};
  }

  FoldRecipe::Stroke choose_tools(PlateFold& fold) {
    FoldLine& line = fold.line;
    if (const Length length{distance(line.from, line.to)}; length.mm > settings_.most_length_mm) {
      refuse("MaxFoldLen", fold,
             {", which is ", length, " long; ", machine_, " takes ", Length{settings_.most_length_mm},
              ". Split the part."});
      return {};
    }
    const std::optional<Length> die = choose_die(fold);
    if (!die) return {};
    const Length punch = choose_punch(line, *die);
    const Length radius = std::max(punch, *die * kernel::kRadiusInDie);
    const double kept = kernel::kept_fold_share(radius, thickness_, recipe_->yield_mpa / kSteelModulusMpa);
    if (kernel::die_for_arc(radius, thickness_, line.angle).mm > die->mm + 1e-6) {
      refuse("NoDie", fold, {", for whose die of ", *die, " no punch is slim enough. Add one to punch_radii_mm."});
    } else if (kept < kLeastKeptShare) {
      refuse("MaxFoldAngle", fold,
             {", whose radius of ", radius,
              " is so large that the plate springs back by more than a seventh. Roll it, "
              "or give a smaller radius."});
    } else if (line.angle.magnitude().deg > settings_.most_angle_deg * kept) {
      refuse("MaxFoldAngle", fold,
             {"; with its springback ", machine_, " leaves at most ", Angle{settings_.most_angle_deg * kept},
              " at a radius of ", radius, ". Open the fold, or give a smaller radius."});
    }
    if (remarks_.failed()) return {};
    if (line.inner_radius.mm == 0) {
      remarks_.info("FoldRadius", fold.source_line,
                    {"gives no radius for ", name_of(line), ". A die of ", *die, " makes it ", radius, "."});
    } else if (std::abs((radius - line.inner_radius).mm) > kSameRadiusMm) {
      remarks_.warning("FoldRadius", fold.source_line,
                       {"asks for a radius of ", line.inner_radius, " in ", name_of(line), ", and gets ", radius,
                        " from the nearest tools. The flat plate is as ordered: check the flanges' sizes."});
      remarks_.at_point(line.middle);
    }
    line.inner_radius = radius;
    line.half_zone = kernel::neutral_radius(radius, thickness_) * (line.angle.magnitude().radians() / 2);
    const Angle loaded = line.angle.magnitude() * (1 / kept);
    return {.line = line,
            .tools = {*die, loaded},
            .punch_radius = punch,
            .depth = thickness_ - kernel::punch_height(loaded, radius, thickness_, *die),
            .force_kn = kernel::fold_force_kn(thickness_, fold.in_steel, *die, recipe_->tensile_mpa)};
  }

  static std::optional<Point> corner_of(const PlateFold& fold, const PlateFold& other, Length within) {
    for (const FlatSegment& own : fold.chords) {
      for (const FlatSegment& chord : other.chords) {
        for (const Point end : {own.from, own.to}) {
          if (std::min(distance(end, chord.from), distance(end, chord.to)) < within.mm) return end;
        }
      }
    }
    return std::nullopt;
  }

  void check_neighbours() {
    for (const PlateFold& fold : folds_) {
      for (const PlateFold& other : std::span(folds_.data(), &fold)) {
        const Length zones = fold.line.half_zone + other.line.half_zone;
        if (const std::optional<Length> gap = gap_between(fold.line, other.line)) {
          if (*gap < zones) {
            refuse("MinFlange", fold,
                   {" only ", *gap, " from ", name_of(other.line), "; their arcs need ", zones, ". Move them apart."});
          }
          continue;
        }
        if (const std::optional<Point> corner = corner_of(fold, other, zones * 0.5)) {
          const Point end{std::round(corner->x), std::round(corner->y)};
          remarks_.warning(
              "NoRelief", fold.source_line,
              {"has two folds whose arcs meet at ", end, ", where the corner will bulge or tear. Notch it ",
               zones * 0.5, " deeper, or drill a relief hole."});
          remarks_.at_point(end);
        }
      }
    }
  }

  void put_in_order() {
    std::vector<FoldLine> lines;
    std::vector<kernel::FoldTools> tools;
    for (const FoldRecipe::Stroke& stroke : strokes_) {
      lines.push_back(stroke.line);
      tools.push_back(stroke.tools);
    }
    const std::vector<FlatSegment> skeleton = skeleton_of(lines, outline_);
    const kernel::FoldOrder order =
        kernel::find_fold_order({thickness_, outline_, wall_.outline, skeleton, lines, tools}, settings_.press);
    if (order.obstacle != FoldObstacle::none) return refuse_order(order);
    for (const kernel::FoldStep& step : std::span(order.steps).first(lines.size())) {
      recipe_->strokes.emplace_back(strokes_[step.fold]).step = step;
      recipe_->operations.push_back(kernel::Operation::fold(lines[step.fold].angle, lines[step.fold].inner_radius));
    }
  }

  void refuse_order(const kernel::FoldOrder& order) {
    const std::string when =
        order.folds_before == 0
            ? ""
            : sentence({". No order of its folds gets further than ", order.folds_before, " of ", folds_.size()});
    if (order.obstacle == FoldObstacle::other_folds) {
      return remarks_.error("FoldsCross", folds_.front().source_line,
                            {"has folds through several tabs, each of which would take the tabs of another out of "
                             "line. Split the part."});
    }
    if (order.obstacle == FoldObstacle::no_gauge) {
      return refuse("NoGaugeEdge", folds_[order.blocked],
                    {", for which no edge or flange that holds it square lies within the back gauge's ",
                     settings_.press.most_gauge, when, ". Leave a straight edge along the fold, and trim it later."});
    }
    constexpr std::array kNames{"", "punch", "ram", "die", "bed", "floor"};
    refuse("FoldCollision", folds_[order.blocked],
           {", in which the plate runs into the ", kNames[static_cast<std::size_t>(order.obstacle)], " of ", machine_,
            when, ". Shorten the flanges beside it, or weld one on."});
  }

  const Part& part_;
  const PartShape::Wall& wall_;
  const Settings& settings_;
  const std::string& machine_;
  const ShopRules& shop_;
  Remarks& remarks_;
  Length thickness_ = part_.section.web;
  std::vector<FlatSegment> outline_ = segments_of(wall_.outline);
  std::vector<PlateFold> folds_;
  std::vector<FoldRecipe::Stroke> strokes_;  // as `folds_`
  std::unique_ptr<FoldRecipe> recipe_ = std::make_unique<FoldRecipe>();
};

}  // namespace

std::unique_ptr<FoldRecipe> plan_folds(const Part& part, const PartShape* flat, const Settings& settings,
                                       const Driver& machine, Remarks& remarks) {
  if (part.section.kind != kernel::SectionKind::plate || flat == nullptr) {
    remarks.error(
        "NotSupported", part.folds.front().line,
        {"is a section with a fold; ", machine.name, " folds plates only. Bend it elsewhere, and order it without."});
    return nullptr;
  }
  return Planner(part, flat->walls.front(), settings, machine, remarks).plan();
}

}  // namespace steelpost::drivers::brake
