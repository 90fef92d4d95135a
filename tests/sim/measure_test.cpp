#include "tests/support/tamper.hpp"

// The simulator must be able to fail: each test changes a valid job, or the machine, and says by how much the piece
// must then be wrong.
namespace steelpost::test {
namespace {

using fb::OperationKind;
using kernel::to_counts;

Simulated run_spoilt(Tamper& job, const fb::Instruction* changed) {
  if (changed != nullptr) job.retime(changed);
  Simulated run = simulate(job.sealed());
  CHECK(run.formed == 1);
  CHECK(run.out_of_tolerance == 1);
  return run;
}

TEST_CASE("a bender's job with one instruction changed") {
  Tamper job(Shop(zigzag_bar()).job());
  SUBCASE("planned again but not changed, it is still right") {
    job.retime(job.moves("pin", OperationKind::bend).at(0));
    CHECK(simulate(job.sealed()).deviation_mm < 0.05);
  }
  SUBCASE("a bend's sign") {
    fb::Instruction* push = job.moves("pin", OperationKind::bend).at(2);
    job.targets(push)[0] *= -1;
    CHECK(run_spoilt(job, push).deviation_mm > 300);
  }
  SUBCASE("a feed 3 mm longer moves one bend along the bar") {
    fb::Instruction* feed = job.moves("feed", OperationKind::feed).at(1);
    job.targets(feed)[0] += to_counts(3);
    CHECK(run_spoilt(job, feed).deviation_mm == Near{3 * std::sqrt(2), 0.02});
  }
  SUBCASE("the last feed 1 mm shorter") {
    fb::Instruction* feed = job.moves("feed", OperationKind::feed).back();
    job.targets(feed)[0] -= to_counts(1);
    CHECK(run_spoilt(job, feed).deviation_mm == Near{1, 0.02});
  }
}

TEST_CASE("a welder's job with one instruction changed") {
  Tamper job(Shop(small_mesh()).job());
  SUBCASE("a weld left out") {
    Tamper::set_value(job.sets("head1_current_a", OperationKind::weld).at(2), 0);
    CHECK(run_spoilt(job, nullptr).defects == "1 weld is missing; ");
  }
  SUBCASE("too little current") {
    Tamper::set_value(job.sets("head1_current_a", OperationKind::weld).at(2), 2000);
    CHECK(run_spoilt(job, nullptr).defects == "1 weld is missing; ");
  }
}

TEST_CASE("a plate's job with one instruction changed") {
  Tamper job(Shop(nc(plate(200, 120, 10), "BO\n  v 30 30 14\n  v 120 60 60\nSI\n  v 20 90 0 10 AC\n")).job());
  SUBCASE("a hole moved by 2 mm") {
    fb::Instruction* approach = job.moves("x", OperationKind::drill).at(0);
    job.targets(approach)[0] += to_counts(2);
    CHECK(run_spoilt(job, approach).deviation_mm == Near{2, 0.02});
  }
  SUBCASE("a drill that stops short") {
    fb::Instruction* plunge = job.moves("lift", OperationKind::drill).at(1);
    job.targets(plunge)[0] = to_counts(1);
    CHECK(run_spoilt(job, plunge).defects == "1 hole is missing; 1 sunk hole is extra; ");
  }
  SUBCASE("a stroke of a letter in powder") {
    Tamper::set_value(job.sets("marker", OperationKind::mark).at(0), 2);
    CHECK(run_spoilt(job, nullptr).defects == "1 mark is missing; 1 mark is extra; ");
  }
  SUBCASE("the kerf on the wrong side makes the burnt hole a kerf too large all round") {
    // The hole's are the first six anticlockwise arcs: its lead-in, and five of the circle.
    const std::vector<fb::Instruction*> arcs = job.find(fb::Opcode::arc_anticlockwise, OperationKind::burn);
    const std::span circle = job.targets(arcs.at(1));
    const std::array centre{circle[2], circle[3]};
    constexpr double kKerfMm = 1.91;
    std::vector<fb::Instruction*> path(arcs.begin(), arcs.begin() + 6);
    path.push_back(job.moves("x", OperationKind::burn).at(0));
    for (const fb::Instruction* move : path) {
      const std::span targets = job.targets(move);
      for (std::size_t index = 0; index < targets.size(); ++index) {
        const double spoke = static_cast<double>(targets[index] - centre[index % 2]) * (60 + kKerfMm) / (60 - kKerfMm);
        targets[index] = centre[index % 2] + std::llround(spoke);
      }
    }
    CHECK(run_spoilt(job, arcs[0]).deviation_mm == Near{kKerfMm, 0.03});
  }
}

TEST_CASE("a beam's job with one instruction changed") {
  Tamper job(Shop(nc({.mitres_deg = {0, 10, 0, 0}}, "BO\n  o 300 25 14\n")).job());
  SUBCASE("a mitre's sign") {
    fb::Instruction* swing = job.moves("saw_swing", OperationKind::saw).at(0);
    job.targets(swing)[0] *= -1;
    CHECK(run_spoilt(job, swing).deviation_mm > 60);
  }
  SUBCASE("a hole moved across the flange") {
    fb::Instruction* approach = job.moves("o_cross", OperationKind::drill).at(0);
    job.targets(approach)[0] += to_counts(1.5);
    CHECK(run_spoilt(job, approach).deviation_mm == Near{1.5, 0.02});
  }
}

TEST_CASE("faults of the machine show in the piece") {
  using sim::FaultKind;
  SUBCASE("3 degrees of springback swing a leg of 500 by 26 mm") {
    const Simulated run = simulate(Shop(pxml(bar(10, {{0, 300}, {90, 500}}))).job(), {{FaultKind::springback, 3, 0}});
    CHECK(run.deviation_mm == Near{475 * 3 * std::numbers::pi / 180, 1.5});
    CHECK(run.out_of_tolerance == 1);
  }
  SUBCASE("2 % of slip") {
    const std::vector<sim::InjectedFault> slip{{FaultKind::slip, 2, 0}};
    CHECK(simulate(Shop(pxml(bar(10, {{0, 1000}}))).job(), slip).deviation_mm == Near{20, 0.01});
    CHECK(simulate(Shop(nc({})).job(), slip).deviation_mm == Near{0.02 * 1002.5, 0.01});
    for (const std::string& text : {small_mesh(), nc(plate(200, 100, 8))})
      CHECK(simulate(Shop(text).job(), slip).out_of_tolerance == 1);
  }
  SUBCASE("a dead electrode loses its head's weld in each of three rows") {
    const Shop shop(small_mesh(), "[[machine]]\nkind = 'mesh-welder'\nheads = 3\nhead_gap_mm = 200");
    CHECK(simulate(shop.job(), {{FaultKind::dead_electrode, 0, 0}}).defects == "3 welds are missing; ");
  }
  SUBCASE("a fault that begins after the first piece spoils only the second") {
    const Shop shop(pxml(bar(14, {{0, 1000}}, "", 2)));
    const std::uint64_t first_done = simulate(Shop(pxml(bar(14, {{0, 1000}}))).job()).planned_ticks;
    CHECK(simulate(shop.job(), {{FaultKind::slip, 2, first_done}}).out_of_tolerance == 1);
  }
}

}  // namespace
}  // namespace steelpost::test
