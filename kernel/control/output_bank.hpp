#pragma once

#include "kernel/control/signals.hpp"
#include "kernel/control/status.hpp"

namespace steelpost::kernel {

// The only writer of the output signals. It keeps what the per-tick checks need up to date on each change, so that
// a tick without a change costs next to nothing.
class OutputBank {
 public:
  OutputBank(const MachineSpec& spec, OutputValues& values);

  void set(std::size_t output, std::int32_t value);
  void make_safe();
  // Turns off the outputs that must not stay on in a hold.
  void pause();
  // Turns them on again, and returns the ticks that they need.
  std::uint32_t resume();
  // For a reset: sensors count again whose tools have had twice their time. Else a mended sensor, or one that an abort
  // left no time to go off, would bar homing for good.
  void trust_settled_sensors();
  // Every output is 0, and every tool is known to be released.
  [[nodiscard]] bool all_at_rest() const;

  // Call first on each tick.
  void observe(SignalMask inputs) {
    ++now_;
    inputs_ = inputs;
    stale_ &= inputs;
    lit_ |= watched_ & inputs & ~stale_;
  }
  // A sensor counts only once it has been seen off since its output changed. So a reading from before the change, or
  // a sensor that is stuck on, never passes for an answer.
  [[nodiscard]] SignalMask trusted_inputs() const { return inputs_ & ~stale_; }
  [[nodiscard]] bool stuck(std::size_t input) const { return (stale_ & signal_bit(input)) != 0; }
  // Of the paused actions that are on: the sensors that came on and went off again, and those yet to come on.
  [[nodiscard]] SignalMask gone_out() const { return lit_ & ~inputs_; }
  [[nodiscard]] SignalMask unlit() const { return watched_ & ~lit_; }

  // Call last on each tick. `needed_to_move` are the interlocks of the axes that move.
  [[nodiscard]] Fault supervise(SignalMask needed_to_move) const {
    const SignalMask missing = (needed_inputs_ | needed_to_move) & ~trusted_inputs();
    return missing == 0 && now_ <= first_deadline_ ? Fault{} : find_fault(missing);
  }

  [[nodiscard]] const OutputValues& values() const { return values_; }
  // Stands for all the values, in the trace hash.
  [[nodiscard]] std::uint64_t digest() const { return digest_; }

 private:
  static constexpr std::uint64_t kNever = ~std::uint64_t{0};

  [[nodiscard]] Fault find_fault(SignalMask missing) const;
  [[nodiscard]] std::uint64_t deadline(std::size_t output) const;

  const MachineSpec& spec_;
  OutputValues& values_;
  OutputValues paused_values_{};
  std::array<std::uint64_t, kMaxOutputs> on_since_{};
  std::array<std::uint64_t, kMaxOutputs> changed_at_{};
  std::array<SignalMask, kMaxOutputs> sensors_{};  // the inputs that answer to each output
  SignalMask inputs_ = 0;
  SignalMask stale_ = 0;
  SignalMask guarded_on_ = 0;  // outputs that are on, and have an interlock or a time limit
  SignalMask paused_ = 0;
  SignalMask watchable_ = 0;  // inputs that say that a paused action works
  SignalMask watched_ = 0;
  SignalMask lit_ = 0;
  SignalMask needed_inputs_ = 0;
  std::uint64_t now_ = 0;
  std::uint64_t first_deadline_ = kNever;
  std::uint64_t digest_ = 0;
};

}  // namespace steelpost::kernel
