#include "app/station/views/pictures.hpp"

#include "app/station/views/model.hpp"
#include "drivers/shapes/part.hpp"
#include "postproc/report/draw_bar.hpp"
#include "postproc/report/draw_bent.hpp"
#include "postproc/report/draw_mesh.hpp"
#include "postproc/report/draw_part.hpp"
#include "postproc/report/drawings.hpp"
#include "postproc/report/fitting.hpp"
#include "postproc/report/page.hpp"
#include "postproc/report/spots.hpp"

namespace steelpost::station {
namespace {

using postproc::Item;
using postproc::ItemKind;

Json json_of(const kernel::Operation& operation, const Item& item) {
  const kernel::OperationNames names = kernel::names_of(operation.kind);
  Json json = Json::object().set("op", names.kind);
  if (names.has_face) json.set("face", kernel::name_of(operation.face));
  for (std::size_t index = 0; index < operation.figure_count; ++index)
    json.set(names.figures[index], operation.figures[index]);
  if (operation.step != 0) json.set("step", operation.step);
  if (operation.kind == kernel::OperationKind::mark && operation.mark != kernel::Operation::kNoText)
    json.set("text", drivers::mark_of(item.workpiece.as<drivers::Part>(), operation.mark).text);
  return json;
}

Json findings_of(const ShownItems& shown) {
  Json list = Json::list();
  int spots = 0;
  for (const postproc::Finding* finding : shown.findings_of(0)) {
    Json json = Json::object();
    json.set("severity", postproc::name_of(finding->severity)).set("code", finding->code).set("line", finding->line);
    json.set("message", finding->message);
    if (has_spot(shown.report.order.items.front(), *finding)) json.set("spot", ++spots);
    list.add(json);
  }
  return list;
}

std::string as_file(std::string svg) {
  return postproc::as_svg_file(
      std::move(svg), drivers::sentence({"<style>svg{font:11px sans-serif;fill:#1c2530}", postproc::drawing_style(),
                                         postproc::kItemStyle, postproc::kPartStyle, postproc::kAssemblyStyle,
                                         ".bar,.bar.round{stroke:#66758a}", "</style>"}));
}

}  // namespace

Json shape_of(const ShownItems& shown) {
  const Item& item = shown.report.order.items.front();
  const postproc::Assignment& assignment = shown.assignments.front();
  Json stages = Json::list();
  Json operations = Json::list();
  std::size_t count = 0;
  for (std::size_t place = 0; place < assignment.stage_count(); ++place) {
    const postproc::Stage& stage = assignment.stage(place);
    stages.add(Json::object().set("machine", stage.machine->name).set("first_operation", count));
    for (const kernel::Operation& operation : stage.recipe->operations) operations.add(json_of(operation, item));
    count += stage.recipe->operations.size();
  }
  Json shape = Json::object();
  shape.set("id", item.id).set("mark", item.mark).set("kind", name_of(item.kind)).set("status", name_of(item.status));
  shape.set("order", item.order).set("element", item.element).set("grade", item.grade).set("source", item.source);
  shape.set("line", item.line).set("count", item.count);
  if (const auto* bar = item.workpiece.find<drivers::Bar>()) shape.set("diameter_mm", bar->diameter.mm);
  if (const auto* part = item.workpiece.find<drivers::Part>())
    shape.set("profile", part->profile).set("plate", part->section.kind == kernel::SectionKind::plate);
  if (assignment.recipe)
    shape.set("length_mm", assignment.recipe->length.mm).set("weight_kg", assignment.recipe->weight_kg);
  if (const drivers::Bar* bar = bar_of(item, shown.report.outcomes.front())) {
    double longest_mm = 0;
    for (const auto& leg : postproc::BarFigure(*bar, {}, assignment.recipe.get()).legs)
      longest_mm = std::max(longest_mm, leg.outer_mm);
    if (longest_mm > 0) shape.set("longest_leg_mm", longest_mm);
  }
  shape.set("stages", stages).set("operations", operations).set("findings", findings_of(shown));
  return shape.set("model", model_of(item, assignment).json());
}

std::string drawing_with_findings(const ShownItems& shown, const StoredItem& stored) {
  const Item& item = shown.report.order.items.front();
  if (item.kind == ItemKind::cage) return as_file(draw_cage(*stored.order, stored.place, "The cage"));
  if (item.workpiece.is<drivers::Assembly>()) return as_file(draw_assembly(*stored.order, stored.item()));
  return as_file(drawing_of(item, shown.report.outcomes.front(), shown.report.units, shown.findings_of(0)));
}

std::string sketch_of(const Item& item, drivers::Units units) {
  constexpr kernel::Point kRoomPx{110, 56};
  if (const auto* bar = item.workpiece.find<drivers::Bar>())
    return as_file(draw_bar(postproc::BarFigure(*bar, {}, nullptr, units), {kRoomPx, 3, 3}, {}, "Sketch"));
  const auto* mesh = item.workpiece.find<drivers::Mesh>();
  if (mesh == nullptr) return {};
  return as_file(is_bent_mesh(item) ? sketch_bent_mesh(item, kRoomPx, "Sketch", units)
                                    : postproc::sketch_mesh(*mesh, kRoomPx, "Sketch", units));
}

}  // namespace steelpost::station
