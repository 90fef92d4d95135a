#include "optimise/random.hpp"
#include "tests/support/check.hpp"
#include "tests/support/nests.hpp"

namespace steelpost::test {
namespace {

using namespace optimise::nesting;
using optimise::Effort;

const std::vector<Vec> kHalfTurns{{1, 0}, {-1, 0}};
const std::vector<Vec> kQuarterTurns{{1, 0}, {0, 1}, {-1, 0}, {0, -1}};

Ring box(double length, double width, Vec at = {}) {
  return {at, at + Vec{length, 0}, at + Vec{length, width}, at + Vec{0, width}};
}

// The sheets, which must hold each piece once, in a turn that it may take, and with no overlap.
std::vector<Sheet> nested(const Problem& problem, Effort effort = Effort::normal) {
  const std::optional<std::vector<Sheet>> sheets = nest(problem, effort);
  REQUIRE(sheets);
  std::vector<std::uint64_t> made(problem.parts.size());
  for (const Sheet& sheet : *sheets) {
    const SheetMeasure measure = measure_sheet(problem, sheet);
    CHECK(measure.overlap_area < 1e-7 * measure.parts_area);
    for (const Place& place : sheet.places) {
      const Part& part = problem.parts[place.part];
      made[place.part] += sheet.repeat;
      CHECK((part.may_lie_straight || std::ranges::count(part.turns, place.turn) == 1));
    }
  }
  for (std::size_t part = 0; part < made.size(); ++part) CHECK(made[part] == problem.parts[part].count);
  return *sheets;
}

double length_of(const Problem& problem) {
  const std::vector<Sheet> sheets = nested(problem);
  REQUIRE(sheets.size() == 1);
  return measure_sheet(problem, sheets.front()).length;
}

// Its corners lie at random distances round a point, so it is seldom convex.
Ring star(optimise::Random& random, double least, double most) {
  Ring ring(5 + random.below(9));
  for (std::size_t corner = 0; corner < ring.size(); ++corner) {
    const double angle = 6.283 * static_cast<double>(corner) / static_cast<double>(ring.size());
    ring[corner] = Vec{std::cos(angle), std::sin(angle)} * random.between(least, most) + Vec{500, -300};
  }
  if (random.below(2) == 0) std::ranges::reverse(ring);
  return ring;
}

TEST_CASE("the tests' measure of a sheet sees an overlap, a lost gap and a part in the margin") {
  const auto overlap = [](Vec second, double spacing) {
    return measure_sheet({{{box(10, 10)}}, {{{100, 50}}}, spacing, 5},
                         {0, 1, {{0, {1, 0}, {5, 5}}, {0, {1, 0}, second}}})
        .overlap_area;
  };
  CHECK(overlap({15, 5}, 0) == Near{0});
  CHECK(overlap({14, 5}, 0) == Near{10});
  CHECK(overlap({30, 3}, 0) == Near{20});
  CHECK(overlap({16, 5}, 2) > 10);
}

TEST_CASE("shapes that tile a strip are nested without waste") {
  const Ring triangle{{0, 0}, {30, 0}, {0, 20}};
  CHECK(length_of({{{.outline = triangle, .turns = kHalfTurns, .count = 8}}, {{{1000, 40}}}}) == Near{60});
  const Ring angle{{0, 0}, {20, 0}, {20, 10}, {10, 10}, {10, 20}, {0, 20}};
  CHECK(length_of({{{.outline = angle, .turns = kQuarterTurns, .count = 4}}, {{{1000, 30}}}}) == Near{40});
  // The tongue fits the fork exactly.
  const Ring fork{{0, 0}, {30, 0}, {30, 10}, {10, 10}, {10, 20}, {30, 20}, {30, 30}, {0, 30}};
  const Ring tongue{{20, 0}, {30, 0}, {30, 30}, {20, 30}, {20, 20}, {0, 20}, {0, 10}, {20, 10}};
  CHECK(length_of({{{fork}, {tongue}}, {{{1000, 30}}}}) == Near{40});
}

TEST_CASE("spacing, margins and strokes are kept free, and no more") {
  Problem problem{{{.outline = box(30, 20), .count = 3}}, {{{1000, 34}}}, 4, 7};
  CHECK(length_of(problem) == Near{7 + 3 * 30 + 2 * 4});
  problem.parts[0].strokes = {{{{0, 5}, {0, 15}}, 2}};
  CHECK(length_of(problem) == Near{7 + 3 * 32 + 2 * 4, 0.01});
  problem.plates[0].size.y = 33.99;
  CHECK(!nest(problem, Effort::normal));
}

TEST_CASE("parts lie in a hole, unless a stroke is in their way") {
  Problem problem{{{box(100, 100), {box(80, 80, {10, 10})}}, {.outline = box(30, 30), .count = 4}}, {{{1000, 100}}}, 5};
  CHECK(length_of(problem) == Near{100});
  problem.parts[0].strokes = {{{{10, 10}, {90, 90}}, 8}};
  // No square fits either half of the hole now, and three fit a column.
  CHECK(length_of(problem) == Near{100 + 2 * 35, 0.1});
}

TEST_CASE("a part that is drawn askew is laid straight, if it may be") {
  Ring bar = box(100, 10);
  for (Vec& corner : bar) corner = turned(corner, {0.8, 0.6});
  Problem problem{{{.outline = bar, .may_lie_straight = true, .count = 3}}, {{{1000, 100.01}}}};
  CHECK(length_of(problem) == Near{30, 0.01});
  problem.parts[0].may_lie_straight = false;
  CHECK(length_of(problem) >= 86);
}

TEST_CASE("remnants go first, then plates on hand, and then the size that is filled best") {
  const Problem problem{{{.outline = box(10, 10), .count = 1'000'000}},
                        {{{19, 19}},
                         {{50, 20}},
                         {{30, 10}, Plate::Source::on_hand, 2},
                         {{40, 10}, Plate::Source::remnant, 1},
                         {{9, 90}, Plate::Source::remnant, 1}}};
  std::string used;
  for (const Sheet& sheet : nested(problem))
    used += std::to_string(sheet.repeat) + " of " + std::to_string(sheet.plate) + "; ";
  CHECK(used == "1 of 3; 2 of 2; 99999 of 1; ");
}

TEST_CASE("a million triangles that tile a plate fill each one") {
  const Ring triangle{{0, 0}, {30, 0}, {0, 20}};
  const std::vector<Sheet> sheets =
      nested({{{.outline = triangle, .turns = kHalfTurns, .count = 1'000'000}}, {{{300, 200}}}});
  REQUIRE(sheets.size() == 1);
  CHECK(sheets[0].places.size() == 2 * 10 * 10);
}

TEST_CASE("random shapes never overlap, and the same problem gives the same nest") {
  for (std::uint64_t seed = 0; seed < 12; ++seed) {
    CAPTURE(seed);
    optimise::Random random(seed);
    Problem problem{{}, {{{random.between(200, 600), 200}}}, 3.0 * static_cast<double>(seed % 3), random.between(0, 8)};
    problem.parts.push_back({star(random, 75, 90), {star(random, 30, 55)}});
    while (problem.parts.size() < 6) {
      problem.parts.push_back({star(random, 5, random.between(10, 60)),
                               {},
                               {},
                               seed % 2 == 0 ? kHalfTurns : kQuarterTurns,
                               seed % 4 == 1,
                               1 + random.below(6)});
    }
    const Effort effort = seed % 4 == 0 ? Effort::normal : Effort::quick;
    const std::vector<Sheet> sheets = nested(problem, effort);
    if (seed < 2) CHECK(nest(problem, effort)->back().places.back().at == sheets.back().places.back().at);
  }
}

}  // namespace
}  // namespace steelpost::test
