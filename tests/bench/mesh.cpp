#include <absl/strings/str_format.h>

#include <map>

#include "drivers/mesh_welder/mesh_welder.hpp"
#include "drivers/mesh_welder/weld_plan.hpp"
#include "drivers/stock/plan_context.hpp"
#include "postproc/plan/plan.hpp"
#include "sim/simulation.hpp"
#include "tests/bench/bench.hpp"

namespace steelpost::bench {
namespace {

using drivers::Description;
using drivers::welder::MeshRecipe;

template <typename Entries>
std::size_t index_named(const Entries& entries, const std::string& name) {
  const auto found = std::ranges::find_if(entries, [&](const auto& entry) { return entry.name == name; });
  if (found == entries.end()) throw std::runtime_error("the welder has no " + name);
  return static_cast<std::size_t>(found - entries.begin());
}

// The least time for a mesh's rows on the built-in welder. It takes the welds' places and programs from the plan, and
// none of the plan's strokes or arithmetic.
class Bound {
 public:
  explicit Bound(Description machine) : machine_(std::move(machine)) {}

  void add(const MeshRecipe& recipe) {
    std::map<std::int64_t, std::vector<Weld>> rows;
    for (const drivers::welder::Spot& spot : recipe.spots) {
      const kernel::Point at = recipe.arrangement.placement.to_machine(spot.at);
      rows[std::llround(at.x * 10)].push_back({at.y, spot.time_s});
    }
    double x_mm = static_cast<double>(rows.begin()->first) / 10;
    for (auto& [tenths, row] : rows) {
      feeds_s += move_s("feed", static_cast<double>(tenths) / 10 - x_mm);
      x_mm = static_cast<double>(tenths) / 10;
      std::ranges::sort(row, {}, &Weld::y_mm);
      add_row(row);
    }
    feeds_s += move_s("feed", recipe.arrangement.size.x + drivers::welder::kRunOutMm - x_mm);
  }

  [[nodiscard]] double seconds() const { return feeds_s + strokes_s + travel_s; }

  double feeds_s = 0;
  double strokes_s = 0;
  double travel_s = 0;

 private:
  struct Weld {
    double y_mm;
    double time_s;
  };

  // From rest to rest, at the limits that a job may plan with.
  [[nodiscard]] double move_s(const std::string& name, double way_mm) const {
    if (way_mm <= 0) return 0;
    const drivers::Axis& axis = machine_.axes[index_named(machine_.axes, name)];
    const double acceleration = axis.acceleration * kernel::share::kPlannedAcceleration;
    const double jerk = axis.jerk * kernel::share::kPlannedJerk;
    const double knee = acceleration * acceleration / jerk;
    double speed = (std::sqrt(knee * knee + 4 * acceleration * way_mm) - knee) / 2;
    if (speed < knee) speed = std::cbrt(way_mm * way_mm * jerk / 4);
    speed = std::min(speed, axis.speed);
    return way_mm / speed + (speed < knee ? 2 * std::sqrt(speed / jerk) : speed / acceleration + acceleration / jerk);
  }

  [[nodiscard]] double delay_s(const std::string& input) const {
    return machine_.inputs[index_named(machine_.inputs, input)].spec.delay_ticks * machine_.tick_us / 1e6;
  }

  // The narrowest stretch that each head can keep to, if all of them together are to reach every weld.
  [[nodiscard]] double least_stretch_mm(const std::vector<Weld>& row, std::size_t strokes) const {
    double low_mm = 0;
    double high_mm = row.back().y_mm - row.front().y_mm;
    while (high_mm - low_mm > 0.01) {
      const double stretch_mm = (low_mm + high_mm) / 2;
      int heads = 0;
      for (std::size_t first = 0, end = 0; first < row.size(); first = end, ++heads) {
        while (end < row.size() && end - first < strokes && row[end].y_mm - row[first].y_mm <= stretch_mm) ++end;
      }
      (heads <= settings_.head_count ? high_mm : low_mm) = stretch_mm;
    }
    return low_mm;
  }

  void add_row(const std::vector<Weld>& row) {
    const auto heads = static_cast<std::size_t>(settings_.head_count);
    const double gap_mm = settings_.head_gap_mm;
    const std::size_t by_count = (row.size() + heads - 1) / heads;
    std::size_t strokes = by_count;
    // Between two strokes a head goes to another weld, or makes room for its neighbour.
    double step_mm = kernel::Box::kFar;
    double room_mm = kernel::Box::kFar;
    for (std::size_t first = 0; first < row.size(); ++first) {
      if (first > 0) step_mm = std::min(step_mm, row[first].y_mm - row[first - 1].y_mm);
      for (std::size_t last = first + 1; last < row.size() && row[last].y_mm - row[first].y_mm < gap_mm - 1e-3;
           ++last) {
        strokes = std::max(strokes, last - first + 1);
        room_mm = std::min(room_mm, gap_mm - (row[last].y_mm - row[first].y_mm));
      }
    }
    // Where the count of heads sets the strokes, some head works in both of any two.
    if (strokes > by_count) step_mm = std::min(step_mm, room_mm);
    if (strokes > 1) {
      const auto others = static_cast<double>(strokes - 2);
      travel_s += others * move_s("head1", step_mm) +
                  move_s("head1", std::max(step_mm, least_stretch_mm(row, strokes) - others * step_mm));
    }
    // At best the longest welds share their strokes.
    std::vector<double> times_s;
    for (const Weld& weld : row) times_s.push_back(weld.time_s);
    std::ranges::sort(times_s, std::greater{});
    for (std::size_t stroke = 0; stroke < strokes; ++stroke) {
      strokes_s += delay_s("head1_press_on") + settings_.squeeze_s +
                   times_s[std::min(stroke * heads, times_s.size() - 1)] + settings_.hold_s +
                   delay_s("head1_press_off");
    }
  }

  Description machine_;
  drivers::welder::Settings settings_;
};

struct Times {
  double welding_s = 0;  // from the last wire that is cut until the sheet is ejected
  double whole_s = 0;
};

// Of a job for one piece of the item, on the simulator.
void add_times(postproc::Order& order, const std::vector<postproc::Assignment>& assignments, std::size_t item,
               Times& times) {
  order.items[item].count = 1;
  const Description machine = assignments[item].machine->describe();
  drivers::JobWriter writer(machine);
  postproc::write_job({"", assignments[item].machine, {item}}, order, assignments, writer);
  const kernel::Bytes finished = writer.finish();
  const std::vector<std::uint8_t> bytes(finished.begin(), finished.end());
  const sim::LoadedJob job(bytes);
  if (!job.refusal().empty()) throw std::runtime_error(job.refusal());
  const std::array cutting{index_named(machine.outputs, "lay_line"), index_named(machine.outputs, "cross_shear")};
  const std::size_t eject = index_named(machine.outputs, "eject");
  sim::Simulation simulation(job);
  std::uint64_t cut_at = 0;
  std::uint64_t run_out_at = 0;
  std::uint64_t tick = 0;
  for (bool ejects = false; !simulation.finished(); ++tick) {
    const kernel::OutputValues& outputs = simulation.tick().signals;
    if (outputs[cutting[0]] != 0 || outputs[cutting[1]] != 0) cut_at = tick;
    if (outputs[eject] != 0 && !ejects) run_out_at = tick;
    ejects = outputs[eject] != 0;
  }
  if (simulation.status().pieces_done != 1) throw std::runtime_error("a mesh was not made");
  times.welding_s += static_cast<double>(run_out_at - cut_at) * machine.tick_us / 1e6;
  times.whole_s += static_cast<double>(tick) * machine.tick_us / 1e6;
}

std::vector<fs::path> corpus_files() {
  const fs::path corpus = corpus_folder();
  if (corpus.empty()) return {STEELPOST_ROOT "/examples/reinforcement/wall.pxml"};
  std::vector<fs::path> files;
  for (const auto& entry : fs::recursive_directory_iterator(corpus / "pxml")) {
    if (entry.is_regular_file() && entry.path().parent_path().filename() == "pairs") files.push_back(entry.path());
  }
  std::ranges::sort(files);
  return files;
}

void bench_machine_time() {
  std::map<std::string, Times> times;
  std::optional<Bound> bound;
  std::size_t meshes = 0;
  const std::vector<fs::path> files = corpus_files();
  for (const std::string order_of_strokes : {"fastest", "left-to-right"}) {
    postproc::Order order;
    const postproc::Plant plant = postproc::read_plant("plant.toml",
                                                       "[[machine]]\nkind = 'mesh-welder'\nstroke_order = '" +
                                                           order_of_strokes + "'\n[[machine]]\nkind = 'mesh-bender'\n",
                                                       order);
    for (const fs::path& file : files) postproc::read_order(file, read_whole(file), order);
    const std::vector<postproc::Assignment> assignments = postproc::assign_machines(plant, order);
    for (std::size_t item = 0; item < assignments.size(); ++item) {
      const auto* recipe = dynamic_cast<const MeshRecipe*>(assignments[item].recipe.get());
      if (recipe == nullptr) continue;
      add_times(order, assignments, item, times[order_of_strokes]);
      if (order_of_strokes != "fastest") continue;
      if (!bound) bound.emplace(assignments[item].machine->describe());
      bound->add(*recipe);
      ++meshes;
    }
  }
  if (!bound) throw std::runtime_error("no mesh was planned");
  absl::PrintF("  %d meshes at full density, each simulated as a job of its own\n", meshes);
  absl::PrintF("  the bound: feeds %.0f s, fewest strokes %.0f s, least head travel %.0f s\n", bound->feeds_s,
               bound->strokes_s, bound->travel_s);
  absl::PrintF("  %-14s %10s %16s %7s %32s\n", "", "welding", "bound", "ratio", "with set-up, cutting, ejecting");
  for (const auto& [name, each] : times) {
    absl::PrintF("  %-14s %8.0f s %14.0f s %7.3f %30.0f s\n", name, each.welding_s, bound->seconds(),
                 each.welding_s / bound->seconds(), each.whole_s);
  }
}

// Processor time from the wires to the job's bytes: the least of several runs.
double planning_s(int lines, int crosses, int density_percent) {
  constexpr int kRuns = 9;
  drivers::Mesh mesh{.density_percent = density_percent};
  for (int line = 0; line < lines; ++line)
    mesh.wires.push_back({{0, 25.0 + 50 * line}, {50.0 * crosses, 25.0 + 50 * line}, {}, {6}, "B500A", 1});
  for (int cross = 0; cross < crosses; ++cross)
    mesh.wires.push_back({{25.0 + 50 * cross, 0}, {25.0 + 50 * cross, 50.0 * lines}, {6}, {6}, "B500A", 2});
  const drivers::Workpiece workpiece(std::move(mesh));
  const std::unique_ptr<drivers::Driver> welder = drivers::make_mesh_welder();
  double least_s = kernel::Box::kFar;
  for (int run = 0; run < kRuns; ++run) {
    const double start_s = cpu_s();
    drivers::Remarks remarks;
    const std::unique_ptr<drivers::Recipe> recipe = welder->prepare(workpiece, remarks);
    if (recipe == nullptr) throw std::runtime_error(remarks.list().front().text);
    drivers::JobWriter job(welder->describe());
    const std::array lots{drivers::Lot{{}, &workpiece, recipe.get(), 1}};
    drivers::PlanContext context;
    welder->write(lots, job, context);
    if (job.finish().empty()) throw std::runtime_error(job.failure());
    least_s = std::min(least_s, cpu_s() - start_s);
  }
  return least_s;
}

void bench_growth() {
  absl::PrintF("  planning, from wires to the job; n log n grows by %.1f\n",
               10 * std::log(20'000.0) / std::log(2000.0));
  absl::PrintF("  %-14s %10s %16s %7s\n", "crossings", "2,000", "20,000", "ratio");
  for (const int density_percent : {100, 50}) {
    const double small_s = planning_s(25, 80, density_percent);
    const double large_s = planning_s(80, 250, density_percent);
    absl::PrintF("  density %3d %% %8.1f ms %13.1f ms %7.1f\n", density_percent, small_s * 1e3, large_s * 1e3,
                 large_s / small_s);
  }
}

}  // namespace

void bench_mesh(const fs::path& /*scratch*/) {
  absl::PrintF("mesh: the welder's time, and the planner's\n");
  bench_machine_time();
  bench_growth();
}

}  // namespace steelpost::bench
