#pragma once

#include <functional>
#include <memory>

#include "drivers/job/description.hpp"
#include "kernel/job/block.hpp"
#include "kernel/part/edge.hpp"

namespace steelpost::drivers {

struct Target {
  AxisId axis{};
  double position = 0;  // millimetres or degrees
};

// Turns a driver's steps into planned instructions, and those into blocks. It keeps the machine's state and each
// lane's clock as the controller will have them, so that every wait gets its true nominal time.
class Program {
 public:
  using BlockSink = std::function<void(kernel::Bytes bytes, std::uint64_t planned_ticks)>;

  // While it lives, each instruction after the first is committed: a hold does not part them.
  class [[nodiscard]] Stroke {
   public:
    explicit Stroke(Program& program);
    Stroke(const Stroke&) = delete;
    Stroke& operator=(const Stroke&) = delete;
    ~Stroke();

   private:
    Program& program_;
  };

  // The room that a block has at least after `rest_point()`.
  static constexpr std::size_t kUsualStepBytes = 2048;
  static constexpr std::size_t kMostContourEdges = 160;
  static constexpr std::size_t kEdgeBytes = 64;

  Program(const Description& machine, const kernel::MachineSpec& spec, BlockSink sink);
  Program(const Program&) = delete;
  Program& operator=(const Program&) = delete;
  ~Program();

  void on_lane(std::size_t lane);
  // The job's operation that the next instructions serve.
  void for_operation(std::uint32_t operation) { operation_ = operation; }

  // All the axes start and arrive together. `speed` is along the path; 0 is as fast as the axes go.
  void move(std::span<const Target> targets, double speed = 0);
  void move(std::initializer_list<Target> targets, double speed = 0) { move(std::span(targets), speed); }
  // The same move in 1 / `pace` of the time, so with less speed, acceleration and jerk.
  void move_gently(std::span<const Target> targets, double pace);
  void move_gently(Target target, double pace) { move_gently({&target, 1}, pace); }
  // From the present position, without stopping where edges join smoothly. `x` is the lower axis.
  void contour(AxisId x, AxisId y, std::span<const kernel::Edge> edges, double speed);
  void probe(Target target, InputId touch, double speed);
  // Keeps how far the last probe touched beyond `expected`.
  void gauge(std::size_t gauge, double expected);
  // From here on the axis stands off its positions by these shares of the gauges.
  using Shares = std::array<double, kernel::kGauges>;
  void trim(AxisId axis, const Shares& shares);
  void set(OutputId output, std::int32_t value);
  void wait(InputId input);
  void dwell(double seconds);
  // Lets the axes catch up with their setpoints.
  void settle();
  void meet();
  void zero(AxisId axis);
  void piece_started(std::uint32_t piece);
  void piece_done(std::uint32_t piece);

  // Each of these three waits for its sensor, and does nothing where the output has that value already.
  void engage(const Tool& tool, std::int32_t value = 1);
  void release(const Tool& tool);
  void select(const Selector& selector, std::int32_t value);
  // There and back, as one stroke.
  void strike(const Tool& tool, std::int32_t value = 1);

  [[nodiscard]] std::int32_t value(OutputId output) const { return state_.outputs[index_of(output)]; }
  [[nodiscard]] bool has_room(std::size_t bytes = kUsualStepBytes) const;
  // Says that all is at rest and safe here. Ends the block unless it has room for `bytes` more.
  void rest_point(std::size_t bytes = kUsualStepBytes);
  // Does nothing for an empty block.
  void end_block();
  // Between blocks: what follows starts on fresh stock, with no piece under way.
  void start_afresh();

  // Empty, or the first thing that could not be planned.
  [[nodiscard]] const std::string& failure() const { return failure_; }

 private:
  struct Code;
  enum class StrokeState : std::uint8_t { none, opening, committed };

  void append(std::uint8_t opcode, std::size_t subject, std::int32_t value, std::uint32_t ticks);
  void append_move(std::uint8_t opcode, kernel::AxisMask axes, std::span<const std::int64_t> targets,
                   const kernel::Profile& profile, InputId touch = {});
  void line(std::uint8_t opcode, std::span<const Target> targets, double speed, InputId touch, double pace = 1);
  [[nodiscard]] kernel::MotionLimits limits_along(const kernel::Path& path, double speed) const;
  void arrive(const kernel::Path& path);
  void join_lanes();
  void fail(const std::string& why);

  const Description& machine_;
  const kernel::MachineSpec& spec_;
  BlockSink sink_;
  std::unique_ptr<Code> code_;
  kernel::MachineState state_;
  kernel::MachineState block_start_;
  std::array<std::int64_t, kernel::kMaxLanes> clocks_{};
  std::array<std::int64_t, kernel::kMaxOutputs> changed_at_{};
  std::int64_t block_started_at_ = 0;
  std::size_t lane_ = 0;
  std::size_t lane_count_ = 1;
  std::uint32_t operation_ = kernel::kNoOperation;
  std::uint32_t pieces_under_way_ = 0;
  bool block_is_restart_point_ = true;
  int open_strokes_ = 0;
  StrokeState stroke_ = StrokeState::none;
  kernel::Path path_;
  std::string failure_;
};

}  // namespace steelpost::drivers
