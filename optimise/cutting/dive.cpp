#include "optimise/cutting/dive.hpp"

#include <algorithm>
#include <cmath>

#include "optimise/cutting/filler.hpp"
#include "optimise/cutting/relaxation.hpp"

namespace steelpost::optimise::cutting {
namespace {

constexpr std::size_t kChoices = 3;
constexpr std::size_t kFailuresBeforeJump = 4;
constexpr std::size_t kNodesForEachKind = 40;

Relaxation::Solution solve_root(const Catalogue& catalogue, Relaxation& relaxation, Best& best) {
  Relaxation::Solution root = relaxation.solve(
      catalogue.all(), {}, {static_cast<double>(best.bound), static_cast<double>(best.cost - catalogue.cost_step())});
  best.bound = std::max(best.bound, catalogue.rounded_up(root.bound));
  return root;
}

class Dive {
 public:
  Dive(const Catalogue& catalogue, Best& best, Random& random, Work& work)
      : catalogue_(catalogue),
        best_(best),
        random_(random),
        work_(work),
        relaxation_(catalogue, best.plan, work),
        filler_(catalogue, work),
        rest_(catalogue.all()) {}

  void run() {
    Relaxation::Solution solution = solve_root(catalogue_, relaxation_, best_);
    hope_ = std::max(best_.bound, catalogue_.rounded_up(solution.expected));
    std::size_t failures = 0;
    for (std::size_t left = kNodesForEachKind * catalogue_.kinds().size(); left > 0 && best_.cost > hope_; --left) {
      const bool has_hope = catalogue_.cost_of(fixed_) + catalogue_.rounded_up(solution.expected) < best_.cost;
      if (has_hope) complete(solution);
      if (work_.is_spent() || best_.cost <= hope_) return;
      if (has_hope && !solution.shares.empty()) {
        branch(solution);
      } else if (nodes_.empty()) {
        return;
      } else if (++failures % kFailuresBeforeJump == 0) {
        // The choice that was wrong is seldom the last one.
        nodes_.resize(random_.below(nodes_.size()));
        is_first_dive_ = false;
      }
      step();
      const std::int64_t cost = catalogue_.cost_of(fixed_);
      solution = relaxation_.solve(rest_, barred_,
                                   {is_first_dive_ ? static_cast<double>(hope_ - cost) : 0,
                                    static_cast<double>(best_.cost - catalogue_.cost_step() - cost)});
    }
  }

 private:
  struct Node {
    Rest rest;
    std::size_t fixed = 0;
    std::size_t barred = 0;
    std::vector<Patterns> choices;  // the next one last
    Patterns tried;                 // the last one
  };

  // Cuts it as often as its `repeat` says and the rest allows, from the cheapest stock.
  void fix(Pattern pattern, Rest& rest, Patterns& plan) {
    pattern.repeat = std::min(pattern.repeat, rest.allows(pattern));
    if (pattern.repeat == 0) return;
    const std::size_t cheapest = catalogue_.cheapest_stock(pattern, rest.supply, work_);
    if (rest.supply[cheapest] == kUnlimited) pattern.stock = cheapest;
    rest.cut(pattern);
    plan.push_back(std::move(pattern));
  }

  static Pattern whole_part(const Relaxation::Share& share) {
    return {share.pattern.stock, share.pattern.takes, static_cast<std::uint64_t>(share.times + 1e-6)};
  }

  // Rounds the solution down, and fills what is left without it.
  void complete(const Relaxation::Solution& solution) {
    Rest rest = rest_;
    Patterns plan = fixed_;
    for (const Relaxation::Share& share : solution.shares) fix(whole_part(share), rest, plan);
    for (const Relaxation::Share& share : solution.shares) {
      if (share.times - std::floor(share.times + 1e-6) > 0.7)
        fix({share.pattern.stock, share.pattern.takes}, rest, plan);
    }
    std::ranges::move(filler_.pack(std::move(rest), {}), std::back_inserter(plan));
    const std::int64_t cost = catalogue_.cost_of(plan);
    if (cost >= best_.cost) return;
    best_.plan = std::move(plan);
    best_.cost = cost;
  }

  void branch(const Relaxation::Solution& solution) {
    Node& node = nodes_.emplace_back(Node{rest_, fixed_.size(), barred_.size()});
    // Whole bars are fixed at once. Later dives leave some open, to come upon other plans.
    Patterns whole;
    for (const Relaxation::Share& share : solution.shares) {
      Pattern pattern = whole_part(share);
      if (!is_first_dive_ && pattern.repeat > 0) pattern.repeat -= random_.below(2);
      if (pattern.repeat > 0) whole.push_back(std::move(pattern));
    }
    std::vector<std::pair<double, std::size_t>> ranked;
    for (std::size_t index = 0; index < solution.shares.size(); ++index) {
      const double times = solution.shares[index].times;
      ranked.emplace_back(std::min(times, 1.0) * (is_first_dive_ ? 1 : random_.between(0.7, 1)), index);
    }
    std::ranges::sort(ranked);
    for (const auto& [rank, index] : std::span(ranked).last(std::min(kChoices, ranked.size())))
      node.choices.push_back({{solution.shares[index].pattern.stock, solution.shares[index].pattern.takes}});
    if (whole.size() > 1 || (whole.size() == 1 && whole.front().repeat > 1)) node.choices.assign(1, whole);
  }

  // Goes to the next choice of the deepest node that has one, or else starts again.
  void step() {
    while (!nodes_.empty() && nodes_.back().choices.empty()) nodes_.pop_back();
    if (nodes_.empty()) {
      is_first_dive_ = false;
      rest_ = catalogue_.all();
      fixed_.clear();
      barred_.clear();
      return;
    }
    Node& node = nodes_.back();
    rest_ = node.rest;
    fixed_.resize(node.fixed);
    barred_.resize(node.barred);
    if (!node.tried.empty()) {
      barred_.push_back(node.tried.front());
      ++node.barred;
    }
    node.tried = std::move(node.choices.back());
    node.choices.pop_back();
    for (const Pattern& pattern : node.tried) fix(pattern, rest_, fixed_);
  }

  const Catalogue& catalogue_;
  Best& best_;
  Random& random_;
  Work& work_;
  Relaxation relaxation_;
  Filler filler_;
  std::int64_t hope_ = 0;  // the least that the relaxation lets one expect
  bool is_first_dive_ = true;
  std::vector<Node> nodes_;
  Rest rest_;
  Patterns fixed_;
  Patterns barred_;
};

}  // namespace

void prove(const Catalogue& catalogue, Best& best, Work& work) {
  Relaxation relaxation(catalogue, best.plan, work);
  solve_root(catalogue, relaxation, best);
}

void dive(const Catalogue& catalogue, Best& best, Random& random, Work& work) {
  Dive(catalogue, best, random, work).run();
  merge_equal(best.plan);
}

}  // namespace steelpost::optimise::cutting
