#include <algorithm>
#include <array>
#include <vector>

#include "kernel/bar/frame.hpp"
#include "kernel/bar/springback.hpp"
#include "kernel/part/end_cut.hpp"
#include "kernel/part/hole.hpp"
#include "kernel/part/kerf.hpp"
#include "tests/support/check.hpp"

namespace steelpost::test {
namespace {

using namespace kernel;
using std::numbers::pi;

std::vector<Edge> ring(const std::vector<Point>& corners) {
  std::vector<Edge> edges;
  for (std::size_t index = 0; index < corners.size(); ++index)
    edges.push_back({corners[index], corners[(index + 1) % corners.size()], {}});
  return edges;
}

TEST_CASE("the kernel's trigonometry agrees with the system's, and is exact at right angles") {
  for_all("sine, cosine, arc tangent and cube root", [] {
    const double deg = pick_real(-720, 720);
    const Point point{pick_real(-5, 5), pick_real(-5, 5)};
    const double size = pick_scale(1e-12, 1e30);
    const double error = std::max({std::abs(sine_cosine({deg}).sine - std::sin(deg * pi / 180)),
                                   std::abs(sine_cosine({deg}).cosine - std::cos(deg * pi / 180)),
                                   std::abs(arc_tangent(point.y, point.x).radians() - std::atan2(point.y, point.x)),
                                   std::abs(cube_root(size) / std::cbrt(size) - 1)});
    return error < 4e-15 ? "" : "too far off";
  });
  CHECK(turned({3, 0}, {-270}) == Point{0, 3});
  CHECK(arc_tangent(-1, -1).deg == -135);
}

TEST_CASE("a bend changes a bar's length by R (a - 2 tan(min(a, 90) / 2))") {
  struct Row {
    std::string name;
    std::vector<BarSegment> segments;
    double cut_mm;
    std::size_t legs;
  };
  const std::vector<Row> rows{
      {"straight, with a direction", {{{}, {180}, {50}, {700}}}, 700, 1},
      {"90 degrees", {{{}, {}, {}, {400}}, {{}, {90}, {30}, {600}}}, 1000 + 30 * (pi / 2 - 2), 2},
      {"45 degrees right",
       {{{}, {}, {}, {400}}, {{}, {-45}, {30}, {600}}},
       1000 + 30 * (pi / 4 - 2 * (std::sqrt(2) - 1)),
       2},
      {"135 degrees", {{{}, {}, {}, {400}}, {{}, {135}, {30}, {600}}}, 1000 + 30 * (0.75 * pi - 2), 2},
      {"two quarters are one hairpin",
       {{{}, {}, {}, {400}}, {{}, {90}, {30}, {60}}, {{}, {90}, {30}, {400}}},
       740 + 30 * pi,
       2},
      {"a segment without a bend",
       {{{}, {}, {}, {100}}, {{}, {}, {}, {10}}, {{}, {90}, {30}, {600}}},
       710 + 30 * (pi / 2 - 2),
       2},
      {"PXML 3.10.16.11, example 1", {{}, {{}, {240}, {1000}, {}}}, 4188.79, 2},
  };
  for (const Row& row : rows) {
    CAPTURE(row.name);
    std::array<BarLeg, 3> storage{};
    const BarExpansion expansion = expand_bar(row.segments, storage);
    CHECK(expansion.cut_length.mm == Near{row.cut_mm, 0.005});
    CHECK(expansion.legs.size() == row.legs);
  }
}

TEST_CASE("half a twist changes the hand, any other twist leaves the plane, and too little storage is an error") {
  std::vector<BarSegment> segments{{{}, {}, {}, {200}}, {{37}, {90}, {20}, {200}}, {{180}, {90}, {20}, {200}}};
  std::array<BarLeg, 3> storage{};
  const BarExpansion zigzag = expand_bar(segments, storage);
  REQUIRE(zigzag.legs.size() == 3);
  CHECK(zigzag.legs[0].bend.deg == 90);
  CHECK(zigzag.legs[1].bend.deg == -90);
  CHECK(expand_bar(segments, std::span(storage).first(2)).refusal == BarRefusal::storage_full);
  segments[2].twist = {90};
  CHECK(expand_bar(segments, storage).legs[1].twist == segments[2].twist);
}

TEST_CASE("springback at 500 MPa is as worked out for mandrels of 4, 7 and 20 diameters") {
  CHECK(kept_share({10}, {25}, 0.0025) == Near{0.9788, 5e-5});
  CHECK(kept_share({10}, {40}, 0.0025) == Near{0.9661, 5e-5});
  CHECK(kept_share({10}, {105}, 0.0025) == Near{0.9110, 5e-5});
  CHECK(kept_share({10}, {2000}, 0.0025) == 0);
}

TEST_CASE("a positive pitch runs along the bar's negative y axis") {
  const std::array<BarSegment, 1> straight{};
  CHECK(frame_of({0}, straight).stagger.y == -1);
  CHECK(frame_of({90}, straight).stagger.x == 1);
  const BarFrame upright = frame_of({0}, std::array{BarSegment{{}, {90}, {}, {}}});
  CHECK(upright.along.z == 1);
  CHECK(frame_of({0}, std::array{BarSegment{{90}, {90}, {}, {}}}).along.y == -1);
}

TEST_CASE("a slot is the hull of its circles, and starts at the first one's centre") {
  HoleEdges storage;
  const auto slot = outline_of({{100, 50}, {20}, {30, 0}, {90}}, storage);
  CHECK(area_mm2(slot) == Near{pi * 100 + 30 * 20});
  CHECK(length_mm(slot) == Near{pi * 20 + 60});
  CHECK(bounds_of(slot).low.y == Near{40});
  CHECK(bounds_of(slot).high.y == Near{90});
  CHECK(encloses(slot, {107, 86}));
  CHECK(!encloses(slot, {108, 87}));
}

TEST_CASE("the kerf's path lies half a kerf to the left") {
  std::array<TorchEdge, 24> storage{};
  const auto edges_of = [](const KerfOffset& offset) {
    std::vector<Edge> edges;
    for (const TorchEdge& each : offset.path) edges.push_back(each.edge);
    return edges;
  };
  const auto clockwise = ring({{0, 0}, {0, 50}, {100, 50}, {100, 0}});
  CHECK(-area_mm2(edges_of(offset_by_kerf(clockwise, {2}, {0.5}, storage))) == Near{5000 + 300 + pi});

  const auto opening = ring({{0, 0}, {100, 0}, {100, 50}, {0, 50}});
  CHECK(area_mm2(edges_of(offset_by_kerf(opening, {2}, {0.5}, storage))) == Near{98 * 48});
  // A kerf of 4 leaves 2 (sqrt 2 - 1) = 0.83 in a square corner, so the path dips in until 0.5 is left.
  CHECK(distance_mm(edges_of(offset_by_kerf(opening, {4}, {0.5}, storage)), {0, 0}) == Near{2.5});
  CHECK(offset_by_kerf(opening, {8}, {0.5}, storage).refusal == KerfRefusal::corner_too_sharp);
  CHECK(offset_by_kerf(ring({{0, 0}, {100, 0}, {100, 1}, {0, 1}}), {2}, {0.5}, storage).refusal ==
        KerfRefusal::too_narrow);
  CHECK(offset_by_kerf(opening, {2}, {0.5}, std::span(storage).first(4)).refusal == KerfRefusal::storage_full);
}

TEST_CASE("a positive mitre has its long point at q = W at the start, and at q = 0 at the end") {
  const Section beam{SectionKind::i_beam, {200}, {100}, {10}, {6}};
  const EndCut start = cut_through_tip(beam, End::start, {{45}, {}}, {0});
  CHECK(start.x_mm(beam, Face::v, 0) == Near{200});
  CHECK(start.x_mm(beam, Face::v, 200) == Near{0});
  CHECK(start.x_mm(beam, Face::u, 30) == Near{190});
  const EndCut finish = cut_through_tip(beam, End::finish, {{}, {45}}, {1000});
  CHECK(finish.x_mm(beam, Face::u, 0) == Near{1000});
  CHECK(finish.x_mm(beam, Face::o, 100) == Near{900});
  CHECK(finish.x_mm(beam, Face::v, 0) == Near{953});
}

}  // namespace
}  // namespace steelpost::test
