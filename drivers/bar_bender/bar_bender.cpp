#include "drivers/bar_bender/bar_bender.hpp"

#include "drivers/bar_bender/line_writer.hpp"
#include "drivers/bending/bar_planner.hpp"

namespace steelpost::drivers {
namespace {

using bending::BarPlanner;
using kernel::BarLeg;

constexpr double kMostBarsInStroke = 16;  // a controller has no more pieces under way

std::vector<StockUse> by_length(std::vector<StockUse> bars) {
  std::ranges::stable_sort(bars, {}, [](const StockUse& use) { return use.length.mm; });
  std::vector<StockUse> rows;
  for (const StockUse& use : bars) {
    if (rows.empty() || rows.back().length != use.length) rows.push_back({use.material, use.length});
    rows.back().count += use.count;
    rows.back().scrap = rows.back().scrap + use.scrap;
  }
  return rows;
}

class BarBender final : public BarCutter {
 public:
  BarBender() : BarCutter("bar-bender") {}

  [[nodiscard]] bool takes(const Workpiece& workpiece) const override { return workpiece.is<Bar>(); }

  std::unique_ptr<Recipe> prepare(const Workpiece& workpiece, Remarks& remarks) const override {
    std::unique_ptr<Recipe> recipe = prepare_long(workpiece, remarks);
    return recipe != nullptr && fits_stock(recipe->length, remarks) ? std::move(recipe) : nullptr;
  }

  std::unique_ptr<Recipe> prepare_long(const Workpiece& workpiece, Remarks& remarks) const override {
    const Bar& bar = workpiece.as<Bar>();
    BarPlanner planner(settings_, *this, remarks);
    if (!planner.expand(bar) || !lay_flat(planner)) return nullptr;
    const kernel::Clamp clamp{{settings_.least_clamped_mm}, {settings_.head_gap_mm}};
    kernel::Head head = settings_.head_for(bar.diameter);
    head.boundary = {.name = kernel::Obstacle::guard,
                     .shape = kernel::Solid::Shape::half_space,
                     .radius_mm = settings_.guard_mm - bar.diameter.mm / 2,
                     .outward = {0, 1, 0}};
    head.strands = bars_in_stroke(bar.diameter);
    kernel::Way way = search_clamped(planner.work(), head, clamp, planner.storage());
    // A high stack may not pass over itself where a single bar does.
    if (way.blockage.obstacle != kernel::Obstacle::none && head.strands > 1) {
      head.strands = 1;
      way = search_clamped(planner.work(), head, clamp, planner.storage());
    }
    auto recipe = planner.finish(way, BarPlanner::Cut::first);
    if (recipe == nullptr) return nullptr;
    recipe->pieces_at_once = static_cast<std::uint32_t>(head.strands);
    add_handling_time(*recipe);
    return recipe;
  }

  [[nodiscard]] Description describe() const override {
    return bending::LineWiring(blank_description(), settings_).machine;
  }

  std::vector<StockUse> write_at(const JobPlace& place, std::span<const Lot> lots, JobWriter& job,
                                 PlanContext& context) const override {
    const BarRules rules{.lengths_mm = settings_.stock_lengths_mm,
                         .shortest_remnant_mm = settings_.shortest_remnant_mm,
                         .most_open = static_cast<std::size_t>(settings_.pockets),
                         .noise_mm = bending::ShearLine::kNoiseMm};
    CuttingPlan plan = plan_cutting(*this, place, lots, rules, bending::ShearLine(lots, rules.lengths_mm), context);
    write_line_job(lots, plan, settings_, {blank_description(), settings_}, job);
    return by_length(std::move(plan.used));
  }

 private:
  [[nodiscard]] std::uint32_t pieces_on(Length bar, const Recipe& recipe) const override {
    return static_cast<std::uint32_t>((bar.mm + bending::ShearLine::kNoiseMm) / recipe.length.mm);
  }

  void add_handling_time(bending::BarRecipe& recipe) const {
    const double length_mm = recipe.length.mm;
    const double cuts = std::max(1.0, std::ranges::max(settings_.stock_lengths_mm) / length_mm);
    recipe.cuts_per_bar = static_cast<std::uint32_t>(cuts);
    recipe.cut_seconds =
        length_mm / bending::kConveyorMmS + 2 * bending::kShearS + bending::kLoadS / recipe.cuts_per_bar;
    recipe.seconds += 2 * bending::kHandlingS;
    if (!recipe.bends.empty()) recipe.seconds += 4 * bending::kHandlingS + length_mm / 2 / settings_.feed_mm_s;
  }

  bool fits_stock(Length length, Remarks& remarks) const {
    const Length longest{std::ranges::max(settings_.stock_lengths_mm)};
    if (length.mm <= longest.mm + 0.01) return true;
    remarks.error("MaxBarLen", 0,
                  {"is ", length, " long; the longest stock of ", name, " is ", longest,
                   ". Split it with a lap, add a length to stock_lengths_mm, or list bars for all pieces in --stock."});
    return false;
  }

  // Rounded coordinates leave twists in a plane bar. Those that move no point by half the tolerance are left out.
  bool lay_flat(BarPlanner& planner) const {
    double beyond_mm = planner.cut_length().mm;
    double astray_mm = 0;
    double hand = 1;
    for (BarLeg& leg : planner.legs()) {
      beyond_mm -= leg.straight.mm;
      const double twist_deg = leg.twist.magnitude().deg;
      astray_mm += Angle{std::min(twist_deg, 180 - twist_deg)}.radians() * beyond_mm;
      if (leg.pitch.mm != 0 || astray_mm > tolerance_mm / 2) {
        planner.error_at(leg.bend_segment, "NotPlane",
                         {leg.pitch.mm != 0 ? "is a spiral from" : "leaves its plane at", " segment ",
                          planner.number_of(leg.bend_segment), "; ", name,
                          " bends in one plane only. Make it on a machine that twists, or by hand."});
        return false;
      }
      if (twist_deg > 90) hand = -hand;
      leg.bend = leg.bend * hand;
      leg.twist = {};
      beyond_mm -= leg.arc().mm;
    }
    return true;
  }

  [[nodiscard]] int bars_in_stroke(Length diameter) const {
    double bars = 1;
    for (const Point row : settings_.bars_in_stroke) {
      if (diameter.mm <= row.x) bars = std::max(bars, row.y);
    }
    return static_cast<int>(std::max(1.0, std::min({bars, kMostBarsInStroke, settings_.tool_height_mm / diameter.mm})));
  }

  std::vector<Setting> own_settings() override {
    bending::LineSettings& s = settings_;
    std::vector<Setting> all;
    s.add_settings(all);
    all.insert(all.end(), {{"stock_lengths_mm", "The lengths of straight stock", &s.stock_lengths_mm, 1000, 100'000},
                           {"pockets", "The bundles that a cutting plan may hold open", &s.pockets, 1, 1000},
                           remnant_setting(s.shortest_remnant_mm),
                           {"bars_in_stroke", "[largest diameter in mm, bars] that are cut and bent together",
                            &s.bars_in_stroke, 1, 60},
                           {"min_clamped_leg_mm", "The straight that the gripper needs", &s.least_clamped_mm, 10, 2000},
                           {"head_gap_mm", "The nearest that the two heads' mandrels come", &s.head_gap_mm, 100, 5000},
                           {"guard_mm", "From the bar to the guard on the operator's side", &s.guard_mm, 100, 20'000}});
    return all;
  }

  bending::LineSettings settings_;
};

}  // namespace

std::unique_ptr<Driver> make_bar_bender() { return std::make_unique<BarBender>(); }

}  // namespace steelpost::drivers
