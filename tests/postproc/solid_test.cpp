#include "postproc/assembly/solid.hpp"

#include <numbers>

#include "postproc/assembly/contact.hpp"
#include "tests/support/reading.hpp"

namespace steelpost::test {
namespace {

using drivers::Part;
using postproc::Pose;
using postproc::Vector;
using std::numbers::pi;

Part part_of(const std::string& text) {
  const postproc::Order order = read_text(text);
  INFO(codes_of(order));
  REQUIRE(order.items.at(0).workpiece.is<Part>());
  return order.items.at(0).workpiece.as<Part>();
}

Part round_part(kernel::SectionKind kind, double diameter_mm, double wall_mm, double length_mm) {
  return {.section = {kind, {diameter_mm}, {diameter_mm}, {wall_mm}, {wall_mm}}, .length = {length_mm}, .walls = {{}}};
}

Pose pose_at(Vector origin, Vector x_axis = {1, 0, 0}, Vector y_axis = {0, 1, 0}) {
  return {origin, x_axis, y_axis, cross(x_axis, y_axis)};
}

struct Pair {
  Pair(Part one, Part other, const Pose& pose)
      : host(std::move(one)),
        guest(std::move(other)),
        host_solid(postproc::solid::solid_of(host)),
        guest_solid(postproc::solid::solid_of(guest)),
        meeting({host, host_solid}, {guest, guest_solid}, pose) {}

  [[nodiscard]] double overlap_mm() const { return meeting.overlap().value_or(postproc::solid::Overlap{}).depth_mm; }
  [[nodiscard]] double scribed_mm() const {
    double sum = 0;
    for (const postproc::solid::Footprint& print : meeting.footprints()) {
      for (const postproc::solid::Segment line : print.lines) sum += line.length_mm();
    }
    return sum;
  }

  Part host;
  Part guest;
  postproc::solid::Solid host_solid;
  postproc::solid::Solid guest_solid;
  postproc::solid::Meeting meeting;
};

constexpr double kIpeMm2 = 2 * 100 * 8.5 + 183 * 5.6;

TEST_CASE("a part's volume is its section's, less its cuts") {
  struct Row {
    std::string name;
    Part part;
    double volume_mm3;
    double share = 1e-6;
  };
  const auto with = [](Part part, auto change) {
    change(part);
    return part;
  };
  const Part slab = part_of(nc(plate(200, 100, 10)));
  const auto bored = [&](drivers::HoleKind kind, double depth_mm, double cone_deg) {
    return with(slab, [&](Part& part) {
      part.holes.push_back({.hole = {{50, 50}, {20}}, .kind = kind, .depth = {depth_mm}, .cone = {cone_deg}});
    });
  };
  const Part tube = round_part(kernel::SectionKind::tube, 100, 5, 1000);
  const Part box = part_of(nc({"RHS", "M", 1000, 100, 60, 5, 5}));
  const std::vector<Row> rows{
      {"plain", part_of(nc({})), kIpeMm2 * 1000},
      {"root radii", with(part_of(nc({})), [](Part& part) { part.root_radius = {12}; }),
       (kIpeMm2 + (4 - pi) * 144) * 1000, 1e-3},
      {"web mitre", part_of(nc({.mitres_deg = {45, 0, 0, 0}})), kIpeMm2 * 900},
      {"both mitres", part_of(nc({.mitres_deg = {0, -45, 0, 45}})), kIpeMm2 * 850},
      {"cope",
       part_of(nc({},
                  "AK\n v 0 0\n 1000 0\n 1000 200\n 80 200\n 80 160\n 0 160\n 0 0\n"
                  "AK\n o 80 0\n 80 100\n 1000 100\n 1000 0\n 80 0\n")),
       kIpeMm2 * 1000 - 80 * (850 + 31.5 * 5.6)},
      {"opening", part_of(nc({}, "IK\n v 300 50\n 300 150\n 500 150\n 500 50\n 300 50\n")),
       kIpeMm2 * 1000 - 20'000 * 5.6},
      {"hole", bored(drivers::HoleKind::through, 0, 0), 200'000 - pi * 1000, 1e-4},
      {"blind hole", bored(drivers::HoleKind::blind, 4, 0), 200'000 - pi * 400, 1e-4},
      {"cone", bored(drivers::HoleKind::countersink, 10, 90), 200'000 - pi * 1000 / 3, 1e-4},
      {"slot", part_of(nc(plate(200, 100, 10), "BO\n v 50 50 20 0l 40 0 30\n")), 192'000 - pi * 1000, 1e-4},
      {"bevels round a root face",
       with(slab,
            [](Part& part) {
              part.walls[0].bevels = {{{{0, 0}, {200, 0}, {}}, {45}, {6}}, {{{0, 0}, {200, 0}, {}}, {-45}, {3}}};
            }),
       200'000 - 200 * (8 + 4.5)},
      {"box with corners", with(box, [](Part& part) { part.outer_radius = {10}; }), (1500 - (4 - pi) * 75) * 1000,
       1e-3},
      {"tube", tube, pi * 475 * 1000, 1e-3},
      {"mitred tube", with(tube, [](Part& part) { part.start_mitre.flange = {45}; }), pi * 475 * 950, 1e-3},
      {"cross-drilled bar",
       with(round_part(kernel::SectionKind::round, 100, 0, 100),
            [](Part& part) { part.holes.push_back({.hole = {{50, 30}, {10}}}); }),
       pi * 250'000 - pi * 2500, 1e-3},
  };
  for (const Row& row : rows) {
    CAPTURE(row.name);
    CHECK(postproc::volume_mm3(row.part) == Near{row.volume_mm3, row.volume_mm3 * row.share});
  }
}

TEST_CASE("parts touch across 2 mm, and overlap from 0.5 mm") {
  const Part beam = part_of(nc({}));
  const Part slab = part_of(nc(plate(100, 60, 10)));
  for (const double gap_mm : {2.2, 2.0, 0.0, -0.4, -0.6, -3.0}) {
    CAPTURE(gap_mm);
    const Pair pair(beam, slab, pose_at({300, 70, 52.8 + gap_mm}));
    CHECK(pair.meeting.touches() == (gap_mm <= 2));
    CHECK(pair.overlap_mm() == Near{gap_mm < -0.5 ? -gap_mm : 0});
    CHECK(pair.scribed_mm() == Near{std::abs(gap_mm) <= 2 ? 320.0 : 0});
  }
}

TEST_CASE("a rod through a hole or a plate through a slot does not overlap, but beside it does") {
  const Part slab =
      part_of(nc(plate(200, 100, 10), "BO\n v 50 50 20\nIK\n v 120 20\n 120 80\n 130 80\n 130 20\n 120 20\n"));
  const Part rod = round_part(kernel::SectionKind::round, 20, 0, 100);
  CHECK(Pair(slab, rod, pose_at({60, 40, -30}, {0, 0, 1})).overlap_mm() == 0);
  CHECK(Pair(slab, rod, pose_at({60, 40, -30}, {0, 0, 1})).meeting.touches());
  CHECK(Pair(slab, rod, pose_at({64, 40, -30}, {0, 0, 1})).overlap_mm() > 1);
  const Part tongue = part_of(nc(plate(100, 60, 10)));
  CHECK(Pair(slab, tongue, pose_at({130, 20, -30}, {0, 0, 1})).overlap_mm() == 0);
  CHECK(Pair(slab, tongue, pose_at({133, 20, -30}, {0, 0, 1})).overlap_mm() == Near{3});
}

TEST_CASE("an outline is the guest's end, as far as it is on the steel") {
  const Part beam = part_of(nc({}));
  const Part slab = part_of(nc(plate(400, 300, 10)));
  CHECK(Pair(slab, beam, pose_at({200, 50, 10}, {0, 0, 1})).scribed_mm() == Near{2 * 200 + 4 * 100 - 2 * 5.6, 1e-3});
  // A cover plate that is wider than the flange leaves two lines across it.
  CHECK(Pair(beam, slab, pose_at({100, 200, 200}, {1, 0, 0}, {0, 0, -1})).scribed_mm() == Near{200, 0.1});
  // One that leans on an edge leaves that edge.
  CHECK(Pair(slab, part_of(nc(plate(100, 60, 10))), pose_at({50, 50, 10}, {1, 0, 0}, {0, 0.8, 0.6})).scribed_mm() ==
        Near{100, 1e-3});
  // An end plate that is flush with the flange leaves nothing.
  CHECK(Pair(beam, part_of(nc(plate(100, 200, 10))), pose_at({0, 0, 0}, {0, 0, 1})).scribed_mm() == 0);
}

TEST_CASE("a gusset on a tube is outlined in the unrolled surface") {
  const Pair pair(round_part(kernel::SectionKind::tube, 200, 5, 1000), part_of(nc(plate(150, 80, 10))),
                  pose_at({300, 200, 95}));
  const std::vector<postproc::solid::Footprint> prints = pair.meeting.footprints();
  REQUIRE(prints.size() == 1);
  CHECK(prints[0].bounds().low.x == Near{300});
  CHECK(prints[0].bounds().high.x == Near{450});
  CHECK(prints[0].bounds().low.y == Near{pi * 100 - 5, 0.1});
  CHECK(prints[0].bounds().high.y == Near{pi * 100 + 5, 0.1});
  CHECK(pair.scribed_mm() == Near{320, 0.3});
}

TEST_CASE("a fold lifts the far leg") {
  Part part = part_of(nc(plate(200, 100, 4)));
  part.folds.push_back({{120, 0}, {120, 100}, {90}, {4}});
  const postproc::solid::Bounds bounds = postproc::solid::solid_of(part).bounds;
  // The middle of the sheet runs round a radius of 6, over 3 pi of its length.
  CHECK(bounds.high.x == Near{120 - 1.5 * pi + 8, 0.2});
  CHECK(bounds.high.z == Near{80 - 1.5 * pi + 8, 0.2});
}

TEST_CASE("a plate has the same overlap and outline however it is turned") {
  const Part slab = part_of(nc(plate(100, 60, 10)));
  const Part wide = part_of(nc(plate(400, 400, 20)));
  for_all("a plate turned flat on another", [&]() -> std::string {
    const double sunk_mm = pick(0, 1) * pick_real(0.6, 1.9);
    const Pair pair(wide, slab, Pose{{200, 200, 20 - sunk_mm}} * Pose::about_z({pick_real(0, 360)}));
    if (std::abs(pair.overlap_mm() - sunk_mm) > 1e-6) return "wrong overlap";
    return std::abs(pair.scribed_mm() - 320) < 1e-3 ? "" : "wrong outline";
  });
}

}  // namespace
}  // namespace steelpost::test
