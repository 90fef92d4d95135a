#pragma once

#include <functional>

#include "sim/simulation.hpp"

namespace steelpost::sim {

// A simulation without faults that leaves out repeats. It runs equal pieces, stock bars or sheets until one leaves the
// machine as it found it, and comes out as the one before it did. The rest are counted as that one.
class AbridgedSimulation {
 public:
  explicit AbridgedSimulation(const LoadedJob& job);

  // As `Simulation::hand_in`.
  void hand_in(std::size_t item, std::vector<Stack> pieces);
  // Runs the job to its end or to a fault. False where that needs more than `most_ticks` to be simulated.
  bool run(std::uint64_t most_ticks);

  // With what was left out. The trace's hash is 0 where anything was.
  [[nodiscard]] kernel::Status status() const;
  [[nodiscard]] std::vector<ItemResult>& items() { return inspection_.items(); }
  [[nodiscard]] std::uint64_t pieces_simulated() const { return controller_.status().pieces_done; }
  [[nodiscard]] std::uint64_t pieces_left_out() const { return pieces_left_out_; }

 private:
  struct MachineState;
  struct Totals;

  // The pieces from `begin` to before `end` are made of the stack that the model holds now.
  struct Blanks {
    std::vector<Stack> stacks;
    std::size_t next = 0;
    std::uint64_t begin = 0;
    std::uint64_t end = 0;
  };

  bool repeat(std::uint64_t rounds, bool may_abridge, const std::function<bool()>& round);
  bool run_block(std::size_t index);
  void inspect(std::uint32_t piece);
  void offer_blanks(std::size_t item);
  [[nodiscard]] MachineState machine_state() const;
  [[nodiscard]] Totals totals();
  [[nodiscard]] std::uint64_t rounds_of_same_blanks(const Totals& round);
  void count_again(const Totals& round, std::uint64_t times);

  const LoadedJob& job_;
  std::unique_ptr<Model> model_;
  Machine machine_;
  Inspection inspection_;
  kernel::Controller controller_;
  const kernel::Outputs* outputs_ = nullptr;
  kernel::Command command_{kernel::CommandKind::start};
  std::vector<Blanks> blanks_;
  std::uint64_t most_ticks_ = 0;
  std::uint64_t ticks_left_out_ = 0;
  std::uint64_t pieces_left_out_ = 0;
  double deviations_mm_ = 0;  // the sum over the simulated pieces
};

// What an abridged simulation of this job has to run at the least.
std::uint64_t fewest_abridged_ticks(const LoadedJob& job);

}  // namespace steelpost::sim
