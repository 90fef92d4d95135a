#include "optimise/cutting/cutting.hpp"

#include <absl/strings/str_format.h>

#include <algorithm>
#include <fstream>
#include <map>
#include <set>

#include "drivers/stock/cutting_check.hpp"
#include "tests/bench/bench.hpp"

namespace steelpost::bench {
namespace {

namespace cutting = optimise::cutting;

constexpr int kCbcLimitS = 20;
// The first of six sets.
constexpr std::array kSample{"Falkenauer_u120_00", "Falkenauer_t60_00", "N1C1W1_A",
                             "Schwerin1_BPP1",     "Waescher_TEST0005", "Hard28_BPP13"};

struct Instance {
  std::string name;
  std::int64_t optimum = 0;
  std::int64_t room = 0;
  std::vector<std::pair<std::int64_t, std::uint64_t>> sizes;  // with their counts, the longest first
};

std::vector<Instance> read_instances(const fs::path& folder) {
  std::vector<Instance> all;
  std::ifstream optima(folder / "optima.tsv");
  std::string rest;
  for (Instance each; std::getline(optima, rest) && optima >> each.name >> each.optimum; each = {}) {
    std::ifstream file(folder / (each.name + ".txt"));
    std::size_t count = 0;
    file >> count >> each.room;
    each.sizes.resize(count);
    for (auto& [size, wanted] : each.sizes) file >> size >> wanted;
    if (!file) throw std::runtime_error(each.name + " cannot be read");
    std::ranges::sort(each.sizes, std::greater{});
    all.push_back(each);
  }
  return all;
}

std::int64_t first_fit_decreasing(const Instance& instance) {
  std::vector<std::int64_t> free;
  for (const auto& [size, count] : instance.sizes) {
    for (std::uint64_t piece = 0; piece < count; ++piece) {
      const auto bar = std::ranges::find_if(free, [wanted = size](std::int64_t left) { return left >= wanted; });
      (bar != free.end() ? *bar : free.emplace_back(instance.room)) -= size;
    }
  }
  return std::ssize(free);
}

// The bars of a plan that the product's checker passes. A unit of the instance is a millimetre.
std::int64_t checked_bars(const Instance& instance, const cutting::Plan& plan) {
  const auto room_mm = static_cast<double>(instance.room);
  drivers::CuttingLayout layout;
  drivers::CuttingDemand demand{.lengths_mm = {room_mm}};
  for (const auto& [size, count] : instance.sizes) {
    layout.shapes.push_back({.lot = demand.counts.size(), .length_mm = static_cast<double>(size)});
    demand.counts.push_back(count);
  }
  std::int64_t bars = 0;
  for (const cutting::Bar& bar : plan.bars) {
    auto& laid = layout.bars.emplace_back(drivers::CuttingLayout::Bar{room_mm, bar.repeat});
    for (const cutting::Run& run : bar.runs) {
      const double length_mm = layout.shapes[run.piece].length_mm;
      laid.cuts.push_back({static_cast<std::uint32_t>(run.piece), run.count, laid.used_mm, length_mm});
      laid.used_mm += length_mm * run.count;
    }
    bars += static_cast<std::int64_t>(bar.repeat);
  }
  const std::string fault = fault_of(layout, demand, {});
  if (!fault.empty() || plan.bound > instance.optimum)
    throw std::runtime_error(instance.name + ": " + (fault.empty() ? "the bound is above the optimum" : fault));
  return bars;
}

struct Result {
  std::int64_t bars = 0;
  std::int64_t bound = 0;
  double seconds = 0;
};

Result solve(const Instance& instance) {
  cutting::Problem problem{.stocks = {{instance.room * 1000, 1}}};
  for (const auto& [size, count] : instance.sizes) problem.pieces.push_back({{{size * 1000}}, count});
  const double start_s = cpu_s();
  const cutting::Plan plan = cutting::plan_cuts(problem);
  const double seconds = cpu_s() - start_s;
  return {checked_bars(instance, plan), plan.bound, seconds};
}

// A bar is a path from 0 to its length. A piece's arcs start only where longer pieces, or fewer of itself than are
// wanted, can end. Flow may end at any node.
void write_arc_flow(const Instance& instance, const fs::path& path) {
  std::map<std::int64_t, std::string> balances{{0, ""}};
  std::string demands;
  std::string arcs;
  for (const auto& [size, count] : instance.sizes) {
    std::set<std::int64_t> tails;
    for (const auto& [node, terms] : balances) {
      std::int64_t tail = node;
      for (std::uint64_t piece = 0; piece < count && tail + size <= instance.room; ++piece, tail += size)
        tails.insert(tail);
    }
    for (const std::int64_t tail : tails) {
      const std::string arc = absl::StrFormat("x%d_%d\n", tail, size);
      balances[tail] += " - " + arc;
      balances[tail + size] += " + " + arc;
      demands += " + " + arc;
      arcs += " " + arc;
    }
    demands += absl::StrFormat(" >= %d\n", count);
  }
  std::ofstream file(path);
  file << "Minimize\n obj: bars\nSubject To\n";
  for (const auto& [node, terms] : balances) file << (node == 0 ? " bars" + terms + " = 0\n" : terms + " >= 0\n");
  file << demands << "Generals\n bars\n" << arcs << "End\n";
}

void compare_with_cbc(const Instance& instance, const Result& own, const fs::path& scratch) {
  write_arc_flow(instance, scratch / "model.lp");
  // CBC looks at its own limit only once the first relaxation is solved. `timeout` then ends with 124.
  const Usage usage = run({"timeout", "--foreground", std::to_string(3 * kCbcLimitS), "cbc", scratch / "model.lp",
                           "sec", std::to_string(kCbcLimitS), "solve"},
                          scratch / "log", 124);
  const std::string log = read_whole(scratch / "log");
  const std::string bars = log.find("Objective value:") == std::string::npos
                               ? "none"
                               : absl::StrFormat("%.0f", number_after(log, "Objective value:"));
  const bool is_proved = log.find("Optimal solution found") != std::string::npos;
  absl::PrintF("  %-20s %7d %6d %8.3f s %6s %8.2f s %7.0f%s\n", instance.name, instance.optimum, own.bars, own.seconds,
               bars, usage.cpu_seconds, usage.cpu_seconds / std::max(own.seconds, 1e-4), is_proved ? "" : ", stopped");
}

struct Sum {
  int instances = 0;
  int optimal = 0;
  int proved = 0;
  int first_fit_optimal = 0;
  std::int64_t most_over = 0;
  std::int64_t first_fit_most_over = 0;
  double seconds = 0;
  double most_seconds = 0;
};

std::string set_of(const std::string& name) {
  if (name.starts_with("Falkenauer")) return name.substr(0, 12);
  if (name.starts_with("N") || name.starts_with("HARD")) return "Scholl";
  return name.starts_with("Schwerin") ? "Schwerin" : name.substr(0, name.find('_'));
}

}  // namespace

void bench_cutting(const fs::path& scratch) {
  const fs::path corpus = corpus_folder();
  if (corpus.empty()) return;
  const std::vector<Instance> instances = read_instances(corpus / "bench/cutting");
  std::map<std::string, Result> results;
  std::map<std::string, Sum> sums;
  for (const Instance& instance : instances) {
    const Result& result = results[instance.name] = solve(instance);
    const std::int64_t first_fit = first_fit_decreasing(instance);
    for (Sum* sum : {&sums[set_of(instance.name)], &sums["all"]}) {
      ++sum->instances;
      sum->optimal += result.bars == instance.optimum ? 1 : 0;
      sum->proved += result.bars == result.bound ? 1 : 0;
      sum->first_fit_optimal += first_fit == instance.optimum ? 1 : 0;
      sum->most_over = std::max(sum->most_over, result.bars - instance.optimum);
      sum->first_fit_most_over = std::max(sum->first_fit_most_over, first_fit - instance.optimum);
      sum->seconds += result.seconds;
      sum->most_seconds = std::max(sum->most_seconds, result.seconds);
    }
  }
  absl::PrintF("cutting: BPPLIB at the effort normal, beside first-fit decreasing (FFD); CPU time\n");
  absl::PrintF("  %-14s %9s %8s %7s %9s %10s %10s %12s %9s\n", "", "instances", "optimal", "proved", "most over",
               "time", "longest", "FFD optimal", "most over");
  for (const auto& [name, sum] : sums) {
    absl::PrintF("  %-14s %9d %8d %7d %9d %8.2f s %8.2f s %12d %9d\n", name, sum.instances, sum.optimal, sum.proved,
                 sum.most_over, sum.seconds, sum.most_seconds, sum.first_fit_optimal, sum.first_fit_most_over);
  }
  absl::PrintF("cutting: beside CBC on an arc-flow model, which is stopped after %d s\n", kCbcLimitS);
  absl::PrintF("  %-20s %7s %6s %10s %6s %10s %7s\n", "", "optimum", "bars", "time", "CBC", "time", "ratio");
  for (const Instance& instance : instances) {
    if (std::ranges::count(kSample, instance.name) > 0) compare_with_cbc(instance, results[instance.name], scratch);
  }
}

}  // namespace steelpost::bench
