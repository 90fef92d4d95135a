#include "postproc/sections/sections.hpp"

#include "drivers/shapes/part.hpp"
#include "tests/support/pss.hpp"
#include "tests/support/shop.hpp"

namespace steelpost::test {
namespace {

using postproc::find_section;
using postproc::SectionRow;

TEST_CASE("each built-in section weighs what is published") {
  REQUIRE(postproc::built_in_sections().size() > 250);
  for (SectionRow row : postproc::built_in_sections()) {
    CAPTURE(row.name);
    // Masses are published to three digits. The slope and the rounded toes of an IPN are not in its row.
    const double share = row.name.starts_with("IPN") ? 0.025 : 0.006;
    CHECK(row.kg_per_m > 0);
    CHECK(postproc::fault_of(row, share) == "");
    CHECK(find_section(row.name, {})->kg_per_m == row.kg_per_m);
    row.web_mm *= 1.15;
    CHECK(postproc::fault_of(row, share) != "");
  }
}

TEST_CASE("a section is found by its usual spellings") {
  for (const auto& [name, spellings] : std::vector<std::pair<std::string, std::vector<std::string>>>{
           {"IPE300", {"ipe 300", "IPE-300", "IPE_300"}},
           {"HEB400", {"HE400B", "HE 400 B", "HE-B 400", "IPB400", "heb 400"}},
           {"HEA1000", {"HE1000A", "IPBl 1000"}},
           {"HEM100", {"HE100M", "IPBv100"}},
           {"IPN200", {"I200", "INP 200"}},
           {"UPN200", {"U200", "UNP200", "U 200"}},
           {"L80X80X8", {"L80x8", "L 80*80*8", "L 80×8", "L80/8"}},
           {"RHS100X100X6.3", {"SHS100x6,3", "QR 100x6.3", "MSH100x100x6.30", "QRO100X6.3"}},
           {"RHS120X80X5", {"RR120x80x5.0", "RRO 120*80*5"}},
           {"CHS114.3X5", {"RO114,3x5", "Rohr Ø114.3x5.0", "CHS 114.3/5"}},
           {"RHS333X111X7", {"RR333x111x7"}}}) {
    for (const std::string& spelling : spellings) {
      CAPTURE(spelling);
      CHECK(find_section(spelling, {}).value_or(SectionRow{}).name == name);
    }
  }
  for (const char* unknown : {"IPE310", "HE400", "HE400C", "IPE300A", "L80", ""}) CHECK(!find_section(unknown, {}));
}

TEST_CASE("an angle's centroid is where the standard's crane girder has it") {
  // Section 5.5.3 sets the toe of an L 150x100x12 at 254.1 - 153, and its back at 262 - 237.8.
  const kernel::Point centroid = postproc::figures_of(*find_section("L150X100X12", {})).centroid;
  CHECK(150 - centroid.y == Near{101.1, 0.1});
  CHECK(centroid.x == Near{24.2, 0.1});
}

TEST_CASE("the plant file adds sections, and they are held against their mass") {
  Pss model;
  model.locate(model.member("B1", model.section("I", "W 200"), 1000));
  // Two flanges of 100 x 10 and a web of 180 x 5 are 2,900 mm², or 22.77 kg a metre.
  const std::string row =
      "[[section]]\nname = 'WELDED200'\nspellings = ['W200']\nshape = 'i'\nheight_mm = 200\nwidth_mm = 100\nweb_mm = "
      "5\nflange_mm = 10\nkg_per_m = 22.8\n";
  CHECK(Shop(model.text()).codes() == "UnknownSection");
  const Shop shop(model.text(), row);
  CHECK(shop.codes() == "");
  CHECK(shop.item().workpiece.as<drivers::Part>().section.flange.mm == 10);
  for (const std::string& wrong :
       {replaced(row, "22.8", "25"), replaced(row, "web_mm = 5", "web_mm = 120"), row + row}) {
    postproc::Order order;
    CHECK(postproc::read_plant("plant.toml", wrong, order).empty());
    CHECK(has(order.findings.at(0).message, "WELDED200"));
  }
}

}  // namespace
}  // namespace steelpost::test
