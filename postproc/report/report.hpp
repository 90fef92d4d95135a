#pragma once

#include <iosfwd>

#include "drivers/stock/plan_context.hpp"
#include "postproc/plan/plan.hpp"

namespace steelpost::postproc {

using drivers::Units;

// A line of the simulated piece, in the order's coordinates. One point alone is a weld or a struck character.
struct FormedLine {
  drivers::Face face = drivers::Face::v;
  std::vector<kernel::Point> points;
  std::vector<double> depths_mm;  // a bar's points are its x and z, and these their y; empty for a plane bar
};

// What became of an item. Each command fills what it computes.
struct Outcome {
  std::string machine;  // empty for an item that has none; the figures are then unknown
  double length_mm = 0;
  double weight_kg = 0;
  std::size_t wire_count = 0;
  double wire_length_mm = 0;
  const drivers::Recipe* recipe = nullptr;
  std::optional<double> deviation_mm;
  std::vector<FormedLine> formed;
  // For an item that passes several machines. `recipe` and `formed` are then the first one's.
  std::vector<std::string> route;
  std::vector<const drivers::Recipe*> later_recipes;
  std::vector<FormedLine> finished;  // as the last one formed it
  std::size_t next_stage = 0;        // where jobs are run without their order: the one that it waits for

  // "mesh-welder → mesh-bender"
  [[nodiscard]] std::string route_text() const;
};

struct JobEntry {
  std::string file;
  std::string machine;
  std::uint32_t tick_us = 1000;
  std::uint64_t planned_ticks = 0;
  std::optional<std::uint64_t> ticks;  // where it was run
  std::uint64_t trace_hash = 0;

  [[nodiscard]] double seconds() const { return static_cast<double>(ticks.value_or(planned_ticks)) * tick_us / 1e6; }
};

// What `--emit` has written in the place of a job.
struct EmittedFile {
  struct Share {
    std::size_t item = 0;
    std::uint64_t count = 0;  // in one repeat
  };

  std::string file;
  std::string machine;  // for G-code
  std::uint32_t repeat = 1;
  std::vector<Share> shares;
};

struct StockEntry {
  std::string machine;
  drivers::StockUse use;
};

struct Totals {
  std::size_t items = 0;
  std::size_t items_made = 0;
  std::uint64_t pieces = 0;
  double weight_kg = 0;
  double seconds = 0;
  std::optional<double> most_deviation_mm;
  std::array<std::size_t, 4> findings{};  // by severity
};

struct Report {
  Order order;
  std::vector<Outcome> outcomes;  // one for each item
  std::optional<std::vector<JobEntry>> jobs;
  std::optional<std::vector<StockEntry>> stock;
  std::vector<EmittedFile> files;
  drivers::PlanContext planning;
  bool has_saw_list = false;
  Units units;  // of the sheets that are printed for the shop

  // `assignments` and their plant must outlive the report.
  void take_outcomes(const std::vector<Assignment>& assignments);
  // Adds to the row of that machine, material and size.
  void add_stock(const std::string& machine, const drivers::StockUse& use);
  // Pieces and weight count only what is made.
  [[nodiscard]] Totals totals() const;
  [[nodiscard]] int exit_status() const;
};

void write_json(const Report& report, std::ostream& stream);
void write_html(const Report& report, std::ostream& stream);

// What the schedule and the tags are for.
inline bool is_reinforcement(const Item& item) {
  return item.kind == ItemKind::bar || item.kind == ItemKind::mesh || item.kind == ItemKind::girder;
}

// "1 h 02 min", "3 min 07 s" or "4.2 s"
std::string duration_text(double seconds);
// "2 errors, 1 warning" or "none"
std::string findings_text(const Totals& totals);
// "order.pxml:12"
std::string place_text(const std::string& source, std::uint32_t line);

}  // namespace steelpost::postproc
