#include "sim/abridged.hpp"

#include "tests/support/folds.hpp"
#include "tests/support/girders.hpp"
#include "tests/support/tamper.hpp"

// The measure of an abridged simulation is the one that runs every tick.
namespace steelpost::test {
namespace {

constexpr std::uint64_t kNoLimit = ~std::uint64_t{0};

std::uint64_t count_of(const std::vector<sim::Stack>& stacks) {
  std::uint64_t count = 0;
  for (const sim::Stack& stack : stacks) count += stack.count;
  return count;
}

// Of a job with one item.
sim::ItemResult check_abridged(const JobBytes& bytes, const std::vector<sim::Stack>& blanks = {}) {
  const sim::LoadedJob job(bytes);
  sim::Simulation whole(job);
  sim::AbridgedSimulation abridged(job);
  whole.hand_in(0, blanks);
  abridged.hand_in(0, blanks);
  whole.run();
  REQUIRE(abridged.run(kNoLimit));
  CHECK(abridged.pieces_left_out() > 0);
  CHECK(abridged.status().ticks == whole.status().ticks);
  CHECK(abridged.status().pieces_done == whole.status().pieces_done);
  const sim::ItemResult& result = abridged.items().at(0);
  const sim::ItemResult& expected = whole.items().at(0);
  CHECK(result.formed == expected.formed);
  CHECK(result.out_of_tolerance == expected.out_of_tolerance);
  CHECK(result.worst.deviation_mm == Near{expected.worst.deviation_mm, 0.001});
  CHECK(result.worst.defects == expected.worst.defects);
  CHECK(count_of(result.passed_on) == count_of(expected.passed_on));
  return result;
}

std::string machine(const std::string& kind, const std::string& keys = "") {
  return "[[machine]]\nkind = '" + kind + "'\ntick_us = 4000\n" + keys;
}

TEST_CASE("an abridged simulation has the ticks, counts and deviations of a whole one") {
  struct Row {
    std::string order;
    std::string plant;
  };
  for (const Row& row : std::vector<Row>{
           {zigzag_bar(21), machine("stirrup-bender")},
           {pxml(bar(25, {{0, 1100}}, "", 200)), machine("bar-bender", "stock_lengths_mm = [2500]\n")},
           {small_mesh(7), machine("mesh-welder")},
           {pxml(girder(600, "", 16)), short_girder_welder()},
           {nc({.length_mm = 200, .count = 7}), machine("beam-line", "stock_lengths_mm = [600]\n")},
           {nc(plate(200, 200, 5, 7)), machine("plate-table", "sheets_mm = [[300, 300]]\n")},
       }) {
    CAPTURE(row.plant);
    CHECK(check_abridged(Shop(row.order, row.plant).job()).out_of_tolerance == 0);
  }
}

TEST_CASE("a fault in a repeated block is counted for every piece") {
  Tamper job(Shop(zigzag_bar(40)).job());
  fb::Instruction* push = job.moves("pin", fb::OperationKind::bend).at(2);
  job.targets(push)[0] += kernel::to_counts(2);
  job.retime(push);
  CHECK(check_abridged(job.sealed()).out_of_tolerance == 40);
}

TEST_CASE("a few bad blanks among many good ones are not left out") {
  const std::string order = replaced(folded(200, fold_at(100, 90)), "S355\n  1\n", "S355\n  30\n");
  const Shop shop(order, replaced(quick_press_brake(), "4000\n", "4000\nsheets_mm = [[300, 300]]\n"));
  REQUIRE(shop.jobs.size() == 2);
  const sim::Measurement good = check_abridged(shop.jobs[0]).passed_on.at(0).piece;
  sim::Measurement longer = good;
  for (kernel::Point& point : longer.traces.at(0).points) point.x += (point.x - 100) * 0.05;
  CHECK(check_abridged(shop.jobs[1], {{12, good}, {7, longer}, {11, good}}).out_of_tolerance == 7);
}

TEST_CASE("an abridged simulation gives up at its limit, which is known before it starts") {
  const Shop shop(zigzag_bar(1'000'000));
  const sim::LoadedJob job(shop.job());
  const std::uint64_t fewest = sim::fewest_abridged_ticks(job);
  CHECK(!sim::AbridgedSimulation(job).run(fewest - 1));
  CHECK(sim::AbridgedSimulation(job).run(2 * fewest));
}

}  // namespace
}  // namespace steelpost::test
