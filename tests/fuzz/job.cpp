#include <memory>
#include <numeric>
#include <random>

#include "firmware-sim/common/dry_run.hpp"
#include "hil/campaign/monitor.hpp"
#include "kernel/control/controller.hpp"
#include "kernel/job/sealed.hpp"
#include "kernel/link/itinerary.hpp"
#include "tests/fuzz/targets.hpp"

namespace steelpost::fuzz {
namespace {

using namespace kernel;
using Buffer = std::span<std::uint8_t>;

constexpr std::uint32_t kMostTicks = 4000;
constexpr std::uint32_t kHoldTicks = 300;
constexpr std::uint64_t kMostTicksToWalk = 1'000'000;

Buffer writable(Bytes bytes) { return {const_cast<std::uint8_t*>(bytes.data()), bytes.size()}; }

// Null unless nothing is wrong with it but its checksum.
template <typename Root>
const Root* opened(Buffer bytes, const char* identifier) {
  if (bytes.size() < sizeof(std::uint32_t) || reinterpret_cast<std::uintptr_t>(bytes.data()) % 8 != 0) return nullptr;
  flatbuffers::WriteScalar(bytes.data(), static_cast<std::uint32_t>(bytes.size() - sizeof(std::uint32_t)));
  const Root* root = nullptr;
  static_cast<void>(unseal(bytes, identifier, root));
  return root != nullptr && checksum_offset<Root>(bytes) != 0 ? root : nullptr;
}

// The sum that a job states is a checksum of its own sort.
std::uint64_t ticks_of(const fb::Job& job, const std::vector<std::uint64_t>& block_ticks) {
  const auto sum = [](const std::vector<std::uint64_t>& all, std::size_t first, std::size_t count) {
    const auto rest = std::span(all).subspan(std::min(first, all.size()));
    const auto part = rest.first(std::min(count, rest.size()));
    return std::accumulate(part.begin(), part.end(), std::uint64_t{0});
  };
  std::vector<std::uint64_t> run_ticks;
  for (const fb::Run* run : *job.runs())
    run_ticks.push_back(sum(block_ticks, run->first_block(), run->block_count()) * run->repeat());
  std::uint64_t ticks = 0;
  for (const fb::Batch* batch : *job.batches())
    ticks += sum(run_ticks, batch->first_run(), batch->run_count()) * batch->repeat();
  return ticks;
}

flatbuffers::Table& root_of(Buffer bytes) {
  return *flatbuffers::GetMutableSizePrefixedRoot<flatbuffers::Table>(bytes.data());
}

// Parts may overlap in a damaged file, so that one's repair breaks another. So each is opened just before it is used.
void repair_seals(std::vector<std::uint8_t>& bytes) {
  const auto* job = opened<fb::Job>(bytes, fb::JobIdentifier());
  if (job == nullptr) return;
  const Buffer machine = writable(machine_bytes(*job));
  std::vector<Buffer> blocks;
  for (std::uint32_t index = 0; index < job->blocks()->size(); ++index)
    blocks.push_back(writable(block_bytes(*job, index)));

  MachineSpec spec;
  if (opened<fb::Machine>(machine, kMachineIdentifier) != nullptr) {
    seal<fb::Machine>(machine);
    static_cast<void>(read_machine(machine, spec));
  }
  std::vector<std::uint64_t> block_ticks;
  for (const Buffer block : blocks) {
    if (opened<fb::Block>(block, kBlockIdentifier) != nullptr)
      root_of(block).SetField(fb::Block::VT_MACHINE_FINGERPRINT, spec.fingerprint);
    Block verified;
    if (opened<fb::Block>(block, kBlockIdentifier) != nullptr) {
      seal<fb::Block>(block);
      static_cast<void>(verify_block(block, spec, verified));
    }
    block_ticks.push_back(verified.planned_ticks);
  }
  job = opened<fb::Job>(bytes, fb::JobIdentifier());
  if (job != nullptr) root_of(bytes).SetField(fb::Job::VT_PLANNED_TICKS, ticks_of(*job, block_ticks));
  if (opened<fb::Job>(bytes, fb::JobIdentifier()) != nullptr) seal<fb::Job>(bytes);
}

// What a host does with a job that it has verified.
std::string fault_in_order_of_blocks(const fb::Job& job, const MachineSpec& spec, std::uint32_t choice) {
  constexpr int kMostSteps = 200;
  if (link::most_under_way(job, spec) == 0) return "no piece may be under way";
  // The way to a restart point is walked block by block.
  if (job.planned_ticks() > kMostTicksToWalk) return {};
  auto itinerary = link::Itinerary::from(job, spec, {choice % 4, choice % 8 >= 4});
  for (int step = 0; itinerary && !itinerary->finished() && step < kMostSteps; ++step, itinerary->advance()) {
    if (itinerary->block() >= job.blocks()->size()) return "a run names a block that the job lacks";
  }
  return {};
}

// A controller verifies each block by itself and never sees the job, so it must be safe with any that pass. It starts
// at one of them, as whole jobs take too long. `choice` picks that, the override, and the moment of a hold.
std::string fault_in_running(const fb::Job& job, const MachineSpec& spec, std::uint32_t choice) {
  std::size_t next = (choice & 0xFFU) % job.blocks()->size();
  const auto passes = [&](Block& block) {
    const Bytes bytes = block_bytes(job, next);
    return reinterpret_cast<std::uintptr_t>(bytes.data()) % 8 == 0 &&
           verify_block(bytes, spec, block).refusal == Refusal::none;
  };
  Block first;
  if (!passes(first)) return {};

  MachineSpec moved = spec;
  const auto controller = std::make_unique<Controller>(moved);
  // Not before the reset, which would drop a block as another run's.
  const auto fill_queue = [&] {
    for (; !controller->blocks().full() && next < job.blocks()->size(); ++next) {
      QueuedBlock entry{.run = 1, .needs_approach = controller->blocks().pushed() == 0};
      if (passes(entry.block)) controller->blocks().push(entry);
    }
  };

  firmware::DryRun machine(spec);
  Outputs start{.drives_on = true};
  std::ranges::copy(first.start_positions, start.setpoints.begin());
  machine.follow(start);
  // A restart goes by way of home, which would use up the ticks.
  for (std::size_t axis = 0; axis < spec.axis_count; ++axis) {
    if (!spec.axes[axis].endless) moved.axes[axis].home = start.setpoints[axis];
  }

  const std::uint32_t hold_at = 4 + (choice >> 16) % (2 * kMostTicks);
  const std::array opening{Command{CommandKind::reset, 1}, Command{CommandKind::grant, 1000},
                           Command{CommandKind::set_override, 100 - static_cast<std::int32_t>((choice >> 8) % 64)},
                           Command{CommandKind::start}};
  hil::Monitor monitor(spec);
  const Status& status = controller->status();
  for (std::uint32_t tick = 0; tick < kMostTicks && !status.fault && status.state != State::suspended; ++tick) {
    Command command = tick < opening.size() ? opening[tick] : Command{};
    if (tick == hold_at) command = {CommandKind::hold};
    if (tick >= hold_at + kHoldTicks && status.state == State::held) command = {CommandKind::unhold};
    if (command.kind == CommandKind::start || command.kind == CommandKind::unhold) monitor.allow_motion();
    const Outputs& outputs = controller->tick(machine.inputs(), command);
    monitor.see({machine.inputs(), outputs, status, machine.inputs().signals});
    if (!monitor.broken().empty()) return monitor.broken() + ", at tick " + std::to_string(tick);
    if (command.kind == CommandKind::start && status.commands_refused > 0) return "the controller does not start";
    machine.follow(outputs);
    fill_queue();
  }
  return {};
}

}  // namespace

bool change_block(std::span<std::uint8_t> bytes, unsigned seed) {
  std::minstd_rand dice(seed);
  const auto* job = opened<fb::Job>(bytes, fb::JobIdentifier());
  if (job == nullptr || job->blocks()->size() == 0) return false;
  const auto index = static_cast<std::uint8_t>(dice() % job->blocks()->size());
  const auto* block = opened<fb::Block>(writable(block_bytes(*job, index)), kBlockIdentifier);
  if (block == nullptr) return false;
  const std::array parts{Bytes(block->instructions()->Data(), block->instructions()->size() * sizeof(fb::Instruction)),
                         Bytes(block->moves()->Data(), block->moves()->size() * sizeof(fb::Move)),
                         Bytes(block->targets()->Data(), block->targets()->size() * sizeof(std::int64_t))};
  const Buffer part = writable(parts[dice() % parts.size()]);
  if (part.empty()) return false;
  // What comes early is likelier to be run.
  std::uint8_t& byte = part[dice() % (1 + dice() % part.size())];
  byte = static_cast<std::uint8_t>(dice() % 2 == 0 ? byte + dice() % 5 - 2 : dice() >> (dice() % 32));
  if (opened<fb::Job>(bytes, fb::JobIdentifier()) != nullptr)
    root_of(bytes).SetField(fb::Job::VT_CHECKSUM, static_cast<std::uint32_t>(dice() << 8) | index);
  return true;
}

std::string try_job(std::string_view input) {
  std::vector<std::uint8_t> bytes(input.begin(), input.end());
  // The stated checksum is about to be replaced, so its bits are free to choose by.
  const auto* job = opened<fb::Job>(bytes, fb::JobIdentifier());
  const std::uint32_t choice = job == nullptr ? 0 : job->checksum();
  repair_seals(bytes);

  MachineSpec spec;
  if (const JobVerdict verdict = verify_job(bytes, spec); verdict.job != nullptr) {
    if (std::string fault = fault_in_order_of_blocks(*verdict.job, spec, choice); !fault.empty()) return fault;
  }
  const bool has_machine = spec.fingerprint != 0;
  return has_machine && job->blocks()->size() > 0 ? fault_in_running(*job, spec, choice) : "";
}

}  // namespace steelpost::fuzz
