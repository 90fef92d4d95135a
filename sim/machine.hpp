#pragma once

#include "kernel/control/signals.hpp"
#include "sim/model.hpp"

namespace steelpost::sim {

// The far side of the controller's wires: axes that lag, tools that take time, sensors, and a model of the steel.
class Machine {
 public:
  // It starts at home, with every tool released. `job`, `spec` and `model` must outlive it.
  Machine(const fb::Job& job, const kernel::MachineSpec& spec, Model& model);

  // The fault begins `fault.tick` steps from now.
  void inject(InjectedFault fault);
  // Ends the faults that have begun.
  void repair();
  // One tick under these outputs.
  void step(const kernel::Outputs& outputs);

  [[nodiscard]] const kernel::Inputs& inputs() const { return inputs_; }
  [[nodiscard]] const Scene& scene() const { return scene_; }

 private:
  static constexpr std::uint64_t kNever = ~std::uint64_t{0};

  void begin_due_faults();
  void step_with_faults(const kernel::Outputs& outputs);
  // Returns how far it went.
  std::int64_t move_axis(std::size_t axis, std::int64_t setpoint);
  void move_faulty_axes(const kernel::Outputs& outputs);
  void move_tools(const kernel::OutputValues& outputs);
  void notice(const kernel::OutputValues& outputs);
  void let_tools_arrive();
  void blow_out_arcs();

  const kernel::MachineSpec& spec_;
  Model& model_;
  kernel::AxisMask length_axes_;
  Scene scene_;
  kernel::Inputs inputs_;
  std::array<double, kernel::kMaxAxes> lag_shares_{};  // what is left of an axis's error after a tick
  std::array<double, kernel::kMaxAxes> slipped_{};
  std::array<std::uint64_t, kernel::kMaxInputs> arrives_at_{};
  kernel::SignalMask under_way_ = 0;  // tools that have yet to arrive, or to be sensed
  kernel::SignalMask sensed_ = 0;
  kernel::SignalMask arcs_ = 0;
  std::uint64_t next_event_at_ = kNever;
  std::vector<InjectedFault> pending_faults_;
  bool has_faults_ = false;  // begun or pending
  std::uint64_t next_fault_at_ = kNever;
};

}  // namespace steelpost::sim
