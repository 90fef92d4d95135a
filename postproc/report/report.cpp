#include "postproc/report/report.hpp"

#include <absl/strings/str_format.h>
#include <absl/strings/str_join.h>

#include "drivers/girder_welder/girder_recipe.hpp"

#include "drivers/shapes/mesh.hpp"

namespace steelpost::postproc {

std::string Outcome::route_text() const { return route.empty() ? machine : absl::StrJoin(route, " → "); }

void Report::take_outcomes(const std::vector<Assignment>& assignments) {
  outcomes.resize(order.items.size());
  for (std::size_t index = 0; index < outcomes.size(); ++index) {
    const auto& [machine, recipe] = assignments[index].stage(0);
    if (machine == nullptr) continue;
    Outcome& outcome = outcomes[index];
    outcome = {.machine = machine->name,
               .length_mm = recipe->length.mm,
               .weight_kg = recipe->weight_kg,
               .recipe = recipe.get()};
    for (const Stage& stage : assignments[index].later) {
      if (outcome.route.empty()) outcome.route.push_back(machine->name);
      outcome.route.push_back(stage.machine->name);
      outcome.later_recipes.push_back(stage.recipe.get());
    }
    const bool is_girder = order.items[index].kind == ItemKind::girder;
    if (const auto* girder = is_girder ? dynamic_cast<const drivers::GirderRecipe*>(recipe.get()) : nullptr) {
      outcome.wire_count = 5;
      outcome.wire_length_mm = girder->all_wire().mm;
    }
    if (const auto* mesh = order.items[index].workpiece.find<drivers::Mesh>()) {
      outcome.wire_count = mesh->wires.size();
      for (const drivers::Wire& wire : mesh->wires) outcome.wire_length_mm += distance(wire.from, wire.to);
    }
  }
}

void Report::add_stock(const std::string& machine, const drivers::StockUse& use) {
  std::vector<StockEntry>& rows = stock ? *stock : stock.emplace();
  const auto row = std::ranges::find_if(rows, [&](const StockEntry& each) {
    return each.machine == machine && each.use.material == use.material && each.use.length == use.length &&
           each.use.width == use.width;
  });
  if (row == rows.end()) return rows.push_back({machine, use});
  row->use.count += use.count;
  row->use.scrap = row->use.scrap + use.scrap;
}

Totals Report::totals() const {
  Totals totals{.items = order.items.size()};
  for (std::size_t index = 0; index < outcomes.size(); ++index) {
    const Item& item = order.items[index];
    const Outcome& outcome = outcomes[index];
    totals.most_deviation_mm = std::max(totals.most_deviation_mm, outcome.deviation_mm);
    if (!item.is_to_be_made()) continue;
    ++totals.items_made;
    // Their pieces are counted as parts and bars.
    if (item.kind == ItemKind::assembly || item.kind == ItemKind::cage) continue;
    totals.pieces += item.count;
    totals.weight_kg += outcome.weight_kg * static_cast<double>(item.count);
  }
  if (jobs) {
    for (const JobEntry& job : *jobs) totals.seconds += job.seconds();
  }
  for (const Finding& finding : order.findings) ++totals.findings[static_cast<std::size_t>(finding.severity)];
  return totals;
}

int Report::exit_status() const {
  if (order.some_input_unreadable) return 2;
  return std::ranges::any_of(order.findings, [](const Finding& each) { return each.severity == Severity::error; }) ? 1
                                                                                                                   : 0;
}

std::string duration_text(double seconds) {
  const std::int64_t whole = kernel::nearest_integer(seconds);
  if (whole < 60) return absl::StrFormat("%.1f s", seconds);
  if (whole < 3600) return absl::StrFormat("%d min %02d s", whole / 60, whole % 60);
  return absl::StrFormat("%d h %02d min", whole / 3600, whole / 60 % 60);
}

std::string findings_text(const Totals& totals) {
  constexpr std::array kNouns{" note", " hint", " warning", " error"};
  std::string text;
  for (std::size_t severity = kNouns.size(); severity-- > 0;) {
    const std::size_t count = totals.findings[severity];
    if (count > 0)
      text += drivers::sentence({text.empty() ? "" : ", ", count, kNouns[severity], count == 1 ? "" : "s"});
  }
  return text.empty() ? "none" : text;
}

std::string place_text(const std::string& source, std::uint32_t line) {
  return line == 0 ? source : source + ":" + std::to_string(line);
}

}  // namespace steelpost::postproc
