#pragma once

#include "kernel/link/feeder.hpp"
#include "sim/simulation.hpp"

namespace steelpost::hil {

// The pieces that the simulator has really formed, against which each count of the host's is held.
class Tally {
 public:
  Tally(const sim::LoadedJob& job, sim::Model& model) : job_(job), model_(model), inspection_(job.job(), model) {}

  // On every tick.
  void see(const kernel::Status& status);
  void power_cut();
  // Checks a closed run, and looks at the pieces in doubt as an operator would. Returns how many pieces are good.
  std::uint32_t settle(const kernel::link::Ledger& ledger);
  // Every item must have been formed as often as it is ordered.
  void check_whole();

  [[nodiscard]] std::uint32_t scrapped() const { return scrapped_; }
  [[nodiscard]] const std::string& broken() const { return broken_; }

 private:
  void fail(const std::string& what);

  const sim::LoadedJob& job_;
  sim::Model& model_;
  sim::Inspection inspection_;
  kernel::Status seen_;
  bool lost_power_ = false;
  std::uint32_t good_ = 0;
  std::uint32_t under_way_ = 0;
  std::uint32_t piece_under_way_ = 0;
  std::uint32_t scrapped_ = 0;
  std::string broken_;
};

}  // namespace steelpost::hil
