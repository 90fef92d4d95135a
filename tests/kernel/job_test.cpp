#include "kernel/job/sealed.hpp"
#include "tests/support/tamper.hpp"

namespace steelpost::test {
namespace {

using fb::Opcode;
using fb::OperationKind;
using kernel::Refusal;

Refusal refusal_of(const JobBytes& job) {
  kernel::MachineSpec spec;
  return kernel::verify_job(job, spec).refusal;
}

TEST_CASE("the checksum is CRC-32, whose check value for 123456789 is CBF43926") {
  const JobBytes digits{'1', '2', '3', '4', '5', '6', '7', '8', '9'};
  CHECK(kernel::crc32(digits) == 0xCBF43926);
  CHECK(kernel::crc32(std::span(digits).subspan(4), kernel::crc32(std::span(digits).first(4))) == 0xCBF43926);
  // Long enough for several rounds of the tables. The value is zlib's.
  JobBytes rising(100);
  for (std::size_t at = 0; at < rising.size(); ++at) rising[at] = static_cast<std::uint8_t>(3 * at);
  CHECK(kernel::crc32(rising) == 0xE64F3A35);
}

TEST_CASE("a job with any one byte changed, or cut off anywhere, is refused") {
  JobBytes job = Shop(zigzag_bar()).job();
  REQUIRE(refusal_of(job) == Refusal::none);
  std::size_t accepted = 0;
  for (std::size_t at = 0; at < job.size(); ++at) {
    for (const int flip : {0x01, 0x80, 0xFF}) {
      job[at] = static_cast<std::uint8_t>(job[at] ^ flip);
      accepted += refusal_of(job) == Refusal::none ? 1 : 0;
      job[at] = static_cast<std::uint8_t>(job[at] ^ flip);
    }
    accepted += refusal_of({job.begin(), job.begin() + static_cast<std::ptrdiff_t>(at)}) == Refusal::none ? 1 : 0;
  }
  CHECK(accepted == 0);
}

// The job with its planned ticks and its checksum made to fit its batches again.
Refusal refusal_once_resealed(JobBytes& bytes, const kernel::MachineSpec& spec) {
  const fb::Job& job = *fb::GetSizePrefixedJob(bytes.data());
  std::uint64_t ticks = 0;
  for (const fb::Batch* batch : *job.batches()) {
    for (std::uint32_t index = 0; index < batch->run_count(); ++index) {
      const fb::Run& run = *job.runs()->Get(batch->first_run() + index);
      for (std::uint32_t each = 0; each < run.block_count(); ++each) {
        kernel::Block block;
        REQUIRE(verify_block(kernel::block_bytes(job, run.first_block() + each), spec, block).refusal == Refusal::none);
        ticks += block.planned_ticks * run.repeat() * batch->repeat();
      }
    }
  }
  flatbuffers::GetMutableSizePrefixedRoot<flatbuffers::Table>(bytes.data())->SetField(fb::Job::VT_PLANNED_TICKS, ticks);
  kernel::seal<fb::Job>(bytes);
  return refusal_of(bytes);
}

TEST_CASE("a job with a good checksum is refused where its ticks wrap round, or a run is in no batch") {
  JobBytes bytes = Shop(nc({.count = 1000})).job();
  kernel::MachineSpec spec;
  const fb::Job* job = kernel::verify_job(bytes, spec).job;
  REQUIRE(job != nullptr);
  auto& batch = const_cast<fb::Batch&>(*job->batches()->Get(0));
  auto& run = const_cast<fb::Run&>(*job->runs()->Get(1));
  const auto repeated = [&](std::uint32_t times) {
    batch = {0, batch.run_count(), times};
    run = {run.first_block(), run.block_count(), times, 0, 0};
    return refusal_once_resealed(bytes, spec);
  };
  CHECK(repeated(4'000'000'000) == Refusal::broken_sequence);
  CHECK(repeated(1000) == Refusal::none);

  auto& last = const_cast<fb::Batch&>(*job->batches()->Get(job->batches()->size() - 1));
  last = {last.first_run(), last.run_count() - 1, 1};
  CHECK(refusal_once_resealed(bytes, spec) == Refusal::broken_sequence);
}

// Each of its runs has all its blocks, and those are all the same 16 kB of dwells.
JobBytes job_of_dwells(const sim::LoadedJob& like, std::uint32_t run_count, std::uint32_t block_count) {
  constexpr std::uint16_t kDwells = 1000;
  const kernel::MachineSpec& spec = like.spec();
  const kernel::Positions home = spec.home();
  flatbuffers::FlatBufferBuilder block;
  const std::vector<std::int64_t> positions(home.data(), home.data() + spec.axis_count);
  const std::vector<std::int32_t> outputs(spec.output_count);
  const std::vector<std::uint16_t> lanes{kDwells};
  const std::vector dwells(kDwells, fb::Instruction(Opcode::dwell, false, 0, kernel::kNoOperation, 0, 1));
  const std::vector<fb::Move> moves;
  const std::vector<std::int64_t> targets;
  block.FinishSizePrefixed(
      fb::CreateBlockDirect(block, 1, spec.fingerprint, true, &positions, &outputs, &lanes, &dwells, &moves, &targets),
      kernel::kBlockIdentifier);
  kernel::seal<fb::Block>({block.GetBufferPointer(), block.GetSize()});

  flatbuffers::FlatBufferBuilder out;
  const auto nested = [&](kernel::Bytes bytes) {
    out.ForceVectorAlignment(bytes.size(), 1, 8);
    return out.CreateVector(bytes.data(), bytes.size());
  };
  const auto machine = nested(kernel::machine_bytes(like.job()));
  const auto none = out.CreateVector(targets).o;
  const auto shared = fb::CreateBlockBuffer(out, nested({block.GetBufferPointer(), block.GetSize()}));
  const auto blocks = out.CreateVector(std::vector(block_count, shared));
  const auto runs = out.CreateVectorOfStructs(std::vector(run_count, fb::Run(0, block_count, 1, 0, 0)));
  const auto batches = out.CreateVectorOfStructs(std::vector{fb::Batch(0, run_count, 1)});
  // A block's end takes a tick.
  const std::uint64_t ticks = std::uint64_t{run_count} * block_count * (kDwells + 1);
  fb::FinishSizePrefixedJobBuffer(
      out, fb::CreateJob(out, 1, kernel::kJobVersion, machine, none, none, none, none, blocks, runs, batches, ticks));
  JobBytes bytes(out.GetBufferPointer(), out.GetBufferPointer() + out.GetSize());
  kernel::seal<fb::Job>(bytes);
  return bytes;
}

TEST_CASE("a job's runs may hold 16 MiB of blocks, and 32 times the file's size") {
  const Shop shop(zigzag_bar());
  const sim::LoadedJob like(shop.job());
  // Up to 1,024 blocks of 16,384 bytes are free. 1,200 of 16,000 would need a file of 75 kB, and this has under 50.
  CHECK(refusal_of(job_of_dwells(like, 32, 32)) == Refusal::none);
  CHECK(refusal_of(job_of_dwells(like, 1200, 1)) == Refusal::too_large);
  CHECK(refusal_of(job_of_dwells(like, 1, 1200)) == Refusal::too_large);
  // A file of 1 MB, whose check would read 50 TB.
  CHECK(refusal_of(job_of_dwells(like, 25'000, 125'000)) == Refusal::too_large);
}

TEST_CASE("a block with good checksums is still held against the machine's limits") {
  Tamper bender(Shop(zigzag_bar()).job());
  SUBCASE("unchanged") { CHECK(refusal_of(bender.sealed()) == Refusal::none); }
  SUBCASE("a longer way in the same time") {
    bender.targets(bender.moves("pin", OperationKind::bend).at(0))[0] += kernel::to_counts(20);
    CHECK(refusal_of(bender.sealed()) == Refusal::past_motion_limit);
  }
  SUBCASE("past the travel") {
    fb::Instruction* move = bender.moves("pin", OperationKind::bend).at(0);
    bender.targets(move)[0] = kernel::to_counts(271);
    bender.retime(move);
    CHECK(refusal_of(bender.sealed()) == Refusal::past_travel);
  }
  SUBCASE("the cutter left on") {
    Tamper::set_value(bender.sets("cutter", OperationKind::cut).at(1), 1);
    CHECK(refusal_of(bender.sealed()) == Refusal::unsafe_end);
  }
  SUBCASE("an output past its range") {
    Tamper::set_value(bender.sets("cutter", OperationKind::cut).at(0), 2);
    CHECK(refusal_of(bender.sealed()) == Refusal::bad_instruction);
  }
  SUBCASE("a move that is not there") {
    Tamper::set_value(bender.moves("pin", OperationKind::bend).at(0), -1);
    CHECK(refusal_of(bender.sealed()) == Refusal::bad_instruction);
  }
  SUBCASE("a piece that is not there") {
    Tamper::set_value(bender.find(Opcode::piece_done, OperationKind::cut).at(0), 1);
    CHECK(refusal_of(bender.sealed()) == Refusal::broken_sequence);
  }
}

TEST_CASE("a job whose heads would meet is refused") {
  Tamper welder(Shop(small_mesh(), "[[machine]]\nkind = 'mesh-welder'\nheads = 2").job());
  // Head 1 is sent to the mesh's far edge, past head 2. A move's targets are the lowest axes first, and the feed is
  // one.
  const fb::Instruction* move = welder.moves("head1", OperationKind::weld).at(0);
  welder.targets(move)[move->subject() & 1U] = kernel::to_counts(700);
  CHECK(refusal_of(welder.sealed()) == Refusal::axes_too_close);
}

TEST_CASE("a block for another machine is refused") {
  const Shop usual(zigzag_bar());
  const Shop slower(zigzag_bar(), "[[machine]]\nkind = 'stirrup-bender'\nfeed_speed_mm_s = 1700\n");
  kernel::Block block;
  const kernel::Bytes bytes = kernel::block_bytes(sim::LoadedJob(usual.job()).job(), 0);
  CHECK(kernel::verify_block(bytes, sim::LoadedJob(slower.job()).spec(), block).refusal == Refusal::other_machine);
}

TEST_CASE("equal pieces share their blocks, and a large piece spans many of at most 16 kB") {
  CHECK(Shop(zigzag_bar(1'000'000)).job().size() == Shop(zigzag_bar(2)).job().size());
  const Shop shop(pxml(wire_along_x(0, 0, 3000, 8, 21) + wire_along_y(0, 0, 2000, 8, 16) +
                           tag("Alloc", region(0, 20, -100)) + tag("Alloc", region(1, 15, 200)),
                       "mesh"));
  const sim::LoadedJob job(shop.job());
  REQUIRE(job.refusal() == "");
  CHECK(job.job().blocks()->size() > 3);
  for (const fb::BlockBuffer* block : *job.job().blocks()) CHECK(block->bytes()->size() <= 16'384);
  shop.check_made();
}

}  // namespace
}  // namespace steelpost::test
