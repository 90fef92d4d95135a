#include "tests/support/shop.hpp"

namespace steelpost::test {
namespace {

using postproc::ItemStatus;

std::string utf16(const std::string& ascii, bool big_endian) {
  std::string wide = big_endian ? "\xFE\xFF" : "\xFF\xFE";
  for (const char character : ascii) wide += big_endian ? std::string{'\0', character} : std::string{character, '\0'};
  return wide;
}

std::vector<double> wire_places(const std::string& regions, int count) {
  const Shop shop(
      pxml(wire_along_y(1000, 0, 500, 8, count) + wire_along_x(0, 100, 3000) + tag("Alloc", regions), "mesh"));
  std::vector<double> places;
  for (const drivers::Wire& wire : std::get<drivers::Mesh>(shop.item().workpiece).wires) places.push_back(wire.from.x);
  places.pop_back();
  return places;
}

TEST_CASE("a PXML file as people save it gives the clean file's job") {
  const std::string clean = pxml(bar(10, {{0, 100.5}, {90, 200}}));
  const std::vector<std::string> variants{
      "\xEF\xBB\xBF" + clean,
      utf16(clean, false),
      utf16(clean, true),
      replaced_everywhere(clean, "\n", "\r\n"),
      replaced_everywhere(clean, "\n", "\r"),
      clean + "\x1A",
      replaced(clean, "100.5", " 100,5 "),
      replaced(clean, "100.5", "1.005E+2"),
      replaced(clean, "100.5", "<![CDATA[100]]><!-- checked -->.5"),
      replaced_everywhere(replaced_everywhere(clean, "Segment", "SEGMENT"), "BendY", "bendy"),
      replaced_everywhere(replaced_everywhere(clean, "<Bar", "<p:Bar"), "</Bar", "</p:Bar"),
      replaced(clean, "<Segment>", "<I_Colour>7</I_Colour><Segment>"),
  };
  const Shop wanted(clean);
  for (const std::string& variant : variants) {
    CAPTURE(variant);
    const Shop shop(variant);
    CHECK(shop.codes() == "");
    CHECK(shop.job() == wanted.job());
  }
}

TEST_CASE("text is read in the declared code page") {
  const std::string text = replaced(zigzag_bar(), "E1", "\xD6\xD7");
  CHECK(Shop(replaced(text, "utf-8", "windows-1251")).item().element == "ЦЧ");
  CHECK(Shop(replaced(text, "utf-8", "iso-8859-1")).item().element == "Ö×");
  CHECK(Shop(replaced(text, "utf-8", "no-such-page")).codes() == "BadEncoding");
}

TEST_CASE("a bad value names its line and spoils only its own bar") {
  const std::vector<std::pair<std::string, std::string>> rows{
      {"abc", "BadNumber"},         {"", "BadNumber"},       {"NaN", "BadNumber"},  {"inf", "BadNumber"},
      {"12 mm", "BadNumber"},       {"-5", "BadValue"},      {"1e300", "BadValue"}, {"1e999", "BadNumber"},
      {"1,200", "AmbiguousNumber"}, {"1.200,5", "BadNumber"}};
  for (const auto& [value, code] : rows) {
    CAPTURE(value);
    const Shop shop(replaced(pxml(bar(8, {{0, 500}}) + bar(8, {{0, 777}})), "777", value));
    CHECK(shop.codes() == code);
    CHECK(shop.finding(code).line == 5);
    CHECK(shop.item(0).status == ItemStatus::ok);
    CHECK(shop.item(1).status == ItemStatus::error);
  }
  for (const std::string count : {"2.5", "-1", "1.000", "99999999999"}) {
    CHECK(Shop(replaced(zigzag_bar(77), "77", count)).item().status == ItemStatus::error);
    CHECK(Shop(replaced(small_mesh(77), "77", count)).item().status == ItemStatus::error);
  }
}

TEST_CASE("a file that is cut off anywhere makes nothing") {
  const std::string whole = zigzag_bar();
  for (std::size_t size = whole.find("<Order>"); size + 1 < whole.size(); size += 7) {
    const Shop shop(whole.substr(0, size));
    CHECK(shop.codes() == "CutOff");
    CHECK(shop.order.items.empty());
  }
  CHECK(Shop(replaced(whole, "</Bar>", "</Bra>")).finding("BadXml").line == 4);
}

TEST_CASE("ids are generated from the parent's and the place") {
  const std::string two = pxml(bar(8, {{0, 500}}) + bar(8, {{0, 600}}));
  CHECK(Shop(two).item(1).id == "0.0.0.0.1");
  CHECK(Shop(replaced(two, "<Slab>", "<Slab GlobalID=\"ABC\">")).item(1).id == "ABC.0.1");
  CHECK(Shop(replaced(two, "<Bar>", "<Bar GlobalID=\"2057\">")).item(0).id == "2057");
}

TEST_CASE("Alloc places wires as PXML 3.12.3 has it") {
  CHECK(wire_places(region(0, 2, 100), 3) == std::vector<double>{1000, 1100, 1200});
  CHECK(wire_places(region(0, 2, -100), 3) == std::vector<double>{1000, 900, 800});
  CHECK(wire_places(region(0, 3, 100, false, false), 2) == std::vector<double>{1100, 1200});
  CHECK(wire_places(region(0, 1, 100) + region(-1, 1, 500) + region(0, 2, 50, true, false), 4) ==
        std::vector<double>{1000, 1100, 1600, 1650});
  CHECK(wire_places(region(0, 4, 100), 2) == std::vector<double>{1000, 1100});
  CHECK(wire_places(region(0, 1, 100, false, true), 2) == std::vector<double>{1100, 1000});
}

TEST_CASE("what this version does not make has a finding, and no job") {
  const std::string bent = pxml(bar(10, {{0, 300}, {135, 300}}));
  const std::vector<std::pair<std::string, std::string>> rows{
      {replaced(bent, "<Segment>", "<Segment Type=\"spiral\">"), "NotSupported"},
      {replaced(bent, "<Segment>", "<ShapeMode>polygonal</ShapeMode><Segment>"), "NotSupported"},
      {replaced(bent, "<Segment>", "<Spacer><Type>5</Type></Spacer><Segment>"), "NotSupported"},
      {replaced(bent, "<Segment>", "<BendingDevice>large</BendingDevice><Segment>"), "UnknownMandrel"},
      {replaced(bent, "<Order>",
                "<DocInfo><ConvertConventions>SegmentsHaveOuterLen</ConvertConventions></DocInfo><Order>"),
       "NotSupported"},
      {replaced(bent, "<Order>", "<DocInfo><MajorVersion>2</MajorVersion></DocInfo><Order>"), "FormatNotSupported"},
      {replaced(bent, "\"none\"", "\"cage\""), "NotSupported"},
      {replaced(bent, "\"none\"", "\"mesh\""), "NotSupported"},
      {replaced(replaced(bent, "<Slab>", ""), "</Slab>", ""), "Misplaced"},
      {replaced(bent, "<Segment>", "<Segment BendY=\"90\">"), "Misplaced"},
      {replaced(replaced(small_mesh(), "<Bar>", "<Bars><Bar>"), "</Bar>", "</Bar></Bars>"), "Misplaced"},
      {replaced_everywhere(bent, "Bar>", "Bra>"), "Misplaced"},
      {replaced(bent, "<Diameter>10</Diameter>", ""), "MissingValue"},
      {replaced(pxml(""), "<Slab>", "<Include>wall.pxml</Include><Slab>"), "NotSupported"},
      {pxml("<Girder><PieceCount>2</PieceCount></Girder>"), "NotSupported"},
      {replaced(small_mesh(), "<Segment>", "<WeldingPoint><Position>50</Position></WeldingPoint><Segment>"),
       "NotSupported"},
      {replaced(small_mesh(), "<Region>", "<GuidingBar>1</GuidingBar><Region>"), "NotSupported"},
      {pxml(""), "NoSteel"},
      {"<DSTV-NC/>", "FormatNotSupported"},
  };
  for (const auto& [text, code] : rows) {
    CAPTURE(text);
    const Shop shop(text);
    CHECK(shop.codes() == code);
    CHECK(shop.jobs.empty());
  }
}

TEST_CASE("what the order says not to make is skipped") {
  for (const std::string& text :
       {pxml(bar(8, {{0, 500}}, tag("NoAutoProd", "True"))), pxml(bar(8, {{0, 500}}), "extiron"), zigzag_bar(0),
        small_mesh(0), replaced(small_mesh(), "<Bar>", "<MeshType>8#StandardSheet:R188A</MeshType><Bar>")}) {
    const Shop shop(text);
    CHECK(shop.item().status == ItemStatus::skipped);
    CHECK(shop.codes() == "");
    CHECK(shop.jobs.empty());
  }
}

TEST_CASE("a missing count, a misspelt tag and a loose bar in a mesh are not lost") {
  const Shop uncounted(replaced(zigzag_bar(7), "<PieceCount>7</PieceCount>", ""));
  CHECK(uncounted.codes() == "NoPieceCount");
  CHECK(uncounted.item().count == 1);
  CHECK(Shop(replaced_everywhere(zigzag_bar(), "BendY", "BendZ")).item().status == ItemStatus::warning);
  const Shop mixed(replaced(small_mesh(2), "<Alloc>", bar(12, {{0, 900}}, tag("ReinforcementType", 8), 3) + "<Alloc>"));
  CHECK(mixed.item(1).count == 6);
  mixed.check_made();
}

}  // namespace
}  // namespace steelpost::test
