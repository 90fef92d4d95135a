#include "drivers/workbench/workbench.hpp"

#include "drivers/beam_line/beam_recipe.hpp"
#include "drivers/press_brake/fold_lines.hpp"

namespace steelpost::drivers {
namespace {

// The cuts and holes are those of a beam line without limits.
beam::Settings boundless_line() {
  beam::Settings settings;
  settings.stock_lengths_mm = {200'000};
  settings.shortest_part_mm = 1;
  settings.most_length_mm = 100'000;
  settings.most_height_mm = settings.most_width_mm = 3000;
  settings.most_web_mitre_deg = settings.most_flange_mitre_deg = 80;
  settings.mitre_capacity = {{80, 100}};
  settings.head.least_drill_mm = 1;
  settings.head.most_drill_mm = settings.head.most_cutter_mm = 200;
  settings.head.by_hand = {"marks", "threads", "recesses", "bevels", "camber"};
  return settings;
}

class Workbench final : public Driver {
 public:
  Workbench() : Driver(kWorkbenchKind) {}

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
  std::vector<StockUse> write(std::span<const Lot> /*lots*/, JobWriter& /*job*/,
                              PlanContext& /*context*/) const override {
    return {};
  }

 private:
  std::vector<Setting> own_settings() override {
    return {{"work", "What people do here where no machine can", &work_, 0, 0, {"sections", "folds"}}};
  }

  [[nodiscard]] bool does(std::string_view work) const { return std::ranges::find(work_, work) != work_.end(); }

  std::vector<std::string> work_{"sections"};
  beam::Settings line_ = boundless_line();
};

}  // namespace

std::unique_ptr<Driver> make_workbench() { return std::make_unique<Workbench>(); }

}  // namespace steelpost::drivers
