#include "postproc/emit/emit.hpp"

#include <ostream>

#include "drivers/emit/dxf.hpp"
#include "drivers/emit/gcode.hpp"
#include "postproc/emit/file_names.hpp"
#include "postproc/plan/nest_items.hpp"
#include "postproc/plan/stock_names.hpp"
#include "postproc/report/drawings.hpp"

namespace steelpost::postproc {

void refuse_for_gcode(const Plant& plant, Order& order, std::vector<Assignment>& assignments) {
  for (const Machine& machine : plant.machines) {
    for (std::size_t item = 0; machine.takes_gcode() && item < assignments.size(); ++item) {
      if (assignments[item].machine != machine.driver.get()) continue;
      Remarks remarks;
      drivers::check_for_gcode(*assignments[item].recipe, remarks);
      order.attach(item, remarks);
      if (remarks.failed()) assignments[item] = {};
    }
  }
}

std::vector<drivers::StockUse> emit_gcode(const JobPlan& plan, const Machine& table,
                                          const std::vector<Assignment>& assignments, Report& report,
                                          const PaperSink& sink) {
  const std::vector<drivers::Lot> lots = lots_of(plan, report.order, assignments);
  const StockSpelling spelling(lots, *table.driver, report.planning.yard);
  std::vector<drivers::StockUse> used;
  const std::size_t first_nest = report.planning.nests.size();
  for (const drivers::plates::SheetPlan& sheet : drivers::plates::plan_sheets(*table.driver, lots, report.planning)) {
    used.push_back({sheet.material, {sheet.size.x}, {sheet.size.y}, sheet.repeat, {}});
    EmittedFile file{plan.file.substr(0, plan.file.rfind('.')) + "-sheet" + std::to_string(used.size()) + "-x" +
                         std::to_string(sheet.repeat) + ".ngc",
                     table.driver->name, sheet.repeat};
    for (const std::size_t item : plan.items) file.shares.push_back({item, 0});
    for (const drivers::plates::PlacedPart& part : sheet.parts) ++file.shares[part.lot].count;
    std::erase_if(file.shares, [](const EmittedFile::Share& share) { return share.count == 0; });
    sink(file.file, [&](std::ostream& out) { drivers::write_gcode(sheet, lots, table.gcode, report.units, out); });
    report.files.push_back(std::move(file));
  }
  link_nests_to_items(plan, first_nest, report.planning);
  return used;
}

void emit_dxf(Report& report, Severity lacking, const PaperSink& sink) {
  FileNames names;
  for (std::size_t index = 0; index < report.order.items.size(); ++index) {
    const Item& item = report.order.items[index];
    const drivers::Recipe* recipe = report.outcomes[index].recipe;
    if (!item.is_to_be_made() || recipe == nullptr) continue;
    if (item.kind != ItemKind::part) {
      Remarks remarks;
      remarks.add(lacking, "NotEmitted", 0,
                  {"gets no DXF file, which is for plates and sections. Use --emit job or svg."});
      report.order.attach(index, remarks);
      continue;
    }
    const drivers::Lot lot{
        {.id = item.id, .order = item.order}, &item.workpiece, recipe, static_cast<std::uint32_t>(item.count)};
    report.files.push_back({.file = names.stem_for(item.id) + ".dxf", .shares = {{index, item.count}}});
    sink(report.files.back().file, [&](std::ostream& out) { drivers::write_dxf(lot, report.units, out); });
  }
}

void emit_svg(Report& report, const PaperSink& sink) {
  FileNames names;
  for (std::size_t index = 0; index < report.order.items.size(); ++index) {
    const Item& item = report.order.items[index];
    for (const DrawingView view : {DrawingView::plain, DrawingView::finished}) {
      const std::string drawing = item.is_to_be_made() ? drawing_file(report, index, view) : "";
      if (drawing.empty()) continue;
      const bool is_second = view == DrawingView::finished && item.kind == ItemKind::mesh;
      report.files.push_back({.file = names.stem_for(mark_of(item) + (is_second ? "-bent" : "")) + ".svg",
                              .shares = {{index, item.count}}});
      sink(report.files.back().file, [&](std::ostream& out) { out << drawing; });
    }
  }
}

bool is_emitted_name(std::string_view name) {
  return name.ends_with(".ngc") || name.ends_with(".dxf") || name.ends_with(".svg");
}

bool starts_as_emitted(std::string_view start) {
  return start.starts_with(drivers::kGcodeStart) || start.starts_with(drivers::kDxfStart) ||
         start.starts_with(kSvgStart);
}

}  // namespace steelpost::postproc
