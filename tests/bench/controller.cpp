#include <absl/strings/str_format.h>

#include <algorithm>
#include <map>
#include <sstream>
#include <thread>

#include "tests/bench/bench.hpp"

namespace steelpost::bench {
namespace {

constexpr const char* kSeconds = "10";

// From the rows "LATENESS COUNT" of cyclictest's histogram.
double quantile_us(const std::string& histogram, double share) {
  std::map<double, double> counts;
  double all = number_after(histogram, "Histogram Overflows:");
  std::istringstream lines(histogram);
  for (std::string line; std::getline(lines, line);) {
    double late_us = 0;
    if (double count = 0; std::istringstream(line) >> late_us >> count) all += counts[late_us] = count;
  }
  double seen = 0;
  for (const auto& [late_us, count] : counts) {
    seen += count;
    if (seen >= share * all) return late_us;
  }
  return number_after(histogram, "Max Latencies:");
}

}  // namespace

void bench_cortex_m7(const fs::path& scratch) {
  const fs::path log = scratch / "log";
  run({program("steelpost"), "post", fs::path(STEELPOST_ROOT) / "examples", "--out", scratch / "jobs"}, log);
  struct Cost {
    double worst = 0;
    double instructions = 0;
    double ticks = 0;
  };
  std::map<std::string, Cost> costs;
  double stack_bytes = 0;
  for (const fs::path& job : fs::directory_iterator(scratch / "jobs")) {
    if (job.extension() != ".job") continue;
    run({program("steelpost-rig"), "run", job, "--target", "cortex-m7", "--replay", "--json"}, log);
    const std::string report = read_whole(log);
    const std::string name = job.stem();
    Cost& cost = costs[name.substr(0, name.rfind('-'))];
    cost.worst = std::max(cost.worst, number_after(report, "worst tick:"));
    cost.instructions += number_after(report, "mean tick:") * number_after(report, "\"ticks\":");
    cost.ticks += number_after(report, "\"ticks\":");
    stack_bytes = std::max(stack_bytes, number_after(report, "bytes of stack:"));
  }
  absl::PrintF("cortex-m7: instructions for one tick of the example jobs, counted in QEMU\n");
  absl::PrintF("  %-14s %10s %10s %10s %7s\n", "", "mean", "worst", "limit", "ratio");
  for (const auto& [machine, cost] : costs) {
    absl::PrintF("  %-14s %10.0f %10.0f %10d %7.2f\n", machine, cost.instructions / cost.ticks, cost.worst, 8000,
                 cost.worst / 8000);
  }
  run({"arm-none-eabi-size", program("../cortex-m7/bin/steelpost-controller.elf")}, log);
  const std::string sizes = read_whole(log);
  double code = 0;
  double data = 0;
  double zeroed = 0;
  std::istringstream(sizes.substr(sizes.find('\n'))) >> code >> data >> zeroed;
  for (const auto& [what, bytes, limit_kb] : {std::tuple("flash, kB", code + data, 128),
                                              {"RAM, kB", data + zeroed, 192},
                                              {"stack used, kB", stack_bytes, 16}}) {
    absl::PrintF("  %-14s %21.1f %10d %7.2f\n", what, bytes / 1024, limit_kb, bytes / 1024 / limit_kb);
  }
}

void bench_lateness(const fs::path& scratch) {
  const fs::path log = scratch / "log";
  run({program("steelpost-rig"), "machine", "mesh-welder", "--out", scratch / "machine"}, log);
  // At the same time, so that both meet the same load. Without the rights, cyclictest does not run.
  std::string baseline;
  {
    const std::jthread beside([&] {
      try {
        run({"cyclictest", "-m", "-p80", "-i1000", "-q", "-h10000", "--laptop", "-D", kSeconds},
            scratch / "cyclictest");
        baseline = read_whole(scratch / "cyclictest");
      } catch (const std::runtime_error& error) {
        absl::PrintF("%s", error.what());
      }
    });
    run({program("steelpost-controller"), "--machine", scratch / "machine", "--dry-run", "--listen", "0", "--seconds",
         kSeconds},
        log);
  }
  const std::string own = read_whole(log);
  if (baseline.empty()) {
    absl::PrintF("lateness: without a baseline\n%s", own);
    return;
  }
  absl::PrintF("lateness: microseconds by which a 1 kHz loop wakes late, over %s s\n", kSeconds);
  absl::PrintF("  %-14s %10s %10s %7s\n", "", "controller", "cyclictest", "ratio");
  for (const auto& [what, theirs] : {std::pair("mean", number_after(baseline, "Avg Latencies:")),
                                     {"median", quantile_us(baseline, 0.5)},
                                     {"99 %", quantile_us(baseline, 0.99)},
                                     {"99.9 %", quantile_us(baseline, 0.999)},
                                     {"largest", number_after(baseline, "Max Latencies:")}}) {
    const double ours = number_after(own, std::string(" ") + what);
    absl::PrintF("  %-14s %10.0f %10.0f %7.2f\n", what, ours, theirs, ours / theirs);
  }
}

}  // namespace steelpost::bench
