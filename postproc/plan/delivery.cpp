#include "postproc/plan/delivery.hpp"

#include <map>

#include "optimise/changeovers/sequence.hpp"

namespace steelpost::postproc {

Deliveries::Deliveries(const Order& order, const std::vector<Assignment>& assignments, const Calendar& calendar)
    : order_(order),
      assignments_(assignments),
      calendar_(calendar),
      dates_(assignments.size()),
      ready_s_(assignments.size()) {
  std::string_view text;
  std::optional<Day> date;
  for (std::size_t item = 0; item < dates_.size(); ++item) {
    if (assignments[item].machine == nullptr) continue;
    if (const std::string& own = order.items[item].context->delivery; own != text) date = read_date(text = own).day;
    dates_[item] = date;
    is_empty_ = is_empty_ && !date;
  }
}

double Deliveries::due_s(std::size_t item, Day start) const {
  const std::optional<Day> date = dates_[item];
  return date ? calendar_.seconds_between(start, *date) : optimise::changeovers::kNoDate;
}

Day Deliveries::latest_start(std::size_t item) const {
  const std::optional<Day> date = dates_[item];
  return date ? calendar_.latest_start(*date, ready_s_[item]) : std::numeric_limits<Day>::max();
}

std::size_t Deliveries::most_urgent() const {
  std::pair<double, std::size_t> least{optimise::changeovers::kNoDate, 0};
  for (std::size_t item = 0; item < dates_.size(); ++item)
    least = std::min(least, {due_s(item, 0) - ready_s_[item], item});
  return least.second;
}

Day Deliveries::latest_start() const { return latest_start(most_urgent()); }

std::vector<Finding> Deliveries::findings(std::optional<Day> start) const {
  if (empty()) return {};
  const auto finding = [&](Severity severity, const char* code, std::size_t item, Words words) {
    return Finding{severity, code, {}, order_.items[item].source, order_.items[item].line, drivers::sentence(words)};
  };
  const auto last_machine = [&](std::size_t item) -> const std::string& {
    return assignments_[item].stage(assignments_[item].stage_count() - 1).machine->name;
  };
  if (!start) {
    const std::size_t item = most_urgent();
    return {finding(
        Severity::info, "LatestStart", item,
        {"Every delivery date is kept if work starts by ", date_text(latest_start(item)), ". The tightest is ",
         order_.items[item].context->delivery, ", on ", last_machine(item), ". Plan from another day with --start."})};
  }
  struct Late {
    std::size_t count = 0;
    std::size_t last = 0;
  };
  std::map<std::pair<std::string_view, std::string_view>, Late> late;
  for (std::size_t item = 0; item < dates_.size(); ++item) {
    if (ready_s_[item] <= due_s(item, *start) + 0.1) continue;
    Late& entry = late[{order_.items[item].context->delivery, last_machine(item)}];
    if (entry.count++ == 0 || ready_s_[item] > ready_s_[entry.last]) entry.last = item;
  }
  std::vector<Finding> found;
  found.reserve(late.size());
  for (const auto& [key, entry] : late) {
    found.push_back(finding(
        Severity::warning, "DateMissed", entry.last,
        {"The delivery date ", key.first, " is missed by ", entry.count, entry.count == 1 ? " item on " : " items on ",
         key.second, ": from a start on ", date_text(*start), ", ", title_of(order_.items[entry.last]),
         " is made during ", date_text(calendar_.end_of(*start, ready_s_[entry.last])),
         ". To have it ready before the day of delivery, start by ", date_text(latest_start(entry.last)),
         ", or work more --hours."}));
  }
  return found;
}

}  // namespace steelpost::postproc
