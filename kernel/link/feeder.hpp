#pragma once

#include "kernel/link/host.hpp"
#include "kernel/link/itinerary.hpp"

namespace steelpost::kernel::link {

// How far a job is: all that a host needs to go on after it has restarted. Pieces count from the job's first.
struct Ledger {
  bool run_is_open = false;
  std::uint32_t boot = 0;
  std::uint32_t run = 0;
  RestartPoint start;
  std::uint32_t granted = 0;
  std::uint32_t done = 0;
  // Once the run is closed: so many pieces after the done ones were started, or may have been.
  std::uint32_t in_doubt = 0;

  friend bool operator==(const Ledger& a, const Ledger& b) {
    return a.run_is_open == b.run_is_open && a.run == b.run && a.granted == b.granted && a.done == b.done &&
           a.in_doubt == b.in_doubt;
  }
};

class Journal {
 public:
  // True once it would outlast a power cut.
  virtual bool write(const Ledger& ledger) = 0;

 protected:
  ~Journal() = default;
};

// Streams one job to a controller, and keeps its count. No piece is granted before that is in the journal. It never
// starts the machine: that is for a person to ask.
class Feeder {
 public:
  // `ledger` is the last one that was written for this job, or a new one.
  Feeder(const fb::Job& job, const MachineSpec& spec, Host& host, Journal& journal, const Ledger& ledger);

  // Resets the controller for a new run. The caller has settled what was in doubt. False unless the controller is
  // Stopped or Complete, the last run is closed, and the job has that restart point.
  [[nodiscard]] bool begin(RestartPoint start);
  // The operator calls every piece good that was left. False while a run is open.
  [[nodiscard]] bool close_as_done();
  // For a host that journals its grants by itself: from now on, exactly so many pieces of the job are granted.
  void grant(std::uint32_t pieces) { granted_by_host_ = pieces; }
  // Call whenever the host may have a new report.
  void update();

  [[nodiscard]] const Ledger& ledger() const { return ledger_; }
  // The controller is in this run, and holds its first block and grant.
  [[nodiscard]] bool ready() const;

 private:
  bool commit(const Ledger& ledger);
  void stream();

  const fb::Job& job_;
  const MachineSpec& spec_;
  Host& host_;
  Journal& journal_;
  Ledger ledger_;
  std::uint64_t pieces_;
  // What is under way and as much again, so that the machine never waits. A power cut leaves at most these in doubt.
  std::uint32_t granted_ahead_;
  std::optional<std::uint32_t> granted_by_host_;
  std::optional<Itinerary> itinerary_;
  std::uint32_t blocks_passed_ = 0;
};

}  // namespace steelpost::kernel::link
