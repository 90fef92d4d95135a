#pragma once

#include "drivers/beam_line/settings.hpp"
#include "drivers/parts/part_work.hpp"
#include "drivers/parts/tour_times.hpp"

// The section lies with its web level, against a fence at Y = 0 and on a table at Z = 0.
namespace steelpost::drivers::beam {

// What the probes find of a bar, beyond its nominal size.
enum Gauge : std::uint8_t { kHeightGauge, kWidthGauge, kWebGauge };

// A lift axis counts away from the steel: Z from above, Y from the o side, -Y from the u side.
enum Side : std::uint8_t { kTop, kSideO, kSideU };

// How a head comes to a task.
struct Approach {
  Side head = kTop;
  Angle turn;  // of the chuck
  // The head's cross axis stands at q_sign * q + q_offset_mm. On a round section the chuck turns by that instead.
  double q_sign = 1;
  double q_offset_mm = 0;
  double surface_mm = 0;  // these two on the lift axis
  double clear_mm = 0;
  Program::Shares cross_trim{};
  Program::Shares lift_trim{};
  Length thickness;
};

struct Step {
  Approach approach;
  // The part's x at the saw when its turn has come.
  std::int64_t due_um = 0;
  // For a cut round a tube: the torch's lean on each edge of its paths. Empty where it stands square.
  std::vector<Angle> leans;
};

struct SawnEnd {
  kernel::EndCut cut;
  bool is_burnt_off = false;  // the torch parts the steel here, and the saw only cuts scrap
  Length overreach;           // how far tools work beyond the cut, along the bar
};

// The bar that a part is made from.
struct BarStock {
  kernel::Section section;
  // A special section's rings in (Y, Z), each ending on its first corner: the outline, clockwise, then its hollows.
  std::vector<Point> corners;
  std::string grade;  // as `ShopRules::plain_grade`
  double area_mm2 = 0;
  const std::vector<double>* lengths_mm = nullptr;
};

struct BeamRecipe : PartRecipe {
  const Settings* settings = nullptr;
  kernel::Section section;  // as ordered
  BarStock stock;
  SawnEnd start;
  SawnEnd finish;
  std::vector<Step> steps;  // one for each task
  TourTimes tour;

  [[nodiscard]] bool takes_stock_of(const Recipe& of_same_machine) const override;
  [[nodiscard]] double seconds_for(std::uint64_t count) const override;

  // Its one wall is its surface, unrolled.
  [[nodiscard]] bool is_unrolled() const { return kernel::is_round(section) || !stock.corners.empty(); }
  // The part's x where its stock begins.
  [[nodiscard]] double front_mm() const { return start.cut.least_x_mm(section); }
  // What it takes of a bar where nothing follows it.
  [[nodiscard]] double taken_mm() const {
    return finish.cut.most_x_mm(section) + std::max(settings->kerf_along(finish.cut.mitre), finish.overreach).mm -
           front_mm();
  }
  // The part's x at the saw, for that cut.
  [[nodiscard]] double blade_mm(const SawnEnd& end) const {
    return end.cut.x_at_origin.mm + settings->kerf_along(end.cut.mitre).mm * (&end == &start ? -0.5 : 0.5);
  }
};

// What the planners of the three families of section work with.
struct BeamPlanning {
  const Part& part;
  const Settings& settings;
  const Driver& machine;
  BeamRecipe& recipe;
  Remarks& remarks;

  // An edge this near the saw's plane is left to the saw.
  [[nodiscard]] Length saw_slack() const { return {std::min(0.6 * machine.tolerance_mm, 0.3)}; }
};

inline constexpr double kClearanceMm = 30;

constexpr bool is_square(const kernel::Mitre& mitre) { return mitre.web.deg == 0 && mitre.flange.deg == 0; }
constexpr bool is_within(const kernel::Mitre& mitre, const kernel::Mitre& steepest) {
  return mitre.web.magnitude() <= steepest.web && mitre.flange.magnitude() <= steepest.flange;
}
constexpr std::int64_t micrometres(double mm) { return kernel::nearest_integer(mm * 1000); }

// Each fills the recipe's ends, shape, areas and tasks, and a step with its approach for each task.
void plan_flat_walls(const BeamPlanning& planning);
void plan_round_section(const BeamPlanning& planning);
void plan_special_section(const BeamPlanning& planning);

// Null, with an error among the remarks, where the line cannot make it. No stock need be long enough for it.
std::unique_ptr<BeamRecipe> plan_beam(const Part& part, const Settings& settings, const Driver& machine,
                                      Remarks& remarks);

}  // namespace steelpost::drivers::beam
