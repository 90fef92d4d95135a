#include "drivers/shapes/assembly.hpp"
#include "postproc/report/fitting.hpp"

namespace steelpost::postproc {
namespace {

void write_seam(JsonStream& json, const drivers::Seam& seam, const drivers::Assembly& assembly, const Order& order) {
  json.open("", '{');
  json.text("id", seam.name);
  if (!seam.kind.empty()) json.text("type", seam.kind);
  if (seam.throat.mm > 0) json.number("size_mm", seam.throat.mm);
  json.number("length_mm", seam.length().mm);
  json.open("parts", '[');
  for (const std::size_t member : seam.members) {
    if (const std::optional<std::size_t> item = assembly.members[member].item) json.text("", order.items[*item].id);
  }
  json.close(']');
  json.open("points_mm", '[');
  for (const Vector point : seam.path) json.vector("", point);
  json.close(']');
  json.close('}');
}

}  // namespace

std::optional<double> assembly_weight_kg(const Report& report, const Item& item) {
  double sum = 0;
  for (const drivers::Member& member : item.workpiece.as<drivers::Assembly>().members) {
    if (!member.item || report.outcomes[*member.item].machine.empty()) return std::nullopt;
    sum += report.outcomes[*member.item].weight_kg;
  }
  return sum > 0 ? std::optional(sum) : std::nullopt;
}

void write_assembly(JsonStream& json, const Report& report, const Item& item) {
  const auto& assembly = item.workpiece.as<drivers::Assembly>();
  if (const std::optional<double> weight_kg = assembly_weight_kg(report, item)) {
    json.number("length_mm", report.outcomes[assembly.members.front().item.value_or(0)].length_mm);
    json.number("weight_kg", *weight_kg);
  }
  json.open("operations", '[');
  for (const drivers::Member& member : assembly.members) {
    if (!member.item || !member.is_placed) continue;
    const Item& part = report.order.items[*member.item];
    json.open("", '{');
    json.text("op", kernel::names_of(kernel::OperationKind::place).kind);
    json.text("part", part.id);
    json.vector("origin_mm", member.origin);
    json.vector("x_axis", member.x_axis);
    json.vector("y_axis", member.y_axis);
    json.integer("item_index", *member.item);
    json.close('}');
  }
  json.close(']');
  if (assembly.seams.empty()) return;
  json.open("seams", '[');
  for (const drivers::Seam& seam : assembly.seams) write_seam(json, seam, assembly, report.order);
  json.close(']');
}

}  // namespace steelpost::postproc
