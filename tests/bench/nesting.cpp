#include <absl/strings/str_format.h>

#include <fstream>
#include <nlohmann/json.hpp>
#include <sstream>

#include "optimise/random.hpp"
#include "tests/bench/bench.hpp"
#include "tests/support/nests.hpp"

namespace steelpost::bench {
namespace {

namespace nesting = optimise::nesting;
using nesting::Vec;
using optimise::Effort;

nesting::Problem read_instance(const fs::path& file) {
  const std::array<Vec, 4> quarters{{{1, 0}, {0, 1}, {-1, 0}, {0, -1}}};
  const nlohmann::json instance = nlohmann::json::parse(read_whole(file));
  nesting::Problem problem;
  double ample_length = 0;
  for (const nlohmann::json& item : instance.at("items")) {
    nesting::Part& part = problem.parts.emplace_back(nesting::Part{.turns = {}, .count = item.at("demand")});
    for (const nlohmann::json& corner : item.at("shape").at("data"))
      part.outline.push_back({corner.at(0), corner.at(1)});
    part.outline.pop_back();
    for (const double degrees : item.at("allowed_orientations"))
      part.turns.push_back(quarters.at(static_cast<std::size_t>(degrees / 90)));
    const Vec size = nesting::bounds_of(part.outline).size();
    ample_length += (size.x + size.y) * static_cast<double>(part.count);
  }
  problem.plates.push_back({{ample_length, instance.at("strip_height")}});
  return problem;
}

nesting::Problem as_boxes(nesting::Problem problem) {
  for (nesting::Part& part : problem.parts) {
    const auto [low, high] = nesting::bounds_of(part.outline);
    part.outline = {low, {high.x, low.y}, high, {low.x, high.y}};
  }
  return problem;
}

// In per cent, of the true shapes where the optimiser has laid those of `given`. Throws unless that nest is sound.
double density(const nesting::Problem& problem, const nesting::Problem& given, Effort effort) {
  const nesting::Sheet sheet = nesting::nest(given, effort).value().at(0);
  const test::SheetMeasure measure = test::measure_sheet(problem, sheet);
  bool is_sound = measure.overlap_area < 1e-7 * measure.parts_area;
  std::vector<std::uint64_t> made(problem.parts.size());
  for (const nesting::Place& place : sheet.places)
    made.at(place.part) += std::ranges::count(problem.parts[place.part].turns, place.turn) > 0 ? 1 : 0;
  is_sound = is_sound && std::ranges::equal(made, problem.parts, {}, {}, &nesting::Part::count);
  if (!is_sound) throw std::runtime_error("a nest has an overlap, a wrong turn or a wrong count");
  return 100 * measure.parts_area / (measure.length * problem.plates[0].size.y);
}

void bench_instances(const fs::path& folder) {
  absl::PrintF("Nesting: density in per cent, and seconds of CPU\n  %-9s %7s %7s %6s %9s %6s %7s\n", "", "boxes",
               "normal", "s", "thorough", "s", "record");
  const auto print = [](const std::string& name, const std::array<double, 6>& row) {
    absl::PrintF("  %-9s %7.2f %7.2f %6.2f %9.2f %6.1f %7.2f\n", name, row[0], row[1], row[2], row[3], row[4], row[5]);
    std::fflush(stdout);
  };
  std::vector<std::array<double, 6>> rows;
  std::istringstream lines(read_whole(folder / "optima.tsv"));
  for (std::string line; std::getline(lines, line);) {
    std::string name;
    std::array<double, 6> row{};
    if (!(std::istringstream(line) >> name >> row[5])) continue;
    const nesting::Problem problem = read_instance(folder / (name + ".json"));
    row[0] = density(problem, as_boxes(problem), Effort::normal);
    for (const auto& [effort, column] : {std::pair{Effort::normal, 1U}, std::pair{Effort::thorough, 3U}}) {
      const double start_s = cpu_s();
      row[column] = density(problem, problem, effort);
      row[column + 1] = cpu_s() - start_s;
    }
    print(name, rows.emplace_back(row));
  }
  std::array<double, 6> mean{};
  for (const auto& row : rows) {
    for (std::size_t column = 0; column < row.size(); ++column)
      mean[column] += row[column] / static_cast<double>(rows.size());
  }
  print("mean", mean);
  absl::PrintF("  thorough is %.2f points under the records, and %.2f times as dense as boxes\n", mean[5] - mean[3],
               mean[3] / mean[0]);
}

// Of ten: four end plates, three gussets, two angles and a flange. There are one to four of each.
std::string random_plate(std::size_t number, optimise::Random& random) {
  const double length = std::round(random.between(120, 500));
  const double width = number % 10 == 9 ? length : std::round(random.between(100, 350));
  std::string text =
      absl::StrFormat("ST\n  A\n  D\n  P%d\n  P%d\n  S235\n  %d\n  PL10\n  B\n  %.0f\n  %.0f\n  0\n  0\n  10\n", number,
                      number, 1 + random.below(4), length, width);
  text += "  0\n  0\n  0\n  0\n  0\n  0\n  0\n  -\n  -\n  -\n  -\n";
  if (number % 10 < 4) return text + "BO\n  v 30 30 18\n  v 90 30 18\nEN\n";
  if (number % 10 == 9) {
    return text +
           absl::StrFormat(
               "AK\n  v 0 %1$.1f %1$.1f\n  %2$.0f %1$.1f %1$.1f\n  0 %1$.1f 0\nBO\n  v %1$.1f %1$.1f %3$.0f\nEN\n",
               length / 2, length, length * 0.7);
  }
  return text +
         absl::StrFormat("AK\n  v 0 0 0\n  %1$.0f 0 0\n  %1$.0f 50 0\n%3$s  50 %2$.0f 0\n  0 %2$.0f 0\n  0 0 0\nEN\n",
                         length, width, number % 10 < 7 ? "" : "  70 60 0\n");
}

}  // namespace

void bench_plates(const fs::path& scratch) {
  absl::PrintF("Nesting: \"post\" on different plates, in m2 of sheet less remnants, and seconds of CPU\n");
  optimise::Random random(1);
  fs::create_directories(scratch / "plates");
  std::size_t written = 0;
  for (const std::size_t count : {30U, 300U, 3000U}) {
    for (; written < count; ++written)
      std::ofstream(scratch / "plates" / absl::StrFormat("P%d.nc1", written)) << random_plate(written, random);
    absl::PrintF("  %4d plates", count);
    double plain_m2 = 0;
    for (const std::string effort : {"--no-optimise", "--effort=quick", "--effort=normal"}) {
      const Usage usage =
          run({program("steelpost"), "post", scratch / "plates", "--out", scratch / "out", effort}, scratch / "log");
      const nlohmann::json report = nlohmann::json::parse(read_whole(scratch / "out" / "report.json"));
      const auto area_m2 = [](const nlohmann::json& sheet) {
        return sheet.at("length_mm").get<double>() * sheet.at("width_mm").get<double>() / 1e6;
      };
      double m2 = 0;
      for (const nlohmann::json& sheet : report.at("nests")) {
        m2 += (area_m2(sheet) - (sheet.contains("remnant") ? area_m2(sheet.at("remnant")) : 0)) *
              sheet.at("count").get<double>();
      }
      if (plain_m2 == 0) plain_m2 = m2;
      absl::PrintF("   %s %6.1f (%.2f) %5.2f s", effort, m2, m2 / plain_m2, usage.cpu_seconds);
    }
    absl::PrintF("\n");
  }
}

void bench_nesting(const fs::path& /*scratch*/) {
  if (const fs::path corpus = corpus_folder(); !corpus.empty()) bench_instances(corpus / "bench/nesting");
}

}  // namespace steelpost::bench
