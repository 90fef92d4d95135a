#include <algorithm>
#include <bit>

#include "kernel/job/block.hpp"
#include "kernel/job/sealed.hpp"

namespace steelpost::kernel {
namespace {

using fb::Opcode;

constexpr std::int64_t kFarthestCounts = std::int64_t{1} << 50;

bool is_arc(Opcode opcode) { return opcode == Opcode::arc_anticlockwise || opcode == Opcode::arc_clockwise; }
bool is_move(Opcode opcode) { return opcode == Opcode::line || opcode == Opcode::probe || is_arc(opcode); }

// Walks a block as the controller will, from one meet to the next.
class Walk {
 public:
  Walk(const MachineSpec& spec, Block& block, std::size_t move_count, MachineState& state)
      : spec_(spec), block_(block), move_count_(move_count), state_(state) {}

  Refusal run() {
    if (!at_safe_rest()) return Refusal::unsafe_end;
    if (const Refusal refusal = check_reach(state_.positions, state_.positions); refusal != Refusal::none)
      return refusal;
    std::array<LaneCode, kMaxLanes> lanes = block_.lanes;
    for (std::size_t meeting = block_.lane_count; meeting != 0;) {
      std::uint64_t longest_ticks = 0;
      meeting = 0;
      others_ = {};
      for (LaneCode& lane : std::span(lanes).first(block_.lane_count)) {
        if (const Refusal refusal = walk_to_meet(lane); refusal != Refusal::none) return refusal;
        longest_ticks = std::max(longest_ticks, lane_ticks_);
        if (lane.begin == lane.end) continue;
        ++meeting;
        ++lane.begin;
      }
      if (meeting != 0 && meeting != block_.lane_count) return Refusal::lanes_conflict;
      // A meet takes one tick, and so does the block's end.
      block_.planned_ticks += longest_ticks + 1;
    }
    return at_safe_rest() ? Refusal::none : Refusal::unsafe_end;
  }

  [[nodiscard]] const fb::Instruction* current() const { return current_; }

 private:
  struct Claims {
    unsigned axes = 0;
    SignalMask outputs = 0;
  };

  Refusal walk_to_meet(LaneCode& lane) {
    own_ = {};
    lane_ticks_ = 0;
    for (; lane.begin != lane.end && lane.begin->opcode() != Opcode::meet; ++lane.begin) {
      current_ = lane.begin;
      if (const Refusal refusal = check(*current_); refusal != Refusal::none) return refusal;
      if ((own_.axes & others_.axes) != 0 || (own_.outputs & others_.outputs) != 0) return Refusal::lanes_conflict;
      lane_ticks_ += current_->ticks();
    }
    others_ = {others_.axes | own_.axes, others_.outputs | own_.outputs};
    return speed_ == 0 ? Refusal::none : Refusal::unsafe_end;
  }

  Refusal check(const fb::Instruction& instruction) {
    if (is_move(instruction.opcode())) return check_move(instruction);
    if (speed_ != 0) return Refusal::past_motion_limit;
    if (instruction.opcode() == Opcode::trim) return check_trim(instruction);
    return check_at_rest(instruction) ? Refusal::none : Refusal::bad_instruction;
  }

  bool check_at_rest(const fb::Instruction& instruction) {
    const std::size_t subject = instruction.subject();
    const std::int32_t value = instruction.value();
    const bool instant = instruction.ticks() == 0;
    switch (instruction.opcode()) {
      case Opcode::set:
        if (subject >= spec_.output_count) return false;
        own_.outputs |= signal_bit(subject);
        state_.outputs[subject] = value;
        return instant && value >= 0 && value <= spec_.outputs[subject].most;
      case Opcode::wait:
        return subject < spec_.input_count && value > 0 && instruction.ticks() <= static_cast<std::uint32_t>(value);
      case Opcode::dwell: return !instant && instruction.ticks() <= kMostMoveTicks;
      case Opcode::zero:
        if (subject >= spec_.axis_count) return false;
        own_.axes |= axis_bit(subject);
        state_.positions[subject] = 0;
        return instant && spec_.axes[subject].endless;
      case Opcode::piece_started: ++block_.pieces_started; return instant && value >= 0;
      case Opcode::piece_done: ++block_.pieces_done; return instant && value >= 0;
      case Opcode::gauge: return instant && subject < kGauges;
      default: return false;
    }
  }

  [[nodiscard]] bool well_formed_move(const fb::Instruction& instruction) const {
    const unsigned axes = instruction.subject();
    if (axes == 0 || (axes >> spec_.axis_count) != 0 || static_cast<std::size_t>(instruction.value()) >= move_count_) {
      return false;
    }
    const fb::Move& move = block_.moves[instruction.value()];
    const auto axis_count = static_cast<std::size_t>(std::popcount(axes));
    const bool arc = is_arc(instruction.opcode());
    if (arc && axis_count != 2) return false;
    if (instruction.opcode() == Opcode::probe && (move.probe_input() >= spec_.input_count || move.end_speed() != 0)) {
      return false;
    }
    if (instruction.opcode() == Opcode::trim)
      return axis_count == 1 && move.end_speed() == 0 && move.first_target() + kGauges <= block_.targets.size();
    return move.first_target() + (arc ? 4 : axis_count) <= block_.targets.size();
  }

  Refusal check_move(const fb::Instruction& instruction) {
    if (!well_formed_move(instruction)) return Refusal::bad_instruction;
    Path& path = paths_[move_parity_];
    move_parity_ ^= 1U;
    const Profile profile = block_.load_move(instruction, state_.positions, speed_, path);
    if (!path.sound()) return Refusal::bad_instruction;
    Positions low = state_.positions;
    Positions high = state_.positions;
    path.extend(low, high);
    path.place_at_end(state_.positions);
    if (const Refusal refusal = check_reach(low, high); refusal != Refusal::none) return refusal;
    if (!profile.keeps(path.planned_limits(spec_.limits), path.length())) return Refusal::past_motion_limit;
    if (speed_ != 0 &&
        (instruction.committed() != committed_ || speed_ > paths_[move_parity_].junction_speed(path, spec_.limits))) {
      return Refusal::past_motion_limit;
    }
    speed_ = profile.end_speed;
    committed_ = instruction.committed();
    own_.axes |= path.axes();
    return claim_rails(path.axes(), is_arc(instruction.opcode()));
  }

  // A gap to a neighbour on its rail could not be vouched for.
  Refusal check_trim(const fb::Instruction& instruction) {
    if (!well_formed_move(instruction)) return Refusal::bad_instruction;
    const auto axis = static_cast<std::size_t>(std::countr_zero(instruction.subject()));
    const auto has_axis = [&](const SpacingSpec& spacing) { return spacing.lower == axis || spacing.upper == axis; };
    if (std::ranges::any_of(std::span(spec_.spacings).first(spec_.spacing_count), has_axis))
      return Refusal::axes_too_close;
    Path& path = paths_[move_parity_];
    const Profile profile = block_.load_trim(instruction, state_.positions, 2 * spec_.axes[axis].trim, path);
    if (!path.sound()) return Refusal::bad_instruction;
    own_.axes |= path.axes();
    return profile.keeps(path.planned_limits(spec_.limits), path.length()) ? Refusal::none : Refusal::past_motion_limit;
  }

  // Along a line the gap between two axes changes evenly, so its ends bound it. That holds only while one lane has
  // both axes, and not on an arc.
  Refusal claim_rails(unsigned moving, bool arc) {
    for (const SpacingSpec& spacing : std::span(spec_.spacings).first(spec_.spacing_count)) {
      const unsigned pair = axis_bit(spacing.lower) | axis_bit(spacing.upper);
      if ((moving & pair) == 0) continue;
      if (arc) return Refusal::axes_too_close;
      own_.axes |= pair;
    }
    return Refusal::none;
  }

  [[nodiscard]] Refusal check_reach(const Positions& low, const Positions& high) const {
    for (std::size_t axis = 0; axis < spec_.axis_count; ++axis) {
      const AxisSpec& travel = spec_.axes[axis];
      if (low[axis] < travel.least + travel.trim || high[axis] > travel.most - travel.trim) return Refusal::past_travel;
    }
    for (const SpacingSpec& spacing : std::span(spec_.spacings).first(spec_.spacing_count)) {
      if (state_.positions[spacing.upper] - state_.positions[spacing.lower] < spacing.gap)
        return Refusal::axes_too_close;
    }
    return Refusal::none;
  }

  [[nodiscard]] bool at_safe_rest() const {
    for (std::size_t output = 0; output < spec_.output_count; ++output) {
      const OutputSpec& spec = spec_.outputs[output];
      const std::int32_t value = state_.outputs[output];
      if (value < 0 || value > (spec.kind == OutputKind::setting ? spec.most : 0)) return false;
    }
    return true;
  }

  const MachineSpec& spec_;
  Block& block_;
  std::size_t move_count_;
  MachineState& state_;
  const fb::Instruction* current_ = nullptr;
  std::array<Path, 2> paths_{};  // this move's and the last one's
  unsigned move_parity_ = 0;
  std::uint32_t speed_ = 0;
  bool committed_ = false;
  std::uint64_t lane_ticks_ = 0;
  Claims own_;
  Claims others_;
};

Refusal open_block(const fb::Block& table, const MachineSpec& spec, Block& block) {
  if (table.machine_fingerprint() != spec.fingerprint || table.start_positions()->size() != spec.axis_count ||
      table.start_outputs()->size() != spec.output_count) {
    return Refusal::other_machine;
  }
  if (!aligned(table.targets()) || !aligned(table.start_positions()) || table.lane_sizes()->size() == 0 ||
      table.lane_sizes()->size() > kMaxLanes) {
    return Refusal::damaged;
  }
  block = {.moves = reinterpret_cast<const fb::Move*>(table.moves()->Data()),
           .targets = {table.targets()->data(), table.targets()->size()},
           .start_positions = {table.start_positions()->data(), spec.axis_count},
           .start_outputs = {table.start_outputs()->data(), spec.output_count},
           .restart_point = table.restart_point()};
  const auto* instructions = reinterpret_cast<const fb::Instruction*>(table.instructions()->Data());
  std::size_t used = 0;
  for (const std::uint16_t size : *table.lane_sizes()) {
    if (used + size > table.instructions()->size()) return Refusal::damaged;
    block.lanes[block.lane_count++] = {instructions + used, instructions + used + size};
    used += size;
  }
  for (const std::int64_t target : block.targets) {
    if (target < -kFarthestCounts || target > kFarthestCounts) return Refusal::past_travel;
  }
  return used == table.instructions()->size() ? Refusal::none : Refusal::damaged;
}

}  // namespace

BlockVerdict verify_block(Bytes bytes, const MachineSpec& spec, Block& block) {
  if (bytes.size() > kMostBlockBytes) return {.refusal = Refusal::too_large};
  const fb::Block* table = nullptr;
  BlockVerdict verdict{.refusal = unseal(bytes, kBlockIdentifier, table)};
  if (verdict.refusal == Refusal::none) verdict.refusal = open_block(*table, spec, block);
  if (verdict.refusal != Refusal::none) return verdict;

  std::copy(block.start_positions.begin(), block.start_positions.end(), verdict.end.positions.begin());
  std::copy(block.start_outputs.begin(), block.start_outputs.end(), verdict.end.outputs.begin());
  Walk walk(spec, block, table->moves()->size(), verdict.end);
  verdict.refusal = walk.run();
  if (walk.current() != nullptr) verdict.instruction = static_cast<std::size_t>(walk.current() - block.lanes[0].begin);
  return verdict;
}

}  // namespace steelpost::kernel
