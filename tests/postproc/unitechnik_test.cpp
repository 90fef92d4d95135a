#include "drivers/shapes/girder.hpp"
#include "drivers/shapes/mesh.hpp"
#include "tests/support/bars.hpp"
#include "tests/support/check.hpp"

namespace steelpost::test {
namespace {

using postproc::ItemStatus;

const std::string kStraight =
    "001 000 4 B500B      00003 010 02400 +00100 +00050 +00200 +000            0\n"
    "000 000 000 00000 00000 00030 000\n";
// A U hook of 100 and 85 at the start, and an L hook of 120 at the end.
const std::string kHooked =
    "002 000 4 B500B      00002 008 01305 +00000 -00165 +00000 +090            0\n"
    "000 032 001 00000 00000 00007 001\n"
    "005 00100 00085 00000 00000 000 001 00120 00000 00000 00000 000 +000\n";
const std::string kGirder =
    "001 000 00004 KT-811     01640 +00824 +00970 +00000 +090 0\n"
    "000 000 110 02.563 08 003 00025 000\n";
const std::string kWires =
    "001 000 1 B500A      00003 008 00700 +00000 +00050 +00200 +000            0\n"
    "000 000 000 00000 00000 00000 000\n"
    "002 000 2 B500A      00002 006 00500 +00100 +00000 +00450 +090            0\n"
    "000 000 000 00000 00000 00007 000\n";

std::string loose_bars() { return unitechnik(uni_block("RODSTOCK", "002\n" + kStraight + kHooked)); }

TEST_CASE("Unitechnik's loose bars keep their lines, counts and names") {
  const Read read(loose_bars());
  CHECK(read.codes() == "");
  REQUIRE(read.order.items.size() == 2);
  const postproc::Item& item = read.item();
  CHECK(item.id + "|" + item.order + "|" + item.element + "|" + item.grade == "0.0.0.0.0|Depot 4|W-12|B500B");
  CHECK(item.count == 3);
  CHECK(item.line == kFirstUniLine + 3);
  CHECK(read.item(1).line == kFirstUniLine + 5);
  CHECK(expanded(read.bar()).cut_mm == 2400);
}

TEST_CASE("hooks are part of the length, and a hooked bar's place is that of its flat start") {
  const Read read(loose_bars());
  const double corner_saves_mm = (2 - std::numbers::pi / 2) * 20;
  const Expanded shape = expanded(read.bar(1));
  CHECK(shape.cut_mm == Near{1305 - 3 * corner_saves_mm});
  REQUIRE(shape.legs.size() == 4);
  for (std::size_t index = 0; index < 4; ++index) {
    CHECK(shape.legs[index].straight.mm == Near{std::array{80.0, 45.0, 960.0, 100.0}[index]});
    CHECK(shape.legs[index].bend.deg == (index < 3 ? 90 : 0));
  }
  CHECK(read.item(1).at.y == Near{-165 + 285 - 2 * corner_saves_mm});
  CHECK(read.item(1).at.z == 7 + 85);
  const Read l_hook(replaced(loose_bars(), "005 00100 00085", "001 00100 00000"));
  CHECK(l_hook.item(1).at.y == Near{-165 + 100 - corner_saves_mm});
  CHECK(l_hook.item(1).at.z == 7 + 100);
}

TEST_CASE("a mesh's wires repeat in +y and +x") {
  const Read read(unitechnik(uni_mesh(uni_block("RODSTOCK", "002\n" + kWires))));
  CHECK(read.codes() == "");
  const std::vector<drivers::Wire>& wires = read.mesh().wires;
  REQUIRE(wires.size() == 5);
  CHECK(distance(wires[2].to, {700, 450}) < 1e-9);
  CHECK(distance(wires[4].to, {550, 500}) < 1e-9);
  CHECK(wires[4].line == kFirstUniLine + 15);
}

TEST_CASE("a record that is not established is refused by name, and the others are read") {
  struct Row {
    std::string from, to, code, words;
  };
  const std::vector<Row> rows{
      {"005 00100", "003 00100", "NotSupported", "hook form 3"},
      {"00085 00000", "00085 00040", "NotSupported", "other than 2 lengths"},
      {"000 +000\n", "000 +045\n", "NotSupported", "tilted"},
      {"00007 001\n", "00007 002\n003 00100 +090\n", "NotSupported", "free bending shape"},
      {"00007 001\n", "00007 011\n", "NotSupported", "weld points"},
      {"000 032", "006 032", "NotSupported", "spacers"},
      {"032 001", "032 007", "NotSupported", "shape mode 7"},
      {"00007 001\n", "00007 000\n", "BadLine", "3 lines, where 2"},
      {"00002 008", "00002 08", "BadLine", "columns"},
      {"00002 008", "000O2 008", "BadNumber", "columns 22 to 26"},
      {"01305", "00305", "BadValue", "hooks take 305 mm"},
  };
  for (const Row& row : rows) {
    CAPTURE(row.to);
    const std::string records = replaced(kHooked, row.from, row.to) + kStraight;
    const Read read(unitechnik(uni_block("RODSTOCK", "002\n" + records)));
    CHECK(read.codes() == row.code);
    CHECK_MESSAGE(has(read.messages(), row.words), read.messages());
    REQUIRE(read.order.items.size() == 2);
    CHECK((read.item(0).id == "0.0.0.0.1" && read.item(0).status == ItemStatus::ok));
    CHECK((read.item(1).line == kFirstUniLine + 3 && read.item(1).status == ItemStatus::error));
  }
}

TEST_CASE("a mesh is never made with a wire left out") {
  const std::string mesh = uni_mesh(uni_block("RODSTOCK", "002\n" + kWires));
  const std::string loose = uni_block("RODSTOCK", "001\n" + kStraight);
  for (const std::string& text : {replaced(mesh, "00007 000", "00007 002"),
                                  replaced(mesh, "+00450 +090", "+00450 +045"), replaced(mesh, " 0 0 M", " 8 0 M"),
                                  replaced(mesh, "END STEELMAT", uni_block("CAGEDATA", "") + "END STEELMAT")}) {
    const Read read(unitechnik(text + loose));
    CHECK(read.codes() == "NotSupported");
    REQUIRE(read.order.items.size() == 2);
    CHECK(read.item(0).line == std::ranges::count(text, '\n') + kFirstUniLine + 3);
    CHECK((read.item(1).kind == postproc::ItemKind::mesh && read.item(1).status == ItemStatus::error));
  }
}

TEST_CASE("a wrong count of records is damage, which a flag can accept") {
  const std::string loose = replaced(loose_bars(), "002\n", "003\n");
  const std::string mesh = unitechnik(uni_mesh(uni_block("RODSTOCK", "003\n" + kWires)));
  CHECK(has(Read(loose).messages(), "announces \"003\" records and has 2"));
  CHECK((Read(loose).order.findings[0].severity == postproc::Severity::error && Read(loose).item(1).is_to_be_made()));
  CHECK((Read(mesh).codes() == "BadRecord" && Read(mesh).item().status == ItemStatus::error));
  CHECK(Read(mesh, {.accept_damaged = true}).item().status == ItemStatus::warning);
}

TEST_CASE("girders, and what is passed over or assumed, are findings") {
  const Read girder(unitechnik(uni_block("BRGIRDER", "001\n" + kGirder)));
  CHECK((girder.item().kind == postproc::ItemKind::girder && girder.item().count == 4));
  CHECK(girder.codes() == "");
  const auto& shape = girder.item().workpiece.as<drivers::Girder>();
  CHECK((shape.type == "KT-811" && shape.length.mm == 1640 && shape.heading.deg == 90));
  CHECK((shape.profile.height.mm == 110 && shape.profile.top_diameter.mm == 8));
  CHECK(Read(replaced(loose_bars(), "+000            0", "+000            1")).item().status == ItemStatus::skipped);
  CHECK(Read(replaced(loose_bars(), "001 000 4", "001 002 4")).item().status == ItemStatus::warning);
  CHECK(has(Read(unitechnik(uni_block("MOUNPART", "002\nA\nB\n"))).messages(), "2 are passed over"));
  const Read extra(replaced(loose_bars(), "END SLABDATE", uni_block("EXTIRON_", "001\n") + "END SLABDATE"));
  CHECK((has(extra.messages(), "\"EXTIRON_\"") && extra.order.some_input_unreadable && extra.order.items.size() == 2));
}

TEST_CASE("a file whose blocks cannot be trusted gives nothing") {
  const std::string file = loose_bars();
  const std::vector<std::array<std::string, 3>> rows{
      {replaced(file, "600", "502"), "FormatNotSupported", "Unitechnik 5.2"},
      {replaced(file, "RODSTOCK\n600", "RODSTOCK\n610"), "FormatNotSupported", "Unitechnik 6.1"},
      {file + file, "FormatNotSupported", "double wall"},
      {replaced(file, "END HEADER__", "SLABDATE\n"), "FormatNotSupported", "several elements"},
      {replaced(file, "END\nRODSTOCK", "RODSTOCK"), "BadBlock", "before the END"},
      {replaced(file, "END SLABDATE", "END STEELMAT"), "BadBlock", "SLABDATE is open"},
      {file.substr(0, file.size() - 13), "CutOff", "END HEADER__"},
      {file.substr(0, file.size() - 60), "CutOff", "cut off"},
  };
  for (const auto& [text, code, words] : rows) {
    const Read read(text);
    CHECK(read.codes() == code);
    CHECK_MESSAGE(has(read.messages(), words), read.messages());
    CHECK((read.order.items.empty() && read.order.some_input_unreadable));
  }
}

TEST_CASE("Unitechnik's columns hold however it is saved") {
  const std::string file = loose_bars();
  for (const auto& [text, grade] : std::vector<std::pair<std::string, std::string>>{
           {replaced_everywhere(file, "\n", "\r\n"), "B500B"},
           {replaced_everywhere(file, "\n", "  \n\n"), "B500B"},
           {replaced_everywhere(file, "B500B     ", "<&\"]]>    "), "<&\"]]>"},
           {replaced_everywhere(file, "B500B     ", "\xC0\xD2\xCF 500   "), "АТП 500"},
           {replaced_everywhere(file, "B500B     ", "АТП 500   "), "АТП 500"},
           {replaced_everywhere(file, "B500B     ", "АТП 500"), "АТП 500"}}) {
    const Read read(text);
    CHECK(read.codes() == "");
    CHECK(read.item().grade == grade);
    CHECK(read.item(1).element == "W-12");
    CHECK(expanded(read.bar()).cut_mm == 2400);
  }
}

}  // namespace
}  // namespace steelpost::test
