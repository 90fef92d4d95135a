#include "tests/support/reading.hpp"

namespace steelpost::test {
namespace {

using postproc::ManualWork;
using postproc::Order;
using postproc::Polyline;

constexpr double kPi = std::numbers::pi;
const std::string kPolygonal = tag("ShapeMode", "polygonal");

double cut_length_mm(const Order& order) {
  const drivers::Bar& read = bar_of(order);
  std::vector<kernel::BarLeg> legs(read.segments.size());
  return kernel::expand_bar(read.segments, legs).cut_length.mm;
}
double cut_length_mm(const std::string& one_bar) { return cut_length_mm(read_text(pxml(one_bar))); }

Polyline line_of(const std::string& one_bar) { return centre_lines(read_text(pxml(one_bar)).items.at(0)).at(0); }

std::string outer(const std::string& one_bar) {
  return with_info(pxml(one_bar), tag("ConvertConventions", "SegmentsHaveOuterLen"));
}

// Makes the segment with that radius as its length a spiral.
std::string spiral(const std::string& one_bar, double radius_mm) {
  const std::size_t segment = one_bar.rfind("<Segment>", one_bar.find(tag("L", radius_mm)));
  return std::string(one_bar).insert(segment + 8, " Type=\"spiral\"");
}

std::string point(int type, double position_mm, const std::string& more = "") {
  return tag("WeldingPoint", tag("WeldingPointType", type) + tag("Position", position_mm) + more);
}

TEST_CASE("the three arcs of PXML 3.10.16.11 are made, at their lengths") {
  // The hooks of the second have no radius, and get a mandrel of 4 diameters.
  const std::vector<std::pair<std::vector<Segment>, double>> examples{
      {{{0, 0}, {240, 0, 1000}}, 4188.79},
      {{{0, 500}, {120, 0}, {-240, 0, 1000}, {120, 500}}, 2 * (500 - 25 + 25 * kPi * 2 / 3) + 1000 * kPi * 4 / 3},
      {{{0, 404}, {104, 0, 200}, {-208, 0, 1000}, {104, 404, 200}},
       2 * 204 + (2 * 200 * 104 + 1000 * 208) * kPi / 180}};
  for (const auto& [segments, length_mm] : examples) {
    const Shop shop(pxml(bar(10, segments)));
    CHECK(shop.codes() == "");
    CHECK(shop.recipe().length.mm == Near{length_mm, 0.005});
    shop.check_made();
  }
}

TEST_CASE("the larger of R and the mandrel's radius holds") {
  for (const std::string device : {"48", "48,0", "48 mm", "Ø48"}) {
    const Order order =
        read_text(pxml(bar(12, {{0, 300, 99}, {90, 300, 20}, {90, 300, 70}}, tag("BendingDevice", device))));
    CHECK(std::ranges::equal(bar_of(order).segments, std::array<kernel::Length, 3>{{{0}, {30}, {70}}}, {},
                             &kernel::BarSegment::radius));
  }
}

TEST_CASE("a bar in space has the hand that RotZ, RotX and BendY give it") {
  // Along x, up z; a quarter twist about z takes the frame's z from -x to -y.
  const std::vector<Segment> corner{{0, 100}, {90, 200}, {90, 300, 0, 90}};
  CHECK(line_of(bar(10, corner)).back() == At{{100, -300, 200}});
  CHECK(line_of(bar(10, {{0, 100}, {90, 200}, {90, 300, 0, -90}})).back() == At{{100, 300, 200}});
  CHECK(line_of(bar(10, corner, tag("RotZ", 90) + tag("X", 7))).back() == At{{307, 100, 200}});
  // PXML 3.10.16.12: (cos BendY, -sin RotX sin BendY, cos RotX sin BendY).
  CHECK(line_of(bar(10, {{30, 1000, 0, 60}})).back() == At{{500 * std::sqrt(3), -250 * std::sqrt(3), 250}});
}

TEST_CASE("every way of writing one bar in PXML 3.10.17 gives that bar") {
  for_all("the forms agree", []() -> std::string {
    std::vector<Segment> segments{{pick_real(-180, 180), pick_real(200, 900), 0, pick_real(-180, 180)}};
    for (int count = pick(1, 4); count > 0; --count)
      segments.push_back({pick_real(5, 180) * (pick(0, 1) * 2 - 1), pick_real(200, 900), 30, pick_real(-180, 180)});
    const double heading_deg = pick_real(-180, 180);
    const Polyline wanted = line_of(bar(10, segments, tag("RotZ", heading_deg)));

    const auto from = static_cast<std::size_t>(pick(0, static_cast<int>(segments.size()) - 1));
    segments[from].twist_deg += 180;
    for (Segment& segment : std::span(segments).subspan(from)) segment.bend_deg *= -1;
    segments[0].twist_deg = 180 - segments[0].twist_deg;
    segments[0].bend_deg += 180;
    // A segment with no bend, which takes over some of the twist and of the length.
    segments.insert(segments.begin() + 1, {0, 40, 500, 25});
    segments[0].length_mm -= 40;
    segments[2].twist_deg -= 25;
    const Polyline line = line_of(bar(10, segments, tag("RotZ", heading_deg + 180)));
    return std::ranges::equal(line, wanted, [](auto a, auto b) { return a == At{b, 1e-4}; }) ? "" : "another shape";
  });
}

TEST_CASE("outer lengths lose half a diameter at each right angle, and no more past it") {
  const std::string mandrel = tag("BendingDevice", 48);
  // The deductions of a 12 mm bar on a mandrel of 48.
  for (const auto& [angle_deg, deduction_mm] :
       {std::pair{30, 3.58}, {60, 10.15}, {90, 24.88}, {135, 1.31}, {180, -22.25}}) {
    CHECK(cut_length_mm(read_text(outer(bar(12, {{0, 400}, {-1.0 * angle_deg, 600}}, mandrel)))) ==
          Near{1000 - deduction_mm, 0.005});
  }
  CHECK(cut_length_mm(read_text(outer(bar(12, {{0, 400}, {0, 0}, {90, 600}}, mandrel)))) == Near{975.12, 0.005});
  CHECK(cut_length_mm(read_text(outer(bar(12, {{180, 400}})))) == 400);
  CHECK(cut_length_mm(read_text(outer(bar(10, {{0, 0}, {240, 0, 1000}})))) == Near{4188.79, 0.005});
  CHECK(Shop(outer(bar(12, {{0, 400}, {90, 10}, {-90, 400}}))).finding("SegmentGrown").item == 0);
  CHECK(codes_of(read_text(outer(bar(12, {{0, 400}, {135, 400}}, kPolygonal)))) == "BadValue");
}

TEST_CASE("the shape modes agree up to a right angle, and a polygon's edges run to its corners") {
  for (const std::string name : {"realistic", "schematic", "Polygonal", ""}) {
    CHECK(cut_length_mm(bar(10, {{0, 300}, {90, 200, 25}}, tag("ShapeMode", name))) == Near{450 + 25 * kPi / 2});
  }
  const std::vector<Segment> hook{{0, 300}, {120, 200, 25}};
  CHECK(cut_length_mm(bar(10, hook, tag("ShapeMode", "schematic"))) == Near{450 + 25 * kPi * 2 / 3});
  CHECK(cut_length_mm(bar(10, hook, kPolygonal)) == Near{500 - 50 * std::sqrt(3) + 25 * kPi * 2 / 3});
  CHECK(line_of(bar(10, hook, kPolygonal)).back() == At{{200, 0, 100 * std::sqrt(3)}});
  CHECK(codes_of(read_text(pxml(bar(10, hook, tag("ShapeMode", "rough"))))) == "BadValue");
  CHECK(codes_of(read_text(pxml(bar(10, {{0, 300}, {180, 200, 25}}, kPolygonal)))) == "BadValue");
  CHECK(codes_of(read_text(pxml(bar(10, {{0, 300}, {170, 200, 25}}, kPolygonal)))) == "SegmentGrown");

  const Shop assumed(pxml(bar(10, {{0, 300}, {120, 200}}, kPolygonal)));
  CHECK(has(assumed.finding("MandrelAssumed").message, "40 mm"));
  CHECK(assumed.recipe().length.mm == Near{500 - 50 * std::sqrt(3) + 25 * kPi * 2 / 3});
}

TEST_CASE("a polygon's split bend is one bend again") {
  // 25 (tan 60° + tan 30°) is 57.74.
  for (const double edge_mm : {57.735, 58.0, 20.0, 0.0}) {
    for (const Segment last : {Segment{60, 200, 25}, Segment{-60, 200, 25, 180}}) {
      const Order order = read_text(pxml(bar(10, {{0, 300}, {120, edge_mm, 25}, last, {90, 100, 25}}, kPolygonal)));
      CHECK(codes_of(order) == "");
      CHECK(bar_of(order).segments.at(1).bend.deg == 180);
      CHECK(cut_length_mm(order) == Near{550 - 100 / std::sqrt(3) + 25 * kPi * 3 / 2});
      CHECK(centre_lines(order.items[0])[0].back().z == Near{last.twist_deg == 0 ? -50.0 : 150.0});
    }
  }
  CHECK(bar_of(read_text(pxml(bar(10, {{0, 300}, {120, 70, 25}, {60, 200, 25}}, kPolygonal)))).segments.size() == 3);
}

TEST_CASE("a schematic bar keeps its main segment where it is drawn, and each bar has its own mode") {
  const std::vector<Segment> hook{{180, 100}, {180, 1000, 25}};
  const std::string schematic = tag("ShapeMode", "schematic") + tag("X", 100);
  const Order order = read_text(
      pxml(bar(10, hook, schematic) + bar(10, hook, tag("X", 100)) + bar(10, hook, schematic + point(-17, 50))));
  CHECK(centre_lines(order.items.at(0))[0].back() == At{{1000, 0, 0}});
  CHECK(centre_lines(order.items.at(1))[0].back() == At{{1000, 0, -50}});
  CHECK(centre_lines(order.items.at(2))[0].front() == At{{100, 0, 0}});
}

TEST_CASE("a spiral's L is its radius, and its RotX gives its rise") {
  CHECK(cut_length_mm(spiral(bar(10, {{240, 1000, 77}}), 1000)) == Near{4188.79, 0.005});
  const std::string between_legs =
      spiral(bar(10, {{0, 300}, {90, 500}, {0, 200, 999}}, tag("BendingDevice", 2000)), 500);
  CHECK(cut_length_mm(between_legs) == Near{500 + 250 * kPi});
  CHECK(line_of(between_legs).back() == At{{800, 0, 700}});

  // Three turns that rise by 200 sin 30° each.
  const std::string coil = spiral(bar(8, {{1080, 200, 0, 30}}), 200);
  CHECK(cut_length_mm(coil) == Near{3 * std::hypot(400 * kPi, 100)});
  Shop(pxml(coil)).check_made();
  CHECK(norm(line_of(coil).back()) == Near{300});
  for (const auto& [turn_deg, rise_deg] : {std::pair{720.0, 30.0}, {720, -30}, {-720, 30}, {-720, -30}}) {
    const Polyline line = line_of(spiral(bar(8, {{turn_deg, 200, 0, rise_deg}}), 200));
    const double torsion = dot(cross(line[1] - line[0], line[11] - line[10]), line[21] - line[20]);
    CHECK((torsion > 0) == (turn_deg * rise_deg > 0));
    CHECK((line.back().y < 0) == (rise_deg > 0));
  }
  CHECK(has(read_text(pxml(coil)).findings.at(0).message, "right-handed"));
  CHECK(codes_of(read_text(pxml(spiral(bar(8, {{0, 200}}), 200)))) == "BadValue");
  CHECK(codes_of(read_text(pxml(spiral(bar(8, {{90, 200}, {45, 300}}), 200)))) == "BendAtSpiral");
  CHECK(codes_of(read_text(pxml(spiral(bar(8, {{90, 200}, {0, 0}, {45, 300}}), 200)))) == "");
}

TEST_CASE("a bending step's stretch is taken off the cut length, at the bend that it names") {
  const std::vector<Segment> legs{{0, 300}, {90, 400, 25}, {180, 500, 25}};
  const auto step = [](double position_mm, int program, double stretch_mm) {
    return point(-23, position_mm, tag("WeldingPrgNo", program) + tag("WeldingOutput", stretch_mm));
  };
  const double plain_mm = 1100 + 25 * kPi * 3 / 2;
  const std::vector<std::pair<std::string, double>> rows{
      {step(500, 1, 0), 0},
      {step(500, 1, 1), kPi / 2},
      {step(500, -1, 1), kPi},
      {step(150, -1, 2), kPi},
      {step(700, 0, 1), kPi},
      {step(700, -1, 1), kPi},
      {step(150, -1, 1) + step(500, 1, 1) + step(900, 1, 1), kPi * 3 / 2}};
  for (const auto& [steps, stretch_mm] : rows)
    CHECK(cut_length_mm(bar(10, legs, steps)) == Near{plain_mm - stretch_mm});
  for (const std::string& steps :
       {step(150, 1, 1), step(900, -1, 1), step(5000, 1, 1), step(500, 1, 100), step(150, -1, 1) + step(500, 1, 2)}) {
    CHECK(codes_of(read_text(pxml(bar(10, legs, steps)))) == "BadValue");
  }
}

TEST_CASE("spacers, labels and colour points are manual work") {
  const std::string spacer = tag("Spacer", tag("Type", 6) + tag("Position", 140));
  const Order order =
      read_text(pxml(bar(10, {{0, 900}}, spacer + point(-2, 450) + point(-3, 900, tag("WeldingPrgNo", 4)))));
  CHECK(codes_of(order) == "");
  std::string work;
  for (const ManualWork& each : order.items.at(0).extras->manual_work) work += describe(each) + "; ";
  CHECK(work == "spacer 6 at 140 mm; label at 450 mm; colour 4 at 900 mm; ");
  CHECK(codes_of(read_text(pxml(bar(10, {{0, 100}}, spacer)))) == "OffBar");
  CHECK(codes_of(read_text(pxml(bar(10, {{0, 100}}, point(-77, 50))))) == "NotHonoured");
  const Order mesh = read_text(replaced(small_mesh(), "<Segment>", spacer + "<Segment>"));
  CHECK(describe(mesh.items.at(0).extras->manual_work.at(0)) == "spacer 6 on wire 0.0.0.0.0 at 140 mm");
}

}  // namespace
}  // namespace steelpost::test
