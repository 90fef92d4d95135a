#include <absl/strings/str_format.h>

#include <pugixml.hpp>

#include "postproc/formats/inputs.hpp"
#include "tests/bench/orders.hpp"

namespace steelpost::bench {
namespace {

constexpr int kBars = 100'000;
constexpr int kRounds = 5;

// `command` is given the order's file as its last word. A target of 0 is none.
void hold_against_parse(const char* name, std::vector<std::string> command, double most_time, double most_memory,
                        const fs::path& scratch) {
  const fs::path order = write_pxml(scratch, kBars);
  command.push_back(order);
  const auto [own, parse] = in_turns(command, {program("steelpost-bench"), "--parse-only", order}, kRounds, scratch);
  absl::PrintF("%s: %d different bars in %.0f MB of PXML; whole processes, median of %d\n", name, kBars,
               static_cast<double>(fs::file_size(order)) / 1e6, kRounds);
  absl::PrintF("  %-16s %9s %15s %7s %7s\n", "", name, "pugixml parse", "ratio", "target");
  const auto row = [](const char* what, double measured, double baseline, double target) {
    absl::PrintF("  %-16s %9.3f %15.3f %7.2f %7s\n", what, measured, baseline, measured / baseline,
                 target > 0 ? absl::StrFormat("%g", target) : "");
  };
  row("time, s", own.seconds, parse.seconds, most_time);
  row("CPU time, s", own.cpu_seconds, parse.cpu_seconds, most_time);
  row("peak memory, MB", own.peak_mb, parse.peak_mb, most_memory);
}

}  // namespace

int parse_only(const char* file) {
  pugi::xml_document document;
  return document.load_file(file) ? 0 : 1;
}

int read_only(const char* file) {
  postproc::Order order;
  postproc::read_inputs({{file, true}}, order, [](std::size_t) {});
  return order.items.size() == kBars && order.findings.empty() ? 0 : 1;
}

void bench_read(const fs::path& scratch) {
  hold_against_parse("read", {program("steelpost-bench"), "--read-only"}, 3, 0, scratch);
}

void bench_post(const fs::path& scratch) {
  hold_against_parse("post", {program("steelpost"), "post", "--out", scratch / "out"}, 10, 1.5, scratch);
}

}  // namespace steelpost::bench
