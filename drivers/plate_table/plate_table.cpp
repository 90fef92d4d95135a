#include "drivers/plate_table/plate_table.hpp"

#include "drivers/parts/tool_head.hpp"
#include "drivers/parts/travel.hpp"
#include "drivers/plate_table/freed_parts.hpp"
#include "drivers/plate_table/plate_plan.hpp"
#include "drivers/plate_table/sheet_plan.hpp"

namespace steelpost::drivers {
namespace {

using plates::Settings;

constexpr double kClearanceMm = 25;
constexpr double kLiftOverPlateMm = 50;

Axis gantry_axis(const char* name, const Settings& settings, double Point::* side) {
  return {.name = name,
          .most = settings.largest_sheet().*side,
          .speed = settings.travel_mm_s,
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

// Writes a sheet's tasks, and takes the head round the freed parts between them.
class TaskWriter {
 public:
  TaskWriter(Program& program, const Station& station, const plates::FreedParts& freed, Point at)
      : program_(program), station_(station), freed_(freed), at_(at) {}

  void write(const Task& task) {
    const std::vector<plates::Visit> visits = plates::visits_of(task);
    const auto is_blocked = [&](const plates::Visit& a, const plates::Visit& b) {
      return !freed_.detour(a.end, b.start).empty();
    };
    if (std::ranges::adjacent_find(visits, is_blocked) == visits.end()) return write_whole(task, visits);
    for (std::size_t index = 0; index < visits.size(); ++index)
      write_whole(plates::one_visit(task, index), {&visits[index], 1});
  }

  void go_home() {
    pass(freed_.detour_home(at_));
    program_.move({{station_.along, 0}, {station_.cross, 0}});
  }

 private:
  void write_whole(const Task& task, std::span<const plates::Visit> visits) {
    if (!visits.empty()) pass(freed_.detour(at_, visits.front().start));
    HeadWriter(program_).write(task, station_);
    if (!visits.empty()) at_ = visits.back().end;
  }

  void pass(const std::vector<Point>& corners) {
    for (const Point corner : corners) {
      if (!program_.has_room()) program_.release(station_.head->spindle);
      program_.rest_point();
      program_.move({{station_.along, corner.x}, {station_.cross, corner.y}});
    }
  }

  Program& program_;
  const Station& station_;
  const plates::FreedParts& freed_;
  Point at_;
};

void write_sheet(const plates::SheetPlan& sheet, std::span<const JobItem> items, const Settings& settings,
                 const Wiring& wiring, JobWriter& job) {
  Program& program = job.program();
  HeadWriter writer(program);
  const Station station{&wiring.head, wiring.x, {}, sheet.thickness.mm, sheet.thickness.mm + kClearanceMm};
  const kernel::Section section{.kind = kernel::SectionKind::plate, .height = {sheet.size.y}, .web = sheet.thickness};
  program.strike(wiring.load,
                 job.add_stock({sentence({sheet.material, " × ", sheet.size.y}), section, {sheet.size.x}}));
  writer.find_surface(settings.probe_point(), station);
  plates::FreedParts freed(sheet.size);
  TaskWriter tasks(program, station, freed, settings.probe_point());
  for (const plates::PlacedPart& part : sheet.parts) {
    job.end_run();
    const std::uint32_t piece = job.add_piece(items[part.lot], part.placement);
    program.piece_started(piece);
    std::uint32_t operation = items[part.lot].first_operation;
    for (const Task& task : part.tasks) {
      program.for_operation(operation++);
      tasks.write(task);
    }
    program.piece_done(piece);
    freed.add(part);
  }
  job.end_run();
  writer.put_away(wiring.head);
  program.move({{wiring.head.lift, wiring.lift_home_mm}});
  tasks.go_home();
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
    std::vector<JobItem> items;
    for (const Lot& lot : lots) {
      const plates::PlateRecipe& recipe = plates::recipe_of(lot);
      recipe.tour.add_to(context, name, lot.count);
      items.push_back(job.add_item(lot, recipe.shape));
    }
    std::vector<StockUse> used;
    for (const plates::SheetPlan& sheet : plates::plan_sheets(*this, lots, context)) {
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

const Settings* plates::settings_of(const Driver& table) {
  const auto* own = dynamic_cast<const PlateTable*>(&table);
  return own != nullptr ? &own->table_settings() : nullptr;
}

}  // namespace steelpost::drivers
