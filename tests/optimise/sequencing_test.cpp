#include <doctest/doctest.h>

#include <algorithm>
#include <cmath>
#include <numeric>

#include "optimise/changeovers/sequence.hpp"
#include "optimise/random.hpp"
#include "optimise/tours/directions.hpp"
#include "optimise/tours/tour.hpp"

namespace steelpost::optimise {
namespace {

using Order = std::vector<std::uint32_t>;

Order in_turn(std::size_t count) {
  Order order(count);
  std::iota(order.begin(), order.end(), 0U);
  return order;
}

std::uint32_t below(Random& random, std::size_t count) { return static_cast<std::uint32_t>(random.below(count)); }

double straight(tours::Place from, tours::Place to) { return std::hypot(to.x - from.x, to.y - from.y); }

tours::Problem random_stops(Random& random, std::uint32_t count) {
  const auto place = [&] { return tours::Place{random.between(0, 100), random.between(0, 100)}; };
  tours::Problem problem{.travel = straight, .tool_change = 40, .changes_on_the_way = random.below(2) == 0};
  if (random.below(2) == 0) problem.start = place();
  if (random.below(2) == 0) problem.end = place();
  const bool has_paths = random.below(2) == 0;
  const std::uint32_t tools = 1 + below(random, 2);
  const std::uint32_t first_stage = below(random, count);
  for (std::uint32_t index = 0; index < count; ++index) {
    const tours::Place in = place();
    problem.stops.push_back({in, has_paths ? place() : in, below(random, tools), index < first_stage ? 0U : 1U});
    if (index > 0 && random.below(4) == 0) problem.rules.push_back({below(random, index), index});
  }
  return problem;
}

TEST_CASE("a tour's check adds up its legs, and refuses one that breaks a rule") {
  tours::Problem problem{.stops = {{{3, 4}, {3, 0}}, {{6, 4}}, {{6, 0}, {6, 0}, 1}, {{0, 8}, {0, 8}, 1, 1}},
                         .rules = {{0, 2}},
                         .travel = straight,
                         .start = tours::Place{},
                         .end = tours::Place{},
                         .tool_change = 7};
  CHECK(tours::checked_cost(problem, {0, 1, 2, 3}) == 5 + 5 + (4 + 7) + 10 + 8);
  problem.changes_on_the_way = true;
  CHECK(tours::checked_cost(problem, {0, 1, 2, 3}) == 5 + 5 + 7 + 10 + 8);
  CHECK(tours::checked_cost(problem, {1, 0, 2, 3}).has_value());
  for (const Order& bad : {Order{2, 1, 0, 3}, {0, 1, 3, 2}, {0, 1, 2}, {0, 1, 1, 3}, {0, 1, 2, 4}})
    CHECK(!tours::checked_cost(problem, bad));
}

TEST_CASE("short tours with tools, stages and rules are the best of all orders") {
  Random random(7);
  for (int round = 0; round < 60; ++round) {
    CAPTURE(round);
    const tours::Problem problem = random_stops(random, round < 50 ? 1 + below(random, 6) : 7);
    Order order = in_turn(problem.stops.size());
    CHECK(tours::shortest_tour(problem, Effort::none) == order);
    double least = 1e9;
    do least = std::min(least, tours::checked_cost(problem, order).value_or(1e9));
    while (std::ranges::next_permutation(order).found);
    const auto excess = [&](Effort effort) {
      return tours::checked_cost(problem, tours::shortest_tour(problem, effort)).value_or(1e9) - least;
    };
    CHECK(excess(Effort::thorough) < 1e-5);
    // From seven stops on, `normal` searches and no longer tries all.
    CHECK(excess(Effort::normal) < (problem.stops.size() < 7 ? 1e-5 : 0.1 * least));
  }
}

TEST_CASE("parallel strokes are drawn to and fro, beginning as their end needs") {
  tours::Problem problem{.stops = {{{0, 0}, {0, 9}}, {{1, 0}, {1, 9}}, {{2, 0}, {2, 9}}}, .travel = straight};
  problem.end = {3, 9};
  CHECK(tours::best_reversals(problem) == std::vector{false, true, false});
  problem.end = {3, 0};
  CHECK(tours::best_reversals(problem) == std::vector{true, false, true});
}

TEST_CASE("longer tours keep their rules, repeat, and beat the nearest neighbour") {
  Random random(8);
  for (const std::uint32_t count : {30U, 60U, 120U, 250U}) {
    const tours::Problem problem = random_stops(random, count);
    const Order tour = tours::shortest_tour(problem, Effort::normal);
    CHECK(tour == tours::shortest_tour(problem, Effort::normal));
    CHECK(tours::checked_cost(problem, tour).value_or(1e9) <
          tours::checked_cost(problem, tours::nearest_neighbour_tour(problem)).value_or(0));
  }
}

TEST_CASE("a grid of holes is toured in about one pitch for each, also when it takes several runs") {
  for (const int rows : {12, 70}) {
    tours::Problem problem{.travel = straight};
    for (int index = 0; index < rows * rows; ++index)
      problem.stops.push_back({{std::floor(1.0 * index / rows), 1.0 * (index % rows)}});
    const Order tour = tours::shortest_tour(problem, rows < 20 ? Effort::normal : Effort::quick);
    CHECK(tours::checked_cost(problem, tour).value_or(1e9) < 1.02 * (rows * rows - 1));
  }
}

TEST_CASE("a sequence's check counts changes and time, and finds late work") {
  using changeovers::outcome_of;
  // Two bars of one coil with a straight one between them, another mandrel, and another coil.
  changeovers::Problem problem{.change_s = {20, 4}, .first_slot_clears_others = true};
  for (const changeovers::Setup setup : {changeovers::Setup{1, 32}, {1, 0}, {1, 32}, {1, 64}, {2, 64}})
    problem.work.push_back({.first = setup, .seconds = 100});
  const changeovers::Outcome plain = outcome_of(problem, in_turn(5)).value();
  CHECK(plain.changes == 2);
  CHECK(plain.ends_s == std::vector<double>{124, 224, 324, 428, 552});
  const changeovers::Outcome other = outcome_of(problem, {4, 0, 1, 2, 3}).value();
  for (const auto& [due_s, is_kept] : {std::pair(248.0, true), {247.0, false}}) {
    problem.work[0].due_s = due_s;
    CHECK(changeovers::keeps_dates(problem, other, plain) == is_kept);
  }
  problem.work[0].due_s = 1;
  CHECK(changeovers::keeps_dates(problem, plain, plain));
  for (const Order& bad : {Order{0, 1, 2, 3}, {0, 1, 2, 3, 3}, {0, 1, 2, 3, 5}}) CHECK(!outcome_of(problem, bad));
}

TEST_CASE("short sequences have the fewest changes of all orders that keep the dates") {
  Random random(9);
  int searches_that_paid = 0;
  int best_by_annealing = 0;
  for (int round = 0; round < 100; ++round) {
    CAPTURE(round);
    const bool is_bender = round % 2 == 0;
    changeovers::Problem problem{.change_s = {20, 4, 10}, .first_slot_clears_others = is_bender};
    if (round % 3 == 0) problem.loaded = {2, 1, is_bender ? 0U : 1U};
    for (std::size_t left = 3 + random.below(4); left > 0; --left) {
      problem.work.push_back(
          {.first = {1 + below(random, 3), 1 + below(random, 2), is_bender ? 0 : 1 + below(random, 2)},
           .seconds = random.between(10, 100),
           .due_s = random.below(4) == 0 ? changeovers::kNoDate : 150.0 * (1 + below(random, 3))});
    }
    const auto outcome = [&](const Order& order) { return changeovers::outcome_of(problem, order).value(); };
    const changeovers::Outcome dated = outcome(changeovers::by_dates(problem));
    std::size_t fewest = dated.changes;
    Order order = in_turn(problem.work.size());
    CHECK(changeovers::fewest_changes(problem, Effort::none) == order);
    do {
      const changeovers::Outcome each = outcome(order);
      if (each.changes < fewest && changeovers::keeps_dates(problem, each, dated)) fewest = each.changes;
    } while (std::ranges::next_permutation(order).found);
    const changeovers::Outcome found = outcome(changeovers::fewest_changes(problem, Effort::normal));
    CHECK(changeovers::keeps_dates(problem, found, dated));
    CHECK(found.changes == fewest);
    searches_that_paid += fewest < dated.changes ? 1 : 0;
    // `quick` anneals from five on.
    const changeovers::Outcome annealed = outcome(changeovers::fewest_changes(problem, Effort::quick));
    CHECK(changeovers::keeps_dates(problem, annealed, dated));
    best_by_annealing += annealed.changes == fewest ? 1 : 0;
  }
  CHECK(searches_that_paid > 30);
  CHECK(best_by_annealing >= 90);
}

}  // namespace
}  // namespace steelpost::optimise
