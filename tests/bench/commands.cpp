#include <absl/strings/str_format.h>

#include <algorithm>
#include <functional>

#include "tests/bench/orders.hpp"

// Whole commands: how they grow with their input, how fast `run` simulates, and how soon `check` answers.
namespace steelpost::bench {
namespace {

// Real files hold items that cannot be made, and some that cannot be read.
constexpr int kAnyOrderlyStatus = 2;

// Of the built-in plant, whose ticks are milliseconds.
double simulated_seconds(const std::string& report) {
  const std::string key = "\"ticks\":";
  double ticks = 0;
  for (std::size_t at = report.find(key); at != std::string::npos; at = report.find(key, at + 1))
    ticks += number_after(report.substr(at, 40), key);
  return ticks / 1000;
}

void print_pace(const std::string& name, const fs::path& input, double target, int most_status,
                const fs::path& scratch) {
  const Usage usage = run({program("steelpost"), "run", input, "--out", scratch / "out"}, scratch / "log", most_status);
  const double machine_s = simulated_seconds(read_whole(scratch / "out/report.json"));
  const double pace = machine_s / usage.cpu_seconds;
  absl::PrintF("  %-12s %10.0f s %7.2f s %7.2f s %9.0f %7.0f %7.2f\n", name, machine_s, usage.seconds,
               usage.cpu_seconds, pace, target, pace / target);
}

struct Check {
  fs::path file;
  Usage own;
  Usage version;

  [[nodiscard]] double cpu_ratio() const { return own.cpu_seconds / version.cpu_seconds; }
};

Check time_check(const fs::path& file, int rounds, const fs::path& scratch) {
  const auto [own, version] = in_turns({program("steelpost"), "check", file}, {program("steelpost"), "--version"},
                                       rounds, scratch, kAnyOrderlyStatus);
  return {file, own, version};
}

}  // namespace

void bench_scaling(const fs::path& scratch) {
  struct Format {
    const char* name;
    const char* items;
    int count;
    std::function<void(const fs::path&, int)> write;
  };
  const std::vector<Format> formats{{"PXML", "bars", 10'000, write_pxml},
                                    {"BVBS", "bars", 10'000, write_bvbs},
                                    {"Unitechnik", "bars", 10'000, write_unitechnik},
                                    {"NC", "parts", 100, write_nc},
                                    {"XNC", "parts", 100, write_xnc},
                                    {"XAS", "assemblies", 50, write_xas},
                                    {"PSS", "members", 200, write_pss}};
  constexpr int kRounds = 3;
  absl::PrintF("scaling: post on different items, and on ten times as many; whole processes, median of %d\n", kRounds);
  absl::PrintF("  %-29s %19s %6s %6s %19s %6s %6s\n", "", "CPU time", "ratio", "target", "peak memory", "ratio",
               "target");
  for (const Format& format : formats) {
    const auto post = [&](int count) {
      const fs::path folder = scratch / absl::StrFormat("%s-%d", format.name, count);
      fs::create_directory(folder);
      format.write(folder, count);
      return std::vector<std::string>{program("steelpost"), "post", folder, "--out", scratch / "out"};
    };
    const auto [small, large] = in_turns(post(format.count), post(10 * format.count), kRounds, scratch);
    absl::PrintF("  %-11s %6d %-10s %7.2f s %7.2f s %6.1f %6d %6.0f MB %6.0f MB %6.1f %6d\n", format.name, format.count,
                 format.items, small.cpu_seconds, large.cpu_seconds, large.cpu_seconds / small.cpu_seconds, 12,
                 small.peak_mb, large.peak_mb, large.peak_mb / small.peak_mb, 11);
  }
}

void bench_run(const fs::path& scratch) {
  absl::PrintF("run: simulated machine seconds for a second of CPU; whole processes, with planning and reports\n");
  absl::PrintF("  %-12s %12s %9s %9s %9s %7s %7s\n", "", "machine time", "time", "CPU time", "measured", "target",
               "ratio");
  print_pace("1,000 bars", write_pxml(scratch, 1000), 3000, 0, scratch);
  const fs::path corpus = corpus_folder();
  if (corpus.empty()) return;
  for (const char* name : {"pxml", "unitechnik", "bvbs", "dstv"})
    print_pace(name, corpus / name, 1000, kAnyOrderlyStatus, scratch);
}

void bench_check(const fs::path& scratch) {
  constexpr int kRounds = 21;
  absl::PrintF("check: one wall panel against --version; whole processes, median of %d\n", kRounds);
  absl::PrintF("  %-26s %10s %10s %6s %10s %10s %6s %6s\n", "", "time", "--version", "ratio", "CPU time", "--version",
               "ratio", "target");
  const auto row = [&](const std::string& name, const fs::path& file) {
    const Check check = time_check(file, kRounds, scratch);
    absl::PrintF("  %-26s %7.1f ms %7.1f ms %6.2f %7.1f ms %7.1f ms %6.2f %6d\n", name, 1e3 * check.own.seconds,
                 1e3 * check.version.seconds, check.own.seconds / check.version.seconds, 1e3 * check.own.cpu_seconds,
                 1e3 * check.version.cpu_seconds, check.cpu_ratio(), 5);
  };
  row("the example wall.pxml", STEELPOST_ROOT "/examples/reinforcement/wall.pxml");
  const fs::path corpus = corpus_folder();
  if (corpus.empty()) return;
  std::vector<Check> panels;
  for (const fs::directory_entry& entry : fs::recursive_directory_iterator(corpus / "pxml")) {
    if (entry.path().extension() == ".pxml") panels.push_back(time_check(entry.path(), 3, scratch));
  }
  if (panels.empty()) throw std::runtime_error("there is no PXML file in " + corpus.native());
  std::ranges::sort(panels, {}, &Check::cpu_ratio);
  row(absl::StrFormat("the median of %d real ones", panels.size()), panels[panels.size() / 2].file);
  row("the slowest of them", panels.back().file);
}

}  // namespace steelpost::bench
