#pragma once

#include <functional>

#include "app/rig/commands.hpp"
#include "app/rig/journal_file.hpp"

namespace steelpost::app::rig {

// A host in real time: it feeds one job to a controller, keeps the journal, and prints each change.
class Session {
 public:
  // Without a `journal`, it is named after `job_file`.
  Session(const sim::LoadedJob& job, const std::string& job_file, const std::string& journal, const Place& place,
          std::ostream& out);

  // Keeps the link going until `condition` holds. Throws a Failure where the controller is gone.
  void until(const std::function<bool()>& condition);
  // False where the controller refuses it.
  bool command(kernel::Command command);
  // Loads the job from there, and waits until the controller could start it. False where the feeder refuses.
  bool begin(kernel::link::RestartPoint start);
  bool close_as_done() { return feeder_->close_as_done(); }
  std::vector<kernel::link::Sample> fetch_samples();

  [[nodiscard]] const kernel::Status& status() const { return host_.report().status; }
  [[nodiscard]] const kernel::link::Ledger& ledger() const { return feeder_->ledger(); }
  // "Held: 3 of 10 pieces done"
  [[nodiscard]] std::string summary() const;

 private:
  void check_loop_runs();

  const sim::LoadedJob& job_;
  std::ostream& out_;
  std::unique_ptr<transport::Channel> channel_;
  kernel::link::FrameReader reader_;
  kernel::link::Host host_;
  std::optional<JournalFile> journal_;
  std::optional<kernel::link::Feeder> feeder_;
  bool is_dry_run_ = false;
  std::uint64_t heard_at_us_;
  std::optional<std::uint64_t> unobeyed_since_us_;
  std::string shown_;
};

}  // namespace steelpost::app::rig
