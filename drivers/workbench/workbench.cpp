#include "drivers/workbench/workbench.hpp"

#include "drivers/beam_line/saw_plan.hpp"
#include "drivers/press_brake/fold_lines.hpp"

namespace steelpost::drivers {
namespace {

// The cuts and holes are those of a beam line without limits.
beam::Settings boundless_line() {
  beam::Settings settings;
  settings.stock_lengths_mm = {200'000};
  settings.shortest_part_mm = 1;
  settings.dead_zone_mm = 0;
  settings.most_length_mm = 100'000;
  settings.most_height_mm = settings.most_width_mm = 3000;
  settings.most_web_mitre_deg = settings.most_flange_mitre_deg = 80;
  settings.mitre_capacity = {{80, 100}};
  settings.head.least_drill_mm = 1;
  settings.head.most_drill_mm = settings.head.most_cutter_mm = 200;
  settings.head.by_hand = {"marks", "threads", "recesses", "bevels", "camber"};
  return settings;
}

class Workbench final : public BarCutter {
 public:
  Workbench() : BarCutter(kWorkbenchKind) {}

  [[nodiscard]] bool takes(const Workpiece& workpiece) const override {
    const Part* part = workpiece.find<Part>();
    return does("sections") && part != nullptr && part->section.kind != kernel::SectionKind::plate;
  }

  std::unique_ptr<Recipe> prepare(const Workpiece& workpiece, Remarks& remarks) const override {
    std::unique_ptr<Recipe> recipe = beam::plan_beam(workpiece.as<Part>(), line_, *this, remarks);
    if (!recipe) return nullptr;
    recipe->seconds = 0;
    remarks.info("ManualWork", 0, {"is made by hand at ", name, ", from the saw and drill list."});
    return recipe;
  }

  [[nodiscard]] bool finishes(const Workpiece& workpiece) const override {
    const Part* part = workpiece.find<Part>();
    return does("folds") && part != nullptr && !part->folds.empty();
  }

  std::unique_ptr<Recipe> prepare_after(const Workpiece& workpiece, const Recipe& before,
                                        Remarks& remarks) const override {
    // People cannot make a fold that misses the plate, or crosses another, either.
    brake::find_folds(workpiece.as<Part>().folds, brake::segments_of(before.part_as_made()->walls.front().outline),
                      remarks);
    if (remarks.failed()) return nullptr;
    auto recipe = std::make_unique<Recipe>();
    for (const Fold& fold : workpiece.as<Part>().folds)
      recipe->operations.push_back(kernel::Operation::fold(fold.angle, fold.inner_radius));
    remarks.info("ManualWork", 0, {"is folded by hand at ", name, ", from the saw and drill list."});
    return recipe;
  }

  [[nodiscard]] Description describe() const override { return blank_description(); }

  // There is no job: the plan goes to the saw list.
  std::vector<StockUse> write_at(const JobPlace& place, std::span<const Lot> lots, JobWriter& /*job*/,
                                 PlanContext& context) const override {
    // People get a bar for whatever they are to saw.
    constexpr double kStepMm = 1000;
    std::vector<double> lengths_mm = stock_lengths_mm_;
    double needed_mm = 0;
    for (const Lot& lot : lots) needed_mm = std::max(needed_mm, beam::recipe_of(lot).taken_mm() - line_.usable_mm(0));
    if (std::ranges::none_of(lengths_mm, [&](double length_mm) { return length_mm >= needed_mm; }))
      lengths_mm.push_back(std::ceil(needed_mm / kStepMm) * kStepMm);
    return beam::SawLine(lots, lengths_mm, line_, rules_, *this).plan(place, context).used;
  }

 private:
  std::vector<Setting> own_settings() override {
    std::vector<Setting> all{{"work", "What people do here where no machine can", &work_, 0, 0, {"sections", "folds"}},
                             {"stock_lengths_mm", "The bars that can be had", &stock_lengths_mm_, 500, 40'000},
                             {"kerf_mm", "The saw's", &line_.kerf_mm, 0, 20},
                             {"trim_mm", "Sawn off each new bar, kerf included", &line_.trim_mm, 0, 500}};
    rules_.add_settings(all);
    return all;
  }

  [[nodiscard]] bool does(std::string_view work) const { return std::ranges::find(work_, work) != work_.end(); }

  std::vector<std::string> work_{"sections"};
  beam::Settings line_ = boundless_line();
  std::vector<double> stock_lengths_mm_{6000, 12'000};
  beam::SawRules rules_;
};

}  // namespace

std::unique_ptr<Driver> make_workbench() { return std::make_unique<Workbench>(); }

}  // namespace steelpost::drivers
