#include "drivers/shapes/part.hpp"
#include "tests/support/pss.hpp"
#include "tests/support/reading.hpp"

namespace steelpost::test {
namespace {

using drivers::HoleKind;
using drivers::Part;
using kernel::Face;
using kernel::Point;

// One member of 1,000 mm, placed once.
struct Worked {
  Worked(Pss model, const std::string& type, const std::string& name, const Pss::Refs& work,
         const std::vector<double>& sizes = {}) {
    model.locate(model.member("M", model.section(type, name, sizes), 1000, work));
    order = read_text(model.text());
  }
  [[nodiscard]] const Part& part() const {
    REQUIRE(order.items.at(0).is_to_be_made());
    return order.items[0].workpiece.as<Part>();
  }
  [[nodiscard]] const drivers::Wall& wall(Face face) const {
    return *std::ranges::find(part().walls, face, &drivers::Wall::face);
  }

  postproc::Order order;
};

bool is_at(Point point, double x_mm, double q_mm) { return distance(point, {x_mm, q_mm}) < 0.1; }

TEST_CASE("a PSS hole goes through the first wall that it meets, in DSTV's coordinates") {
  struct Row {
    std::string type, name;
    Pss::System system;
    Face face;
    double x_mm, q_mm;
  };
  // The centroid of a U 200 is 20.1 from its back, and that of an L 100x50x8 is 11.3 and 36.0 from its heel.
  for (const Row& row :
       std::vector<Row>{{"I", "IPE200", on_web({100, -2.8, -30}), Face::v, 100, 130},
                        {"I", "IPE200", from_above({100, 30, -100}), Face::o, 100, 80},
                        {"I", "IPE200", from_above({100, 30, -250}), Face::o, 100, 80},
                        {"I", "IPE200", from_above({100, 30, 91.5}), Face::u, 100, 80},
                        {"U", "U200", from_above({100, -20, -100}), Face::u, 100, 40.1},
                        {"L", "L100x50x8", on_web({100, 3.3, -20}), Face::v, 900, 56},
                        {"M", "RHS100x60x4", on_web({100, -30, 10}), Face::h, 100, 40},
                        {"RO", "RO100x5", from_above({100, 0, -50}), Face::v, 100, 50 * std::numbers::pi},
                        {"B", "FL100x10", on_web({100, -5, 20}), Face::v, 100, 30}}) {
    CAPTURE(row.name);
    Pss model;
    const Pss::Refs work{model.hole({}, row.system, "14.,$,$")};
    const Worked worked(model, row.type, row.name, work);
    CHECK(codes_of(worked.order) == "");
    REQUIRE(worked.part().holes.size() == 1);
    CHECK(worked.part().holes[0].face == row.face);
    CHECK(worked.part().holes[0].hole.at.x == Near{row.x_mm});
    CHECK(worked.part().holes[0].hole.at.y == Near{row.q_mm, 0.1});
  }
}

TEST_CASE("a PSS hole that is beside the member, at a slant or reversed is a finding") {
  for (const auto& [system, code] : std::vector<std::pair<Pss::System, std::string>>{
           {from_above({100, 60, -100}), "OffPart"},
           {from_above({1100, 30, -100}), "OffPart"},
           {{{100, 30, -100}, {200, 30, -90}, {100, 0, -100}}, "NotSupported"},
           {{{100, 30, -100}, {200, 30, -100}, {300, 30, -100}}, "BadSystem"},
           {from_above({100, 30, 100}), "HoleReversed"}}) {
    Pss model;
    const Pss::Refs work{model.hole({}, system, "14.,$,$")};
    CHECK(codes_of(Worked(model, "I", "IPE200", work).order) == code);
  }
}

TEST_CASE("PSS threads, countersinks and centre marks keep their side, and a plate is turned to it") {
  Pss model;
  const Pss::Refs work{model.hole({{100, 20}}, on_web({0, -10, 0}), "16.,12.,$", "TAPPING_LEFT"),
                       model.hole({{200, 20}}, on_web({0, -10, 0}), "$,$,$", "CENTRE_DRILLING"),
                       model.hole({{300, 20}}, on_web({0, -10, 0}), "18.,$,$"),
                       model.hole({{300, 20}}, on_web({0, -10, 0}), "30.,$,90.", "COUNTERSINKING"),
                       model.hole({{400, 20}}, on_web({0, -10, 0}), "18.,5.,90.", "COUNTERSINKING")};
  const Worked worked(model, "B", "FL100x20", work);
  CHECK(codes_of(worked.order) == "CountersinkSize");
  const std::vector<std::tuple<HoleKind, double, double>> expected{
      {HoleKind::left_thread, 16, 12}, {HoleKind::centre_mark, 0, 0}, {HoleKind::through, 18, 0},
      {HoleKind::countersink, 30, 6},  {HoleKind::through, 18, 0},    {HoleKind::countersink, 28, 5}};
  REQUIRE(worked.part().holes.size() == expected.size());
  for (std::size_t index = 0; index < expected.size(); ++index) {
    const drivers::PartHole& hole = worked.part().holes[index];
    const auto [kind, diameter_mm, depth_mm] = expected[index];
    CHECK((hole.face == Face::v && hole.kind == kind && hole.hole.at.y == 70));
    CHECK(hole.hole.diameter.mm == Near{diameter_mm});
    CHECK(hole.depth.mm == Near{depth_mm});
  }
}

TEST_CASE("a flat cutout across an end is a mitre, also where it is only as thick as a blade") {
  for (const auto& [depth_mm, code] : {std::pair(300, ""), {3, "FallsApart"}}) {
    Pss model;
    // Its face runs from x = 900 at the top to 950 at the bottom.
    const Pss::Refs work{
        model.cutout(model.box(-50, -80, 400, 80), {{900, 0, -100}, {950, 0, 100}, {900, 1, -100}}, depth_mm, 0)};
    const Worked worked(model, "I", "IPE200", work);
    CHECK(codes_of(worked.order) == code);
    CHECK(worked.part().length.mm == Near{950});
    CHECK(worked.part().finish_mitre.web.deg == Near{14.036243, 1e-5});
    CHECK(worked.part().finish_mitre.flange.deg == 0);
    CHECK(worked.wall(Face::v).outline.empty());
  }
}

TEST_CASE("a cope takes its area from the web, and its length from the flange") {
  Pss model;
  const Pss::Refs work{
      model.cutout(model.ring({{-5, -105}, {80, -105}, {80, -70}, {70, -60, -90}, {-5, -60}}), on_web(), 60, -60)};
  const Worked worked(model, "I", "IPE200", work);
  CHECK(codes_of(worked.order) == "");
  CHECK(kernel::area_mm2(worked.wall(Face::v).outline) == Near{200'000 - 80 * 40 + 100 - 25 * std::numbers::pi, 1e-3});
  CHECK(is_at(kernel::bounds_of(worked.wall(Face::o).outline).low, 80, 0));
  CHECK(kernel::area_mm2(worked.wall(Face::u).outline) == Near{100'000});
  CHECK(worked.wall(Face::o).bevels.empty());
}

TEST_CASE("a sloping face of a cutout is a bevel, on as much of the edge as it covers") {
  Pss model;
  // In plan, it takes 12 of the plate's 20 mm at 45°, on the side of -y, from the top to the middle.
  const Pss::Refs work{model.cutout(model.ring({{-1, -3}, {13, 11}, {-1, 11}}), from_above({0, 0, -50}), 50, -1)};
  const Worked worked(model, "B", "FL100x20", work);
  CHECK(codes_of(worked.order) == "");
  REQUIRE(worked.wall(Face::v).bevels.size() == 1);
  const drivers::Bevel& bevel = worked.wall(Face::v).bevels[0];
  CHECK(bevel.angle.deg == Near{-45});
  CHECK(bevel.start_height.mm == Near{12});
  CHECK((is_at(bevel.edge.from, 0, 100) && is_at(bevel.edge.to, 0, 50)));
}

TEST_CASE("a cutout of any shape is followed through a wall at a slant") {
  Pss model;
  // An L of 2,700 mm² at 45° looks √2 as long, and the 10 mm of wall hide 10 mm along each of its 60 mm of width.
  const Pss::Refs work{model.cutout(model.ring({{0, -30}, {60, -30}, {60, 0}, {30, 0}, {30, 30}, {0, 30}}),
                                    {{500, 0, 0}, {501, 1, 0}, {500, 0, 1}}, 200, -200)};
  const Worked worked(model, "B", "FL100x10", work);
  CHECK(codes_of(worked.order) == "");
  REQUIRE(worked.wall(Face::v).openings.size() == 1);
  CHECK(-kernel::area_mm2(worked.wall(Face::v).openings[0].contour) == Near{2700 * std::numbers::sqrt2 - 600, 0.01});
  CHECK(worked.wall(Face::v).bevels.size() == 3);
}

TEST_CASE("a cutout that no tool makes, or that does nothing, is a finding") {
  struct Row {
    std::string type, name, code;
    double low_x, high_x, from_y, to_y;
  };
  for (const Row& row : std::vector<Row>{{"I", "IPE200", "NotSupported", 100, 200, 1, 20},
                                         {"B", "FL200x20", "NotSupported", 100, 200, -2, 2},
                                         {"RO", "RO100x10", "NotSupported", 100, 200, 48, 60},
                                         {"RU", "RD100", "NotSupported", 100, 200, -60, 60},
                                         {"B", "FL30x10", "FallsApart", 450, 500, -20, 20},
                                         {"B", "FL30x10", "NotSupported", -5, 1005, -20, 20},
                                         {"I", "IPE200", "OffPart", 1100, 1200, -20, 20},
                                         {"I", "IPE200", "OffPart", 100, 200, 10, 20}}) {
    CAPTURE(row.name);
    Pss model;
    const Pss::Refs work{model.cutout(model.box(row.low_x, -20, row.high_x, 20), on_web(), row.from_y, row.to_y)};
    CHECK(codes_of(Worked(model, row.type, row.name, work).order) == row.code);
  }
}

TEST_CASE("the standard's cope has a relief hole, whichever sign its arc has") {
  const std::string text = worked_members().text();
  for (const auto& [model, code] : {std::pair(text, ""), {replaced(text, "-270.0", "270.0"), "ArcTurned"}}) {
    const postproc::Order order = read_text(model);
    CHECK(codes_of(order) == code);
    const Part& part = order.items.at(0).workpiece.as<Part>();
    CHECK(kernel::area_mm2(part.walls[0].outline) ==
          Near{50'000 - 75 * 25 - 50 * 10 - 0.75 * 25 * std::numbers::pi, 1e-3});
    REQUIRE(part.walls[1].islands.size() == 1);
    CHECK(kernel::area_mm2(part.walls[1].outline) + kernel::area_mm2(part.walls[1].islands[0].contour) ==
          Near{55 * 375});
  }
}

TEST_CASE("a bend lifts its leaf by the right-hand rule, and a hole on the bent leaf is laid flat") {
  Pss model;
  // About -z, the leaf beyond x = 900 turns from +x to -y. Its inner radius is 10, so its middle runs at
  // x = 900 - 3.75 pi + 15, and is flat from y = -15 on.
  const double middle_mm = 915 - 3.75 * std::numbers::pi;
  const Pss::Refs work{model.bend({{900, 0, 50}, {900, 0, -50}, {1000, 0, 0}}, 90, "10."),
                       model.hole({}, {{middle_mm + 5, -60, 20}, {middle_mm + 5, -60, 21}, {middle_mm + 5, -61, 20}},
                                  "12.,$,$", "DRILLING", ".BENT.")};
  const Worked worked(model, "B", "FL100x10", work);
  CHECK(codes_of(worked.order) == "");
  CHECK(worked.part().folds.at(0).angle.deg == -90);
  CHECK(is_at(worked.part().holes.at(0).hole.at, 900 + 3.75 * std::numbers::pi + 45, 30));
}

TEST_CASE("a signature is text or lines on the face that it lies on") {
  Pss model;
  const Pss::Ref lines = model.lines({model.polyline({{0, 0}, {50, 0}, {60, 10, -90}})});
  const Pss::Refs work{model.add("SIGNATURE", "$,12.,MARKERTEXT_TYP('Tr\\S\\dger')," +
                                                  model.system({{100, 2.8, 20}, {100, 2.8, 0}, {0, 2.8, 20}})),
                       model.add("SIGNATURE", "$,$," + lines + "," + model.system(from_above({200, 0, -100})))};
  const Worked worked(model, "I", "IPE200", work);
  const drivers::Mark& mark = worked.part().marks.at(0);
  CHECK((mark.face == Face::v && mark.text == "Träger" && is_at(mark.at, 100, 80) && mark.angle.deg == 90));
  const drivers::Scribe& scribe = worked.part().scribes.at(0);
  CHECK(scribe.face == Face::o);
  CHECK(is_at(scribe.path.at(1).centre(), 250, 40));
}

TEST_CASE("sections that are in no table are made from their sizes or polylines") {
  CHECK(Worked({}, "I", "welded", {}, {500, 200, 8, 12}).part().stated_kg_per_m ==
        Near{(2 * 200 * 12 + 476 * 8) * 7.85e-3});
  const kernel::Section tee = Worked({}, "T", "tee", {}, {60, 120, 7, 9}).part().section;
  CHECK((tee.height.mm == 120 && tee.width.mm == 60 && tee.flange.mm == 9));
  CHECK(Worked({}, "Z", "purlin", {}, {200, 60, 2}).part().stated_kg_per_m == Near{(200 + 2 * 58) * 2 * 7.85e-3});
  CHECK(Worked({}, "SO", "rail", {}, {100, 200}).part().section.width.mm == 200);
  CHECK(codes_of(Worked({}, "U", "IPE200", {}).order) == "BadSection");
  CHECK(codes_of(Worked({}, "I", "thick", {}, {100, 100, 8, 60}).order) == "BadSection");
  CHECK(codes_of(Worked({}, "B", "BL10", {}).order) == "BadSection");

  Pss model;
  model.locate(model.member(
      "hollow", model.section("PL1", "a", {}, model.lines({model.box(0, 0, 80, 50), model.box(5, 5, 40, 45)})), 500));
  model.locate(model.member(
      "bent", model.section("PL2", "b", {0, 0, 2}, model.polyline({{0, 0}, {30, 0}, {40, 10, -90}, {40, 60}})), 500));
  const postproc::Order order = read_text(model.text());
  CHECK(order.items.at(0).workpiece.as<Part>().stated_kg_per_m == Near{(4000 - 1400) * 7.85e-3});
  CHECK(order.items.at(1).workpiece.as<Part>().stated_kg_per_m == Near{(80 + 5 * std::numbers::pi) * 2 * 7.85e-3});
}

TEST_CASE("a signature whose y points out of the steel is on the face that it lies on") {
  Pss model;
  const std::string system = model.system({{100, 30, -100}, {200, 30, -100}, {100, 40, -100}});
  const Pss::Ref text = model.add("SIGNATURE", "1,0.,MARKERTEXT_TYP('A7')," + system);
  const Pss::Ref arc = model.lines({model.polyline({{0, 0}, {20, 0, 180}})});
  const Pss::Ref line = model.add("SIGNATURE", "2,$," + arc + "," + system);
  const Worked worked(model, "I", "IPE200", {text, line});
  REQUIRE(worked.part().marks.size() == 1);
  CHECK(worked.part().marks[0].face == Face::o);
  CHECK(is_at(worked.part().marks[0].at, 100, 80));
  CHECK(worked.part().marks[0].height.mm == 10);  // an H of 0 is unset
  // Clockwise from (0, 0) to (20, 0) passes z = 10, which is the member's y = 40.
  CHECK(is_at(worked.part().scribes.at(0).path.at(0).point_at(0.5), 110, 90));
  CHECK(worked.order.items[0].status == postproc::ItemStatus::warning);
}

TEST_CASE("a section's name holds against sizes of 0, and against others with a warning") {
  struct Row {
    std::string head;  // TYP to TG
    double height_mm;
    bool is_warned;
  };
  for (const Row& row : std::vector<Row>{{".I.,$,'IPE300','',0.,0.,0.,0.", 300, false},
                                         {".L.,$,'L55X55X6',$,0.,0.,0.,0.", 55, false},
                                         {".B.,$,'FLT100X10','',0.,0.,0.,0.", 100, false},
                                         {".RO.,$,'MSH219X8',$,$,$,$,$", 219, false},
                                         {".RO.,$,'RR 60,3*4',$,$,$,$,$", 60.3, false},
                                         {".I.,$,'HEA200',$,190.,200.,6.5,10.", 190, false},
                                         {".I.,$,'I300','WELDED',320.,200.,10.,20.", 320, false},
                                         {".I.,$,'I300',$,300.,200.,10.,20.", 300, true},
                                         {".I.,$,'IPE300','MINE',$,$,$,$", 300, true}}) {
    CAPTURE(row.head);
    Pss model;
    std::string attributes = "1," + row.head;
    for (int number = 10; number <= 50; ++number) attributes += ",$";
    model.locate(model.member("M", model.add("CROSS_SECTION", attributes), 1000));
    const postproc::Order order = read_text(model.text());
    REQUIRE(order.items.at(0).is_to_be_made());
    CHECK(order.items[0].workpiece.as<Part>().section.height.mm == row.height_mm);
    CHECK((order.items[0].status == postproc::ItemStatus::warning) == row.is_warned);
  }
}

TEST_CASE("a composite section names only the materials that differ from its member's") {
  Pss model;
  const Pss::Ref sections = Pss::list({model.section("I", "IPE200"), model.section("B", "FL100X10")});
  const Pss::Ref harder = model.add("MATERIAL", "2,'S355J2',$,$,$,$,$,$,$,$");
  const Pss::Ref whole =
      model.add("COMPOSITE_CROSS_SECTION", "1," + sections + ",(0.,0.),(0.,-105.),(0.,90.)," +
                                               "(.UNMIRRORED.,.UNMIRRORED.),($," + harder + "),$,$,$,$");
  model.locate(model.member("M", model.section("CCS", "GIRDER", {}, whole), 1000));
  const postproc::Order order = read_text(model.text());
  CHECK(order.items.at(0).grade == "S235JR");
  CHECK(order.items.at(1).grade == "S355J2");
}

}  // namespace
}  // namespace steelpost::test
