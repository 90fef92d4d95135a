#include "postproc/order/order.hpp"

#include <map>

namespace steelpost::postproc {
namespace {

constexpr std::size_t kMostNameBytes = 1000;
constexpr std::size_t kShownNameBytes = 60;

void lower_status(Item& item, Severity severity) {
  if (severity == Severity::error && item.status != ItemStatus::skipped) item.status = ItemStatus::error;
  if (severity == Severity::warning && item.status == ItemStatus::ok) item.status = ItemStatus::warning;
}

// One name can be that of many items, and each of their outputs repeats it.
bool cut_long_names(Item& item) {
  bool is_cut = false;
  for (std::string* name : {&item.id, &item.order, &item.element, &item.grade, &item.mark}) {
    if (name->size() <= kMostNameBytes) continue;
    std::size_t end = kShownNameBytes;
    while (end > 0 && ((*name)[end] & 0xC0) == 0x80) --end;
    std::string shown = name->substr(0, end) + "…";
    name->swap(shown);
    is_cut = true;
  }
  return is_cut;
}

}  // namespace

void Order::add(Item item, const Remarks& remarks) {
  const bool is_cut = cut_long_names(item);
  items.push_back(std::move(item));
  attach(items.size() - 1, remarks);
  if (!is_cut) return;
  Remarks too_long;
  too_long.error("TooLarge", 0,
                 {"has a mark, name or grade of over ", kMostNameBytes, " bytes, which is the limit. Shorten it."});
  attach(items.size() - 1, too_long);
}

void Order::attach(std::size_t item, const Remarks& remarks) {
  Item& subject = items[item];
  for (const drivers::Remark& remark : remarks.list()) {
    // Nothing can go wrong with what is not to be made.
    if (subject.status == ItemStatus::skipped && remark.severity >= Severity::warning) continue;
    lower_status(subject, remark.severity);
    findings.push_back({remark.severity, remark.code, item, subject.source,
                        remark.line != 0 ? remark.line : subject.line, title_of(subject) + " " + remark.text,
                        remark.segment, remark.at});
  }
}

void Order::note(Severity severity, const char* code, const std::string& source, std::uint32_t line, Words words) {
  findings.push_back({severity, code, std::nullopt, source, line, drivers::sentence(words)});
}

void Order::refuse(const char* code, const std::string& source, std::uint32_t line, Words words) {
  some_input_unreadable = true;
  note(Severity::error, code, source, line, words);
}

void Order::find_repeats() {
  std::map<std::tuple<std::string_view, std::string_view, std::string_view>, std::vector<const Claim*>> by_name;
  for (const Claim& claim : claims) by_name[{claim.order, claim.what, claim.name}].push_back(&claim);
  for (const auto& [name, same] : by_name) {
    const Claim& last = *same.back();
    if (same.front()->source == last.source) continue;
    std::string places;
    std::uint64_t total = 0;
    for (const Claim* claim : same) {
      places += drivers::sentence({places.empty() ? "" : " and ", claim->source, " (", claim->count, ")"});
      total += claim->count;
      for (std::size_t item = claim->first_item; item < claim->end_item; ++item)
        lower_status(items[item], Severity::warning);
    }
    note(Severity::warning, "Repeated", last.source, last.line,
         {last.what, " ", last.name, last.order.empty() ? "" : " of order ", last.order, " is in ", places, ": ", total,
          " are made in all. Remove a file if one repeats the other."});
    if (last.first_item < last.end_item) findings.back().item = last.first_item;
  }
}

bool Order::wants_production_time() const { return std::ranges::any_of(requests, &Request::wants_production_time); }

}  // namespace steelpost::postproc
