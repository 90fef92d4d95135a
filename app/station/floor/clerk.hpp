#pragma once

#include "app/station/floor/board.hpp"
#include "app/station/floor/planner.hpp"

namespace steelpost::station::shop {

// Plans one machine's jobs from the head of its queue, grants their pieces, and books what the runner reports.
class Clerk {
 public:
  // Puts on the board what the database has kept of the machine.
  Clerk(Site& site, StoredOrders& orders, const Identity& identity, Board& board);

  // For a Worker.
  bool step();
  // After the runner has ended. What a simulated machine has under way ends with it.
  void finish();

 private:
  bool work();
  void follow_plant();
  bool tend(const Situation& now);
  void watch_queue(const Run& run);
  void close(const Run& run);
  void stand_in(const Situation& now);
  bool load_job(const Situation& now);
  void supply(const std::vector<std::string>& materials);
  bool look_ahead();
  [[nodiscard]] Progress unbooked(const Run& run) const;
  void change_board(const std::function<void()>& change);

  Site& site_;
  StoredOrders& orders_;
  const Identity& identity_;
  Board& board_;
  Planner planner_;
  Feed feed_;
  bool is_auto_;

  std::int64_t vain_starts_ = 0;
  std::optional<std::uint64_t> plant_version_;
  std::uint64_t watched_queue_version_ = 0;
  // What it last found nothing to do for.
  std::optional<std::tuple<std::uint64_t, std::uint64_t, std::uint64_t, Mode>> idle_at_;
  std::int64_t needs_of_work_ = -1;
  Progress booked_;
};

}  // namespace steelpost::station::shop
