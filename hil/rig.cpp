#include "hil/rig.hpp"

#include <utility>

namespace steelpost::hil {
namespace {

using namespace kernel::link;
using kernel::CommandKind;
using kernel::State;
using transport::Failure;

constexpr Host::Tuning kTuning{.poll_us = 500'000};
constexpr int kWaitMs = 250;
constexpr int kMostSilences = 40;
// Reads in a row that brought no frame: a line with nothing but noise on it must end too.
constexpr int kMostNoise = 10'000;
// Far more than it takes to reset, or to take a grant.
constexpr int kMostIdleTicks = 100;

}  // namespace

Rig::Rig(const sim::LoadedJob& job, transport::Channel& channel)
    : job_(job),
      channel_(channel),
      model_(job.new_model()),
      machine_(job.job(), job.spec(), *model_),
      inspection_(job.job(), *model_),
      host_(transport::random_number(), kTuning, channel),
      feeder_(job.job(), job.spec(), host_, journal_, {}) {}

void Rig::run(RestartPoint start, std::span<const sim::InjectedFault> faults,
              const std::function<void(std::uint64_t)>& progress) {
  get_ready(start);
  for (const sim::InjectedFault& fault : faults) machine_.inject(fault);
  host_.command({CommandKind::start});
  settle();
  std::uint64_t ticks_told = 0;
  std::uint32_t pieces_seen = 0;
  for (int idle_ticks = 0; state() != State::completing && state() != State::aborting;) {
    if (!step_and_listen() && idle_ticks == 0) continue;
    const kernel::Status& status = report().status;
    for (; pieces_seen != status.pieces_done; ++pieces_seen) inspection_.inspect(status.last_piece_done);
    progress(status.ticks - std::exchange(ticks_told, status.ticks));
    idle_ticks = state() == State::execute ? 0 : idle_ticks + 1;
    if (idle_ticks > kMostIdleTicks) throw Failure(std::string("the controller stays ") + name_of(state()));
  }
}

void Rig::get_ready(RestartPoint start) {
  settle();
  for (int tries = 0; !host_.has_session(); ++tries) {
    if (tries > kMostSilences / 2) throw Failure("the controller has another host; if that was a rig, reset the board");
    static_cast<void>(channel_.receive(kWaitMs));
    settle();
  }
  step();
  if (!feeder_.begin(start)) {
    throw Failure(state() == State::stopped
                      ? "the job has no restart point at piece " + std::to_string(std::uint64_t{start.piece} + 1)
                      : std::string("the controller is ") + name_of(state()) + ", and must be Stopped");
  }
  for (int ticks = 0; settle(), state() != State::idle || !feeder_.ready(); ++ticks) {
    if (ticks > kMostIdleTicks) throw Failure(std::string("the controller stays ") + name_of(state()));
    step();
  }
  // So that the job's first tick finds every tool at rest, whatever the controller did before.
  obey(CommandKind::home);
  for (settle(); state() != State::idle;) {
    if (report().status.fault) throw Failure("homing has failed: " + job_.describe(report().status.fault));
    step_and_listen();
  }
}

bool Rig::step() {
  PayloadWriter writer;
  write_change(inputs_sent_, machine_.inputs(), writer);
  inputs_sent_ = machine_.inputs();
  exchange(writer.bytes());
  machine_.step(outputs_);
  now_us_ += job_.spec().tick_us;
  return has_news_;
}

bool Rig::step_and_listen() {
  const bool has_news = step();
  host_.advance(now_us_);
  if (!has_news && !host_.awaits_report()) return false;
  settle();
  return true;
}

void Rig::exchange(kernel::Bytes inputs) {
  const std::uint32_t asked = steps_;
  for (int silences = 0; steps_ == asked;) {
    send_frame({FrameKind::step, asked, host_.boot(), host_.session(), inputs}, channel_);
    while (steps_ == asked && listen(silences)) {
    }
    if (steps_ == 0 && silences > kMostSilences / 4) {
      throw Failure("the controller keeps its own clock. Start it with --rig, or reset the board");
    }
  }
}

bool Rig::listen(int& silences) {
  std::optional<kernel::Bytes> bytes = channel_.receive(kWaitMs);
  if (!bytes) throw Failure("the controller has closed the link");
  const bool was_silent = bytes->empty();
  bool heard = false;
  while (const std::optional<Frame> frame = reader_.next(*bytes)) {
    heard = true;
    if (steps_ != 0 && frame->boot != host_.boot()) throw Failure("the controller has restarted");
    host_.receive(*frame);
    if (frame->kind != FrameKind::stepped || frame->sequence != steps_) continue;
    PayloadReader reader(frame->payload);
    reader(has_news_);
    read_change(reader, outputs_);
    ++steps_;
  }
  noise_ = heard ? 0 : noise_ + 1;
  silences = heard ? 0 : silences + (was_silent ? 1 : 0);
  if (silences > kMostSilences || noise_ > kMostNoise) throw Failure("the controller does not answer");
  return !was_silent;
}

void Rig::settle() {
  host_.poll_now();
  for (int silences = 0;;) {
    host_.advance(now_us_);
    while (host_.awaits_report() && listen(silences)) host_.advance(now_us_);
    feeder_.update();
    if (report().refusal != kernel::Refusal::none && feeder_.ledger().run_is_open &&
        report().status.run == feeder_.ledger().run && !is_leaving_) {
      throw Refused(describe(report().refusal));
    }
    if (!host_.awaits_report() && (!host_.has_session() || (!host_.sends_block() && host_.commands_taken()))) return;
    // The newest poll is answered or lost, so nothing that went before it is still on its way.
    host_.resend();
  }
}

std::vector<Sample> Rig::fetch_samples() {
  std::vector<Sample> samples;
  while (samples.size() < report().samples) {
    host_.ask_sample(static_cast<std::uint32_t>(samples.size()));
    settle();
    if (host_.sample()) samples.push_back(*host_.sample());
  }
  return samples;
}

void Rig::obey(CommandKind command) {
  host_.command({command});
  settle();
  step();
  step();
}

void Rig::leave() {
  is_leaving_ = true;
  machine_.repair();
  obey(CommandKind::abort);
  obey(CommandKind::clear);
  // The controller tells a silent host by its ticks, and those are the rig's to give.
  PayloadWriter writer;
  for (std::uint32_t silent_us = 0; silent_us <= kSilenceUs; writer.clear()) {
    for (; writer.room() >= kMostInputBytes; silent_us += job_.spec().tick_us) {
      write_change(inputs_sent_, inputs_sent_, writer);
    }
    exchange(writer.bytes());
  }
}

}  // namespace steelpost::hil
