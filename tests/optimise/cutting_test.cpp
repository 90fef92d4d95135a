#include "optimise/cutting/cutting.hpp"

#include <algorithm>
#include <set>

#include "optimise/random.hpp"
#include "tests/support/check.hpp"

namespace steelpost::test {
namespace {

using namespace optimise::cutting;  // NOLINT(google-build-using-namespace)
using optimise::Effort;
using optimise::Random;

Piece square(std::int64_t length_um, std::uint64_t count) { return {{{length_um}}, count}; }
std::int64_t draw(Random& random, std::int64_t least, std::int64_t most) {
  return least + static_cast<std::int64_t>(random.below(static_cast<std::size_t>(most - least + 1)));
}

// For square pieces without kerf.
void check_sound(const Problem& problem, const Plan& plan) {
  std::vector<std::uint64_t> made(problem.pieces.size());
  std::vector<std::uint64_t> taken(problem.stocks.size());
  std::set<std::size_t> open;
  std::int64_t cost = 0;
  for (const Bar& bar : plan.bars) {
    std::int64_t used_um = 0;
    for (const Run& run : bar.runs) {
      used_um += problem.pieces[run.piece].ways[0].length_um * run.count;
      open.insert(run.piece);
      if (problem.most_open > 0) REQUIRE(open.size() <= problem.most_open);
      made[run.piece] += run.count * bar.repeat;
      if (bar.repeat == 1 && made[run.piece] == problem.pieces[run.piece].count) open.erase(run.piece);
    }
    std::erase_if(open, [&](std::size_t piece) { return made[piece] == problem.pieces[piece].count; });
    REQUIRE(used_um <= problem.stocks[bar.stock].room_um);
    taken[bar.stock] += bar.repeat;
    REQUIRE(taken[bar.stock] <= problem.stocks[bar.stock].supply);
    cost += problem.stocks[bar.stock].cost * static_cast<std::int64_t>(bar.repeat);
  }
  REQUIRE(std::ranges::equal(made, problem.pieces, {}, {}, &Piece::count));
  REQUIRE(cost == plan.cost);
}

// Over all subsets of the single pieces, one bar after another.
std::int64_t optimum_of(const Problem& problem) {
  std::vector<std::int64_t> sums_um{0};
  for (const Piece& piece : problem.pieces) {
    for (std::uint64_t count = 0; count < piece.count; ++count) {
      for (std::size_t index = 0, end = sums_um.size(); index < end; ++index)
        sums_um.push_back(sums_um[index] + piece.ways[0].length_um);
    }
  }
  std::vector<std::int64_t> least(sums_um.size(), 1'000'000'000);
  least[0] = 0;
  for (const Stock& stock : problem.stocks) {
    for (std::uint64_t bar = 0; bar < std::min<std::uint64_t>(stock.supply, 8); ++bar) {
      for (std::size_t set = least.size() - 1; set > 0; --set) {
        for (std::size_t part = set; part > 0; part = (part - 1) & set) {
          if (sums_um[part] <= stock.room_um) least[set] = std::min(least[set], least[set ^ part] + stock.cost);
        }
      }
    }
  }
  return least.back();
}

TEST_CASE("on small problems with limited stock the bound holds, and the plan is nearly always the optimum") {
  constexpr int kProblems = 150;
  Random random(7);
  int optimal = 0;
  for (int round = 0; round < kProblems; ++round) {
    CAPTURE(round);
    Problem problem{.stocks = {{6'000'000, 6000}}};
    for (int left = 7; left > 0; left -= static_cast<int>(problem.pieces.back().count))
      problem.pieces.push_back(square(draw(random, 400'000, 5'000'000), 1 + random.below(2)));
    if (round % 3 > 0) problem.stocks.push_back({9'000'000, 9000});
    if (round % 2 > 0) problem.stocks.push_back({draw(random, 1'000'000, 7'000'000), 300, 1 + random.below(2)});
    const Plan plan = plan_cuts(problem);
    check_sound(problem, plan);
    const std::int64_t optimum = optimum_of(problem);
    CHECK(plan.bound <= optimum);
    CHECK(lower_bound(problem) <= optimum);
    optimal += plan.cost == optimum ? 1 : 0;
  }
  CHECK(optimal >= kProblems * 95 / 100);
}

TEST_CASE("triples that fill their bars exactly are found again, and the same way each time") {
  Random random(3);
  Problem problem{.stocks = {{1'000'000, 1}}};
  for (int bar = 0; bar < 30; ++bar) {
    const std::int64_t first = draw(random, 380, 490);
    const std::int64_t second = draw(random, 250, (1000 - first) / 2);
    for (const std::int64_t mm : {first, second, 1000 - first - second}) problem.pieces.push_back(square(mm * 1000, 1));
  }
  const Plan plan = plan_cuts(problem);
  check_sound(problem, plan);
  CHECK(plan.cost == 30);
  CHECK(plan.bound == 30);
  const auto first_piece = [](const Bar& bar) { return bar.runs.front().piece; };
  CHECK(std::ranges::equal(plan.bars, plan_cuts(problem).bars, {}, first_piece, first_piece));
}

TEST_CASE("the relaxation proves more than the length does, for any count") {
  // 51 and 50 do not share a bar of 100, so n of each take n + n / 2 bars, and by their length only 1.01 n.
  for (const std::uint64_t count : {std::uint64_t{100}, std::uint64_t{10'000'000}}) {
    const Problem problem{{square(51'000, count), square(50'000, count)}, {{100'000, 1}}};
    const Plan plan = plan_cuts(problem);
    check_sound(problem, plan);
    CHECK(plan.cost == static_cast<std::int64_t>(count * 3 / 2));
    CHECK(static_cast<double>(plan.bound) == Near{static_cast<double>(plan.cost), 1e-6 * static_cast<double>(count)});
    CHECK(plan.bars.size() == 2);
  }
  CHECK(plan_cuts({{square(101'000, 1)}, {{100'000, 1}}}).bars.empty());
}

TEST_CASE("no more pieces are open than the limit, at every effort and size") {
  for (const std::size_t kinds : {30U, 1000U}) {
    Random random(kinds);
    Problem problem{.stocks = {{12'000'000, 12}, {14'000'000, 14}, {5'000'000, 1, 3}}};
    while (problem.pieces.size() < kinds)
      problem.pieces.push_back(square(draw(random, 5, 70) * 100'000, 1 + random.below(9)));
    for (const std::size_t limit : {1U, 3U, 12U}) {
      problem.most_open = limit;
      const Plan plan = plan_cuts(problem, {kinds < 100 ? Effort::normal : Effort::quick});
      check_sound(problem, plan);
      if (limit == 12) CHECK(static_cast<double>(plan.cost) < 1.03 * static_cast<double>(plan.bound));
    }
  }
}

TEST_CASE("a list that is sorted by length loses little to the limit on open pieces") {
  Random random(4);
  Problem problem{.stocks = {{12'000'000, 1}}, .most_open = 12};
  std::int64_t sum_um = 0;
  for (std::int64_t mm = 1500; mm < 8000; mm += draw(random, 10, 50)) {
    problem.pieces.push_back(square(mm * 1000, 1 + random.below(6)));
    sum_um += mm * 1000 * static_cast<std::int64_t>(problem.pieces.back().count);
  }
  // Taken as they are listed, the pieces above 6 m would each waste half a bar.
  for (const Effort effort : {Effort::quick, Effort::normal}) {
    const Plan plan = plan_cuts(problem, {effort});
    check_sound(problem, plan);
    CHECK(plan.cost * 12'000'000 < sum_um * 104 / 100);
  }
}

TEST_CASE("trapezia are turned by turns") {
  // Each takes 1,000 and a kerf of 5 in the middle, and the row 200 more. Unturned, each takes 200 and a kerf more.
  const End left{200'000, 0, 5000};
  const End right{-200'000, 0, 5000};
  const Piece piece{{{1'000'000, left, right}, {1'000'000, right, left}}, 12};
  CHECK(plan_cuts({{piece}, {{6'230'000, 1}}}).cost == 2);
  CHECK(plan_cuts({{piece}, {{6'229'999, 1}}}).cost == 3);
  CHECK(plan_cuts({{{{piece.ways[0]}, 12}}, {{6'230'000, 1}}}).cost == 3);
}

}  // namespace
}  // namespace steelpost::test
