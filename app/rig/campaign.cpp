#include <atomic>
#include <map>
#include <mutex>
#include <ostream>
#include <thread>

#include "app/cli/terminal.hpp"
#include "app/rig/commands.hpp"
#include "hil/campaign/trial.hpp"

namespace steelpost::app::rig {
namespace {

constexpr std::size_t kMostFailuresShown = 20;

void print_sums(const hil::Outcome& sum, std::ostream& out) {
  out << sum.ticks << " ticks in " << sum.runs << " runs. Pieces: " << sum.good << " good, " << sum.in_doubt
      << " reported in doubt, " << sum.scrapped << " scrapped.\n";
  for (std::size_t kind = 0; kind < sum.mishaps.size(); ++kind) {
    out << (kind == 0 ? "Mishaps: " : ", ") << hil::kMishapNames[kind] << ' ' << sum.mishaps[kind];
  }
  out << ".\n";
}

}  // namespace

int run_campaign(const CampaignOptions& options, const Console& console) {
  std::vector<std::unique_ptr<JobFile>> jobs;
  for (const std::string& path : options.jobs) jobs.push_back(load_job(path));
  const auto job_of = [&](std::uint64_t seed) { return seed % jobs.size(); };
  const std::uint64_t first = options.seed.value_or(options.first_seed);
  const std::uint64_t count = options.seed ? 1 : options.seeds;

  hil::Outcome sum;
  std::map<std::uint64_t, std::string> failures;
  {
    ProgressBar progress(console, "Trying", static_cast<double>(count));
    std::atomic<std::uint64_t> taken{0};
    std::mutex results;
    const auto work = [&] {
      for (std::uint64_t index = taken++; index < count; index = taken++) {
        const std::uint64_t seed = first + index;
        const hil::Outcome outcome =
            hil::run_trial(jobs[job_of(seed)]->loaded(), seed, options.seed ? &console.out : nullptr);
        const std::lock_guard lock(results);
        sum.add(outcome);
        if (!outcome.failure.empty()) failures[seed] = outcome.failure;
        progress.advance(1);
      }
    };
    std::vector<std::jthread> threads(options.threads != 0 ? options.threads
                                                           : std::max(1U, std::thread::hardware_concurrency()));
    for (std::jthread& thread : threads) thread = std::jthread(work);
  }

  std::size_t shown = 0;
  for (const auto& [seed, failure] : failures) {
    if (shown++ == kMostFailuresShown) break;
    console.out << "Seed " << seed << ", " << printable(options.jobs[job_of(seed)]) << ": " << failure << ".\n";
  }
  print_sums(sum, console.out);
  console.out << failures.size() << " of " << count << " seeds failed."
              << (failures.empty() || options.seed ? "\n" : " The same jobs with --seed NUMBER replay one.\n");
  return failures.empty() ? 0 : 1;
}

}  // namespace steelpost::app::rig
