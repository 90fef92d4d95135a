#include "drivers/stock/cutting_layout.hpp"
#include "postproc/report/planning.hpp"

namespace steelpost::postproc {
namespace {

using drivers::CuttingLayout;

void write_if_any(JsonStream& json, std::string_view key, const auto& entries, const auto& write) {
  if (!entries.empty()) write_list(json, key, entries, write);
}

void write_stock_row(JsonStream& json, const drivers::StockRow& row) {
  json.text("material", row.material);
  json.number("length_mm", row.length.mm);
  if (row.width.mm > 0) json.number("width_mm", row.width.mm);
  json.integer("count", row.count);
  if (!row.heat.empty()) json.text("heat", row.heat);
}

void write_bar(JsonStream& json, const CuttingLayout::Bar& bar, const CuttingLayout& plan, const Report& report) {
  constexpr std::array kTurns{"", "end-for-end", "over", "both"};
  json.number("length_mm", bar.length_mm);
  json.integer("count", bar.repeat);
  if (bar.row) {
    const drivers::StockRow& row = report.planning.yard.rows[*bar.row];
    json.text("stock_id", row.id);
    if (!row.heat.empty()) json.text("heat", row.heat);
  }
  if (bar.leaves_remnant) json.number("remnant_mm", std::floor(bar.length_mm - bar.used_mm));
  json.open("cuts", '[');
  for (const CuttingLayout::Cut& cut : bar.cuts) {
    const CuttingLayout::Shape& shape = plan.shapes[cut.shape];
    json.open("", '{');
    json.text("item", report.order.items[shape.item].id);
    json.integer("item_index", shape.item);
    json.integer("count", cut.count);
    json.number("at_mm", cut.front_mm);
    if (shape.turn != drivers::Turn::none) json.text("turned", kTurns[static_cast<std::size_t>(shape.turn)]);
    json.close('}');
  }
  json.close(']');
}

}  // namespace

void write_planning(const Report& report, JsonStream& json) {
  const drivers::PlanContext& planning = report.planning;
  write_if_any(json, "savings", planning.savings, [&](const drivers::Saving& saving) {
    json.text("machine", saving.machine);
    json.text("optimiser", saving.optimiser);
    json.text("unit", saving.unit);
    json.number("plain", saving.plain);
    json.number("optimised", saving.optimised);
    json.number("saved", saving.plain - saving.optimised);
  });
  write_if_any(json, "cutting_plans", planning.cutting_plans, [&](const auto& plan) {
    json.text("machine", plan->machine);
    if (!plan->job.empty()) json.text("job", plan->job);
    json.text("material", plan->material);
    json.number("steel_mm", plan->steel_mm);
    json.number("lower_bound_mm", plan->bound_mm);
    write_list(json, "bars", plan->bars, [&](const CuttingLayout::Bar& bar) { write_bar(json, bar, *plan, report); });
  });
  write_if_any(json, "stock_taken", taken_rows(planning.yard), [&](const drivers::StockRow& row) {
    json.text("id", row.id);
    json.text("kind", row.is_remnant ? "remnant" : row.width.mm > 0 ? "plate" : "bar");
    write_stock_row(json, row);
  });
  write_if_any(json, "remnants", planning.yard.remnants, [&](const drivers::StockRow& row) {
    if (!row.id.empty()) json.text("stock_id", row.id);
    write_stock_row(json, row);
  });
}

}  // namespace steelpost::postproc
