#include "drivers/parts/part_work.hpp"
#include "drivers/parts/stroke_font.hpp"
#include "tests/support/shop.hpp"

namespace steelpost::test {
namespace {

using kernel::OperationKind;

const std::string kTable = "[[machine]]\nkind = 'plate-table'\n";

std::string kinds_of(const Shop& shop) {
  std::string kinds;
  for (const kernel::Operation& operation : shop.recipe().operations) {
    kinds += (kinds.empty() ? "" : " ") + std::string(kernel::names_of(operation.kind).kind);
  }
  return kinds;
}

const drivers::PartRecipe& part_of(const Shop& shop) { return dynamic_cast<const drivers::PartRecipe&>(shop.recipe()); }

std::string demanding(const std::string& way) { return "**DSTV-NC-VERSION-8-FERTIGUNGSART=" + way + "\n"; }

TEST_CASE("a hole is drilled, punched, burnt or spotted by the tools, the thickness and the order") {
  struct Row {
    std::string name;
    double thickness_mm;
    std::string hole;
    std::string plant;
    std::string kinds;  // before the outline's burn; empty where it is refused
    std::string codes;
  };
  const std::string punching = "holes = ['punch', 'drill', 'burn']\n";
  const std::vector<Row> rows{
      {"built in", 10, "18\n", "", "drill", ""},
      {"past the largest drill", 10, "51\n", "", "burn", ""},
      {"must be punched", 10, "18\n" + demanding("+STANZEN"), "", "punch", ""},
      {"must be burnt", 10, "18\n" + demanding("+BRENNEN"), "", "burn", ""},
      {"not drilled", 10, "18\n" + demanding("-BOHREN"), "", "punch", ""},
      {"not drilled, and too thick to punch", 26, "30\n" + demanding("-BOHREN"), "", "burn", ""},
      {"not burnt, and past every tool", 10, "51\n" + demanding("-BRENNEN"), "", "", "NoDrill"},
      {"not punched", 10, "18\n" + demanding("-STANZEN"), punching, "drill", ""},
      {"as wide as it is thick", 12, "12\n", punching, "punch", ""},
      {"narrower than it is thick", 12, "11.9\n", punching, "drill", ""},
      {"a punch that would break", 12, "10\n" + demanding("+STANZEN"), "", "", "NoTool"},
      // pi x 38 x 20 x 410 MPa is 979 kN, and 39 mm take 1,005.
      {"within the punch's force", 20, "38\n", punching, "punch", ""},
      {"past the punch's force", 20, "39\n", punching, "drill", ""},
      {"one drill for 28.57 and 28.6", 10, "28.57\n", "drills_mm = [28.6]\nholes = ['drill', 'burn']\n", "drill", ""},
      {"but not for 28.5", 10, "28.5\n", "drills_mm = [28.6]\nholes = ['drill', 'burn']\n", "burn", ""},
      {"unless the plant says so", 10, "28.5\n", "drills_mm = [28.6]\ntool_match_mm = 0.1\n", "drill", ""},
      {"a slot", 10, "14 0l 12 0 30\n", "", "burn", ""},
      {"a slot that is milled", 10, "14 0l 12 0 30\n" + demanding("+BOHREN"), "", "drill", ""},
      {"a slot that is nibbled", 10, "14 0l 0 12 0\n" + demanding("+STANZEN"), "", "punch", ""},
      {"a torch alone", 10, "18\n", "tools = ['plasma']\n", "burn", ""},
      {"a torch in thick plate", 20, "18\n", "tools = ['plasma']\n", "burn", "RoughHole"},
      // 2.2 kerfs of 2.72 are 5.98 mm.
      {"the smallest hole of a torch", 20, "6\n", "tools = ['plasma']\n", "burn", "RoughHole"},
      {"too small for it", 20, "5.9\n", "tools = ['plasma']\n", "", "NoDrill"},
      {"a torch that spots", 10, "18\n", "tools = ['plasma']\nholes = ['spot']\n", "mark", ""},
      {"and burns what it can", 10, "18\n", "tools = ['plasma']\nholes = ['burn', 'spot']\n", "burn", ""},
      {"but spots what would taper", 20, "18\n", "tools = ['plasma']\nholes = ['burn', 'spot']\n", "mark", ""},
      {"a torch for a drilled hole", 10, "18\n" + demanding("+BOHREN"), "tools = ['plasma']\n", "", "NoDrill"},
  };
  for (const Row& row : rows) {
    CAPTURE(row.name);
    const Shop shop(nc(plate(80, 70, row.thickness_mm), "BO\n  v 35 35 " + row.hole), kTable + row.plant);
    CHECK(shop.codes() == row.codes);
    REQUIRE(shop.jobs.empty() == row.kinds.empty());
    if (row.kinds.empty()) continue;
    CHECK(kinds_of(shop) == row.kinds + " burn");
    shop.check_made(0.1);
  }
}

TEST_CASE("a circle in IK is a hole") {
  const Shop shop(nc(plate(80, 70, 10), "IK\n  v 29 35 -6\n  v 41 35 -6\n  v 29 35 0\n"));
  REQUIRE(kinds_of(shop) == "drill burn");
  CHECK(shop.recipe().operations[0].figures[2] == Near{12});
}

TEST_CASE("a thread is drilled to its core, sunk and then tapped, on a plate and on a section") {
  for (const NcHeader& header : {plate(100, 90, 12), NcHeader{.length_mm = 200, .web_mm = 12}}) {
    const Shop shop(nc(header, "BO\n  v 30 50g 12\n  v 30 50s 14 2 0 0 90\n  v 70 50l 16\n"));
    CHECK(shop.codes() == "");
    // The beam line finishes one place before the bar moves on.
    CHECK(kinds_of(shop) ==
          (header.code == "B" ? "drill drill countersink tap tap burn" : "saw drill countersink tap drill tap saw"));
    CHECK(shop.operations(OperationKind::drill).at(0).figures[2] == 10.2);
    CHECK(shop.operations(OperationKind::drill).at(1).figures[2] == 14);
    shop.check_made();
  }
}

TEST_CASE("blind holes, counterbores, blind threads and centre marks are made, or say why not") {
  struct Row {
    std::string holes;
    std::string plant;
    std::string kinds;
    std::string codes;
  };
  const std::vector<Row> rows{
      {"v 40 40 10 8", "", "drill burn", ""},
      {"v 40 40 20 18", "", "drill burn", ""},
      {"v 40 40 10 20", "", "drill burn", ""},
      {"v 40 40s 26 6\n  v 40 40 14", "", "drill countersink burn", ""},
      {"v 40 40g 8 8", "", "drill tap burn", ""},
      {"v 40 40g 8 18", "", "drill tap burn", "CoreGoesThrough"},
      {"v 40 40g 12\n  v 40 40 10.2", "", "drill tap burn", ""},
      {"v 40 40g 12\n  v 40 40 8", "", "", "BadHole"},
      {"v 40 40g 24\n  v 40 40 21", "holes = ['punch']\n", "punch tap burn", ""},
      // The torch comes after the spindle.
      {"v 40 40g 24\n  v 40 40 21", "holes = ['burn']\n", "", "NoTool"},
      {"v 40 40g 24\n  v 40 40 21", "holes = ['burn']\nby_hand = ['threads']\n", "burn burn", "ManualWork"},
      {"v 40 40g 24\n  v 35 40 22 0l 10 0 0", "", "", "HoleInOpening NoTool"},
      {"v 40 40g 13", "", "", "NoTool"},
      {"v 40 40g 12", "taps_mm = [10]\n", "", "NoTool"},
      {"v 40 40g 12", "taps_mm = [10]\nby_hand = ['threads']\n", "drill burn", "ManualWork"},
      {"v 40 40g 12", "tools = ['plasma']\nby_hand = ['threads']\n", "mark burn", "ManualWork"},
      {"v 40 40s 20 5 0 0 90\n  v 40 40 10", "countersinks_deg = [82]\n", "", "NoTool"},
      {"v 40 40m 0", "", "mark burn", ""},
      {"v 40 40m 0\n  v 40 40 10", "", "drill burn", "MarkOffPart"},
      {"v 140 40 10 8", "", "", "HoleOffPart"},
      {"h 40 20s 20 5 0 0 90\n  h 40 20 10", "", "drill countersink burn", ""},
      {"h 20 20 10 5\n  v 60 20 10 5", "", "drill burn", "ManualWork"},
  };
  for (const Row& row : rows) {
    CAPTURE(row.holes + " " + row.plant);
    const Shop shop(nc(plate(80, 70, 20), "BO\n  " + row.holes + "\n"), kTable + row.plant);
    CHECK(shop.codes() == row.codes);
    REQUIRE(shop.jobs.empty() == row.kinds.empty());
    if (row.kinds.empty()) continue;
    CHECK(kinds_of(shop) == row.kinds);
    shop.check_made();
  }
}

TEST_CASE("a scribed line is marked where there is steel") {
  const Shop shop(
      nc(plate(100, 60, 6), "BO\n  v 50 30 20\nKO\n  v -10 30 0\n  v 90 30 0\nPU\n  v 10 10 9\n  v 28 10 0\n"));
  CHECK(has(shop.finding("MarkOffPart").message, "of which 30 mm lie off the steel"));
  const auto& lines = part_of(shop).shape.lines;
  REQUIRE(lines.size() == 3);
  CHECK(kernel::length_mm(lines[0].path) == Near{40});
  CHECK(kernel::length_mm(lines[1].path) == Near{30});
  CHECK(kernel::length_mm(lines[2].path) == Near{9 * std::numbers::pi});
  shop.check_made();
}

TEST_CASE("a text that must be exact is marked whole or not at all") {
  CHECK(kinds_of(Shop(nc(plate(100, 60, 6), "SI\n  v 90 10 0 10 ABC\n"))) == "mark burn");
  const Shop exact(nc(plate(100, 60, 6), "SI\n  v 90 10 0 10zABC\n"));
  CHECK(has(exact.finding("MarkOffPart").message, "2 of its 3 characters"));
  CHECK(kinds_of(exact) == "burn");
}

TEST_CASE("the font has Latin, umlauts and Cyrillic, and names what it lacks") {
  for (std::uint32_t letter = ' '; letter <= '~'; ++letter) CHECK(drivers::font_has(letter));
  for (std::uint32_t letter = U'А'; letter <= U'я'; ++letter) CHECK(drivers::font_has(letter));
  for (const char32_t letter : std::u32string_view(U"ÄÖÜäöüßÉçÅØŁžЁёЇєҐ")) CHECK(drivers::font_has(letter));
  const Shop shop(nc(plate(100, 60, 6), "SI\n  v 10 10 0 10 Ä梁Ж\n"));
  CHECK(has(shop.finding("MissingGlyph").message, "lacks U+6881, so"));
  shop.check_made();
}

TEST_CASE("text reads rightly from each side") {
  // An L runs down and then to the right: it turns left as its reader sees it.
  for (const kernel::Face face : {kernel::Face::v, kernel::Face::o, kernel::Face::u, kernel::Face::h}) {
    const drivers::Contour stroke = drivers::text_strokes({face, {5, 5}, {}, {10}, "L"}).at(0);
    const bool is_mirrored = face == kernel::Face::o || face == kernel::Face::h;
    CHECK(kernel::angle_between(stroke.at(0).direction_at(1), stroke.at(1).direction_at(0)).deg ==
          Near{is_mirrored ? -90.0 : 90.0});
    CHECK(kernel::bounds_of(stroke).low.y == Near{5});
    CHECK(kernel::bounds_of(stroke).high.y == Near{15});
  }
}

}  // namespace
}  // namespace steelpost::test
