#pragma once

#include "app/station/floor/job.hpp"

// When work will be done, in the machines' own seconds and without pauses. No answer here scans a queue.
namespace steelpost::station::shop {

// What the database does not know of a machine.
struct Tempo {
  int override_percent = 100;
  double under_way_s = 0;  // of the planned time of its next piece
};

using Tempos = std::map<std::string, Tempo, std::less<>>;

// Keeps the job's times as those of its rows, and learns from them how good the driver's guesses are.
void learn_times(Sql& sql, std::string_view machine, const Job& job);
// Work that is released and not finished, whether or not a piece of it can begin now.
bool has_free_work(Sql& sql, std::string_view machine);

// For one transaction.
class Timetable {
 public:
  Timetable(Sql& sql, Tempos tempos) : sql_(sql), tempos_(std::move(tempos)) {}

  // Adds `rows`, `pieces` and `remaining_s` of the released work, and the same three of the rest.
  void add_totals(const std::string& machine, Json& object);
  double seconds(const std::string& machine, std::int64_t guessed_ms, std::int64_t timed_ms);
  // Of a row that is open and released.
  double ends_in_s(const std::string& machine, std::int64_t sequence);
  // A later stage ends no sooner than a piece after the stage before it. Empty where either is held.
  std::optional<double> item_ends_in_s(std::int64_t item_id, std::int64_t stage);
  // Over all machines. Empty where some of its work is held.
  std::optional<double> complete_in_s(std::int64_t order_id, const std::string& element);

 private:
  struct Scale {
    double timed = 1;
    double guessed = 1;
    double under_way_s = 0;
  };
  // It is read only as far as it is asked for, since an element has a row in the stretches of many machines.
  struct Stretch {
    std::vector<std::pair<std::int64_t, double>> ends;  // the sequence of each row, and the time until it ends
    std::int64_t read_to = 0;
    double sum_s = 0;
  };

  const Scale& scale_of(const std::string& machine);

  Sql& sql_;
  Tempos tempos_;
  std::map<std::string, Scale> scales_;
  std::map<std::pair<std::string, std::int64_t>, Stretch> stretches_;
};

}  // namespace steelpost::station::shop
