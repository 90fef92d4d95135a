#include "postproc/report/planning.hpp"

#include <absl/strings/str_format.h>

#include <map>
#include <ostream>
#include <set>

#include "postproc/report/draw_cutting.hpp"
#include "postproc/report/svg.hpp"

namespace steelpost::postproc {
namespace {

using drivers::Saving;
using drivers::sentence;
using drivers::StockRow;

// The page stays quick. report.json has everything.
constexpr std::size_t kMostBarsDrawn = 1000;
constexpr std::size_t kMostBarsOpen = 60;
constexpr std::size_t kMostStockRows = 500;

std::string saved_text(const Saving& saving) {
  const double saved = saving.plain - saving.optimised;
  const char* sign = saved < 0 ? "−" : "";
  const std::string amount = sign + amount_text(std::abs(saved), saving.unit);
  return saving.plain > 0 ? amount + absl::StrFormat(" (%s%.1f %%)", sign, 100 * std::abs(saved) / saving.plain)
                          : amount;
}

void write_savings(const std::vector<Saving>& savings, std::ostream& page) {
  if (savings.empty()) return;
  page << "<h2>Savings</h2><table><tr><th>Optimiser<th>Machine<th class=\"n\">Without it<th class=\"n\">With it<th "
          "class=\"n\">Saved";
  for (const Saving& saving : savings) {
    page << sentence({"\n<tr><td>", saving.optimiser, "<td>", escaped(saving.machine), "<td class=\"n\">",
                      amount_text(saving.plain, saving.unit), "<td class=\"n\">",
                      amount_text(saving.optimised, saving.unit), "<td class=\"n\"><b>", saved_text(saving), "</b>"});
  }
  page << "</table><p class=\"muted\">Against <code>--no-optimise</code>. Cutting counts whole bars, and tours count "
          "travel and tool changes. Delivery dates, the stock on hand and the way round freed parts come first, and "
          "can make a saving negative.</p>\n";
}

void write_cutting_plans(const Report& report, std::ostream& page) {
  if (report.planning.cutting_plans.empty()) return;
  page << "<h2>Cutting plans</h2><p class=\"muted\">" << kCuttingLegend << "</p>\n";
  std::size_t drawn = 0;
  for (const auto& plan : report.planning.cutting_plans) {
    const std::size_t bars = std::min(plan->bars.size(), kMostBarsDrawn - drawn);
    drawn += bars;
    page << (drawn <= kMostBarsOpen ? "<details open>" : "<details>") << "<summary><b>" << escaped(plan->material)
         << "</b> · " << escaped(plan->job.empty() ? plan->machine : plan->job) << " · "
         << bound_text(plan->steel_mm, plan->bound_mm) << "</summary>" << draw_cutting(*plan, bars, report, {});
    if (bars < plan->bars.size())
      page << sentence({"<p class=\"muted\">", plan->bars.size() - bars, " more are in report.json.</p>"});
    page << "</details>\n";
  }
}

void write_stock_rows(const char* title, const std::vector<StockRow>& rows, const char* id_heading,
                      std::ostream& page) {
  if (rows.empty()) return;
  page << "<h2>" << title << "</h2><table><tr><th>Material<th>" << id_heading
       << "<th>Heat<th class=\"n\">Size<th class=\"n\">Count";
  for (const StockRow& row : std::span(rows).first(std::min(rows.size(), kMostStockRows))) {
    page << sentence({"\n<tr><td>", escaped(row.material), row.is_remnant ? " <span class=\"tag\">remnant</span>" : "",
                      "<td>", escaped(row.id), "<td>", escaped(row.heat), "<td class=\"n\">",
                      row.width.mm > 0 ? sentence({row.length.mm, " × ", row.width}) : sentence({row.length}),
                      "<td class=\"n\">", row.count});
  }
  page << "</table>\n";
  if (rows.size() > kMostStockRows)
    page << sentence({"<p class=\"muted\">", rows.size() - kMostStockRows, " more are in report.json.</p>\n"});
}

}  // namespace

std::vector<StockRow> taken_rows(const drivers::Yard& yard) {
  std::map<std::size_t, std::uint64_t> counts;
  for (const drivers::Yard::Taken& each : yard.taken) counts[each.row] += each.count;
  std::vector<StockRow> rows;
  rows.reserve(counts.size());
  for (const auto& [row, count] : counts) rows.emplace_back(yard.rows[row]).count = count;
  return rows;
}

std::string amount_text(double amount, const std::string& unit) {
  if (unit == "s") return duration_text(amount);
  if (unit == "mm") return sentence({std::round(amount / 10) / 100, " m"});
  if (unit == "mm2") return sentence({std::round(amount / 1e4) / 100, " m²"});
  return sentence({amount, " ", amount == 1 && unit == "changes" ? "change" : unit});
}

void write_planning(const Report& report, std::ostream& page) {
  const drivers::Yard& yard = report.planning.yard;
  write_savings(report.planning.savings, page);
  write_cutting_plans(report, page);
  write_stock_rows("Taken from the stock on hand", taken_rows(yard), "Stock", page);
  write_stock_rows("Remnants that are left", yard.remnants, "Cut from", page);
}

std::vector<std::pair<const char*, std::string>> planning_rows(const Report& report) {
  const drivers::PlanContext& planning = report.planning;
  std::vector<std::pair<const char*, std::string>> rows;
  double steel_mm = 0;
  double bound_mm = 0;
  std::set<std::string_view> materials;
  for (const auto& plan : planning.cutting_plans) {
    materials.insert(plan->material);
    steel_mm += plan->steel_mm;
    bound_mm += plan->bound_mm;
  }
  // Jobs of one steel might take less if they shared their bars.
  const char* scope = materials.size() < planning.cutting_plans.size() ? " for these jobs" : "";
  if (!materials.empty()) rows.emplace_back("Stock bars", bound_text(steel_mm, bound_mm) + scope);
  std::uint64_t used = 0;
  std::uint64_t left = 0;
  for (const drivers::Yard::Taken& each : planning.yard.taken)
    used += planning.yard.rows[each.row].is_remnant ? each.count : 0;
  for (const StockRow& row : planning.yard.remnants) left += row.count;
  if (used + left > 0) rows.emplace_back("Remnants", sentence({used, " used, ", left, " left"}));
  const char* name = "Saved";
  for (const Saving& saving : planning.savings) {
    if (saving.plain != saving.optimised)
      rows.emplace_back(std::exchange(name, ""),
                        saved_text(saving) + " by " + saving.optimiser + " on " + saving.machine);
  }
  return rows;
}

}  // namespace steelpost::postproc
