#include <set>

#include "kernel/job/job_generated.h"
#include "tests/support/bent.hpp"

namespace steelpost::test {
namespace {

using std::numbers::pi;

const std::string kCoil = "stirrup-bender";
const std::string kLine = "bar-bender";

drivers::Bar stirrup(double diameter_mm, double width_mm, double height_mm, double hook_mm) {
  return bar_of(diameter_mm,
                {{0, hook_mm}, {135, width_mm}, {90, height_mm}, {90, width_mm}, {90, height_mm}, {135, hook_mm}});
}

sim::Trace formed(const Bent& bent) {
  REQUIRE(bent.fault() == "");
  const sim::LoadedJob job(bent.job);
  sim::Simulation simulation(job);
  simulation.run();
  return simulation.items().at(0).worst.traces.at(0);
}

std::uint64_t ticks_of(const Bent& bent) { return sim::LoadedJob(bent.job).job().planned_ticks(); }

TEST_CASE("a bar in space has PXML's hand: a twist of 90 degrees sends the next positive bend towards -y") {
  for (const double twist_deg : {90.0, -90.0}) {
    const Bent bent(kCoil, bar_of(10, {{0, 300}, {90, 200}, {90, 400, 0, twist_deg}}));
    CHECK(bent.operations() ==
          drivers::sentence({"feed 275, bend 90, feed 150, rotate ", twist_deg, ", bend 90, feed 375, cut"}));
    const sim::Trace trace = formed(bent);
    CHECK(distance(trace.points.back(), {300, 200}) < 0.05);
    CHECK(trace.depths_mm.back() == Near{twist_deg > 0 ? -400.0 : 400.0, 0.05});
  }
}

TEST_CASE("a spiral rises by its pitch in each turn, with either hand, whichever way it bends") {
  for (const double pitch_mm : {100.0, -100.0}) {
    for (const double angle_deg : {1080.0, -1080.0}) {
      const Bent bent(kCoil, coil_of(8, 200, angle_deg, pitch_mm));
      const double turn_mm = std::hypot(400 * pi, 100);
      CHECK(bent.recipe->length.mm == Near{3 * turn_mm});
      CHECK(bent.recipe->operations.at(0).figures == std::array<double, 4>{angle_deg, 200, pitch_mm});
      // A right-handed screw goes where its turn points. A positive bend turns about -y, and the axis leans to x.
      const sim::Trace trace = formed(bent);
      CHECK(distance(trace.points.back(), {300 * 100 / turn_mm, 0}) < 0.05);
      CHECK(trace.depths_mm.back() == Near{-3 * pitch_mm * std::copysign(400 * pi, angle_deg) / turn_mm, 0.05});
    }
  }
}

TEST_CASE("a spiral with two pitches keeps its axis") {
  drivers::Bar bar = coil_of(8, 150, 3 * 360, 50);
  bar.segments.push_back(bar.segments[1]);
  bar.segments[2].pitch = {150};
  const Bent bent(kCoil, bar);
  CHECK(bent.operations() == "roll 990, roll 180, roll 990, cut");
  // Unblended, the axis would tilt by 6 degrees, and the end lie 47 mm off.
  const sim::Trace trace = formed(bent);
  const double lean = std::atan2(50, 300 * pi);
  for (std::size_t index = 0; index < trace.points.size(); ++index) {
    const double across_mm = trace.points[index].x * std::cos(lean) + trace.depths_mm[index] * std::sin(lean);
    CHECK(std::hypot(across_mm, trace.points[index].y - 150) == Near{150, 3});
  }
}

TEST_CASE("PXML's arcs are rolled on both benders: alone, and between hooks with no straight") {
  for (const auto& [kind, diameter_mm] : {std::pair{kCoil, 10.0}, {kLine, 10.0}, {kLine, 25.0}}) {
    CAPTURE(kind);
    const Bent arc(kind, bar_of(diameter_mm, {{0, 0}, {240, 0, 1000}}));
    CHECK(arc.operations() == "roll 240, cut");
    CHECK(arc.recipe->length.mm == Near{4188.79, 0.005});
    CHECK(arc.fault() == "");
    CHECK(Bent(kind, bar_of(diameter_mm, {{0, 500}, {120, 0}, {-240, 0, 1000}, {120, 500}})).fault() == "");
    CHECK(Bent(kind, bar_of(diameter_mm, {{0, 404}, {104, 0, 200}, {-208, 0, 1000}, {104, 404, 200}})).fault() == "");
    // So flat that the steel barely yields.
    CHECK(Bent(kind, coil_of(diameter_mm, 40'000, 15, 0)).fault(0.2) == "");
  }
  CHECK(Bent(kCoil, coil_of(10, 60, 400, 20)).fault() == "");
  CHECK(Bent(kCoil, coil_of(10, 59, 400, 20)).codes() == "MinRollRadius");
  CHECK(Bent(kCoil, coil_of(10, 59, 90, 0, 200)).operations() == "feed 200, bend 90, feed 200, cut");
}

TEST_CASE("a bar that stretches in its bends is cut shorter, and comes out as drawn") {
  drivers::Bar bar = bar_of(12, {{0, 300}, {90, 900}, {90, 300}});
  bar.segments[1].stretch_per_radian = {2};
  for (const std::string& kind : {kCoil, kLine}) {
    const Bent bent(kind, bar);
    CHECK(bent.recipe->length.mm == Near{1500 - 4 * 30 + 30 * pi - pi});
    CHECK(bent.operations() == "feed 268.43, bend 90, feed 838.43, bend 90, feed 270, cut");
    CHECK(bent.fault() == "");
  }
  bar.segments[1].stretch_per_radian = {6.1};
  CHECK(Bent(kCoil, bar).codes() == "BadStretch");
}

TEST_CASE("two strands make two pieces in the time of one, and an odd count stays exact") {
  const auto ticks = [](double diameter_mm, std::uint32_t count) {
    const Bent bent(kCoil, stirrup(diameter_mm, 300, 200, 120), {}, count);
    CHECK(bent.fault() == "");
    return ticks_of(bent);
  };
  const std::uint64_t cycle = ticks(12, 4) - ticks(12, 2);
  CHECK(cycle == Near{static_cast<double>(ticks(12, 5) - ticks(12, 3)), 0});
  CHECK(ticks(12, 3) - ticks(12, 2) == Near{static_cast<double>(cycle) + 300, 2});  // a strand is let go
  CHECK(ticks(14, 4) - ticks(14, 2) > 1.9 * static_cast<double>(cycle));
  CHECK(Bent(kCoil, bar_of(8, {{0, 300}, {90, 200}, {90, 400, 0, 90}})).recipe->pieces_at_once == 1);
  CHECK(Bent(kCoil, stirrup(8, 300, 200, 120), {{"max_twin_diameter_mm", 0}}).recipe->pieces_at_once == 1);
}

TEST_CASE("the search turns a bar round for a leg that is too short for the pin, and the operations say so") {
  // 22 mm of straight are enough for the cutter's 20, and not for the pin's 24.7.
  const Bent bent(kCoil, bar_of(10, {{0, 47}, {90, 300}, {45, 300}}));
  CHECK(bent.operations(true) == "bend 45, bend 90, cut");
  CHECK(bent.operations() == "feed 22, bend 90, feed 264.64, bend 45, feed 289.64, cut");
  CHECK(bent.fault() == "");
}

TEST_CASE("the search bends away from the floor, and names the bend where nothing can") {
  const Keys upright{{"table_tilt_deg", 90}, {"work_height_mm", 1000}};
  // A leg of 1,500 may only swing upwards, whatever the order's sign.
  const Bent hook(kCoil, bar_of(6, {{0, 1500}, {-90, 1500}}), upright);
  CHECK(hook.fault() == "");
  CHECK(use_of(hook.job, "mandrel_side").least == 0);
  // A Z swings one end down by its middle leg.
  const auto zed = [&](double middle_mm) {
    return Bent(kCoil, bar_of(6, {{0, 1500}, {90, middle_mm}, {-90, 1500}}), upright);
  };
  CHECK(zed(880).fault() == "");
  const Bent refused = zed(1010);
  CHECK(refused.codes() == "Collision");
  CHECK(has(refused.message(), "hits the floor at the bend before segment 3 on stirrup-bender"));
  CHECK(refused.remarks.list().back().segment == 2);
}

TEST_CASE("the search twists so that the formed part stays in front of the table") {
  const Keys wall{{"table_ahead_mm", 5000}, {"table_width_mm", 5000}};
  for (const double twist_deg : {30.0, -30.0, 150.0, -150.0}) {
    const Bent bent(kCoil, bar_of(10, {{0, 400}, {90, 400}, {90, 400, 0, twist_deg}}), wall);
    CHECK(bent.fault() == "");
    // With the first bend either way up, the fastest way turns by 30 degrees only.
    const AxisUse twist = use_of(bent.job, "twist");
    CHECK(twist.most - twist.least == Near{30});
  }
  // This one winds round its last leg but one, so some of it is behind any plane through that leg.
  const drivers::Bar winding =
      bar_of(10, {{0, 600}, {150, 200}, {90, 200, 0, 90}, {90, 200, 0, 90}, {150, 600, 0, 90}});
  CHECK(has(Bent(kCoil, winding, wall).message(), "hits the table"));
}

TEST_CASE("a closed stirrup's ends pass each other, unless nothing may be lifted, or the loop is too tight") {
  for (const double diameter_mm : {5.0, 8.0, 12.0, 16.0}) {
    const double side_mm = std::max(80.0, 10 * diameter_mm);
    CHECK(Bent(kCoil, stirrup(diameter_mm, side_mm, side_mm, 8 * diameter_mm), {}, 3).fault() == "");
  }
  CHECK(has(Bent(kCoil, stirrup(8, 300, 200, 80), {{"lift_mm", 0}}).message(), "runs into itself"));
  // Round this loop lie 2 x 118 of arc, 30 between, and 2 x 46 to the crossing: 24 diameters.
  CHECK(has(Bent(kCoil, bar_of(10, {{0, 400}, {135, 80}, {135, 400}})).message(),
            "runs into itself at the bend before segment 3"));
  CHECK(Bent(kCoil, bar_of(10, {{0, 400}, {135, 150}, {135, 400}})).fault() == "");
  CHECK(has(Bent(kCoil, coil_of(10, 200, 3 * 360, 9)).message(), "runs into itself"));
  CHECK(Bent(kCoil, coil_of(10, 200, 3 * 360, 10)).fault() == "");
}

TEST_CASE("a long leg is swung more slowly") {
  for (const double leg_mm : {1000.0, 5000.0}) {
    const Bent bent(kCoil, bar_of(10, {{0, leg_mm}, {90, leg_mm}}));
    CHECK(bent.fault() == "");
    const double tip_mm_s = use_of(bent.job, "pin").speed * pi / 180 * leg_mm;
    CHECK(tip_mm_s <= 6000);
    CHECK(tip_mm_s > 4500);
  }
}

TEST_CASE("the bar bender shears first, and works from the ends inward with both heads at once") {
  const drivers::Bar bar = bar_of(20, {{0, 400}, {30, 500}, {-40, 3000}, {50, 500}, {-60, 400}});
  const Bent bent(kLine, bar);
  CHECK(bent.operations(true) == "cut, bend 30, bend -60, bend -40, bend 50");
  CHECK(bent.fault() == "");
  // Heads that cannot come so near each other leave it all to one.
  const Bent one_head(kLine, bar, {{"head_gap_mm", 3000}});
  CHECK(one_head.fault() == "");
  CHECK(std::set<std::string>{"cut, bend 30, bend -40, bend 50, bend -60", "cut, bend -60, bend 50, bend -40, bend 30"}
            .contains(one_head.operations(true)));
  CHECK(ticks_of(one_head) > ticks_of(bent) + 3000);
}

TEST_CASE("the bar bender refuses on the far side of each limit") {
  const auto codes = [](const drivers::Bar& bar, const Keys& keys = {}) {
    const Bent bent(kLine, bar, keys);
    return bent.recipe != nullptr ? bent.fault() : bent.codes();
  };
  CHECK(codes(bar_of(40, {{0, 18'000}})) == "");
  CHECK(codes(bar_of(40, {{0, 18'000.1}})) == "MaxBarLen");
  CHECK(codes(bar_of(40, {{0, 19'000}}), {{"max_length_mm", 20'000}}) == "MaxBarLen");
  CHECK(codes(bar_of(41, {{0, 1000}})) == "MaxDiameter");
  CHECK(codes(bar_of(7, {{0, 1000}})) == "MinDiameter");
  CHECK(codes(bar_of(40, {{0, 9000}, {90, 9000}})) == "");
  CHECK(codes(stirrup(20, 400, 300, 200)) == "");
  CHECK(codes(bar_of(20, {{0, 500}, {90, 80 + 50}})) == "");
  CHECK(codes(bar_of(20, {{0, 500}, {90, 80 + 49}})) == "MinSegLen");
  CHECK(codes(coil_of(20, 500, 720, 100)) == "NotPlane");
  const auto twisted = [](double deg) { return bar_of(20, {{0, 500}, {90, 900}, {90, 500, 0, deg}}); };
  CHECK(codes(twisted(0.1)) == "NotPlane");
  CHECK(Bent(kLine, twisted(0.02)).fault(0.25) == "");
  CHECK(Bent(kLine, twisted(179.98)).fault(0.25) == "");
  const drivers::Bar zed = bar_of(20, {{0, 2000}, {90, 2000}, {-90, 2000}});
  CHECK(codes(zed, {{"guard_mm", 2100}}) == "");
  CHECK(has(Bent(kLine, zed, {{"guard_mm", 1900}}).message(), "hits the guard on the operator's side"));
}

TEST_CASE("the bar bender's ends take turns where they could meet, and may not cross where nothing is lifted") {
  // The two legs cross as they close, 100 mm below their tips.
  const drivers::Bar roof = bar_of(20, {{0, 1300}, {120, 1200}, {120, 1300}});
  CHECK(Bent(kLine, roof, {}, 2).fault() == "");
  CHECK(Bent(kLine, roof, {{"lift_mm", 0}}).codes() == "Collision");
  CHECK(Bent(kLine, bar_of(20, {{0, 900}, {120, 1200}, {120, 900}}), {{"lift_mm", 0}}).fault() == "");
}

TEST_CASE("several bars go in one stroke, and the stock adds up for any count") {
  const drivers::Bar bar = bar_of(16, {{0, 500}, {90, 3000}, {90, 500}});
  for (const std::uint32_t count : {1U, 4U, 7U, 29U}) {
    const Bent bent(kLine, bar, {}, count);
    CHECK(bent.fault() == "");
    double steel_mm = 0;
    for (const drivers::StockUse& use : bent.stock)
      steel_mm += use.length.mm * static_cast<double>(use.count) - use.scrap.mm;
    CHECK(steel_mm == Near{count * bent.recipe->length.mm, 1e-6});
  }
  // Three pieces of 3,965.7 come from 12 m with the least scrap, and four bars lie side by side.
  const Bent twelve(kLine, bar, {}, 12);
  REQUIRE(twelve.stock.size() == 1);
  CHECK(twelve.stock[0].length.mm == 12'000);
  CHECK(twelve.stock[0].count == 4);
  CHECK(ticks_of(twelve) < 3 * ticks_of(Bent(kLine, bar)));
  CHECK(Bent(kLine, bar, {}, 1'200'000).job.size() == twelve.job.size());
}

TEST_CASE("the time by which work is shared is near the planned one") {
  const auto ratio = [](const std::string& kind, std::uint32_t count) {
    const Bent bent(kind, bar_of(12, {{0, 400}, {90, 900}, {135, 400}}), {}, count);
    return bent.recipe->seconds_for(count) / (static_cast<double>(ticks_of(bent)) / 1000);
  };
  CHECK(ratio(kCoil, 1000) == Near{1, 0.15});
  CHECK(ratio(kLine, 1000) == Near{1, 0.15});
  // These come from single stock bars, with a cut each.
  CHECK(ratio(kLine, 13) == Near{1, 0.25});
}

TEST_CASE("a job of the bar bender with many items, mandrels and blocks") {
  std::vector<Segment> wave{{0, 200}};
  for (int count = 0; count < 70; ++count) wave.push_back({count % 4 < 2 ? 4.0 : -4.0, 150});
  const Shop shop(pxml(bar(20, {{0, 5000}}, "", 9) + bar(20, {{0, 400}, {90, 900, 100}, {90, 400}}, "", 3) +
                       bar(20, wave) + bar(20, {{0, 400}, {90, 900, 150}, {-45, 900}, {45, 400, 100}}, "", 17)));
  shop.check_made(0.1);
}

TEST_CASE("a plant's measured springback is made up for, on both benders") {
  for (const std::string& kind : {kCoil, kLine}) {
    const std::string plant =
        "[[machine]]\nkind = '" + kind + "'\n[[machine.springback]]\ndirection = 'positive'\nextra_deg = 2\n";
    const std::string order = pxml(bar(12, {{0, 500}, {160, 500}, {-160, 500}}));
    const Shop shop(order, plant);
    shop.check_made();
    const std::string pin = kind == kCoil ? "pin" : "head2_pin";
    const Shop plain(order, "[[machine]]\nkind = '" + kind + "'");
    CHECK(use_of(shop.job(), pin).most - use_of(plain.job(), pin).most == Near{2, 1e-5});
  }
}

}  // namespace
}  // namespace steelpost::test
