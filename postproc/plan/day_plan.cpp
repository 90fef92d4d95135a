#include "postproc/plan/day_plan.hpp"

#include <numeric>

#include "drivers/rules/shop_rules.hpp"
#include "drivers/stock/bar_cutter.hpp"
#include "drivers/workbench/workbench.hpp"
#include "kernel/math/invariant.hpp"
#include "optimise/even_mix.hpp"
#include "postproc/plan/delivery.hpp"
#include "postproc/plan/setups.hpp"

namespace steelpost::postproc {
namespace {

namespace changeovers = optimise::changeovers;
using changeovers::kNoDate;

// A job stays small enough to load at once, and to show as one entry of a queue.
constexpr std::size_t kMostItemsInJob = 1000;
constexpr std::size_t kMostOperationsInJob = 200'000;
constexpr std::size_t kNumberDigits = 4;
constexpr std::string_view kExtension = ".job";

std::string job_file_name(const std::string& machine, std::size_t number) {
  std::string digits = std::to_string(number);
  digits.insert(0, kNumberDigits - std::min(kNumberDigits, digits.size()), '0');
  return machine + "-" + digits + std::string(kExtension);
}

class DayPlanner {
 public:
  // With `Effort::none` but the wish to optimise, work is put in the order by dates.
  DayPlanner(const Plant& plant, const Order& order, const std::vector<Assignment>& assignments,
             const DayWishes& wishes, Deliveries& deliveries, Day start, optimise::Effort effort)
      : plant_(plant),
        order_(order),
        assignments_(assignments),
        wishes_(wishes),
        deliveries_(deliveries),
        start_(start),
        effort_(effort) {}

  DayPlan run() {
    std::vector<Progress> progress(plant_.machines.size());
    Group waiting(assignments_.size());
    std::iota(waiting.begin(), waiting.end(), 0);
    for (std::size_t stage = 0; !waiting.empty(); ++stage) {
      std::erase_if(waiting, [&](std::size_t item) { return stage >= assignments_[item].stage_count(); });
      const std::size_t first_job = plan_.jobs.size();
      for (std::size_t place = 0; place < plant_.machines.size(); ++place) {
        const Machine& machine = plant_.machines[place];
        if (drivers::is_workbench(*machine.driver)) continue;
        Group own = waiting;
        std::erase_if(
            own, [&](std::size_t item) { return assignments_[item].stage(stage).machine != machine.driver.get(); });
        if (own.empty()) continue;
        const bool is_sequenced = stage == 0 && order_.items[own.front()].kind != ItemKind::part;
        for (Group& group : is_sequenced ? sequenced(own, machine) : as_they_come(own, stage, progress[place]))
          add_jobs(group, {.machine = machine.driver.get(), .stage = stage}, progress[place]);
      }
      waiting.clear();
      for (const JobPlan& job : std::span(plan_.jobs).subspan(first_job))
        waiting.insert(waiting.end(), job.items.begin(), job.items.end());
    }
    return std::move(plan_);
  }

 private:
  // Of one machine.
  struct Progress {
    std::size_t jobs = 0;
    double clock_s = 0;
  };

  [[nodiscard]] double seconds_of(std::size_t item, std::size_t stage) const {
    return assignments_[item].stage(stage).recipe->seconds_for(order_.items[item].count);
  }

  // The circulation brings the pallets in the files' order, and a mesh must be there for its own.
  [[nodiscard]] bool is_on_pallet(std::size_t item) const {
    return wishes_.keeps_pallet_order && order_.items[item].kind == ItemKind::mesh &&
           order_.items[item].context->slab.is_set();
  }

  std::vector<Group> as_they_come(const Group& items, std::size_t stage, Progress& progress) {
    std::vector<Group> groups = groups_of(items, stage, plant_, order_, assignments_, wishes_.optimise);
    if (deliveries_.empty()) return groups;
    for (const Group& group : groups) {
      for (const std::size_t item : group) {
        double& ready_s = deliveries_.ready_s(item);
        ready_s = progress.clock_s = std::max(progress.clock_s, stage == 0 ? 0 : ready_s) + seconds_of(item, stage);
      }
    }
    return groups;
  }

  // A machine's work in the order of these groups.
  struct Queue {
    Group items;
    std::vector<std::uint32_t> group_of;
    changeovers::Problem problem;
    changeovers::Sequence sequence;
    changeovers::Outcome outcome;

    void follow(changeovers::Sequence chosen) {
      sequence = std::move(chosen);
      std::optional<changeovers::Outcome> found = outcome_of(problem, sequence);
      kernel::invariant(found.has_value());
      outcome = std::move(found).value_or(changeovers::Outcome{});
    }
  };

  [[nodiscard]] Queue queue_of(const Group& items, const Machine& machine, bool optimise) const {
    const std::vector<Group> groups = groups_of(items, 0, plant_, order_, assignments_, optimise);
    Queue queue{.problem = changeovers_of(groups, machine, order_, assignments_)};
    for (std::size_t index = 0; index < groups.size(); ++index) {
      queue.items.insert(queue.items.end(), groups[index].begin(), groups[index].end());
      queue.group_of.resize(queue.items.size(), static_cast<std::uint32_t>(index));
    }
    // The machines after this one take pieces as they come, so at worst one waits for all of their work.
    double later_s = 0;
    for (const std::size_t item : items) {
      for (std::size_t stage = 1; stage < assignments_[item].stage_count(); ++stage) later_s += seconds_of(item, stage);
    }
    for (std::size_t index = 0; index < items.size(); ++index)
      queue.problem.work[index].due_s = deliveries_.due_s(queue.items[index], start_) - later_s;
    changeovers::Sequence in_turn(items.size());
    std::iota(in_turn.begin(), in_turn.end(), 0U);
    queue.follow(std::move(in_turn));
    return queue;
  }

  // By date, unless that has more changes and the files' order keeps every date too.
  void sequence_by_element(Queue& queue, const Group& items, const Machine& machine) const {
    const auto date_of = [&](std::size_t item) { return deliveries_.date_of(item).value_or(INT32_MAX); };
    if (std::ranges::none_of(items, [&](std::size_t item) { return is_on_pallet(item); }) &&
        !std::ranges::is_sorted(items, {}, date_of)) {
      Group sorted = items;
      std::ranges::stable_sort(sorted, {}, date_of);
      Queue dated = queue_of(sorted, machine, true);
      const bool is_in_time = std::ranges::equal(queue.outcome.ends_s, queue.problem.work, std::less_equal{}, {},
                                                 &changeovers::Work::due_s);
      if (effort_ == optimise::Effort::none || !is_in_time || dated.outcome.changes <= queue.outcome.changes) {
        queue = std::move(dated);
        return;
      }
    }
    Queue other = queue_of(items, machine, true);
    if (other.outcome.changes <= queue.outcome.changes) queue = std::move(other);
  }

  void sequence_freely(Queue& queue, const Machine& machine) {
    changeovers::Sequence chain;
    for (const std::uint32_t index : queue.sequence) {
      if (is_on_pallet(queue.items[index])) chain.push_back(index);
    }
    if (auto found = checked_sequence(queue.problem, chain, effort_)) return queue.follow(std::move(*found));
    plan_.findings.push_back({.severity = Severity::warning,
                              .code = "SequenceRejected",
                              .source = order_.items[queue.items.front()].source,
                              .message = machine.driver->name +
                                         " takes its work in the files' order, as the optimised one failed its "
                                         "check. No piece is affected; please report this."});
  }

  std::vector<Group> sequenced(const Group& items, const Machine& machine) {
    Queue queue = queue_of(items, machine, false);
    const auto plain_changes = static_cast<double>(queue.outcome.changes);
    if (wishes_.optimise) {
      if (plant_.groups_by_element()) {
        sequence_by_element(queue, items, machine);
      } else {
        sequence_freely(queue, machine);
      }
      if (const auto changes = static_cast<double>(queue.outcome.changes); plain_changes + changes > 0)
        plan_.savings.push_back({machine.driver->name, "changeovers", "changes", plain_changes, changes});
    }
    std::vector<Group> groups;
    for (std::size_t turn = 0; turn < items.size(); ++turn) {
      const std::uint32_t index = queue.sequence[turn];
      if (turn == 0 || queue.group_of[index] != queue.group_of[queue.sequence[turn - 1]]) groups.emplace_back();
      groups.back().push_back(queue.items[index]);
      deliveries_.ready_s(queue.items[index]) = queue.outcome.ends_s[index];
    }
    return groups;
  }

  [[nodiscard]] std::size_t jobs_for(const Group& group) const {
    std::size_t operations = 0;
    for (const std::size_t item : group) operations += assignments_[item].recipe->operations.size();
    return 1 + std::max((group.size() - 1) / kMostItemsInJob, operations / kMostOperationsInJob);
  }

  // Long pieces leave room for short ones, so each job of one steel needs its share of both. Only items of one setup
  // and date change places.
  void mix_lengths(Group& group) {
    const auto batch_of = [&](std::size_t item) {
      return std::pair(assignments_[item].recipe->rank, deliveries_.date_of(item));
    };
    for (auto first = group.begin(); first != group.end();) {
      const auto end = std::find_if(first, group.end(), [&](auto item) { return batch_of(item) != batch_of(*first); });
      double clock_s = deliveries_.ready_s(*first) - seconds_of(*first, 0);
      std::ranges::stable_sort(first, end, {}, [&](std::size_t item) { return assignments_[item].recipe->length.mm; });
      std::vector<std::pair<std::uint32_t, std::size_t>> mixed;
      for (auto item = first; item != end; ++item) mixed.emplace_back(optimise::even_mix_key(mixed.size()), *item);
      std::ranges::sort(mixed);
      for (const auto& [key, item] : mixed) {
        *first++ = item;
        clock_s += seconds_of(item, 0);
        deliveries_.ready_s(item) = clock_s;
      }
    }
  }

  // A shear line mixes a job's items on its stock, so none is ready before the job is. A job there ends in time for
  // each of its items, and one that is late already takes on nothing of a later date.
  void add_jobs(Group& group, const JobPlan& like, Progress& progress) {
    const bool cuts = wishes_.optimise && effort_ != optimise::Effort::none &&
                      dynamic_cast<const drivers::BarCutter*>(like.machine) != nullptr;
    const bool mixes = cuts && !deliveries_.empty() && like.machine->kind() == std::string_view("bar-bender");
    const std::size_t shares = cuts ? jobs_for(group) : 1;
    const std::size_t most_items = shares > 1 ? (group.size() + shares - 1) / shares : kMostItemsInJob;
    if (shares > 1) mix_lengths(group);
    const std::size_t first_job = plan_.jobs.size();
    std::size_t operations = kMostOperationsInJob;
    double job_due_s = kNoDate;
    for (const std::size_t item : group) {
      const double due_s = mixes ? deliveries_.due_s(item, start_) : kNoDate;
      const bool is_late = deliveries_.ready_s(item) > job_due_s;
      if (operations >= kMostOperationsInJob || plan_.jobs.back().items.size() == most_items ||
          (is_late && (due_s != job_due_s || deliveries_.ready_s(plan_.jobs.back().items.back()) <= job_due_s))) {
        plan_.jobs.emplace_back(like).file = job_file_name(like.machine->name, ++progress.jobs);
        operations = 0;
        job_due_s = kNoDate;
      }
      plan_.jobs.back().items.push_back(item);
      operations += assignments_[item].stage(like.stage).recipe->operations.size();
      job_due_s = std::min(job_due_s, due_s);
    }
    for (JobPlan& job : std::span(plan_.jobs).subspan(first_job)) {
      if (mixes) {
        for (const std::size_t item : job.items) deliveries_.ready_s(item) = deliveries_.ready_s(job.items.back());
      }
      const auto place_of = [&](std::size_t item) { return std::pair(assignments_[item].recipe->rank, item); };
      if (shares > 1) std::ranges::sort(job.items, {}, place_of);
    }
  }

  const Plant& plant_;
  const Order& order_;
  const std::vector<Assignment>& assignments_;
  const DayWishes& wishes_;
  Deliveries& deliveries_;
  Day start_;
  optimise::Effort effort_;
  DayPlan plan_;
};

}  // namespace

void DayPlan::report_to(Order& order, drivers::PlanContext& context) const {
  order.findings.insert(order.findings.end(), findings.begin(), findings.end());
  for (const drivers::Saving& saving : savings) context.add_saving(saving);
}

DayPlan plan_day(const Plant& plant, const Order& order, const std::vector<Assignment>& assignments,
                 const DayWishes& wishes) {
  Deliveries deliveries(order, assignments, wishes.calendar);
  const auto plan_from = [&](Day start, optimise::Effort effort) {
    return DayPlanner(plant, order, assignments, wishes, deliveries, start, effort).run();
  };
  Day start = wishes.start.value_or(0);
  if (!wishes.start && !deliveries.empty() && wishes.optimise) {
    plan_from(start, optimise::Effort::none);
    start = deliveries.latest_start();
  }
  DayPlan plan = plan_from(start, wishes.optimise ? plant.rules->effort : optimise::Effort::none);
  std::ranges::move(deliveries.findings(wishes.start), std::back_inserter(plan.findings));
  return plan;
}

std::vector<JobPlan> group_into_jobs(const Plant& plant, const Order& order, const std::vector<Assignment>& assignments,
                                     bool optimise) {
  return plan_day(plant, order, assignments, {.optimise = optimise}).jobs;
}

bool is_job_file_name(std::string_view name) {
  if (!name.ends_with(kExtension)) return false;
  name.remove_suffix(kExtension.size());
  const std::size_t dash = name.find_last_not_of("0123456789");
  return dash != std::string_view::npos && name[dash] == '-' && name.size() - dash > kNumberDigits;
}

}  // namespace steelpost::postproc
