#include "drivers/shapes/part.hpp"
#include "postproc/formats/formats.hpp"
#include "postproc/formats/text.hpp"
#include "tests/support/reading.hpp"
#include "tests/support/shop.hpp"

namespace steelpost::test {
namespace {

using kernel::OperationKind;
using std::numbers::pi;

const drivers::Part& part_of(const Shop& shop) {
  REQUIRE_MESSAGE(shop.item().workpiece.is<drivers::Part>(), shop.codes());
  return shop.item().workpiece.as<drivers::Part>();
}

TEST_CASE("an NC file as exporters and people save it gives the clean file's job") {
  const std::string clean = nc(
      {},
      "BO\n  v 100.50u 60.00 18.00\n  v 200.00u 60.00 18.00 0.00l 12.00 0.00 0.00\nSI\n  v 300.00u 50.00 0.00 10 M1\n");
  const std::vector<std::string> variants{
      "\xEF\xBB\xBF" + clean,
      replaced_everywhere(clean, "\n", "\r\n"),
      replaced_everywhere(clean, "\n", "\r"),
      replaced_everywhere(clean, "\n", "\n\n"),
      replaced_everywhere(clean, "\n", "  \n"),
      replaced_everywhere(clean, "\n  ", "\n"),
      replaced_everywhere(clean, "\n", "\n** a comment\n"),
      replaced_everywhere(clean, " ", "\t"),
      replaced_everywhere(clean, ".", ","),
      replaced_everywhere(clean, "  -\n", ""),
      replaced(clean, "  -\n", "  NA\n"),
      replaced(clean, "  D1\n", "\n"),
      replaced(clean, "1000.00", "1000.00,1003.50"),
      replaced(clean, "18.00\n", "18.00 0.0 0.0 0.0\n"),
      replaced(clean, "10 M1", "010rM1"),
      replaced(clean, "v 200.00u 60.00", "200.00 60.00"),
      replaced(replaced(clean, "BO", "bo"), "EN\n", "en\x1A"),
      postproc::upper_case(clean),
  };
  const Shop wanted(clean);
  for (const std::string& variant : variants) {
    CAPTURE(variant);
    const Shop shop(variant);
    CHECK(shop.codes() == "");
    CHECK(shop.job() == wanted.job());
  }
}

TEST_CASE("marks that are given drawing by drawing repeat only within one drawing") {
  const auto codes = [](const std::string& positioning, const std::string& second_drawing) {
    const std::string text = replaced(nc({}), "ST\n", "ST\n**DSTV-NC-VERSION-8-POSITIONIERUNG=" + positioning + "\n");
    postproc::Order order;
    postproc::read_order("a.nc1", text, order);
    postproc::read_order("b.nc1", replaced(text, "D1", second_drawing), order);
    order.find_repeats();
    return codes_of(order) + "|" + order.items.at(1).context->drawing;
  };
  CHECK(codes("PRO-ZEICHNUNG", "D2") == "|D2");
  CHECK(codes("PRO-ZEICHNUNG", "D1") == "Repeated|D1");
  CHECK(codes("PRO-AUFTRAG", "D2") == "Repeated|");
}

TEST_CASE("the mark is the line that a comment names, else the one in the file's name, else line 4") {
  const std::string text = replaced(nc({}), "  7\n", "  B7\n");
  CHECK(Shop(text, "", "anything.nc").item().id == "M1");
  CHECK(Shop(text, "", "jobs/A1-b7.nc1").item().id == "B7");
  CHECK(Shop(text, "", "B77.nc1").item().id == "M1");
  CHECK(Shop(replaced(text, "ST\n", "ST\n**DSTV-NC-VERSION-8-EINZELTEILNR=TEILENR\n"), "", "M1.nc").item().id == "B7");
}

TEST_CASE("code pages are told apart, with a note") {
  const Shop cyrillic(replaced(nc({}), "IPE200", "\xD3\xE3\xEE\xEB\xEE\xEA"));
  CHECK(part_of(cyrillic).profile == "Уголок");
  CHECK(has(cyrillic.finding("CodePage").message, "1251"));
  CHECK(part_of(Shop(replaced(nc({}), "IPE200", "Tr\xE4ger"))).profile == "Träger");
}

TEST_CASE("a radius on o and h follows the way that the outer contour runs") {
  const auto flange_area = [](const std::string& block) {
    return std::abs(kernel::area_mm2(part_of(Shop(nc({}, block))).walls.at(1).outline));
  };
  // Both round one corner off by 40.
  constexpr double kRounded = 100'000 - 1600 + 400 * pi;
  CHECK(flange_area("AK\n  o 0 0 0\n  0 100 0\n  960 100 40\n  1000 60 0\n  1000 0 0\n  0 0 0\n") ==
        Near{kRounded, 1e-3});
  CHECK(flange_area("AK\n  o 0 0 0\n  1000 0 0\n  1000 60 40\n  960 100 0\n  0 100 0\n  0 0 0\n") ==
        Near{kRounded, 1e-3});
}

TEST_CASE("notch lines are no vertices") {
  const Shop fillet(nc(plate(200, 200, 8),
                       "AK\n  v 0 0 0\n  200 0 0\n  200 100 0\n  120 100 -20\n  367250604 100t -20\n  100 120 0\n  100 "
                       "200 0\n  0 200 0\n  0 0 0\n"));
  CHECK(kernel::area_mm2(part_of(fillet).walls[0].outline) == Near{30'000 + 400 - 100 * pi, 1e-3});
  fillet.check_made();
  const Shop relief(nc(plate(200, 200, 8),
                       "AK\n  v 0 0 0\n  200 0 0\n  200 100 0\n  110 100 -10\n  100 100w -10\n  90 100 -10\n  100 110 "
                       "0\n  100 200 0\n  0 200 0\n  0 0 0\n"));
  CHECK(kernel::area_mm2(part_of(relief).walls[0].outline) == Near{30'000 - 75 * pi, 1e-3});
  relief.check_made();
}

TEST_CASE("a round plate about x = 0, with a circle in IK that is drilled") {
  const Shop shop(nc(plate(200, 200, 12),
                     "AK\n  v 0 0 100\n  0 199.99 100\n  0 0 0\nIK\n  v -50 100 -6\n  -38 100 -6\n  -50 100 0\n"));
  CHECK(shop.codes() == "");
  CHECK(shop.operations(OperationKind::drill).at(0).figures[0] == Near{-44});
  CHECK(shop.operations(OperationKind::burn).at(0).figures[0] == Near{199.99 * pi});
  shop.check_made();
}

TEST_CASE("a pipe written as a plate is never cut flat") {
  for (const std::string name : {"PIPE1SCH40", "RO33.7*3.2", "CHS33.7x3", "Rohr 33,7", "X33.7/3.2"}) {
    NcHeader header = plate(800, 105.87, 3.2);
    header.profile = name;
    CHECK(part_of(Shop(nc(header))).section.kind == kernel::SectionKind::tube);
  }
  CHECK(Shop(nc(plate(800, 105.87, 3.2))).codes() == "");
}

TEST_CASE("a pipe of an unknown name is known by its circumference, outside, at mid-wall or inside") {
  const auto is_tube = [](double width_mm) {
    NcHeader header = plate(400, width_mm, 3);
    header.profile = "D114.3X3";
    return part_of(Shop(nc(header))).section.kind == kernel::SectionKind::tube;
  };
  for (const double diameter_mm : {114.3, 111.3, 108.3}) CHECK(is_tube(diameter_mm * pi));
  CHECK_FALSE(is_tube(114.3));
  CHECK_FALSE(is_tube(365));
}

TEST_CASE("a profile's name that contradicts the header's sizes is a warning") {
  const auto codes = [](NcHeader header, const std::string& name) {
    header.profile = name;
    return Shop(nc(header)).codes();
  };
  for (const std::string name : {"PL20", "BL 12", "FL200*8", "PL1/2"})
    CHECK(codes(plate(400, 200, 10), name) == "ProfileDiffers");
  for (const std::string name : {"PL10", "PL3/8", "FL200*10", "FL200", "PL1001", "P20"})
    CHECK(codes(plate(400, 200, 9.5), name) == "");
  CHECK(codes(plate(400, 200, 31.75), "PL1-1/4") == "");
  CHECK(codes({}, "IPE300") == "ProfileDiffers");
  CHECK(codes({.height_mm = 190}, "HEA200") == "");
  CHECK(codes({.code = "L", .flange_mm = 10, .web_mm = 10}, "L200*100*12") == "ProfileDiffers");
  CHECK(codes({.code = "L", .flange_mm = 10, .web_mm = 10}, "L200*100*10") == "");
}

TEST_CASE("a separator before three digits is read only where the other numbers tell what it is") {
  const auto with_hole = [](const std::string& numbers, const std::string& separator) {
    return replaced(replaced_everywhere(nc({.length_mm = 2000}, "BO\n  v @\n"), ".", separator), "@", numbers);
  };
  const auto x_mm = [](const std::string& text) {
    return Shop(text).operations(OperationKind::drill).at(0).figures[0];
  };
  CHECK(x_mm(with_hole("100.250 150.00 22.00", ".")) == 100.25);
  CHECK(x_mm(with_hole("100.250 150 22", ".")) == 100.25);
  CHECK(x_mm(with_hole("100,250 150 22", ",")) == 100.25);
  CHECK(x_mm(with_hole("100,250 150,00 22,00", ".")) == 100.25);
  CHECK(x_mm(with_hole("100,25 150.00 22.00", ".")) == 100.25);
  CHECK(x_mm(with_hole("1200,250 150.00 22.00", ".")) == 1200.25);
  const std::string good = with_hole("100 150 22", ".");
  const std::vector<std::pair<std::string, std::uint32_t>> doubtful{
      {with_hole("1,200 150.00 22.00", "."), 27},
      {with_hole("1,200 150 22", "."), 27},
      {with_hole("1.200 150 22", ","), 27},
      {with_hole("1.200 150,00 22,00", "."), 27},
      {nc({}, "AK\n  v 0 0 0\n  1,000 0 0\n  1,000 200 0\n  0 200 0\n  0 0 0\n"), 28},
      {nc({}, "SI\n  v 1,200 50 0 10 M1\n"), 27},
      {replaced(good, "  200.00", "  1,200"), 11},
      {replaced(good, "2000.00", "2.000,00"), 10},
      {replaced(with_hole("100 150 22", ","), "2000,00", "2.000"), 10},
      {replaced(good, "  1\n", "  1.000\n"), 7},
      {replaced(good, "  1\n", "  1,200\n"), 7},
  };
  for (const auto& row : doubtful) {
    CAPTURE(row.first);
    const Shop shop(row.first);
    CHECK(shop.codes() == "AmbiguousNumber");
    CHECK(shop.finding("AmbiguousNumber").line == row.second);
    CHECK(shop.jobs.empty());
  }
  CHECK(has(Shop(doubtful[0].first).finding("AmbiguousNumber").message, "1200 or 1.200"));
  CHECK(Shop(replaced(good, "  1\n", "  3.00\n")).item().count == 3);
}

TEST_CASE("a broken file names its line, and makes nothing") {
  struct Row {
    std::string text;
    std::string code;
    std::uint32_t line;
  };
  const std::string good = nc({}, "BO\n  v 100.00u 60.00 18.00\n");
  const std::vector<Row> rows{
      {replaced(good, "EN\n", ""), "CutOff", 27},
      {replaced(good, "200.00", "2x0.00"), "BadNumber", 11},
      {replaced(good, "200.00", "nan"), "BadNumber", 11},
      {replaced(good, "200.00", "-200.00"), "BadValue", 11},
      {replaced(good, "1000.00", "1000,5"), "AmbiguousNumber", 10},
      {replaced(good, "1000.00", "1,000.00"), "AmbiguousNumber", 10},
      {replaced(good, "  1\n", "  1.5\n"), "BadNumber", 7},
      {replaced(good, "  I\n", "  X\n"), "BadHeader", 9},
      {replaced(good, "5.60", "0"), "BadHeader", 9},
      {replaced(good, "60.00 18", "6O.00 18"), "BadNumber", 27},
      {replaced(good, "18.00", "1.8.0"), "BadNumber", 27},
      {replaced(good, " 18.00", ""), "BadLine", 27},
      {replaced(good, "18.00", "18.00 0 20 0 0"), "BadLine", 27},
      {replaced(good, "18.00", "0"), "BadValue", 27},
      {replaced(good, "BO\n", ""), "BadLine", 26},
      {replaced(good, "BO\n", "IN\n"), "BadLine", 27},
      {nc({}, "SI\n  v 100.00u 60.00 18.00 0.00\n"), "BadLine", 27},
      {nc({}, "AK\n  v 0 0 0\n  1000 0 0\n  1000 200 0\n  100 200 0\n  100 160w -10\n  0 160 0\n  0 0 0\n"),
       "BadContour", 31},
      {nc({}, "AK\n  v 0 0 0\n  1000 0 0\n  1000 200 0\n  0 200 0\n"), "BadContour", 30},
      {nc({}, "AK\n  v 0 0 0\n  1000 0 20\n  1000 200 0\n  0 200 0\n  0 0 0\n"), "BadContour", 28},
      {nc({}, "AK\n  v 0 0 0\n  1000 0 0\n  0 0 0\n"), "BadContour", 27},
  };
  for (const Row& row : rows) {
    CAPTURE(row.text);
    const Shop shop(row.text);
    CHECK(shop.finding(row.code).line == row.line);
    CHECK(shop.jobs.empty());
  }
  CHECK(Shop(good + "BO\n  v 300 60 18\n").jobs.empty());
}

TEST_CASE("work that no machine does is an error, and the part is not made without it") {
  for (const std::string block : {"SC\n  0 0 8 0 0 1\n", "BO\n  o 100 5 4 20\n", "UE\n  v 500 10\n"}) {
    CAPTURE(block);
    const Shop shop(nc(plate(1000, 200, 10), block));
    CHECK(shop.item().status == postproc::ItemStatus::error);
    CHECK(shop.jobs.empty());
  }
}

TEST_CASE("a hole's stated process holds, and a web's hole listed from both sides is made once") {
  CHECK(Shop(nc({}, "BO\n  v 100 60 22\n**DSTV-NC-VERSION-8-FERTIGUNGSART=+BRENNEN\n"))
            .operations(OperationKind::burn)
            .size() == 1);
  CHECK(Shop(nc({}, "BO\n  v 100 60 60\n**DSTV-NC-VERSION-8-FERTIGUNGSART=+BOHREN\n")).codes() == "NoDrill");
  CHECK(Shop(nc({}, "BO\n  v 100 60 22\n  h 100 60 22\n")).operations(OperationKind::drill).size() == 1);
}

TEST_CASE("a plate's text on face o moves to its front, with a warning") {
  const Shop shop(nc(plate(200, 100, 10), "SI\n  o 30 -26 0 020 P1\n"));
  CHECK(shop.codes() == "MarkMoved");
  CHECK(shop.operations(OperationKind::mark).at(0).figures[1] == 40);
  shop.check_made();
}

TEST_CASE("a text on a plate's back is struck there") {
  const Shop shop(nc(plate(200, 100, 10), "SI\n  h 30 20 0 20 P1\n"));
  CHECK(shop.codes() == "");
  CHECK(shop.operations(OperationKind::mark).at(0).face == kernel::Face::h);
  shop.check_made();
}

TEST_CASE("a capital right after a text's height is no flag where the face's letter is small") {
  const auto text_of = [](const std::string& line) {
    return Shop(nc({}, "SI\n  " + line + "\n")).item().workpiece.as<drivers::Part>().marks.at(0).text;
  };
  CHECK(text_of("v 30 50 0 10R5") == "R5");
  CHECK(text_of("v 30 50 0 10rR5") == "R5");
  CHECK(text_of("V 30 50 0 10RR5") == "R5");
  CHECK(text_of("v 30 50 0 10Z R5") == "R5");
}

TEST_CASE("a hole beyond a tube's circumference, a section of another width and a length below 0 are named") {
  const NcHeader tube{"RO100x5", "RO", 1000, 100, 100, 5, 5};
  CHECK(Shop(nc(tube, "BO\n  v 100 314 14\n")).codes() == "");
  CHECK(Shop(nc(tube, "BO\n  v 100 400 14\n")).codes() == "Assumed");
  CHECK(Shop(nc({}, "PR\n  + 0 0 0\n  + 0 60 0\n  + 200 60 0\n  + 200 0 0\n  + 0 0 0\n")).codes() == "SizeDiffers");
  CHECK_FALSE(has(Shop(replaced(nc({.length_mm = 1234}), "1234", "-5")).codes(), "AmbiguousNumber"));
}

}  // namespace
}  // namespace steelpost::test
