#include "drivers/plate_table/plate_table.hpp"

#include "drivers/parts/tool_head.hpp"
#include "drivers/parts/travel.hpp"
#include "drivers/plate_table/table_settings.hpp"

namespace steelpost::drivers {
namespace {

using plates::Settings;

constexpr double kClearanceMm = 25;
constexpr double kLiftOverPlateMm = 50;

Axis gantry_axis(const char* name, const Settings& settings, double Point::* side) {
  double most_mm = 0;
  for (const Point sheet : settings.sheets_mm) most_mm = std::max(most_mm, sheet.*side);
  for (const plates::StockRow& row : settings.stock.rows) {
    for (const Point sheet : row.sheets_mm) most_mm = std::max(most_mm, sheet.*side);
  }
  return {.name = name,
          .most = most_mm,
          .speed = settings.rapid_mm_s,
          .acceleration = kSlideMmS2,
          .jerk = kSlideMmS3,
          .homing_rank = 1};
}

struct Wiring {
  Wiring(Description blank, const Settings& settings)
      : machine(std::move(blank)),
        lift_home_mm(settings.most_thickness_mm + kLiftOverPlateMm),
        load(machine.add_tool("load", {30, 5, 300}, {.most = 1'000'000})),
        x(machine.add(gantry_axis("x", settings, &Point::x))),
        head(machine, "", gantry_axis("y", settings, &Point::y),
             {.name = "lift",
              .least = -100,
              .most = lift_home_mm,
              .home = lift_home_mm,
              .speed = 200,
              .acceleration = 2500,
              .jerk = 120'000},
             settings.head) {
    machine.axes[index_of(head.cross)].needs_inputs |= bit_of(load.off);
    machine.axes[index_of(x)].needs_inputs = machine.axes[index_of(head.cross)].needs_inputs;
    add_head_figures(machine, settings.head);
  }

  Description machine;
  double lift_home_mm;
  Tool load;  // changes the sheet for the job's stock of this number
  AxisId x;
  ToolHead head;
};

void write_sheet(const plates::SheetPlan& sheet, std::span<const JobItem> items, const Settings& settings,
                 const Wiring& wiring, JobWriter& job) {
  Program& program = job.program();
  HeadWriter writer(program);
  const Station station{&wiring.head, wiring.x, {}, sheet.thickness.mm, sheet.thickness.mm + kClearanceMm};
  const kernel::Section section{.kind = kernel::SectionKind::plate, .height = {sheet.size.y}, .web = sheet.thickness};
  program.strike(wiring.load,
                 job.add_stock({sentence({sheet.material, " × ", sheet.size.y}), section, {sheet.size.x}}));
  writer.find_surface(Point{1, 1} * (settings.margin_mm + kClearanceMm), station);
  for (const plates::PlacedPart& part : sheet.parts) {
    job.end_run();
    const std::uint32_t piece = job.add_piece(items[part.lot], part.placement);
    program.piece_started(piece);
    std::uint32_t operation = items[part.lot].first_operation;
    for (const Task& task : part.tasks) {
      program.for_operation(operation++);
      writer.write(task, station);
    }
    program.piece_done(piece);
  }
  job.end_run();
  writer.put_away(wiring.head);
  program.move({{wiring.head.lift, wiring.lift_home_mm}});
  program.move({{wiring.x, 0}, {wiring.head.cross, 0}});
  job.end_batch(sheet.repeat);
}

class PlateTable final : public Driver {
 public:
  PlateTable() : Driver("plate-table") {}

  [[nodiscard]] const Settings& table_settings() const { return settings_; }

  [[nodiscard]] bool takes(const Workpiece& workpiece) const override {
    const Part* part = workpiece.find<Part>();
    return part != nullptr && part->section.kind == kernel::SectionKind::plate;
  }

  std::unique_ptr<Recipe> prepare(const Workpiece& workpiece, Remarks& remarks) const override {
    return plates::plan_plate(workpiece.as<Part>(), settings_, *this, remarks);
  }

  [[nodiscard]] Description describe() const override { return Wiring(blank_description(), settings_).machine; }

  std::vector<StockUse> write(std::span<const Lot> lots, JobWriter& job, PlanContext& context) const override {
    const Wiring wiring(blank_description(), settings_);
    for (const Lot& lot : lots)
      static_cast<const plates::PlateRecipe&>(*lot.recipe).tour.add_to(context, name, lot.count);
    std::vector<JobItem> items;
    for (const Lot& lot : lots) items.push_back(job.add_item(lot, static_cast<const PartRecipe&>(*lot.recipe).shape));
    std::vector<StockUse> used;
    for (const plates::SheetPlan& sheet : plates::plan_sheets(settings_, lots)) {
      write_sheet(sheet, items, settings_, wiring, job);
      used.push_back({sheet.material, {sheet.size.x}, {sheet.size.y}, sheet.repeat, {}});
    }
    return used;
  }

 private:
  std::vector<Setting> own_settings() override { return settings_.settings(); }

  Settings settings_;
};

}  // namespace

std::unique_ptr<Driver> make_plate_table() { return std::make_unique<PlateTable>(); }

std::vector<plates::SheetPlan> plates::plan_sheets(const Driver& table, std::span<const Lot> lots) {
  const auto* own = dynamic_cast<const PlateTable*>(&table);
  return own != nullptr ? plan_sheets(own->table_settings(), lots) : std::vector<SheetPlan>{};
}

}  // namespace steelpost::drivers
