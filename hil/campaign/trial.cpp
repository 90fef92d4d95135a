#include "hil/campaign/trial.hpp"

#include <algorithm>
#include <ostream>

#include "hil/campaign/monitor.hpp"
#include "hil/campaign/noisy_wire.hpp"
#include "hil/campaign/tally.hpp"
#include "hil/memory_journal.hpp"
#include "kernel/job/job_generated.h"
#include "kernel/link/node.hpp"

namespace steelpost::hil {
namespace {

using namespace kernel::link;
using kernel::CommandKind;
using kernel::State;

constexpr std::uint64_t kMostMishaps = 6;
constexpr std::uint64_t kLongestOutageUs = 5'000'000;
constexpr std::uint64_t kLongestReactionUs = 1'000'000;
// For homing, time limits and outages. A trial that takes longer is stuck.
constexpr std::uint64_t kSpareUs = 1'200'000'000;

class Trial {
 public:
  Trial(const sim::LoadedJob& job, std::uint64_t seed, std::ostream* diary)
      : job_(job), spec_(job.spec()), diary_(diary), dice_(seed) {
    if (dice_.percent(50)) noise_ = usual_noise_ = roll_noise(5);
    const std::uint64_t job_us = job.job().planned_ticks() * spec_.tick_us;
    mishaps_left_ = 1 + dice_.below(kMostMishaps);
    next_mishap_us_ = dice_.percent(10) ? dice_.span_up_to(job_us) : dice_.below(job_us);
    mishap_spacing_us_ = job_us / 2;
    stuck_at_us_ = (mishaps_left_ + 1) * 5 * job_us + kSpareUs;
  }

  Outcome run() {
    while (!is_over_ && monitor_.broken().empty() && tally_.broken().empty() && now_us_ < stuck_at_us_) {
      if (now_us_ >= next_mishap_us_) strike();
      if (now_us_ >= line_mends_at_us_) noise_ = usual_noise_;
      run_host();
      run_controller();
      now_us_ += spec_.tick_us;
    }
    if (is_over_) tally_.check_whole();
    outcome_.ticks = now_us_ / spec_.tick_us;
    outcome_.scrapped = tally_.scrapped();
    outcome_.failure = !monitor_.broken().empty() ? monitor_.broken() : tally_.broken();
    if (outcome_.failure.empty() && !is_over_) outcome_.failure = "the job never ended";
    if (!outcome_.failure.empty()) outcome_.failure += ", at tick " + std::to_string(outcome_.ticks);
    return outcome_;
  }

 private:
  template <typename... Words>
  void note(const Words&... words) {
    if (diary_ != nullptr) ((*diary_ << now_us_ / spec_.tick_us << ": ") << ... << words) << '\n';
  }

  Noise roll_noise(std::uint64_t most_percent) {
    const auto roll = [&] { return static_cast<std::uint32_t>(dice_.below(most_percent + 1)); };
    return {roll(), roll(), roll(), roll()};
  }

  void strike() {
    const std::size_t kind = dice_.below(kMishapNames.size());
    const std::uint64_t until_us = now_us_ + dice_.span_up_to(kLongestOutageUs);
    // Some come hard on the heels of the last.
    const std::uint64_t pause_us =
        dice_.percent(50) ? dice_.span_up_to(kLongestOutageUs) : dice_.below(mishap_spacing_us_);
    next_mishap_us_ = --mishaps_left_ > 0 ? now_us_ + pause_us : ~std::uint64_t{0};
    ++outcome_.mishaps[kind];
    note(kMishapNames[kind]);
    switch (static_cast<Mishap>(kind)) {
      case Mishap::emergency_stop: return inject(sim::FaultKind::estop, 0);
      case Mishap::hold: return press(CommandKind::hold);
      case Mishap::halt: return press(CommandKind::halt);
      case Mishap::first_piece: return press(CommandKind::hold_after, 1);
      case Mishap::stop: return press(CommandKind::stop);
      case Mishap::abort: return press(CommandKind::abort);
      case Mishap::override: return press(CommandKind::set_override, static_cast<std::int32_t>(50 + dice_.below(51)));
      case Mishap::single_step: return press(CommandKind::set_single_step, 1);
      case Mishap::stuck_sensor: return inject(sim::FaultKind::stuck_sensor, dice_.below(spec_.input_count));
      case Mishap::late_sensor: return inject(sim::FaultKind::late_sensor, (until_us - now_us_) / spec_.tick_us);
      case Mishap::stalled_axis: return inject(sim::FaultKind::stalled_axis, dice_.below(spec_.axis_count));
      case Mishap::lost_arc: return inject(sim::FaultKind::lost_arc, 1);
      case Mishap::bad_line:
      case Mishap::dead_line:
        noise_ = static_cast<Mishap>(kind) == Mishap::bad_line ? roll_noise(40) : Noise{.lost = 100};
        line_mends_at_us_ = until_us;
        return;
      case Mishap::host_restart:
        feeder_.reset();
        host_.reset();
        host_starts_at_us_ = until_us;
        return;
      case Mishap::power_cut:
        node_.reset();
        monitor_.power_cut();
        tally_.power_cut();
        power_returns_at_us_ = until_us;
        return;
    }
  }

  void inject(sim::FaultKind kind, std::uint64_t value) {
    note("  with ", value);
    machine_.inject({kind, static_cast<double>(value)});
  }

  void press(CommandKind kind, std::int32_t value = 0) {
    if (!host_ || !host_->command({kind, value})) return;
    // What was asked of a controller before its power cut allows nothing after it.
    const bool moves = kind == CommandKind::start || kind == CommandKind::home || kind == CommandKind::unhold;
    if (moves && node_ != nullptr && host_->boot() == boots_) monitor_.allow_motion();
  }

  void run_controller() {
    if (node_ == nullptr && now_us_ >= power_returns_at_us_) {
      node_ = std::make_unique<Node>(spec_, Node::Board{++boots_}, to_host_);
    }
    to_controller_.deliver([&](kernel::Bytes bytes) {
      if (node_ != nullptr) node_->receive(bytes);
    });
    if (node_ == nullptr) return machine_.step({});
    const State before = node_->status().state;
    const kernel::Outputs& outputs = node_->tick(machine_.inputs());
    const kernel::Status& status = node_->status();
    monitor_.see({machine_.inputs(), outputs, status, machine_.scene().arrived});
    machine_.step(outputs);
    tally_.see(status);
    if (diary_ != nullptr && status.state != before) {
      note("  ", name_of(status.state), status.state == State::aborting ? ": " + job_.describe(status.fault) : "");
    }
  }

  void run_host() {
    if (!host_ && now_us_ >= host_starts_at_us_) {
      feeder_.emplace(job_.job(), spec_, host_.emplace(++hosts_, Host::Tuning{}, to_controller_), journal_,
                      journal_.last);
    }
    bool has_heard = false;
    to_host_.deliver([&](kernel::Bytes bytes) {
      while (const std::optional<Frame> frame = reader_.next(bytes)) {
        if (host_) host_->receive(*frame);
        has_heard = true;
      }
    });
    if (!host_) return;
    if (has_heard) feeder_->update();
    if (has_heard && now_us_ >= operator_looks_at_us_ && host_->has_session() && host_->commands_obeyed()) {
      operate(host_->report().status);
      operator_looks_at_us_ = now_us_ + dice_.span_up_to(kLongestReactionUs);
    }
    host_->advance(now_us_);
  }

  // The operator knows only what the host shows, and what the pieces look like.
  void operate(const kernel::Status& shown) {
    if (shown.state == State::aborted) {
      machine_.repair();
      press(CommandKind::clear);
    } else if (shown.state == State::held) {
      if (shown.single_step && dice_.percent(30)) press(CommandKind::set_single_step, 0);
      press(CommandKind::unhold);
    } else if (shown.state == State::idle && feeder_->ready()) {
      press(shown.at_home ? CommandKind::start : CommandKind::home);
    } else if ((shown.state == State::stopped || shown.state == State::complete) && !feeder_->ledger().run_is_open) {
      begin_run();
    }
  }

  void begin_run() {
    const Ledger& ledger = feeder_->ledger();
    const std::uint32_t good = tally_.settle(ledger);
    note("the host counts ", ledger.done, " done and ", ledger.in_doubt, " in doubt; ", good, " are good");
    outcome_.in_doubt += ledger.in_doubt;
    outcome_.good = good;
    is_over_ = good == pieces_in(job_.job());
    if (!is_over_ && feeder_->begin({good})) ++outcome_.runs;
  }

  const sim::LoadedJob& job_;
  const kernel::MachineSpec& spec_;
  std::ostream* diary_;
  Dice dice_;
  Outcome outcome_;
  bool is_over_ = false;

  std::uint64_t now_us_ = 0;
  std::uint64_t stuck_at_us_ = 0;
  std::uint64_t mishaps_left_ = 0;
  std::uint64_t mishap_spacing_us_ = 0;
  std::uint64_t next_mishap_us_ = 0;
  std::uint64_t line_mends_at_us_ = 0;
  std::uint64_t host_starts_at_us_ = 0;
  std::uint64_t power_returns_at_us_ = 0;
  std::uint64_t operator_looks_at_us_ = 0;

  std::unique_ptr<sim::Model> model_ = job_.new_model();
  sim::Machine machine_{job_.job(), spec_, *model_};
  Monitor monitor_{spec_};
  Tally tally_{job_, *model_};

  Noise usual_noise_;
  Noise noise_;
  NoisyWire to_controller_{dice_, noise_, now_us_};
  NoisyWire to_host_{dice_, noise_, now_us_};
  std::uint32_t boots_ = 0;
  std::unique_ptr<Node> node_;

  std::uint32_t hosts_ = 0;
  FrameReader reader_;
  MemoryJournal journal_;
  std::optional<Host> host_;
  std::optional<Feeder> feeder_;
};

}  // namespace

void Outcome::add(const Outcome& other) {
  ticks += other.ticks;
  runs += other.runs;
  good += other.good;
  in_doubt += other.in_doubt;
  scrapped += other.scrapped;
  std::ranges::transform(mishaps, other.mishaps, mishaps.begin(), std::plus());
}

Outcome run_trial(const sim::LoadedJob& job, std::uint64_t seed, std::ostream* diary) {
  return Trial(job, seed, diary).run();
}

}  // namespace steelpost::hil
