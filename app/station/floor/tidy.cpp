#include "app/station/floor/tidy.hpp"

#include <numeric>

#include "app/station/floor/planner.hpp"
#include "optimise/changeovers/sequence.hpp"
#include "postproc/plan/plant.hpp"

namespace steelpost::station::shop {
namespace {

namespace changeovers = optimise::changeovers;

constexpr std::int64_t kMostRows = 2000;

struct Place {
  std::int64_t work_id;
  std::int64_t sequence;
  std::string delivery;
};

// The station has no calendar of shifts. So every date counts as overdue, and only their order matters.
void set_dates(const std::vector<Place>& places, changeovers::Problem& problem) {
  std::map<std::string, double> dates;
  for (const Place& place : places) dates[place.delivery];
  double due_s = 0;
  for (auto& [date, its_due_s] : dates) its_due_s = date.empty() ? changeovers::kNoDate : (due_s += 0.001);
  for (std::size_t index = 0; index < places.size(); ++index) problem.work[index].due_s = dates[places[index].delivery];
}

}  // namespace

Tidied tidy_queue(Site& site, const std::string& machine, const std::string& user) {
  const std::shared_ptr<const postproc::Plant> plant = site.plant();
  const postproc::Machine* entry = find_machine(*plant, machine);
  if (entry == nullptr || std::string_view(entry->driver->kind()).starts_with("mesh")) return {};
  changeovers::Problem problem{.change_s = {entry->material_change_s}};
  std::vector<Place> places;
  site.database.read([&](Sql& sql) {
    const Coils coils(sql, machine, *plant->rules);
    const bool has_one_coil = Feed(entry->driver->kind()).holds_one_size;
    std::map<std::string, std::uint32_t> numbers;
    sql.each(
        "SELECT work.id, sequence, delivery, material, (work.wanted - done) * piece_ms / 1000.0 "
        "FROM work INDEXED BY work_ready JOIN items ON items.id = item_id WHERE machine = ? AND work.hold IS NULL AND "
        "fault IS NULL AND room > 0 ORDER BY sequence LIMIT ?",
        {machine, kMostRows}, [&](const Row& row) {
          const auto [number, is_new] =
              numbers.try_emplace(row.text(3), static_cast<std::uint32_t>(numbers.size() + 1));
          if (is_new && has_one_coil && coils.missing({number->first}).empty()) problem.loaded[0] = number->second;
          places.push_back({row.integer(0), row.integer(1), row.text(2)});
          problem.work.push_back({.first = {number->second}, .seconds = row.number(4)});
        });
  });
  if (places.empty()) return {};
  set_dates(places, problem);
  changeovers::Sequence present(places.size());
  std::iota(present.begin(), present.end(), 0);
  const changeovers::Sequence best = fewest_changes(problem, optimise::Effort::quick);
  const std::size_t before = outcome_of(problem, present).value().changes;
  const std::optional<changeovers::Outcome> outcome = outcome_of(problem, best);
  if (!outcome || outcome->changes >= before) return {before, before};

  site.database.write([&](Sql& sql) {
    for (std::size_t index = 0; index < places.size(); ++index) {
      const Place& place = places[best[index]];
      if (sql.run("UPDATE work SET sequence = ? WHERE id = ? AND machine = ? AND sequence = ?",
                  {places[index].sequence, place.work_id, machine, place.sequence}) == 0) {
        throw Refusal(Why::conflict, "WrongState", "The queue was reordered meanwhile. Try again.");
      }
    }
    audit(sql, user, "tidy", machine);
  });
  site.note(Topic::queue);
  return {before, outcome->changes};
}

}  // namespace steelpost::station::shop
