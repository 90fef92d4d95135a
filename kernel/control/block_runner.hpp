#pragma once

#include "kernel/control/output_bank.hpp"
#include "kernel/job/block.hpp"
#include "kernel/motion/profile_cursor.hpp"
#include "kernel/motion/rate_ramp.hpp"

namespace steelpost::kernel {

// Runs the lanes of one block, a tick at a time.
class BlockRunner {
 public:
  struct Permit {
    std::uint32_t rate_percent = 100;  // 0 pauses
    bool single_step = false;
  };

  BlockRunner(const MachineSpec& spec, Positions& setpoints, OutputBank& outputs, Status& status)
      : spec_(spec), setpoints_(setpoints), outputs_(outputs), status_(status), ramp_(spec.axis_limits()) {}

  // False where the machine is not in the state that the block starts from.
  [[nodiscard]] bool begin(const Block& block);
  Fault step(Permit permit);
  // Most ticks only take the one lane's move further, at the rate of the tick before. This does the `step` of such a
  // tick. On any other it does nothing, and gives false.
  [[nodiscard]] bool glide(std::uint32_t rate_percent) {
    Lane& lane = lanes_[0];
    if (rate_percent != glide_percent_ || outputs_.gone_out() != 0) return false;
    const std::int64_t clock = lane.clock + glide_step_;
    if (clock >= lane.duration) return false;
    lane.clock = clock;
    place(lane);
    return true;
  }
  void abandon();
  // Calls the present position of each endless axis 0, and forgets the trims of the others.
  void zero_endless_axes();

  [[nodiscard]] bool running() const { return block_ != nullptr; }
  // Nothing moves, and no stroke is under way.
  [[nodiscard]] bool paused() const { return paused_ || !running(); }
  [[nodiscard]] bool awaits_grant() const { return awaits_grant_; }
  // In single step: a lane stands before a new operation, which the next step will begin.
  [[nodiscard]] bool ended_step() const { return ended_step_; }
  [[nodiscard]] SignalMask inputs_needed() const { return inputs_needed_; }
  [[nodiscard]] Positions job_positions() const;

 private:
  static constexpr std::uint32_t kNoGlide = ~std::uint32_t{0};

  struct Lane {
    const fb::Instruction* next = nullptr;
    const fb::Instruction* end = nullptr;
    bool moving = false;
    bool scaled = false;  // the move follows job time
    bool probing = false;
    std::uint32_t waited_ticks = 0;
    std::uint32_t end_speed = 0;
    std::uint32_t stepped_operation = kNoOperation;  // lanes may serve different operations
    SignalMask inputs_needed = 0;
    std::int64_t clock = 0;  // job time in the move, in the ramp's units
    std::int64_t duration = 0;
    Path path;
    ProfileCursor cursor;
  };
  enum class Progress : std::uint8_t { goes_on, tick_spent, at_meet, at_end };
  enum class Restart : std::uint8_t { none, stopping, returning };

  Progress run_lane(Lane& lane, Permit permit);
  Progress execute(Lane& lane);
  bool ends_step(Lane& lane);
  Progress wait(Lane& lane);
  void start_move(Lane& lane);
  void begin_path(Lane& lane, const Profile& profile);
  void start_trim(Lane& lane);
  void advance_move(Lane& lane);
  [[nodiscard]] std::int64_t clock_step(const Lane& lane) const { return lane.scaled ? ramp_.rate() : ramp_.full(); }
  void place(Lane& lane) {
    lane.path.place(lane.cursor.travelled_at(static_cast<double>(lane.clock) * ticks_per_unit_), setpoints_);
  }
  void allow_glide(std::uint32_t rate_percent);
  void watch_probe(Lane& lane);
  bool resuming();
  // These six are in restart.cpp.
  Fault restart();
  void note_loss();
  void stop_after_loss();
  void go_back();
  void plan_return(Lane& lane, Lane& lost);
  static bool dwells(const Lane& lane);
  [[nodiscard]] bool quiet() const;
  [[nodiscard]] std::span<Lane> lanes() { return std::span(lanes_).first(block_->lane_count); }

  const MachineSpec& spec_;
  Positions& setpoints_;
  OutputBank& outputs_;
  Status& status_;
  RateRamp ramp_;
  std::int64_t one_percent_ = ramp_.full() / 100;
  double ticks_per_unit_ = 1 / static_cast<double>(ramp_.full());
  const Block* block_ = nullptr;
  std::array<Lane, kMaxLanes> lanes_{};
  Positions origins_{};  // the setpoint at which each axis's job coordinate is 0
  std::array<std::int64_t, kGauges> gauges_{};
  unsigned gauges_read_ = 0;  // as bits; they outlast a reset, for a run that goes on with the same stock
  std::uint32_t scaled_moves_ = 0;
  std::uint32_t resume_ticks_ = 0;
  std::uint32_t glide_percent_ = kNoGlide;
  std::int64_t glide_step_ = 0;
  SignalMask inputs_needed_ = 0;
  bool paused_ = false;
  bool awaits_grant_ = false;
  bool ended_step_ = false;
  Fault fault_;
  Restart restart_ = Restart::none;
  std::uint8_t restarts_ = 0;  // since the job last lit a tool
  std::uint32_t unlit_ticks_ = 0;
  unsigned lanes_to_return_ = 0;  // as bits
  std::int64_t return_ticks_ = 0;
  std::array<Lane, kMaxLanes> lost_lanes_{};  // as they were just before a tool went out
};

}  // namespace steelpost::kernel
