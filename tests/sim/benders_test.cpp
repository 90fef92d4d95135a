#include "tests/support/bent.hpp"
#include "tests/support/tamper.hpp"

// The simulated benders must be able to fail.
namespace steelpost::test {
namespace {

using fb::OperationKind;
using kernel::to_counts;
using sim::FaultKind;
using std::numbers::pi;

const std::string kCoil = "stirrup-bender";
const std::string kLine = "bar-bender";

// Changes the last target of a move, which is its highest axis's.
template <typename Change>
Simulated with_move_changed(const JobBytes& bytes, const std::string& axis, OperationKind kind, Change change) {
  Tamper job(bytes);
  fb::Instruction* move = job.moves(axis, kind).at(0);
  change(job.targets(move).back());
  job.retime(move);
  return simulate(job.sealed());
}

TEST_CASE("a twist with the wrong sign makes the mirror image") {
  const drivers::Bar bar = bar_of(10, {{0, 300}, {90, 400}, {90, 300, 0, 60}});
  const Simulated run =
      with_move_changed(Bent(kCoil, bar).job, "twist", OperationKind::rotate, [](auto& target) { target *= -1; });
  CHECK(run.deviation_mm == Near{2 * 300 * std::sin(pi / 3), 0.05});
  CHECK(run.out_of_tolerance == 1);
}

TEST_CASE("a twist the long way round makes the right shape, through the table") {
  const Bent bent(kCoil, bar_of(10, {{0, 300}, {90, 80}, {90, 300, 0, 60}}));
  const Simulated run = with_move_changed(bent.job, "twist", OperationKind::rotate,
                                          [](auto& target) { target += to_counts(target > 0 ? -360 : 360); });
  CHECK(run.deviation_mm < 0.05);
  CHECK(run.defects == "the bar hit the table; ");
  CHECK(run.out_of_tolerance == 1);
}

TEST_CASE("a spiral with the wrong hand, and an arc whose roller stands wrong") {
  const Simulated mirrored = with_move_changed(Bent(kCoil, coil_of(8, 200, 720, 100)).job, "twist", OperationKind::roll,
                                               [](auto& target) { target *= -1; });
  CHECK(mirrored.deviation_mm == Near{2 * 200 * 400 * pi / std::hypot(400 * pi, 100), 0.1});
  for (const auto& [kind, roller] : {std::pair{kCoil, "roller"}, {kLine, "head2_roller"}}) {
    const Simulated run = with_move_changed(Bent(kind, coil_of(12, 1000, 90, 0)).job, roller, OperationKind::roll,
                                            [](auto& target) { target += to_counts(0.05); });
    CHECK(run.out_of_tolerance == 1);
  }
}

TEST_CASE("a job that was planned for a roomier machine collides where the search refuses it") {
  struct Row {
    std::string kind;
    drivers::Bar bar;
    Keys tight;
    std::string finding;
    std::string defect;
  };
  const drivers::Bar hairpin = bar_of(8, {{0, 600}, {180, 600}});
  const drivers::Bar zed = bar_of(20, {{0, 2000}, {90, 2000}, {-90, 2000}});
  const std::vector<Row> rows{
      {kCoil, bar_of(6, {{0, 1500}, {90, 1200}, {-90, 1500}}), {{"work_height_mm", 700}}, "the floor", "the floor"},
      {kCoil,
       hairpin,
       {{"housing_width_mm", 100}, {"housing_height_mm", 100}},
       "the cutter housing",
       "the cutter housing"},
      {kCoil,
       bar_of(8, {{0, 900}, {180, 900}}),
       {{"lift_mm", 0}, {"housing_width_mm", 10}},
       "the incoming wire",
       "the incoming wire"},
      {kCoil,
       bar_of(8, {{0, 100}, {135, 100}, {90, 100}, {90, 100}, {90, 100}, {135, 100}}),
       {{"tool_height_mm", 100}},
       "the ",
       "the mandrel"},
      {kCoil, coil_of(10, 200, 400, 0), {{"lift_mm", 0}}, "runs into itself", "runs into itself"},
      {kLine, zed, {{"guard_mm", 1900}}, "the guard", "the guard"},
      {kLine,
       bar_of(20, {{0, 1300}, {120, 1200}, {120, 1300}}),
       {{"lift_mm", 0}},
       "runs into itself",
       "two ends hit each other"},
  };
  for (const Row& row : rows) {
    CAPTURE(row.defect);
    const Bent roomy(row.kind, row.bar);
    CHECK(roomy.fault() == "");
    const Simulated run = simulate(with_figures(roomy.job, row.tight));
    CHECK_MESSAGE(has(run.defects, row.defect), run.defects);
    CHECK(run.out_of_tolerance == 1);
    const Bent tight(row.kind, row.bar, row.tight);
    CHECK(tight.codes() == "Collision");
    CHECK_MESSAGE(has(tight.message(), row.finding), tight.message());
  }
}

TEST_CASE("a long leg that is swung at full speed bends itself") {
  const Bent bent(kCoil, bar_of(10, {{0, 2000}, {90, 2000}}));
  const Simulated run = with_move_changed(bent.job, "pin", OperationKind::bend, [](auto&) {});
  CHECK(run.defects == "a long leg was swung so fast that it bent itself; ");
}

TEST_CASE("a piece that is counted and was never made is missed") {
  const Bent bent(kLine, bar_of(20, {{0, 5000}}), {}, 2);
  Tamper job(bent.job);
  // The second cut comes right after the first, and so cuts off nothing.
  fb::Instruction* feed = job.moves("feed", OperationKind::cut).at(1);
  job.targets(feed)[0] = 1;
  job.retime(feed);
  const Simulated run = simulate(job.sealed());
  CHECK(run.out_of_tolerance == 1);
  CHECK(run.deviation_mm == Near{5000, 0.01});
}

TEST_CASE("springback and slip show on both benders") {
  for (const std::string& kind : {kCoil, kLine}) {
    CAPTURE(kind);
    const Bent hook(kind, bar_of(12, {{0, 500}, {90, 500}}), {}, 3);
    const Simulated sprung = simulate(hook.job, {{FaultKind::springback, 3, 0}});
    CHECK(sprung.deviation_mm == Near{470 * 3 * pi / 180, 1.7});
    CHECK(sprung.out_of_tolerance == 3);
    CHECK(simulate(hook.job, {{FaultKind::slip, 1, 0}}).out_of_tolerance == 3);
    CHECK(simulate(Bent(kind, bar_of(12, {{0, 1000}})).job, {{FaultKind::slip, 2, 0}}).deviation_mm == Near{20, 0.01});
    // The end of a quarter circle that turns 3 degrees less moves by R x 3 degrees x sqrt((1 - 2/pi)^2 + (2/pi)^2).
    CHECK(simulate(Bent(kind, coil_of(12, 1000, 90, 0)).job, {{FaultKind::springback, 3, 0}}).deviation_mm ==
          Near{38.4, 1});
  }
}

}  // namespace
}  // namespace steelpost::test
