#include <memory>
#include <utility>

#include "firmware-sim/common/dry_run.hpp"
#include "hil/campaign/monitor.hpp"
#include "hil/memory_journal.hpp"
#include "kernel/link/node.hpp"
#include "tests/fuzz/targets.hpp"

namespace steelpost::fuzz {
namespace {

using namespace kernel;
using namespace kernel::link;

constexpr std::uint32_t kMostTicks = 8000;
constexpr std::uint32_t kTicksPerDelivery = 16;

// A script is a row of these, each followed by the bytes that it takes.
enum class Event : std::uint8_t {
  wait,                 // deliveries
  command,              // kind, axis, four bytes of value
  begin,                // piece, whether the stock is kept
  frame_to_controller,  // kind, sequence, length, payload: with the right checksum, boot number and session
  frame_to_host,        // the same; its sequence counts back from the last poll's
  changed_report,       // place, byte: the last report again, with that byte changed, as the answer to the last poll
  noise,                // length, bytes: for both ends
  loss,
  new_host,
  emergency_stop,  // pressed or released
  ask_sample,      // index
  count,
};

class Line final : public Wire {
 public:
  void send(Bytes bytes) override { waiting.insert(waiting.end(), bytes.begin(), bytes.end()); }

  std::vector<std::uint8_t> waiting;
};

class Session {
 public:
  // The script's first byte says whether a rig may take the clock.
  Session(const fb::Job& job, const MachineSpec& spec, Bytes script)
      : job_(job), spec_(spec), script_(script), node_(spec, {.boot = 1, .allows_rig = byte() % 2 == 1}, to_host_) {
    start_host();
  }

  std::string run() {
    while (!script_.empty() && monitor_.broken().empty()) play(static_cast<Event>(byte() % std::uint8_t(Event::count)));
    wait(2);
    return monitor_.broken();
  }

 private:
  Bytes bytes(std::size_t count) {
    const Bytes taken = script_.first(std::min(count, script_.size()));
    script_ = script_.subspan(taken.size());
    return taken;
  }

  std::uint8_t byte() { return script_.empty() ? 0 : bytes(1).front(); }

  Command command() {
    Command read{.kind = static_cast<CommandKind>(byte()), .axis = byte()};
    for (const std::uint8_t each : bytes(4)) read.value = (read.value << 8) | each;
    return read;
  }

  Frame frame() { return {static_cast<FrameKind>(byte()), byte(), host_->boot(), host_->session(), bytes(byte())}; }

  void play(Event event) {
    switch (event) {
      case Event::wait: return wait(byte());
      case Event::command: host_->command(command()); return;
      case Event::begin: static_cast<void>(feeder_->begin({byte(), byte() % 2 == 1})); return;
      case Event::frame_to_controller: return send_frame(frame(), to_controller_);
      case Event::frame_to_host: return answer(frame());
      case Event::changed_report: return change_report();
      case Event::noise: {
        const Bytes noise = bytes(byte());
        to_controller_.send(noise);
        return to_host_.send(noise);
      }
      case Event::loss: to_controller_.waiting.clear(); return to_host_.waiting.clear();
      case Event::new_host: node_.lose_host(); return start_host();
      case Event::emergency_stop: is_stop_pressed_ = !is_stop_pressed_; return;
      default: return host_->ask_sample(byte());
    }
  }

  void start_host() {
    feeder_.emplace(job_, spec_, host_.emplace(++hosts_, Host::Tuning{}, to_controller_), journal_, journal_.last);
  }

  // The true answers are lost, so that this one is not taken for a double.
  void answer(Frame forged) {
    to_host_.waiting.clear();
    forged.sequence = last_poll_ - forged.sequence;
    send_frame(forged, to_host_);
  }

  void change_report() {
    const std::size_t place = byte();
    if (last_report_.empty()) return;
    last_report_[place % last_report_.size()] = byte();
    answer({FrameKind::report, 0, host_->boot(), host_->session(), last_report_});
  }

  void wait(unsigned deliveries) {
    for (; deliveries > 0 && ticks_ < kMostTicks; --deliveries) {
      deliver();
      for (std::uint32_t each = 0; each < kTicksPerDelivery; ++each) tick();
    }
  }

  void deliver() {
    const std::vector<std::uint8_t> heard = std::exchange(to_host_.waiting, {});
    for (Bytes rest = heard; const std::optional<Frame> frame = host_reader_.next(rest);) {
      if (frame->kind == FrameKind::report) last_report_.assign(frame->payload.begin(), frame->payload.end());
      host_->receive(*frame);
      feeder_->update();
    }
    host_->advance(std::uint64_t{ticks_} * spec_.tick_us);
    const std::vector<std::uint8_t> sent = std::exchange(to_controller_.waiting, {});
    for (Bytes rest = sent; const std::optional<Frame> frame = listener_.next(rest);) {
      if (frame->kind == FrameKind::poll) last_poll_ = frame->sequence;
    }
    node_.receive(sent);
  }

  void tick() {
    ++ticks_;
    if (node_.rig_has_clock()) return;
    Inputs inputs = machine_.inputs();
    inputs.emergency_stop = is_stop_pressed_;
    // Any frame may be a start, so it is the limits that are watched here, and not who asked.
    monitor_.allow_motion();
    const Outputs& outputs = node_.tick(inputs);
    monitor_.see({inputs, outputs, node_.status(), inputs.signals});
    machine_.follow(outputs);
  }

  const fb::Job& job_;
  const MachineSpec& spec_;
  Bytes script_;
  Line to_controller_;
  Line to_host_;
  Node node_;
  firmware::DryRun machine_{spec_};
  hil::Monitor monitor_{spec_};
  bool is_stop_pressed_ = false;
  std::uint32_t ticks_ = 0;

  FrameReader host_reader_;
  FrameReader listener_;
  std::uint32_t last_poll_ = 0;
  std::vector<std::uint8_t> last_report_;
  std::uint32_t hosts_ = 0;
  hil::MemoryJournal journal_;
  std::optional<Host> host_;
  std::optional<Feeder> feeder_;
};

}  // namespace

std::string try_link(std::string_view input) {
  static MachineSpec spec;
  static const fb::Job* const job = verify_job(small_job(), spec).job;
  if (job == nullptr) return "the host's own job is refused";
  return std::make_unique<Session>(*job, spec, Bytes(reinterpret_cast<const std::uint8_t*>(input.data()), input.size()))
      ->run();
}

}  // namespace steelpost::fuzz
