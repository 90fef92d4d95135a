#include "app/station/floor/runner.hpp"

#include <charconv>
#include <utility>

#include "app/station/floor/pilot.hpp"
#include "app/station/floor/simulated_machine.hpp"
#include "transport/tcp.hpp"

namespace steelpost::station::shop {
namespace {

using kernel::State;
using kernel::link::Host;
using transport::monotonic_us;

constexpr int kReconnectMs = 1000;
constexpr int kRunningWaitMs = 5;  // the longest that a hold lies unsent
constexpr int kRestingWaitMs = 50;
// Longer than the controller waits for a silent host before it takes another.
constexpr std::uint64_t kPatienceUs = kernel::link::kSilenceUs + 1'000'000;

// Of a simulated machine.
constexpr std::uint32_t kLongestSliceUs = kernel::link::kSilenceUs * 3 / 4;
constexpr std::uint32_t kRestingTicks = 4;
constexpr int kQuietRoundsBeforeSleep = 4;
constexpr int kFrameMs = 20;
constexpr int kSleepMs = 1000;
constexpr double kMostLagUs = 250'000;

std::unique_ptr<transport::Channel> open_link(const Identity& identity) {
  const std::string& link = identity.link;
  const std::size_t at = link.rfind('@');
  if (at == std::string::npos) {
    return transport::connect_to(
        link, identity.key_file.empty() ? std::nullopt : std::optional(transport::read_key(identity.key_file)));
  }
  int baud = 0;
  if (std::from_chars(link.data() + at + 1, link.data() + link.size(), baud).ptr != link.data() + link.size())
    throw transport::Failure(link + " is not DEVICE@BAUD");
  return transport::open_serial(link.substr(0, at), baud);
}

// What the page shows, and what the clerk acts on.
auto shown_in(const Situation& board) {
  const Run* run = board.run ? &*board.run : nullptr;
  return std::tuple(board.mode, board.controller, board.is_online, board.obstacle.code.size(),
                    run != nullptr ? run->operation : 0);
}

auto clerks_news_in(const Situation& board) {
  const Run* run = board.run ? &*board.run : nullptr;
  return std::tuple(run != nullptr && run->has_begun, run != nullptr && run->is_closed,
                    run != nullptr && run->progress.done >= run->wakes_clerk_at, board.controller == State::held);
}

}  // namespace

class Runner::Loop {
 public:
  Loop(Site& site, const Identity& identity, Board& board, const bool& stops, std::function<void()> wake_clerk)
      : site_(site), identity_(identity), board_(board), stops_(stops), wake_clerk_(std::move(wake_clerk)) {}

  void run() {
    while (change([&] { seen_stirs_ = board_.stirs; })) {
      if (!channel_) identity_.is_simulated() ? await_job() : connect();
      while (channel_ && exchange()) {
        if (simulated_ != nullptr) let_time_pass();
      }
      pilot_.reset();
      channel_.reset();
    }
  }

 private:
  // Does that under the board's lock, and tells those whom it concerns. False once the runner is to stop.
  bool change(const auto& work) {
    std::unique_lock lock(board_.mutex);
    const auto shown = shown_in(board_);
    const auto news = clerks_news_in(board_);
    work();
    if (shown != shown_in(board_)) site_.note(Topic::machines);
    const bool wakes_clerk = news != clerks_news_in(board_);
    const bool goes_on = !stops_;
    lock.unlock();
    if (wakes_clerk) wake_clerk_();
    return goes_on;
  }

  void wait(int most_ms) {
    std::unique_lock lock(board_.mutex);
    if (board_.stirred.wait_for(lock, std::chrono::milliseconds(most_ms), [&] { return board_.stirs != seen_stirs_; }))
      quiet_rounds_ = 0;
  }

  void open_session(std::unique_ptr<transport::Channel> channel, Host::Tuning tuning) {
    channel_ = std::move(channel);
    reader_ = {};
    // As a new host, so that no command of the last connection is obeyed late.
    host_.emplace(transport::random_number(), tuning, *channel_);
    pilot_.emplace(board_, *host_, journal_, site_.options.allows_mixed);
    heard_at_us_ = paced_at_us_ = monotonic_us();
    quiet_rounds_ = 0;
  }

  void await_job() {
    const Situation now = board_.now();
    if (!now.run || now.run->is_closed) return wait(60 * kSleepMs);
    auto machine = std::make_unique<SimulatedMachine>(now.run->job, now.rehearsal);
    simulated_ = machine.get();
    open_session(std::move(machine), {.window = 128});
  }

  void connect() {
    if (std::exchange(has_tried_, true)) wait(kReconnectMs);
    try {
      if (change([] {})) open_session(open_link(identity_), {.poll_us = 50'000});
    } catch (const transport::Failure& failure) {
      go_offline(failure.what());
    }
  }

  void go_offline(const std::string& cause) {
    change([&] {
      const Alarm lost{"LinkLost", "The link broke while the machine was at work, so it holds."};
      if (board_.mode == Mode::running) board_.come_to_rest(board_.run ? Mode::held : Mode::stopped, lost);
      board_.is_online = board_.clears = false;
      board_.obstacle = {"Offline", "There is no link: " + cause + "."};
      // The count stays open for the controller's word, until a person gives that up.
      Run* run = board_.run && !board_.run->is_closed ? &*board_.run : nullptr;
      if (run == nullptr || (run->has_begun && board_.mode != Mode::aborted)) return;
      run->is_closed = true;
      run->started = Run::kUnknown;
    });
  }

  // False where the session is over.
  bool exchange() {
    if (simulated_ != nullptr || (!host_->commands_obeyed() && !host_->awaits_report())) host_->poll_now();
    host_->advance(monotonic_us());
    std::optional<kernel::Bytes> bytes = channel_->receive(has_run_ ? kRunningWaitMs : kRestingWaitMs);
    const std::uint64_t now_us = monotonic_us();
    while (const auto frame = bytes ? reader_.next(*bytes) : std::nullopt) {
      host_->receive(*frame);
      if (host_->has_session()) heard_at_us_ = now_us;
    }
    if (simulated_ == nullptr && (!bytes || now_us - heard_at_us_ > kPatienceUs)) {
      go_offline(!bytes                                         ? "the controller has closed it"
                 : host_->has_report() && !host_->has_session() ? "the controller has another host"
                                                                : "the controller does not answer");
      return false;
    }
    const bool goes_on = change([&] {
      seen_stirs_ = board_.stirs;
      if (simulated_ != nullptr) notice_spoilt();
      if (host_->has_session()) pilot_->update();
      has_run_ = board_.run && !board_.run->is_closed;
    });
    host_->advance(now_us);
    return goes_on && (has_run_ || simulated_ == nullptr);
  }

  void notice_spoilt() {
    if (simulated_->spoilt().empty()) return;
    board_.run->progress.spoilt = simulated_->spoilt();
    if (board_.mode != Mode::aborted) board_.come_to_rest(Mode::aborted, {"OutOfTolerance", simulated_->complaint()});
  }

  // A machine that stands gets only the ticks that it needs to obey.
  void let_time_pass() {
    const State state = simulated_->status().state;
    const bool is_asked = !host_->has_session() || !host_->commands_obeyed();
    const double speed = site_.options.speed;
    const std::uint64_t now_us = monotonic_us();
    const double passed_us = static_cast<double>(now_us - std::exchange(paced_at_us_, now_us));
    const double tick_us = simulated_->tick_us();
    const bool moves = state == State::execute || state == State::holding || state == State::stopping;
    if (!moves || (state == State::execute && simulated_->status().override_percent == 0)) {
      const bool has_news = simulated_->run(moves ? 100 * kRestingTicks : kRestingTicks) < kRestingTicks ||
                            simulated_->status().state != state;
      quiet_rounds_ = has_news || is_asked || host_->sends_block() ? 0 : quiet_rounds_ + 1;
      if (quiet_rounds_ >= kQuietRoundsBeforeSleep) wait(kSleepMs);
      paced_at_us_ = monotonic_us();
      return;
    }
    quiet_rounds_ = 0;
    double slice_us = kLongestSliceUs;
    if (speed > 0) {
      due_us_ = std::min(due_us_ + passed_us * speed, kMostLagUs * speed + 2 * tick_us);
      if (!is_asked && due_us_ < std::max(tick_us, kFrameMs * 1000 * speed / 4)) return wait(kFrameMs);
      slice_us = std::min(slice_us, due_us_);
    }
    const std::uint32_t ticks = simulated_->run(is_asked ? 1 : static_cast<std::uint32_t>(slice_us / tick_us));
    if (speed > 0) due_us_ -= ticks * tick_us;
  }

  Site& site_;
  const Identity& identity_;
  Board& board_;
  const bool& stops_;
  std::function<void()> wake_clerk_;
  std::uint64_t seen_stirs_ = 0;

  hil::MemoryJournal journal_;
  std::unique_ptr<transport::Channel> channel_;
  SimulatedMachine* simulated_ = nullptr;  // the same, without a link
  kernel::link::FrameReader reader_;
  std::optional<Host> host_;
  std::optional<Pilot> pilot_;
  bool has_tried_ = false;
  bool has_run_ = false;
  std::uint64_t heard_at_us_ = 0;

  std::uint64_t paced_at_us_ = 0;
  double due_us_ = 0;  // of the simulated machine's time
  int quiet_rounds_ = 0;
};

Runner::Runner(Site& site, const Identity& identity, Board& board, std::function<void()> wake_clerk)
    : board_(board), thread_([&site, &identity, this, wake = std::move(wake_clerk)] {
        Loop(site, identity, board_, stops_, wake).run();
      }) {}

Runner::~Runner() {
  {
    const std::scoped_lock lock(board_.mutex);
    stops_ = true;
    board_.stir();
  }
  thread_.join();
}

}  // namespace steelpost::station::shop
