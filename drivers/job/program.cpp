#include "drivers/job/program.hpp"

#include <bit>

#include "kernel/job/sealed.hpp"
#include "kernel/math/invariant.hpp"
#include "kernel/motion/look_ahead.hpp"

namespace steelpost::drivers {
namespace {

using fb::Opcode;
using kernel::to_counts;

// The table, its vectors' lengths and padding, and the start state of the largest machine.
constexpr std::size_t kBlockOverheadBytes = 512;
// A wait ends in a fault once its sensor is this late, and its own delay again.
constexpr double kWaitGraceS = 2;

constexpr std::uint8_t code_of(Opcode opcode) { return static_cast<std::uint8_t>(opcode); }

}  // namespace

struct Program::Code {
  std::array<std::vector<fb::Instruction>, kernel::kMaxLanes> lanes;
  std::vector<fb::Move> moves;
  std::vector<std::int64_t> targets;
  std::size_t meets = 0;
  std::size_t bytes = 0;
  flatbuffers::FlatBufferBuilder builder{kernel::kMostBlockBytes};
};

Program::Stroke::Stroke(Program& program) : program_(program) {
  if (program_.open_strokes_++ == 0) program_.stroke_ = StrokeState::opening;
}

Program::Stroke::~Stroke() {
  if (--program_.open_strokes_ == 0) program_.stroke_ = StrokeState::none;
}

Program::Program(const Description& machine, const kernel::MachineSpec& spec, BlockSink sink)
    : machine_(machine),
      spec_(spec),
      sink_(std::move(sink)),
      code_(std::make_unique<Code>()),
      state_{spec.home(), {}},
      block_start_(state_) {
  changed_at_.fill(std::numeric_limits<std::int32_t>::min());
  code_->builder.ForceDefaults(true);
}

Program::~Program() = default;

void Program::on_lane(std::size_t lane) {
  kernel::invariant(lane < kernel::kMaxLanes);
  // A lane that joins late has idled through the block's meets.
  for (; lane_count_ <= lane; ++lane_count_) {
    code_->lanes[lane_count_].assign(code_->meets, {Opcode::meet, false, 0, kernel::kNoOperation, 0, 0});
    code_->bytes += code_->meets * sizeof(fb::Instruction);
  }
  lane_ = lane;
}

void Program::append(std::uint8_t opcode, std::size_t subject, std::int32_t value, std::uint32_t ticks) {
  code_->lanes[lane_].emplace_back(static_cast<Opcode>(opcode), stroke_ == StrokeState::committed,
                                   static_cast<std::uint16_t>(subject), operation_, value, ticks);
  code_->bytes += sizeof(fb::Instruction);
  clocks_[lane_] += ticks;
  if (stroke_ == StrokeState::opening) stroke_ = StrokeState::committed;
}

void Program::append_move(std::uint8_t opcode, kernel::AxisMask axes, std::span<const std::int64_t> targets,
                          const kernel::Profile& profile, InputId touch) {
  const auto narrow = [](std::size_t value) { return static_cast<std::uint16_t>(value); };
  append(opcode, axes, static_cast<std::int32_t>(code_->moves.size()), profile.ticks());
  code_->moves.emplace_back(narrow(code_->targets.size()), narrow(profile.in.jerk_ticks),
                            narrow(profile.in.steady_ticks), narrow(profile.out.jerk_ticks),
                            narrow(profile.out.steady_ticks), static_cast<std::uint8_t>(touch), profile.end_speed);
  code_->targets.insert(code_->targets.end(), targets.begin(), targets.end());
  code_->bytes += sizeof(fb::Move) + targets.size_bytes();
}

kernel::MotionLimits Program::limits_along(const kernel::Path& path, double speed) const {
  kernel::MotionLimits limits = path.planned_limits(spec_.limits);
  if (speed > 0) limits.speed = std::min(limits.speed, speed * spec_.tick_us);
  return limits;
}

void Program::arrive(const kernel::Path& path) {
  path.place_at_end(state_.positions);
  for (unsigned rest = path.axes(); rest != 0; rest &= rest - 1) {
    const auto axis = static_cast<std::size_t>(std::countr_zero(rest));
    const std::int64_t position = state_.positions[axis];
    const kernel::AxisSpec& travel = spec_.axes[axis];
    if (position < travel.least + travel.trim || position > travel.most - travel.trim) {
      fail("a move leaves the travel of the axis " + machine_.axes[axis].name);
    }
  }
}

void Program::line(std::uint8_t opcode, std::span<const Target> targets, double speed, InputId touch, double pace) {
  kernel::AxisMask axes = 0;
  kernel::Positions by_axis;
  for (const Target& target : targets) {
    const std::size_t axis = index_of(target.axis);
    by_axis[axis] = to_counts(target.position);
    if (by_axis[axis] != state_.positions[axis]) axes |= kernel::axis_bit(axis);
  }
  if (axes == 0) return;
  std::size_t count = 0;
  for (unsigned rest = axes; rest != 0; rest &= rest - 1) {
    by_axis[count++] = by_axis[static_cast<std::size_t>(std::countr_zero(rest))];
  }
  const auto packed = std::span(by_axis).first(count);
  path_.set_line(state_.positions, axes, packed);
  kernel::MotionLimits limits = limits_along(path_, speed);
  limits = {limits.speed * pace, limits.acceleration * pace * pace, limits.jerk * pace * pace * pace};
  if (const auto profile = kernel::plan_rest_to_rest(path_.length(), limits)) {
    append_move(opcode, axes, packed, *profile, touch);
  } else {
    fail("a move lasts too long");
  }
  arrive(path_);
}

void Program::move(std::span<const Target> targets, double speed) { line(code_of(Opcode::line), targets, speed, {}); }

void Program::move_gently(std::span<const Target> targets, double pace) {
  line(code_of(Opcode::line), targets, 0, {}, pace);
}

void Program::probe(Target target, InputId touch, double speed) {
  line(code_of(Opcode::probe), {&target, 1}, speed, touch);
}

void Program::gauge(std::size_t gauge, double expected) {
  append(code_of(Opcode::gauge), gauge, static_cast<std::int32_t>(kernel::nearest_integer(expected * 1000)), 0);
}

void Program::trim(AxisId axis, const Shares& shares) {
  const kernel::AxisMask bit = kernel::axis_bit(index_of(axis));
  const std::int64_t widest = 2 * spec_.axes[index_of(axis)].trim;
  kernel::invariant(widest > 0);
  path_.set_line({}, bit, {&widest, 1});
  std::array<std::int64_t, kernel::kGauges> millionths{};
  std::ranges::transform(shares, millionths.begin(), to_counts);
  if (const auto profile = kernel::plan_rest_to_rest(path_.length(), limits_along(path_, 0))) {
    append_move(code_of(Opcode::trim), bit, millionths, *profile);
  } else {
    fail("a move lasts too long");
  }
}

void Program::contour(AxisId x, AxisId y, std::span<const kernel::Edge> edges, double speed) {
  kernel::invariant(x < y && edges.size() <= kMostContourEdges);
  struct Step {
    Opcode opcode;
    std::array<std::int64_t, 4> targets;
  };
  const auto axes = static_cast<kernel::AxisMask>(kernel::axis_bit(index_of(x)) | kernel::axis_bit(index_of(y)));
  std::vector<Step> steps;
  std::vector<kernel::Stretch> stretches;
  for (const kernel::Edge& edge : edges) {
    Step step{Opcode::line, {to_counts(edge.to.x), to_counts(edge.to.y)}};
    kernel::Path path;
    constexpr double kLeastBulgeMm = 1e-4;
    if (distance(edge.from, edge.to) * edge.sweep.magnitude().radians() / 8 > kLeastBulgeMm) {
      step.opcode = edge.sweep.deg > 0 ? Opcode::arc_anticlockwise : Opcode::arc_clockwise;
      step.targets[2] = to_counts(edge.centre().x);
      step.targets[3] = to_counts(edge.centre().y);
      path.set_arc(state_.positions, axes, step.targets, edge.sweep.deg > 0);
    }
    if (!path.sound()) {
      step.opcode = Opcode::line;
      path.set_line(state_.positions, axes, step.targets);
      if (!path.sound()) continue;
    }
    const kernel::MotionLimits limits = limits_along(path, speed);
    if (!stretches.empty()) stretches.back().exit_speed = path_.junction_speed(path, spec_.limits);
    stretches.push_back({.length = path.length(), .limits = limits});
    steps.push_back(step);
    arrive(path);
    path_ = path;
  }
  if (!kernel::plan_contour(stretches)) fail("a contour lasts too long");
  for (std::size_t index = 0; index < steps.size(); ++index) {
    const Step& step = steps[index];
    append_move(code_of(step.opcode), axes, std::span(step.targets).first(step.opcode == Opcode::line ? 2 : 4),
                stretches[index].profile);
  }
}

void Program::set(OutputId output, std::int32_t value) {
  const std::size_t index = index_of(output);
  if (state_.outputs[index] == value) return;
  if (value < 0 || value > spec_.outputs[index].most)
    fail("a value is past the range of " + machine_.outputs[index].name);
  state_.outputs[index] = value;
  changed_at_[index] = clocks_[lane_];
  append(code_of(Opcode::set), index, value, 0);
}

void Program::wait(InputId input) {
  const kernel::InputSpec& spec = spec_.inputs[index_of(input)];
  const std::int64_t nominal = std::max<std::int64_t>(0, changed_at_[spec.output] + spec.delay_ticks - clocks_[lane_]);
  append(code_of(Opcode::wait), index_of(input),
         static_cast<std::int32_t>(nominal + spec.delay_ticks + machine_.ticks(kWaitGraceS)),
         static_cast<std::uint32_t>(nominal));
}

void Program::dwell(double seconds) {
  if (const std::uint32_t ticks = machine_.ticks(seconds); ticks > 0) append(code_of(Opcode::dwell), 0, 0, ticks);
}

void Program::settle() { dwell(6 * (kAxisLagS + machine_.tick_us / 2e6)); }

void Program::meet() {
  const std::size_t own_lane = lane_;
  for (lane_ = 0; lane_ < lane_count_; ++lane_) append(code_of(Opcode::meet), 0, 0, 0);
  lane_ = own_lane;
  ++code_->meets;
  join_lanes();
}

// A meet takes one tick after the last lane has come, and so does a block's end.
void Program::join_lanes() { clocks_.fill(*std::ranges::max_element(clocks_) + 1); }

void Program::zero(AxisId axis) {
  state_.positions[index_of(axis)] = 0;
  append(code_of(Opcode::zero), index_of(axis), 0, 0);
}

void Program::piece_started(std::uint32_t piece) {
  ++pieces_under_way_;
  append(code_of(Opcode::piece_started), 0, static_cast<std::int32_t>(piece), 0);
}

void Program::piece_done(std::uint32_t piece) {
  --pieces_under_way_;
  append(code_of(Opcode::piece_done), 0, static_cast<std::int32_t>(piece), 0);
}

void Program::engage(const Tool& tool, std::int32_t value) {
  if (this->value(tool.output) == value) return;
  const Stroke stroke(*this);
  set(tool.output, value);
  wait(tool.on);
}

void Program::release(const Tool& tool) {
  if (value(tool.output) == 0) return;
  const Stroke stroke(*this);
  set(tool.output, 0);
  wait(tool.off);
}

void Program::select(const Selector& selector, std::int32_t value) {
  if (this->value(selector.output) == value) return;
  set(selector.output, value);
  wait(selector.ready);
}

void Program::strike(const Tool& tool, std::int32_t value) {
  const Stroke stroke(*this);
  engage(tool, value);
  release(tool);
}

bool Program::has_room(std::size_t bytes) const {
  return kBlockOverheadBytes + code_->bytes + bytes <= kernel::kMostBlockBytes;
}

void Program::rest_point(std::size_t bytes) {
  if (!has_room(bytes)) end_block();
}

void Program::end_block() {
  Code& code = *code_;
  if (code.bytes == 0) return;
  std::array<std::uint16_t, kernel::kMaxLanes> lane_sizes{};
  for (std::size_t lane = 0; lane < lane_count_; ++lane) {
    lane_sizes[lane] = static_cast<std::uint16_t>(code.lanes[lane].size());
    if (lane > 0) code.lanes[0].insert(code.lanes[0].end(), code.lanes[lane].begin(), code.lanes[lane].end());
  }
  // One statement each: the order of a call's arguments differs between compilers, and with it would the bytes.
  flatbuffers::FlatBufferBuilder& builder = code.builder;
  builder.Clear();
  const auto positions = builder.CreateVector(block_start_.positions.data(), spec_.axis_count);
  const auto targets = builder.CreateVector(code.targets);
  const auto outputs = builder.CreateVector(block_start_.outputs.data(), spec_.output_count);
  const auto sizes = builder.CreateVector(lane_sizes.data(), lane_count_);
  const auto instructions = builder.CreateVectorOfStructs(code.lanes[0]);
  const auto moves = builder.CreateVectorOfStructs(code.moves);
  builder.FinishSizePrefixed(fb::CreateBlock(builder, 0, spec_.fingerprint, block_is_restart_point_, positions, outputs,
                                             sizes, instructions, moves, targets),
                             kernel::kBlockIdentifier);
  const std::span bytes(builder.GetBufferPointer(), builder.GetSize());
  kernel::seal<fb::Block>(bytes);
  if (bytes.size() > kernel::kMostBlockBytes) fail("a block is larger than a controller holds");

  join_lanes();
  sink_(bytes, static_cast<std::uint64_t>(clocks_[0] - block_started_at_));
  block_started_at_ = clocks_[0];
  block_start_ = state_;
  block_is_restart_point_ = pieces_under_way_ == 0;
  for (auto& lane : code.lanes) lane.clear();
  code.moves.clear();
  code.targets.clear();
  code.meets = 0;
  // An empty lane costs the controller time on every tick.
  lane_count_ = lane_ + 1;
  code.bytes = 0;
}

void Program::start_afresh() {
  pieces_under_way_ = 0;
  block_is_restart_point_ = true;
}

void Program::fail(const std::string& why) {
  if (failure_.empty()) failure_ = why;
}

}  // namespace steelpost::drivers
