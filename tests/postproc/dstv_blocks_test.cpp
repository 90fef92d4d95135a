#include "postproc/formats/code_page.hpp"
#include "postproc/formats/text.hpp"
#include "tests/support/nc_parts.hpp"

namespace steelpost::test {
namespace {

using drivers::Face;
using drivers::HoleKind;
using drivers::HoleProcess;
using drivers::Part;
using drivers::Reference;
using kernel::Point;
using kernel::SectionKind;
using std::numbers::pi;

const NcHeader kBox{.profile = "RHS200x100", .code = "M", .flange_mm = 6, .web_mm = 6};
const NcHeader kTube{.profile = "RO100", .code = "RO", .height_mm = 100, .width_mm = 100, .flange_mm = 5, .web_mm = 5};

std::string codes(const std::string& text) { return codes_of(read_text(text)); }
double area_of(const drivers::Contour& contour) { return std::abs(kernel::area_mm2(contour)); }

TEST_CASE("each of the ten profile codes is a section of its own") {
  const std::vector<std::pair<std::string, SectionKind>> rows{
      {"I", SectionKind::i_beam},  {"L", SectionKind::angle},          {"U", SectionKind::channel},
      {"B", SectionKind::plate},   {"RU", SectionKind::round},         {"RO", SectionKind::tube},
      {"M", SectionKind::box},     {"C", SectionKind::lipped_channel}, {"T", SectionKind::tee},
      {"SO", SectionKind::special}};
  for (const auto& row : rows) CHECK(read_part(nc({.profile = "X", .code = row.first})).section.kind == row.second);
  CHECK(codes(nc({.code = "RO", .web_mm = 100})) == "BadHeader");
  CHECK(codes(nc({.code = "T", .flange_mm = 100})) == "BadHeader");
}

TEST_CASE("a hole's letters and depth say what kind it is") {
  struct Row {
    std::string line;
    HoleKind kind;
    double depth_mm = 0;
    double cone_deg = 0;
  };
  // The flange is 8.5 thick.
  const std::vector<Row> rows{{"20 12", HoleKind::through},           {"20 12 8.4", HoleKind::blind, 8.4},
                              {"20 12 8.5", HoleKind::through},       {"20g 12", HoleKind::thread},
                              {"20l 12 6", HoleKind::left_thread, 6}, {"20g 12 20", HoleKind::thread},
                              {"20s 18 4", HoleKind::counterbore, 4}, {"20s 18 3 0 0 90", HoleKind::countersink, 3, 90},
                              {"20m 0 0", HoleKind::centre_mark},     {"20 12 3l 20 0 0", HoleKind::blind, 3}};
  for (const Row& row : rows) {
    CAPTURE(row.line);
    const Part part = read_part(nc({}, "BO\n  o 100s " + row.line + "\n"));
    REQUIRE(part.holes.size() == 1);
    CHECK(part.holes[0].kind == row.kind);
    CHECK(part.holes[0].depth.mm == row.depth_mm);
    CHECK(part.holes[0].cone.deg == row.cone_deg);
  }
  for (const std::string line : {"20 12 -1", "20s 18", "20s 18 3 0 0 180", "20g 12 0l 5 0 0", "20g 0"})
    CHECK(codes(nc({}, "BO\n  o 100s " + line + "\n")) == "BadValue");
}

TEST_CASE("a hole as deep as the section goes through both walls") {
  const Part box = read_part(nc(kBox, "BO\n  v 100 60 18 100\n"));
  REQUIRE(box.holes.size() == 2);
  CHECK(box.holes[1].face == Face::h);
  CHECK(read_part(nc(kBox, "BO\n  v 100 60 18 94\n")).holes.size() == 1);
  CHECK(codes(nc(kBox, "BO\n  v 100 60 18 97\n")) == "NotSupported");
  CHECK(read_part(nc(kTube, "BO\n  v 100 200 18 100\n")).holes.at(1).hole.at.y == Near{200 - 50 * pi});
  CHECK(read_part(nc({}, "BO\n  v 100 60 18 100\n")).holes.size() == 1);
}

TEST_CASE("a reference edge holds until the next, and a process for its own hole") {
  const std::string asks = "**DSTV-NC-VERSION-8-FERTIGUNGSART=";
  const Part part =
      read_part(nc({}, "BO\n  v 100 60 18\n  v 200o 60 18\n" + asks + "-Stanzen\n  v 300 60 18\nBO\n  u 400s 20 9\n"));
  CHECK(part.holes.at(0).reference == Reference::none);
  CHECK(part.holes.at(2).reference == Reference::top);
  CHECK(part.holes.at(3).reference == Reference::axis);
  CHECK(part.holes.at(1).process == HoleProcess::no_punch);
  CHECK(part.holes.at(2).process == HoleProcess::any);
  CHECK(codes(nc({}, "BO\n" + asks + "+BOHREN\n  v 100 60 18\n")) == "BadLine");
  CHECK(codes(nc({}, "BO\n  v 100 60 18\n" + asks + "+LASERN\n")) == "BadValue");
  CHECK(codes(nc({}, "BO\n  v 100 60 18\n" + asks + "+BOHREN\n" + asks + "+BRENNEN\n")) == "BadLine");
}

TEST_CASE("scribed lines, folds, camber, tolerance and info all reach the part") {
  const Part part = read_part(nc(plate(400, 200, 10),
                                 "KO\n  v 10 10 0\n  50 10 20\n  70 30 0\nPU\n  v 5 5\n  9 5\nKO\n  v 300 40 0\n"
                                 "KA\n  100 0 100 200 -90 15\n  300 0 300 200 45\nUE\n  v 200 12\nTO\n  1 -2\n"
                                 "IN\n  OBJEKT : Hall 2: roof\n"));
  REQUIRE(part.scribes.size() == 2);
  CHECK(kernel::length_mm(part.scribes[0].path) == Near{40 + 10 * pi});
  CHECK(part.scribes[1].kind == drivers::ScribeKind::powder);
  CHECK(part.holes.at(0).kind == HoleKind::centre_mark);
  CHECK(has(described(part), "camber 0 200 12\nfold 100 0 100 200 -90 15\nfold 300 0 300 200 45 0\n"));
  CHECK(has(described(part), "info OBJEKT:Hall 2: roof\n"));
  CHECK(has(described(part), "tolerance -2 1\n"));
  for (const std::string block : {"KA\n  1 1 1 1 90\n", "SC\n  0 0 0 0 0 0\n", "E1\n 0 0 0\n 1 0 0\n 2 0 0\n"})
    CHECK(codes(nc({}, block)) == "BadValue");
  for (const std::string block :
       {"KA\n  1 1 1 1\n", "E1\n 0 0 0\n", "B1\n 1 2 3\n", "TO\n  v 1 2 3\n", "SC\n v 1 2 3 4 5 6\n"})
    CHECK(codes(nc({}, block)) == "BadLine");
}

TEST_CASE("an unknown block is read past, and is an error unless a flag accepts it") {
  for (const std::string& header : {nc({}), replaced_everywhere(nc({}), "  -\n", "")}) {
    const std::string text = replaced(header, "EN\n", "XY\n  anything at all\n  v 1 2 3\nBO\n  v 100 60 18\nEN\n");
    CHECK(read_text(text).items.at(0).status == postproc::ItemStatus::error);
    CHECK_FALSE(read_text(text).some_input_unreadable);
    postproc::Order order;
    postproc::read_order("order", text, order, {.accept_unknown = true});
    CHECK(codes_of(order) == "UnknownBlock");
    CHECK(order.items.at(0).status == postproc::ItemStatus::warning);
    CHECK(order.items[0].workpiece.as<Part>().holes.size() == 1);
  }
}

TEST_CASE("a special cut becomes a mitre, a sloping edge or a bevel") {
  CHECK(read_part(nc({}, "SC\n  1000 0 0 1 1 0\n")).finish_mitre.web.deg == Near{45});
  const Part start = read_part(nc({}, "SC\n  0 0 0 -2 0 1\n"));
  CHECK(start.start_mitre.flange.deg == Near{-26.565, 1e-3});
  CHECK(start.cuts.empty());

  // It takes a corner of 50 × 50 off the web, and crosses the top flange, whose underside is 8.5 lower.
  const Part corner = read_part(nc({}, "SC\n  950 200 0 1 1 0\n"));
  CHECK(corner.cuts.empty());
  CHECK(area_of(corner.walls[0].outline) == Near{200'000 - 1250});
  CHECK(kernel::bounds_of(corner.walls[1].outline).high.x == Near{958.5});
  CHECK(corner.walls[1].bevels.at(0).angle.deg == Near{45});
  CHECK(area_of(corner.walls[2].outline) == Near{100'000});

  const Part chamfer = read_part(nc(plate(400, 200, 10), "SC\n  400 0 4 1 0 -1\n"));
  CHECK(has(described(chamfer), "bevel v 400 0 400 100 400 200 -45 4\n"));
  CHECK(codes(nc({}, "SC\n  1100 0 0 1 0 0\n")) == "CutMisses");
  CHECK(read_part(nc(plate(400, 200, 10), "SC\n  0 0 8 0 0 1\n")).cuts.size() == 1);
}

TEST_CASE("work on a plane that lies in a face moves to that face, and any other keeps its plane") {
  // From above, with x along the part: y then runs against Z.
  const std::string work = "B3\n  10 20 12 0l 30 5 10\n";
  const Part top = read_part(nc({}, "E3\n  100 200 100\n  200 200 100\n  100 200 0\n" + work));
  CHECK(top.planes.empty());
  CHECK(has(described(top), "hole o 110 80 12 30 -5 -10 "));
  const Part both = read_part(
      nc({}, "E3\n  0 0 90 50 0 90\n  0 120 0\n" + work + "E3\n 0 0 52.8\n 100 0 52.8\n 0 100 52.8\n" + work));
  REQUIRE(both.planes.size() == 1);
  CHECK(both.planes[0].y_axis == At{{0, 0.8, -0.6}});
  CHECK(both.planes[0].holes.size() == 1);
  CHECK(has(described(both), "hole v 10 20 12 30 5 10 "));
}

TEST_CASE("a wall may be in several pieces, but its outlines may not overlap") {
  const auto two = [](const std::string& from) {
    return nc({}, "AK\n  o 0 0\n 0 100\n 400 100\n 400 0\n 0 0\nAK\n  o " + from + " 0\n " + from +
                      " 100\n 1000 100\n 1000 0\n " + from + " 0\n");
  };
  CHECK(area_of(read_part(two("600")).walls[1].islands.at(0).contour) == Near{40'000});
  CHECK(codes(two("300")) == "BadContour");
}

TEST_CASE("a tube is unrolled, whether it is written so, as a plate or in views") {
  const Part side =
      read_part(nc(kTube, "AK\n  v 0 0\n 1000 0\n 900 100\n 0 100\n 0 0\nBO\n  v 500 50 18\n  o 300 50 18\n"));
  CHECK(side.walls[0].outline.empty());
  CHECK(side.finish_mitre.web.deg == Near{45});
  CHECK(side.holes.at(0).hole.at.y == Near{25 * pi});
  CHECK(side.holes.at(1).hole.at.y == Near{50 * pi});
  CHECK(codes(nc(kTube, "BO\n  o 300 30 18\n")) == "NotSupported");
  CHECK(codes(nc(kTube, "AK\n  v 0 0\n 1000 0\n 1000 200\n 0 200\n 0 0\n")) == "BadContour");

  NcHeader flat = plate(500, 314.16, 5);
  flat.profile = "PIPE100";
  const Part pipe =
      read_part(nc(flat, "AK\n  v 0 1.5 0 -3 0\n 500 -2 0 -20 0\n 480 157 0\n 500 316 0\n 0 313 0\n 0 1.5\n"));
  CHECK(pipe.section.height.mm == Near{100, 1e-3});
  CHECK(area_of(pipe.walls[0].outline) == Near{490 * 314.16, 1e-3});
  REQUIRE(pipe.walls[0].bevels.size() == 1);
  CHECK(pipe.walls[0].bevels[0].edge.from == Point{500, 0});
  CHECK(pipe.walls[0].bevels_are_torch_angles);
}

TEST_CASE("a section of its own is held against the header, and may run either way") {
  const NcHeader header{.profile = "Z", .code = "SO"};
  // A corner is rounded off by 20, and the hollow is 100 × 20.
  const std::string hollow = "  - 20 20\n  - 120 20\n  - 120 40\n  - 20 40\n  - 20 20\n";
  for (const std::string outline : {"  + 0 0\n  + 0 80\n  + 180 80 20\n  + 200 60\n  + 200 0\n  + 0 0\n",
                                    "  +0 0\n  +200 0\n  +200 60 20\n  +180 80\n  +0 80\n  +0 0\n"}) {
    const Part part = read_part(nc(header, drivers::sentence({"PR\n", outline, hollow})));
    CHECK(kernel::area_mm2(part.section_contours.at(0)) == Near{16'000 - 400 + 100 * pi});
    CHECK(kernel::area_mm2(part.section_contours.at(1)) == Near{-2000});
    CHECK(part.section.width.mm == Near{80});
  }
  CHECK(read_text(nc(header, "PR\n + 0 0\n + 400 0\n + 0 80\n + 0 0\n")).items.at(0).status ==
        postproc::ItemStatus::error);
  CHECK(codes(nc(header, "PR\n" + hollow)) == "BadContour");
}

TEST_CASE("a plate's contour holds against its header's mitre") {
  NcHeader header = plate(400, 100, 10);
  header.mitres_deg = {0, 45, 0, 0};
  CHECK(codes(nc(header, "AK\n  v 0 0\n 400 0\n 300 100\n 0 100\n 0 0\n")) == "");
  CHECK(codes(nc(header, "AK\n  v 0 0\n 300 0\n 400 100\n 0 100\n 0 0\n")) == "MitreDiffers");
}

TEST_CASE("five code pages are told by their words, and a setting overrules that") {
  const std::vector<std::pair<std::string, std::string>> rows{{"Tr\xE4ger \xD8"
                                                               "20 90\xB0",
                                                               "Träger Ø20 90°"},
                                                              {"Gr\xF6\xDF"
                                                               "e m\xB3",
                                                               "Größe m³"},
                                                              {"cr\xE9\xE9"
                                                               "e \xE0",
                                                               "créée à"},
                                                              {"Tr\x84ger St\x81tze", "Träger Stütze"},
                                                              {"S\xB3up \xBF"
                                                               "ebro",
                                                               "Słup żebro"},
                                                              {"\xC1"
                                                               "1 \xD1"
                                                               "245",
                                                               "Б1 С245"},
                                                              {"\xC1\xE0\xEB\xEA\xE0", "Балка"},
                                                              {"\x81\xA0\xAB\xAA\xA0", "Балка"}};
  for (const auto& row : rows) CHECK(postproc::decode(row.first).text == row.second);
  CHECK(postproc::decode("\xC4\xEF\xEA\xFC\xF2", postproc::code_page_named("1253")).text == "Δοκός");
  CHECK(postproc::decode("Träger", "CP1251").text == "Träger");
  CHECK(postproc::code_page_named("no such page").empty());
  CHECK(postproc::upper_case("@AZ[`az{ über-größe z") == "@AZ[`AZ{ üBER-GRößE Z");
}

TEST_CASE("a number of a data line is the nearest double") {
  for_all("as the C library reads it", [] {
    std::string number = std::to_string(pick(-99'999, 99'999)) + ".";
    for (int places = pick(0, 16); places > 0; --places) number += static_cast<char>('0' + pick(0, 9));
    return read_part(nc({}, "BO\n  v " + number + " 60 18\n")).holes.at(0).hole.at.x == std::stod(number) ? "" : number;
  });
}

}  // namespace
}  // namespace steelpost::test
