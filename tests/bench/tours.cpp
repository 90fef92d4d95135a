#include <absl/strings/str_format.h>

#include <cmath>
#include <fstream>
#include <map>
#include <sstream>

#include "drivers/parts/task_tour.hpp"
#include "drivers/rules/shop_rules.hpp"
#include "drivers/stock/plan_context.hpp"
#include "optimise/random.hpp"
#include "postproc/plan/plan.hpp"
#include "tests/bench/bench.hpp"

namespace steelpost::bench {
namespace {

namespace tours = optimise::tours;
using optimise::Effort;

// A closed tour from the first hole, with each leg rounded.
tours::Problem read_instance(const fs::path& path) {
  tours::Problem problem{.travel = [](tours::Place from, tours::Place to) {
    return std::floor(std::sqrt((to.x - from.x) * (to.x - from.x) + (to.y - from.y) * (to.y - from.y)) + 0.5);
  }};
  std::ifstream file(path);
  for (std::string line; std::getline(file, line);) {
    int number = 0;
    tours::Place place;
    if (!(std::istringstream(line) >> number >> place.x >> place.y)) continue;
    if (number == 1) {
      problem.start = problem.end = place;
    } else {
      problem.stops.push_back({place});
    }
  }
  return problem;
}

void bench_instances(const fs::path& folder) {
  absl::PrintF("  %-9s %8s %18s %17s %17s %17s\n", "", "optimum", "nearest neighbour", "quick", "normal", "thorough");
  std::ifstream optima(folder / "optima.tsv");
  for (std::string line; std::getline(optima, line);) {
    std::string name;
    double optimum = 0;
    if (!(std::istringstream(line) >> name >> optimum)) continue;
    const tours::Problem problem = read_instance(folder / (name + ".tsp"));
    const auto percent_over = [&](const tours::Tour& tour) {
      const std::optional<double> cost = tours::checked_cost(problem, tour);
      if (!cost) throw std::runtime_error("the tour of " + name + " fails its check");
      return 100 * (*cost / optimum - 1);
    };
    absl::PrintF("  %-9s %8.0f %+16.2f %%", name, optimum, percent_over(tours::nearest_neighbour_tour(problem)));
    for (const Effort effort : {Effort::quick, Effort::normal, Effort::thorough}) {
      const double start_s = cpu_s();
      const tours::Tour tour = tours::shortest_tour(problem, effort);
      absl::PrintF(" %+7.2f %% %5.2f s", percent_over(tour), cpu_s() - start_s);
    }
    absl::PrintF("\n");
  }
}

void bench_few_holes() {
  constexpr int kParts = 2000;
  optimise::Random random(1);
  for (const int holes : {4, 8, 16}) {
    tours::Problem problem{.travel = drivers::slides_of({500, 500})};
    const double start_s = cpu_s();
    for (int part = 0; part < kParts; ++part) {
      problem.stops.clear();
      for (int hole = 0; hole < holes; ++hole)
        problem.stops.push_back({{random.between(0, 500), random.between(0, 300)}});
      tours::shortest_tour(problem, Effort::normal);
    }
    absl::PrintF("  a part with %2d random holes: %.0f us\n", holes, (cpu_s() - start_s) / kParts * 1e6);
  }
}

struct Times {
  std::array<double, 2> planned_s{};  // plain, and toured
  double claimed_s = 0;
  int jobs = 0;
  int shorter = 0;
  int longer = 0;
};

// The stock is planned plainly both times, so that only the tasks' order differs.
void add_times(const fs::path& file, std::map<std::string, Times>& times) {
  const postproc::Plant plant = postproc::built_in_plant();
  postproc::Order order;
  postproc::read_order(file.filename(), read_whole(file), order, plant.read_settings());
  std::map<std::string, double> plain_s;
  for (const Effort effort : {Effort::none, Effort::normal}) {
    plant.rules->effort = effort;
    const std::vector<postproc::Assignment> assignments = postproc::assign_machines(plant, order);
    plant.rules->effort = Effort::none;
    for (const postproc::JobPlan& plan : postproc::group_into_jobs(plant, order, assignments, false)) {
      if (plan.stage > 0) continue;
      drivers::JobWriter job(plan.machine->describe());
      drivers::PlanContext context;
      postproc::write_job(plan, order, assignments, job, context);
      job.finish();
      const double seconds = static_cast<double>(job.planned_ticks()) * plan.machine->tick_us / 1e6;
      Times& sum = times[plan.machine->name];
      sum.planned_s[effort == Effort::none ? 0 : 1] += seconds;
      const double longer_s = seconds - plain_s.try_emplace(plan.file, seconds).first->second;
      if (effort == Effort::none) continue;
      ++sum.jobs;
      sum.shorter += longer_s < -0.02 ? 1 : 0;
      sum.longer += longer_s > 0.02 ? 1 : 0;
      if (longer_s > 0.02) absl::PrintF("  %s takes %.2f s longer\n", file.filename().native(), longer_s);
      for (const drivers::Saving& saving : context.savings)
        sum.claimed_s += saving.optimiser == "tours" ? saving.plain - saving.optimised : 0;
    }
  }
}

void bench_parts() {
  std::map<std::string, Times> times;
  for (const fs::path& file : nc_files()) add_times(file, times);
  absl::PrintF("  %-12s %5s %8s %7s %10s %10s %8s %9s\n", "planned", "jobs", "shorter", "longer", "plain", "toured",
               "saved", "reported");
  for (const auto& [machine, sum] : times) {
    absl::PrintF("  %-12s %5d %8d %7d %8.0f s %8.0f s %6.0f s %7.0f s\n", machine, sum.jobs, sum.shorter, sum.longer,
                 sum.planned_s[0], sum.planned_s[1], sum.planned_s[0] - sum.planned_s[1], sum.claimed_s);
  }
}

}  // namespace

void bench_tours(const fs::path& /*scratch*/) {
  absl::PrintF("tours: length over the optimum, and CPU time\n");
  if (const fs::path corpus = corpus_folder(); !corpus.empty()) bench_instances(corpus / "bench/tours");
  bench_few_holes();
  bench_parts();
}

}  // namespace steelpost::bench
