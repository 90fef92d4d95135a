#include "tests/support/tamper.hpp"

#include "kernel/job/sealed.hpp"

namespace steelpost::test {
namespace {

using fb::Opcode;

std::span<fb::Instruction> code_of(const kernel::Block& block) {
  return {const_cast<fb::Instruction*>(block.lanes[0].begin),
          const_cast<fb::Instruction*>(block.lanes[block.lane_count - 1].end)};
}

// All lanes up to their first meet, then up to the next, and so on.
std::vector<fb::Instruction*> in_order_of_running(const kernel::Block& block) {
  std::vector<fb::Instruction*> order;
  for (auto lanes = block.lanes; order.size() < code_of(block).size();) {
    for (kernel::LaneCode& lane : std::span(lanes).first(block.lane_count)) {
      while (lane.begin != lane.end) {
        if (order.emplace_back(const_cast<fb::Instruction*>(lane.begin++))->opcode() == Opcode::meet) break;
      }
    }
  }
  return order;
}

template <typename Tables>
std::size_t index_of(const Tables& tables, const std::string& name) {
  const auto found =
      std::find_if(tables.begin(), tables.end(), [&](auto* table) { return table->name()->str() == name; });
  REQUIRE_MESSAGE((found != tables.end()), name);
  return static_cast<std::size_t>(found - tables.begin());
}

}  // namespace

Tamper::Tamper(JobBytes job) : bytes_(std::move(job)), job_(kernel::verify_job(bytes_, spec_).job) {
  REQUIRE(job_ != nullptr);
  for (std::size_t index = 0; index < job_->blocks()->size(); ++index) {
    REQUIRE(kernel::verify_block(kernel::block_bytes(*job_, index), spec_, blocks_.emplace_back()).refusal ==
            kernel::Refusal::none);
  }
}

std::vector<fb::Instruction*> Tamper::find(Opcode opcode, fb::OperationKind kind) {
  std::vector<fb::Instruction*> found;
  for (const kernel::Block& block : blocks_) {
    for (fb::Instruction& each : code_of(block)) {
      if (each.opcode() == opcode && each.operation() != kernel::kNoOperation &&
          job_->operations()->Get(each.operation())->kind() == kind) {
        found.push_back(&each);
      }
    }
  }
  return found;
}

std::vector<fb::Instruction*> Tamper::moves(const std::string& axis, fb::OperationKind kind) {
  std::vector<fb::Instruction*> found = find(Opcode::line, kind);
  const kernel::AxisMask bit = kernel::axis_bit(index_of(*kernel::machine_of(*job_).axes(), axis));
  std::erase_if(found, [&](const fb::Instruction* each) { return (each->subject() & bit) == 0; });
  return found;
}

std::vector<fb::Instruction*> Tamper::sets(const std::string& output, fb::OperationKind kind) {
  std::vector<fb::Instruction*> found = find(Opcode::set, kind);
  const std::size_t subject = index_of(*kernel::machine_of(*job_).outputs(), output);
  std::erase_if(found, [&](const fb::Instruction* each) { return each->subject() != subject; });
  return found;
}

std::size_t Tamper::block_of(const fb::Instruction* instruction) const {
  const auto holds = [&](const kernel::Block& block) {
    return instruction >= code_of(block).data() && instruction <= &code_of(block).back();
  };
  return static_cast<std::size_t>(std::ranges::find_if(blocks_, holds) - blocks_.begin());
}

std::span<std::int64_t> Tamper::targets(const fb::Instruction* move) {
  const kernel::Block& block = blocks_[block_of(move)];
  const bool is_arc = move->opcode() == Opcode::arc_clockwise || move->opcode() == Opcode::arc_anticlockwise;
  const std::size_t count = is_arc ? 4U : static_cast<std::size_t>(std::popcount(move->subject()));
  return {const_cast<std::int64_t*>(&block.targets[block.moves[move->value()].first_target()]),
          move->opcode() == Opcode::trim ? kernel::kGauges : count};
}

void Tamper::set_value(fb::Instruction* instruction, std::int32_t value) {
  *instruction = {
      instruction->opcode(), instruction->committed(), instruction->subject(), instruction->operation(), value,
      instruction->ticks()};
}

void Tamper::retime(const fb::Instruction* instruction) {
  const kernel::Block& block = blocks_[block_of(instruction)];
  kernel::Positions positions{};
  std::ranges::copy(block.start_positions, positions.begin());
  std::uint32_t start_speed = 0;
  bool burns = false;
  for (fb::Instruction* next : in_order_of_running(block)) {
    fb::Instruction& each = *next;
    if (each.opcode() == Opcode::zero) positions[each.subject()] = 0;
    if (each.opcode() == Opcode::set && spec_.outputs[each.subject()].kind == kernel::OutputKind::paused_action) {
      burns = each.value() != 0;
    }
    if (each.opcode() > Opcode::probe) continue;
    kernel::Path path;
    const kernel::Profile old = block.load_move(each, positions, start_speed, path);
    start_speed = old.end_speed;
    path.place_at_end(positions);
    // A torch keeps its speed, or it would not cut through.
    kernel::MotionLimits limits = path.planned_limits(spec_.limits);
    if (burns) limits.speed = std::min(limits.speed, old.cruise_speed(path.length()));
    const kernel::Profile profile = kernel::plan_rest_to_rest(path.length(), limits).value();
    const auto narrow = [](std::uint32_t ticks) { return static_cast<std::uint16_t>(ticks); };
    auto& move = const_cast<fb::Move&>(block.moves[each.value()]);
    move = {move.first_target(),
            narrow(profile.in.jerk_ticks),
            narrow(profile.in.steady_ticks),
            narrow(profile.out.jerk_ticks),
            narrow(profile.out.steady_ticks),
            move.probe_input(),
            0};
    each = {each.opcode(), each.committed(), each.subject(), each.operation(), each.value(), profile.ticks()};
  }
}

JobBytes Tamper::sealed() {
  std::vector<std::uint64_t> block_ticks;
  for (std::size_t index = 0; index < blocks_.size(); ++index) {
    const kernel::Bytes bytes = kernel::block_bytes(*job_, index);
    kernel::seal<fb::Block>({const_cast<std::uint8_t*>(bytes.data()), bytes.size()});
    kernel::Block block;
    block_ticks.push_back(
        kernel::verify_block(bytes, spec_, block).refusal == kernel::Refusal::none ? block.planned_ticks : 0);
  }
  std::uint64_t ticks = 0;
  for (kernel::BlockSequence sequence(*job_); !sequence.finished(); sequence.advance())
    ticks += block_ticks[sequence.block()];
  const_cast<flatbuffers::Table*>(reinterpret_cast<const flatbuffers::Table*>(job_))
      ->SetField<std::uint64_t>(fb::Job::VT_PLANNED_TICKS, ticks);
  kernel::seal<fb::Job>(bytes_);
  return bytes_;
}

}  // namespace steelpost::test
