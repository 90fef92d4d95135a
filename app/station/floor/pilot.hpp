#pragma once

#include "app/station/floor/board.hpp"
#include "hil/memory_journal.hpp"

namespace steelpost::station::shop {

// One session with a controller. It tells the board what the controller reports, and the controller what the board
// asks. It waits for nothing, and is called with the board's lock held.
class Pilot {
 public:
  // `journal` carries a run from one session to the next. The clerk's grants are the lasting record.
  Pilot(Situation& board, kernel::link::Host& host, hil::MemoryJournal& journal, bool allows_dry_run)
      : board_(board), host_(host), journal_(journal), allows_dry_run_(allows_dry_run) {}

  // Call it whenever the host has the session, and may have a new report.
  void update();

 private:
  [[nodiscard]] const kernel::Status& status() const { return host_.report().status; }
  [[nodiscard]] Run* open_run() const { return board_.run && !board_.run->is_closed ? &*board_.run : nullptr; }

  void check_controller();
  void notice_restart();
  void rest_after_restart();
  void notice_fault();
  void begin(Run& run);
  void follow(Run& run);
  void count(Run& run);
  void steer();
  void steer(Run& run);
  void send(kernel::CommandKind kind, std::int32_t value = 0) { host_.command({kind, value}); }

  Situation& board_;
  kernel::link::Host& host_;
  hil::MemoryJournal& journal_;
  bool allows_dry_run_;
  std::shared_ptr<const Job> fed_job_;
  std::optional<kernel::link::Feeder> feeder_;

  std::optional<std::uint32_t> seen_boot_;
  std::optional<std::uint64_t> seen_ticks_;
  bool was_moving_ = false;
  // What this session has asked of the controller.
  bool is_urgent_on_its_way_ = false;
  bool is_clearing_ = false;
  bool holds_ = false;
  bool halts_ = false;
  std::optional<std::uint32_t> holds_after_;  // so many pieces
};

}  // namespace steelpost::station::shop
