#include <utility>

#include "kernel/job/job_generated.h"
#include "tests/support/floor.hpp"

namespace steelpost::test {
namespace {

using namespace kernel::link;
using kernel::CommandKind;
using kernel::State;

// Bars of three lengths, so that each is a block and a restart point of its own.
JobBytes three_bars() { return Shop(pxml(bar(8, {{0, 6000}}) + bar(8, {{0, 6100}}) + bar(8, {{0, 6200}}))).job(); }

int frames_in(const JobBytes& wire) {
  FrameReader reader;
  int count = 0;
  for (kernel::Bytes bytes = wire; reader.next(bytes);) ++count;
  return count;
}

TEST_CASE("a frame has the documented bytes, and none with a changed byte is taken") {
  HeldWire wire;
  send_frame({FrameKind::command, 7, 0x01020304, 9, JobBytes{0xC0, 0xDB}}, wire);
  // The CRC is zlib's, and the escapes are RFC 1055's.
  const JobBytes frame{0xC0, 2, 2, 0,    7,    0,    0,    0,    4,    3,    2,    1,   9,
                       0,    0, 0, 0xDB, 0xDC, 0xDB, 0xDD, 0x75, 0xF3, 0x7E, 0xD6, 0xC0};
  CHECK(wire.frames.front() == frame);
  int wrong = 0;
  for (std::size_t at = 1; at + 1 < frame.size(); ++at) {
    for (int change = 1; change < 256; ++change) {
      JobBytes line = frame;
      line[at] ^= static_cast<std::uint8_t>(change);
      line.insert(line.end(), frame.begin(), frame.end());
      wrong += frames_in(line) == 1 ? 0 : 1;
    }
  }
  CHECK(wrong == 0);
  JobBytes after_noise(100'000, 0x55);
  after_noise.insert(after_noise.end(), frame.begin(), frame.end());
  CHECK(frames_in(after_noise) == 1);
}

TEST_CASE("a job over the link gives the simulator's ticks and trace") {
  Floor floor(Shop(zigzag_bar(3)).job());
  floor.load();
  CHECK(floor.command(CommandKind::start));
  floor.until(State::complete);
  CHECK(floor.status().trace_hash == simulate(floor.bytes).status.trace_hash);
  CHECK(floor.status().ticks == floor.job.job().planned_ticks());
  CHECK(floor.journal.last.done == 3);
  CHECK(floor.good_pieces == 3);
}

TEST_CASE("the controller takes commands in order, once, and only from its present boot and session") {
  Floor floor(three_bars());
  const auto override_after = [&](std::uint32_t sequence, std::uint32_t boot, std::uint32_t session, int percent) {
    send_message({FrameKind::command, sequence, boot, session}, CommandMessage{{CommandKind::set_override, percent}},
                 floor.to_controller);
    floor.tick(2);
    return floor.status().override_percent;
  };
  CHECK(override_after(1, 1, 1, 10) == 100);
  CHECK(override_after(0, 2, 1, 20) == 100);
  CHECK(override_after(0, 1, 0, 30) == 100);
  CHECK(override_after(0, 1, 1, 40) == 40);
  CHECK(override_after(0, 1, 1, 50) == 40);
  CHECK(override_after(1, 1, 1, 60) == 60);
}

TEST_CASE("a block does not start until it is whole, and a hold and an abort overtake it") {
  Floor floor(Shop(small_mesh()).job());
  floor.host.reset();
  floor.feeder.reset();
  const auto send = [&](std::uint32_t sequence, CommandKind kind, std::int32_t value) {
    send_message({FrameKind::command, sequence, 1, 1}, CommandMessage{{kind, value}}, floor.to_controller);
    floor.monitor.allow_motion();
    floor.tick(5);
    return floor.status().state;
  };
  send(0, CommandKind::reset, 1);
  const kernel::Bytes block = kernel::block_bytes(floor.job.job(), 0);
  send_message({FrameKind::block_part, 0, 1, 1}, BlockPart{1, static_cast<std::uint32_t>(block.size())},
               floor.to_controller, block.first(std::min<std::size_t>(block.size() - 1, 200)));
  CHECK(send(1, CommandKind::start, 0) == State::suspended);
  CHECK(floor.outputs.signals == kernel::OutputValues{});
  CHECK(send(2, CommandKind::hold, 0) == State::held);
  CHECK(send(3, CommandKind::abort, 0) == State::aborted);
}

TEST_CASE("without its host the machine stops at the next restart point, and goes on only when told to") {
  Floor floor(three_bars());
  floor.load();
  floor.command(CommandKind::start);
  floor.until([&] { return floor.status().pieces_started == 1 && floor.status().pieces_granted == 2; });
  floor.host.reset();
  floor.until(State::held);
  CHECK(floor.status().pieces_started == 1);
  CHECK(floor.good_pieces == 1);

  floor.restart_host(2);
  floor.tick(3000);
  CHECK(floor.status().state == State::held);
  CHECK(floor.journal.last.done == 1);
  CHECK(floor.command(CommandKind::unhold));
  floor.until(State::complete);
  CHECK(floor.good_pieces == 3);
  CHECK(floor.journal.last.done == 3);
}

TEST_CASE("a new host's start is not undone by the loss of the last host") {
  Floor floor(three_bars());
  floor.load();
  floor.node->lose_host();
  send_message({FrameKind::poll, 1, 1, 1}, Poll{2}, floor.to_controller);
  send_message({FrameKind::command, 0, 1, 2}, CommandMessage{{CommandKind::start}}, floor.to_controller);
  floor.host.reset();
  floor.monitor.allow_motion();
  floor.tick(100);
  CHECK(floor.status().state == State::execute);
}

TEST_CASE("a second host gets no session while the first one polls") {
  Floor floor(three_bars());
  const auto owner_told_to_second = [&] {
    send_message({FrameKind::poll, 1, 1, 1}, Poll{77}, floor.to_controller);
    floor.node->receive(floor.to_controller.frames.back());
    floor.to_controller.frames.clear();
    FrameReader reader;
    kernel::Bytes answer = floor.to_host.frames.back();
    return read_message<Report>(reader.next(answer).value()).value().owner;
  };
  floor.tick(3000);
  CHECK(owner_told_to_second() == 1);
  floor.host.reset();
  floor.tick(1900);
  CHECK(owner_told_to_second() == 1);
  floor.tick(200);
  CHECK(owner_told_to_second() == 77);
}

TEST_CASE("after a power cut, each piece that was granted and not done is in doubt") {
  Floor floor(three_bars());
  floor.load();
  floor.command(CommandKind::start);
  floor.until([&] { return floor.journal.last.done == 1; });
  floor.restart_controller(2, floor.job.spec());
  floor.tick(200);
  CHECK(floor.status().state == State::stopped);
  CHECK(!floor.journal.last.run_is_open);
  CHECK(floor.journal.last.done == 1);
  CHECK(floor.journal.last.in_doubt == 2);
}

TEST_CASE("a host whose reset was lost does not count the next host's run as its own") {
  Floor floor(three_bars());
  REQUIRE(floor.feeder->begin({}));
  const Ledger cut_off = std::exchange(floor.journal.last, {});
  floor.restart_host(2);
  floor.until([&] { return floor.host->has_session(); });
  floor.load();
  REQUIRE(floor.status().run == cut_off.run);
  floor.command(CommandKind::start);
  floor.until(State::complete);

  floor.journal.last = cut_off;
  floor.restart_host(3);
  floor.until([&] { return !floor.journal.last.run_is_open; });
  CHECK(floor.journal.last.done == 0);
  CHECK(floor.journal.last.in_doubt == 0);
}

TEST_CASE("the controller refuses a job for a machine with other limits, or other tools") {
  for (const std::string setting : {"feed_speed_mm_s = 1900", "cutter_to_mandrel_mm = 151"}) {
    CAPTURE(setting);
    const Shop other(zigzag_bar(), "[[machine]]\nkind = \"stirrup-bender\"\n" + setting);
    const sim::LoadedJob other_job(other.job());
    Floor floor(Shop(zigzag_bar()).job());
    floor.restart_controller(2, other_job.spec());
    floor.tick(100);
    REQUIRE(floor.feeder->begin({}));
    floor.tick(200);
    CHECK(floor.host->report().refusal == kernel::Refusal::other_machine);
    CHECK(floor.host->report().blocks_taken == 0);
  }
}

}  // namespace
}  // namespace steelpost::test
