#include <absl/strings/str_format.h>
#include <benchmark/benchmark.h>

#include <fstream>
#include <map>
#include <pugixml.hpp>
#include <random>

#include "tests/bench/bench.hpp"

namespace steelpost::bench {
namespace {

constexpr int kBars = 100'000;
constexpr int kRepetitions = 5;

// One to six segments, laid out as exporters do. The first leg's length makes each bar different.
void write_order(const fs::path& path) {
  std::mt19937 random(1);
  std::ofstream file(path);
  file << "<?xml version=\"1.0\" encoding=\"utf-8\"?>\n<PXML_Document "
          "xmlns=\"http://progress-m.com/ProgressXML/Version1\">\n"
          "  <Order>\n    <Product>\n      <PieceCount>1</PieceCount>\n      <Slab>\n        <Steel Type=\"none\">\n";
  for (int bar = 0; bar < kBars; ++bar) {
    const auto pieces = 1 + random() % 20;
    file << absl::StrFormat(
        "          <Bar GlobalID=\"%d\">\n            <SteelQuality>B500B</SteelQuality>\n"
        "            <PieceCount>%d</PieceCount>\n            <Diameter>%d</Diameter>\n",
        bar, pieces, 6 + 2 * (random() % 4));
    for (auto segment = 0UL, count = 1 + random() % 6; segment < count; ++segment) {
      file << "            <Segment Type=\"normal\">\n";
      if (segment > 0)
        file << "              <BendY>" << std::array{90, 90, -90, 45, 135}[random() % 5] << "</BendY>\n";
      file << absl::StrFormat("              <L>%.2f</L>\n            </Segment>\n",
                              segment == 0 ? 150 + bar / 100.0 : 150.0 + static_cast<double>(random() % 600));
    }
    file << "          </Bar>\n";
  }
  file << "        </Steel>\n      </Slab>\n    </Product>\n  </Order>\n</PXML_Document>\n";
}

class Medians : public benchmark::BenchmarkReporter {
 public:
  bool ReportContext(const Context& /*context*/) override { return true; }
  void ReportRuns(const std::vector<Run>& report) override {
    for (const Run& each : report) {
      if (each.aggregate_name == "median")
        by_name[each.run_name.function_name] = {each.GetAdjustedRealTime(), each.counters.at("peak_mb")};
    }
  }

  std::map<std::string, Usage> by_name;
};

void time_process(benchmark::State& state, const std::vector<std::string>& command, const fs::path& scratch) {
  while (state.KeepRunning()) {
    fs::remove_all(scratch / "out");
    const Usage usage = run(command, scratch / "log");
    state.SetIterationTime(usage.seconds);
    state.counters["peak_mb"] = usage.peak_mb;
  }
}

}  // namespace

int parse_only(const char* file) {
  pugi::xml_document document;
  return document.load_file(file) ? 0 : 1;
}

void bench_post(const fs::path& scratch) {
  const fs::path order = scratch / "bars.pxml";
  write_order(order);
  const std::map<std::string, std::vector<std::string>> commands{
      {"parse", {program("steelpost-bench"), "--parse-only", order}},
      {"post", {program("steelpost"), "post", order, "--out", scratch / "out"}}};
  for (const auto& [name, command] : commands) {
    benchmark::RegisterBenchmark(name.c_str(), time_process, command, scratch)
        ->UseManualTime()
        ->Iterations(1)
        ->Repetitions(kRepetitions)
        ->Unit(benchmark::kSecond);
  }
  Medians medians;
  benchmark::RunSpecifiedBenchmarks(&medians);
  const Usage parse = medians.by_name.at("parse");
  const Usage post = medians.by_name.at("post");
  absl::PrintF("post: %d different bars in %.0f MB of PXML; whole processes, median of %d\n", kBars,
               static_cast<double>(fs::file_size(order)) / 1e6, kRepetitions);
  absl::PrintF("  %-14s %10s %16s %7s\n", "", "post", "pugixml parse", "ratio");
  absl::PrintF("  %-14s %8.3f s %14.3f s %7.2f\n", "time", post.seconds, parse.seconds, post.seconds / parse.seconds);
  absl::PrintF("  %-14s %7.0f MB %13.0f MB %7.2f\n", "peak memory", post.peak_mb, parse.peak_mb,
               post.peak_mb / parse.peak_mb);
}

}  // namespace steelpost::bench
