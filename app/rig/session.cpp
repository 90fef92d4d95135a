#include "app/rig/session.hpp"

#include <ostream>

#include "app/cli/terminal.hpp"

namespace steelpost::app::rig {
namespace {

using namespace kernel::link;
using kernel::State;
using transport::Failure;
using transport::monotonic_us;

constexpr int kWaitMs = 5;
constexpr std::uint64_t kPatienceUs = 10'000'000;
// A loop that runs obeys a command on each tick.
constexpr std::uint64_t kMostObeyingUs = 3'000'000;

}  // namespace

Session::Session(const sim::LoadedJob& job, const std::string& job_file, const std::string& journal, const Place& place,
                 std::ostream& out)
    : job_(job),
      out_(out),
      channel_(open_channel(place)),
      host_(transport::random_number(), {.poll_us = 50'000}, *channel_),
      heard_at_us_(monotonic_us()) {
  until([] { return true; });
  is_dry_run_ = host_.report().is_dry_run;
  const std::string usual = job_file + (is_dry_run_ ? ".dry-run.journal" : ".journal");
  journal_.emplace(journal.empty() ? usual : journal, job.job(), is_dry_run_);
  feeder_.emplace(job.job(), job.spec(), host_, *journal_, journal_->found());
  until([] { return true; });
}

void Session::until(const std::function<bool()>& condition) {
  do {
    host_.advance(monotonic_us());
    std::optional<kernel::Bytes> bytes = channel_->receive(kWaitMs);
    if (!bytes) throw Failure("the controller has closed the link. The journal has the count");
    while (const std::optional<Frame> frame = reader_.next(*bytes)) {
      host_.receive(*frame);
      if (host_.has_session()) heard_at_us_ = monotonic_us();
    }
    if (monotonic_us() - heard_at_us_ > kPatienceUs) {
      throw Failure(host_.has_report() && !host_.has_session() ? "the controller has another host"
                                                               : "the controller does not answer");
    }
    if (!host_.has_session() || !feeder_) continue;
    check_loop_runs();
    if (host_.report().is_dry_run != is_dry_run_) throw Failure("the controller has begun or ended a dry run");
    if (host_.report().machine_fingerprint != job_.spec().fingerprint) {
      throw Failure(std::string("the job is refused: ") + describe(kernel::Refusal::other_machine));
    }
    feeder_->update();
    if (host_.report().refusal != kernel::Refusal::none && ledger().run_is_open && status().run == ledger().run) {
      throw Failure(std::string("the controller refuses the job: ") + describe(host_.report().refusal));
    }
    if (const std::string now = summary(); now != shown_) out_ << (shown_ = now) << '\n' << std::flush;
  } while (!host_.has_session() || !condition());
}

void Session::check_loop_runs() {
  if (host_.report().commands_obeyed == host_.report().commands_taken) {
    unobeyed_since_us_.reset();
  } else if (!unobeyed_since_us_) {
    unobeyed_since_us_ = heard_at_us_;
  } else if (heard_at_us_ - *unobeyed_since_us_ > kMostObeyingUs) {
    throw Failure("the controller answers, but its loop stands still. Start it without --rig, or reset the board");
  }
}

bool Session::command(kernel::Command command) {
  until([&] { return host_.commands_obeyed(); });
  const std::uint32_t refused = status().commands_refused;
  const std::uint32_t boot = host_.boot();
  host_.command(command);
  until([&] { return host_.commands_obeyed(); });
  return status().commands_refused == refused && host_.boot() == boot;
}

bool Session::begin(RestartPoint start) {
  until([&] { return host_.commands_obeyed(); });
  if (!feeder_->begin(start)) return false;
  until([&] { return !ledger().run_is_open || (feeder_->ready() && status().state == State::idle); });
  return true;
}

std::vector<Sample> Session::fetch_samples() {
  std::vector<Sample> samples;
  while (samples.size() < host_.report().samples) {
    host_.ask_sample(static_cast<std::uint32_t>(samples.size()));
    until([&] { return host_.sample() || host_.report().samples == 0; });
    if (host_.sample()) samples.push_back(*host_.sample());
  }
  return samples;
}

std::string Session::summary() const {
  std::string text = name_of(status().state);
  if (status().fault) text += ", as " + printable(job_.describe(status().fault));
  if (status().state == State::idle && !status().at_home) text += ", away from home";
  if (status().manual) text += ", manual";
  const bool is_at_work =
      status().state == State::held || status().state == State::execute || status().state == State::suspended;
  if (is_at_work && !ledger().run_is_open && status().pieces_granted > 0) text += " in another job";
  if (status().single_step) text += ", single step";
  if (status().override_percent != 100) text += ", override " + std::to_string(status().override_percent) + " %";
  text += ": " + std::to_string(ledger().done) + " of " + std::to_string(pieces_in(job_.job())) + " pieces done";
  return ledger().in_doubt == 0 ? text : text + ", " + std::to_string(ledger().in_doubt) + " in doubt";
}

}  // namespace steelpost::app::rig
