#include "app/station/desk/checked.hpp"

#include <sstream>

namespace steelpost::station {

Checked::Checked(const Site& site, postproc::Order order)
    : plant(site.plant()), optimises(site.options.effort != optimise::Effort::none) {
  report.order = std::move(order);
  report.units = plant->shop_units();
  assignments = postproc::assign_machines(*plant, report.order);
  report.take_outcomes(assignments);
}

bool Checked::has_work() const {
  return std::ranges::any_of(assignments, [](const postproc::Assignment& each) { return each.machine != nullptr; });
}

std::vector<std::size_t> Checked::sequence_of_making() const {
  std::vector<std::size_t> items;
  std::vector<bool> has_job(assignments.size());
  for (const postproc::JobPlan& job : postproc::group_into_jobs(*plant, report.order, assignments, optimises)) {
    if (job.stage > 0) continue;
    items.insert(items.end(), job.items.begin(), job.items.end());
    for (const std::size_t item : job.items) has_job[item] = true;
  }
  for (std::size_t item = 0; item < assignments.size(); ++item) {
    if (assignments[item].machine != nullptr && !has_job[item]) items.push_back(item);
  }
  return items;
}

std::string Checked::json() const {
  std::ostringstream text;
  postproc::write_json(report, text);
  return std::move(text).str();
}

void store_finding(Sql& sql, std::int64_t order_id, Value item_id, const postproc::Finding& finding) {
  sql.run("INSERT INTO findings VALUES (?, ?, ?, ?, ?, ?, ?, ?)",
          {order_id, item_id, static_cast<int>(postproc::Severity::error) - static_cast<int>(finding.severity),
           postproc::name_of(finding.severity), finding.code, finding.source, finding.line, finding.message});
}

}  // namespace steelpost::station
