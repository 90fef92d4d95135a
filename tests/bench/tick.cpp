#include <absl/strings/str_format.h>

#include "tests/bench/bench.hpp"

namespace steelpost::bench {

void bench_tick(const fs::path& scratch) {
  const std::vector<std::tuple<std::string, std::string, double>> machines{
      {"stirrup-bender", "reinforcement/stirrups.pxml", 600},
      {"bar-bender", "reinforcement/pile.pxml", 1500},
      {"mesh-welder", "reinforcement/wall.pxml", 1500},
      {"mesh-bender", "reinforcement/edge.pxml", 1500},
      {"girder-welder", "reinforcement/girders.pxml", 1500},
      {"beam-line", "steel/B1.nc1", 1500},
      {"plate-table", "steel/P2.nc1", 1500},
      {"press-brake", "steel/F1.nc1", 1500}};
  absl::PrintF("tick: instructions for one simulated tick, with controller, block checks and measuring (callgrind)\n");
  absl::PrintF("  %-14s %10s %16s %7s\n", "", "measured", "target", "ratio");
  for (const auto& [machine, order, target] : machines) {
    run({program("steelpost"), "post", STEELPOST_ROOT "/examples/" + order, "--out", scratch}, scratch / "log");
    run({"valgrind", "--tool=callgrind", "--callgrind-out-file=" + (scratch / "counts").string(),
         "--toggle-collect=steelpost::sim::Simulation::run*", program("steelpost"), "sim",
         scratch / (machine + "-0001.job"), "--json"},
        scratch / "log");
    const double each = number_after(read_whole(scratch / "counts"), "\ntotals:") /
                        number_after(read_whole(scratch / "log"), "\"ticks\":");
    absl::PrintF("  %-14s %10.0f %16.0f %7.2f\n", machine, each, target, each / target);
  }
}

}  // namespace steelpost::bench
