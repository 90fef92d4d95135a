#pragma once

#include "app/station/base/worker.hpp"
#include "app/station/floor/clerk.hpp"
#include "app/station/floor/runner.hpp"

namespace steelpost::station::shop {

// Of `start`, `hold`, `resume`, `abort` and `reset`, those that fit.
std::vector<const char*> commands_in(const Situation& now, const Identity& identity);
// PackML's, or "Offline".
const char* state_of(const Situation& now, const Identity& identity);
// The one that matters most.
Alarm alarm_of(const Situation& now);
// What to do about an alarm of that code.
const char* remedy_for(std::string_view code);

// One machine of the plant, as the operator has it. Any thread may call it.
class Machine {
 public:
  Machine(Site& site, StoredOrders& orders, Identity its_identity);

  ~Machine() { close(); }

  // Ends its threads. Calls that are under way may still use it.
  void close();

  // Refuses what the state forbids. The machine has a hold or an abort before anything is written.
  void obey(std::string_view command, const std::string& user, bool holds_after_piece);
  // Changes the board. What has not started is planned again, unless `ending` is none.
  void change(Ending ending, const std::function<void(Situation&)>& edit = {});
  [[nodiscard]] Situation now() { return board_.now(); }

  const Identity identity;

 private:
  void need_state_for(std::string_view command, const Situation& now) const;
  void check_start(const Situation& now, bool is_resumed);
  void await_rest();

  Site& site_;
  StoredOrders& orders_;
  Board board_;
  std::mutex threads_mutex_;
  std::optional<Clerk> clerk_;
  std::optional<Worker> clerks_thread_;
  std::optional<Runner> runner_;
};

}  // namespace steelpost::station::shop
