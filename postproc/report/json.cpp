#include <absl/strings/str_format.h>

#include "drivers/girder_welder/girder_recipe.hpp"
#include "drivers/shapes/part.hpp"
#include "postproc/order/cage.hpp"
#include "postproc/report/draw_girder.hpp"
#include "postproc/report/fitting.hpp"
#include "postproc/report/json_stream.hpp"
#include "postproc/report/lists.hpp"
#include "postproc/report/nests.hpp"
#include "postproc/report/planning.hpp"
#include "postproc/report/report.hpp"

namespace steelpost::postproc {
namespace {

void write_operations(JsonStream& json, const Item& item, const drivers::Recipe& recipe) {
  for (const kernel::Operation& operation : recipe.operations) {
    const kernel::OperationNames names = kernel::names_of(operation.kind);
    json.open("", '{');
    json.text("op", names.kind);
    if (names.has_face) json.text("face", kernel::name_of(operation.face));
    for (std::size_t index = 0; index < operation.figure_count; ++index) {
      if (names.figures[index] == std::string_view("wires")) {
        json.integer("wires", static_cast<std::uint64_t>(operation.figures[index]));
      } else {
        json.number(names.figures[index], operation.figures[index]);
      }
    }
    if (operation.step != 0) json.integer("step", operation.step);
    if (operation.kind == kernel::OperationKind::mark && operation.mark != kernel::Operation::kNoText) {
      json.text("text", drivers::mark_of(item.workpiece.as<drivers::Part>(), operation.mark).text);
    }
    json.close('}');
  }
}

void write_manual_work(JsonStream& json, const std::vector<ManualWork>& list) {
  json.open("manual_work", '[');
  for (const ManualWork& work : list) {
    json.open("", '{');
    json.text("kind", name_of(work.kind));
    json.text("place", std::array{"start", "end", "along"}[static_cast<std::size_t>(work.place)]);
    if (work.place == ManualWork::Place::along) json.number("position_mm", work.position.mm);
    if (!work.type.empty()) json.text("type", work.type);
    if (!work.maker.empty()) json.text("maker", work.maker);
    if (!work.wire.empty()) json.text("wire", work.wire);
    json.close('}');
  }
  json.close(']');
}

void write_girder(JsonStream& json, const drivers::GirderRecipe& girder) {
  json.number("height_mm", girder.profile.height.mm);
  json.number("width_mm", girder.profile.width.mm);
  json.integer("wire_count", 5);
  json.number("wire_length_mm", girder.all_wire().mm);
  json.open("wires", '[');
  for (const auto& [name, steel] : {std::pair("top", &girder.top),
                                    {"bottom-left", &girder.bottom},
                                    {"bottom-right", &girder.bottom},
                                    {"diagonal-left", &girder.diagonal},
                                    {"diagonal-right", &girder.diagonal}}) {
    json.open("", '{');
    json.text("wire", name);
    json.number("diameter_mm", steel->diameter.mm);
    json.number("length_mm", (steel == &girder.diagonal ? girder.diagonal_wire : girder.length).mm);
    json.close('}');
  }
  json.close(']');
}

void write_picking(JsonStream& json, const Picking& picking) {
  json.open("pick", '{');
  if (!picking.type.empty()) json.text("type", picking.type);
  if (picking.length.mm > 0) json.number("length_mm", picking.length.mm);
  if (picking.width.mm > 0) json.number("width_mm", picking.width.mm);
  json.close('}');
}

void write_pose(JsonStream& json, const Pose& pose) {
  json.vector("origin_mm", pose.origin);
  json.vector("x_axis", pose.x_axis);
  json.vector("z_axis", pose.z_axis);
}

void write_pose(JsonStream& json, std::string_view key, const Pose& pose) {
  json.open(key, '{');
  write_pose(json, pose);
  json.close('}');
}

bool moves(const Pose& pose) {
  return pose.origin != Vector{} || pose.x_axis != Vector{1, 0, 0} || pose.z_axis != Vector{0, 0, 1};
}

void write_placement(JsonStream& json, const Item& item) {
  const Context& context = *item.context;
  const bool has_own = item.at != Vector{} || item.heading.deg != 0;
  if (!has_own && !moves(context.slab->in_element) && !moves(context.in_slab) && !moves(context.in_production)) return;
  const Pose own = Pose{item.at} * Pose::about_z(item.heading);
  json.open("placement", '{');
  write_pose(json, "in_element", context.slab->in_element * context.in_slab * own);
  write_pose(json, "in_production", context.in_production * own);
  json.close('}');
}

void write_item(JsonStream& json, const Item& item, const Outcome& outcome) {
  const auto text_if_any = [&](std::string_view key, std::string_view value) {
    if (!value.empty()) json.text(key, value);
  };
  json.text("id", item.id);
  json.text("source", item.source);
  json.integer("line", item.line);
  json.text("kind", name_of(item.kind));
  text_if_any("machine", outcome.machine);
  if (!outcome.route.empty()) {
    json.open("route", '[');
    for (const std::string& machine : outcome.route) json.text("", machine);
    json.close(']');
  }
  json.integer("count", item.count);
  json.text("status", name_of(item.status));
  text_if_any("order", item.order);
  text_if_any("element", item.element);
  text_if_any("delivery", item.context->delivery);
  text_if_any("grade", item.grade);
  text_if_any("mark", item.mark);
  if (!item.extras->manual_work.empty()) write_manual_work(json, item.extras->manual_work);
  if (const std::optional<Picking>& picking = item.extras->picking) write_picking(json, *picking);
  write_placement(json, item);
  if (outcome.machine.empty()) return;
  if (item.kind == ItemKind::mesh) {
    json.integer("wire_count", outcome.wire_count);
    json.number("wire_length_mm", outcome.wire_length_mm);
  } else {
    json.number("length_mm", outcome.length_mm);
  }
  if (const drivers::GirderRecipe* girder = item.kind == ItemKind::girder ? girder_recipe_of(outcome) : nullptr)
    write_girder(json, *girder);
  json.number("weight_kg", outcome.weight_kg);
  if (outcome.deviation_mm) json.number("deviation_mm", *outcome.deviation_mm);
  if (outcome.recipe == nullptr) return;
  json.open("operations", '[');
  write_operations(json, item, *outcome.recipe);
  for (const drivers::Recipe* recipe : outcome.later_recipes) write_operations(json, item, *recipe);
  json.close(']');
}

void write_placing_list(JsonStream& json, const Order& order, std::size_t cage) {
  json.open("operations", '[');
  for (const Placing& placing : placing_list(order, cage)) {
    json.open("", '{');
    json.text("op", "place");
    json.text("part", order.items[placing.item].id);
    write_pose(json, placing.start);
    json.integer("item_index", placing.item);
    if (placing.pieces > 1) json.integer("count", placing.pieces);
    json.close('}');
  }
  json.close(']');
}

void write_job(JsonStream& json, const JobEntry& job) {
  json.text("file", job.file);
  json.text("machine", job.machine);
  json.integer("planned_ticks", job.planned_ticks);
  if (job.ticks) json.integer("ticks", *job.ticks);
  json.number("seconds", job.seconds());
  // An abridged run has none.
  if (job.ticks && job.trace_hash != 0) json.text("trace_hash", absl::StrFormat("%016x", job.trace_hash));
}

void write_file(JsonStream& json, const EmittedFile& file, const std::vector<Item>& items) {
  json.text("file", file.file);
  if (!file.machine.empty()) json.text("machine", file.machine);
  json.integer("repeat", file.repeat);
  write_list(json, "items", file.shares, [&](const EmittedFile::Share& share) {
    json.text("id", items[share.item].id);
    json.text("source", items[share.item].source);
    json.integer("line", items[share.item].line);
    json.integer("item_index", share.item);
    json.integer("count", share.count);
  });
}

void write_stock(JsonStream& json, const StockEntry& row) {
  const bool is_plate = row.use.width.mm > 0;
  json.text("machine", row.machine);
  json.text("material", row.use.material);
  json.number("length_mm", row.use.length.mm);
  if (is_plate) json.number("width_mm", row.use.width.mm);
  json.integer("count", row.use.count);
  if (!is_plate) json.number("scrap_mm", row.use.scrap.mm);
}

}  // namespace

void write_json(const Report& report, std::ostream& stream) {
  const std::vector<Item>& items = report.order.items;
  JsonStream json(stream);
  json.open("", '{');
  std::size_t index = 0;
  write_list(json, "items", items, [&](const Item& item) {
    write_item(json, item, report.outcomes[index]);
    if (item.workpiece.is<drivers::Assembly>()) write_assembly(json, report, item);
    if (item.kind == ItemKind::cage) write_placing_list(json, report.order, index);
    ++index;
  });
  if (report.jobs) write_list(json, "jobs", *report.jobs, [&](const JobEntry& job) { write_job(json, job); });
  if (!report.files.empty())
    write_list(json, "files", report.files, [&](const EmittedFile& file) { write_file(json, file, items); });
  if (report.stock) write_list(json, "stock", *report.stock, [&](const StockEntry& row) { write_stock(json, row); });
  write_nests(report, json);
  write_planning(report, json);
  write_lists(report.order, json);
  write_list(json, "findings", report.order.findings, [&](const Finding& finding) {
    json.text("severity", name_of(finding.severity));
    json.text("code", finding.code);
    if (finding.item) {
      json.text("item", items[*finding.item].id);
      json.integer("item_index", *finding.item);
    }
    json.text("source", finding.source);
    json.integer("line", finding.line);
    json.text("message", finding.message);
  });
  json.close('}');
  json.finish();
}

}  // namespace steelpost::postproc
