#include "tests/support/reading.hpp"

namespace steelpost::test {
namespace {

using postproc::ItemStatus;

std::string utf16(const std::string& ascii, bool big_endian) {
  std::string wide = big_endian ? "\xFE\xFF" : "\xFF\xFE";
  for (const char character : ascii) wide += big_endian ? std::string{'\0', character} : std::string{character, '\0'};
  return wide;
}

std::string utf32(const std::string& ascii) {
  std::string wide{'\xFF', '\xFE', '\0', '\0'};
  for (const char character : ascii) wide += std::string{character, '\0', '\0', '\0'};
  return wide;
}

TEST_CASE("a PXML file as people save it gives the clean file's job") {
  const std::string clean = pxml(bar(10, {{0, 100.5}, {90, 200}}));
  const std::vector<std::string> variants{
      "\xEF\xBB\xBF" + clean,
      utf16(clean, false),
      utf16(clean, true),
      utf32(clean),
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
  for (const std::string count : {"2.5", "-1", "1.000", " 1.000 ", "99999999999"}) {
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

TEST_CASE("what cannot be made has a finding, and no job") {
  const std::string bent = pxml(bar(10, {{0, 300}, {135, 300}}));
  const std::vector<std::pair<std::string, std::string>> rows{
      {replaced(bent, "<Segment>", "<Segment Type=\"curved\">"), "BadValue"},
      {replaced(bent, "<Segment>", "<BendingDevice>large</BendingDevice><Segment>"), "UnknownMandrel"},
      {replaced(bent, "<Order>", "<DocInfo><MajorVersion>2</MajorVersion></DocInfo><Order>"), "FormatNotSupported"},
      {replaced(bent, "\"none\"", "\"basket\""), "BadValue"},
      {replaced(replaced(bent, "<Slab>", ""), "</Slab>", ""), "Misplaced"},
      {replaced(bent, "<Segment>", "<Segment BendY=\"90\">"), "Misplaced"},
      {replaced(replaced(small_mesh(), "<Bar>", "<Bars><Bar>"), "</Bar>", "</Bar></Bars>"), "Misplaced"},
      {replaced_everywhere(bent, "Bar>", "Bra>"), "Misplaced"},
      {replaced(bent, "<Diameter>10</Diameter>", ""), "MissingValue"},
      {pxml("<Girder><PieceCount>2</PieceCount></Girder>"), "MissingValue"},
      {pxml(""), "NoSteel"},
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
        small_mesh(0), pxml(tag("MeshType", "8#StandardSheet:R188A"), "mesh", 4),
        replaced(small_mesh(), "<Bar>", "<MeshType>8#StandardSheet:R188A</MeshType><Bar>")}) {
    const Shop shop(text);
    CHECK(shop.item().status == ItemStatus::skipped);
    CHECK(shop.codes() == "");
    CHECK(shop.jobs.empty());
  }
}

TEST_CASE("a missing count, an unknown tag and a loose bar in a mesh are not lost") {
  const Shop uncounted(replaced(zigzag_bar(7), "<PieceCount>7</PieceCount>", ""));
  CHECK(uncounted.codes() == "NoPieceCount");
  CHECK(uncounted.item().count == 1);
  CHECK(Shop(replaced(zigzag_bar(), "<Segment>", "<Colour>red</Colour><Segment>")).codes() == "UnknownTag");
  const Shop mixed(replaced(small_mesh(2), "<Alloc>", bar(12, {{0, 900}}, tag("ReinforcementType", 8), 3) + "<Alloc>"));
  CHECK(mixed.item(1).count == 6);
  mixed.check_made();
}

TEST_CASE("a slip in a name that shapes or counts the pieces makes nothing") {
  const std::vector<std::pair<std::string, std::string>> slips{
      {"BendY>", "BendZ>"}, {"BendY>", "BnedY>"},           {"BendY>", "Angle>"}, {"L>", "Length>"},  {"R>", "Radius>"},
      {"RotX>", "RotY>"},   {"PieceCount>", "PeiceCount>"}, {"Alloc>", "Aloc>"},  {"Pitch>", "Pich>"}};
  for (const auto& [name, slip] : slips) {
    const Shop shop(replaced_everywhere(small_mesh(), name, slip));
    CHECK(has(shop.finding("Misspelt").message, "Write " + name.substr(0, name.size() - 1) + " "));
    CHECK(shop.jobs.empty());
  }
  const std::string outer = with_info(zigzag_bar(), tag("ConvertConventions", "Other# SegmentsHaveOuterLen"));
  CHECK(Shop(outer).codes() == "NotHonoured");
  for (const std::string& text :
       {replaced(outer, "OuterLen", "OuterLength"), replaced_everywhere(outer, "tions>", "tion>"),
        replaced(pxml(""), "<Slab>", "<Inlcude>wall.pxml</Inlcude><Slab>")}) {
    const Shop shop(text);
    CHECK(shop.finding("Misspelt").line == 3);
    CHECK(shop.jobs.empty());
  }
  CHECK(Shop(zigzag_bar() + outer).codes() == "BadXml");
  CHECK(Shop(replaced(zigzag_bar(), "<Slab>", "<I_Old><Bar/></I_Old><Slab>")).codes() == "");
}

TEST_CASE("a mesh is welded without its NoAutoProd wire, and says so") {
  const std::string stocked = replaced(wire_along_x(0, 150, 700), "<Segment>", tag("NoAutoProd", "true") + "<Segment>");
  const Shop shop(replaced(small_mesh(), "<Alloc>", stocked + "<Alloc>"));
  CHECK(shop.codes() == "WireLeftOut");
  CHECK(shop.item(1).status == ItemStatus::skipped);
  CHECK(shop.job() == Shop(small_mesh()).job());
}

TEST_CASE("steel that is not released is skipped, and the reinforcement's own release comes first") {
  const auto production = [](const char* value) { return mode("EnableProduction", value); };
  const auto steel = [](const char* value) { return mode("EnableReinforcement", value); };
  const std::vector<std::pair<std::string, std::string>> rows{
      {production("true"), ""},
      {production("False"), "NotReleased"},
      {production("later"), "BadValue NotReleased"},
      {steel("true") + production("false"), ""},
      {production("true") + steel("false"), "NotReleased"},
      {mode("EnableProcurement", "false") + mode("ProdLayout", "true") + mode("I_Own", "7"), ""},
      {mode("EnableProdution", "false"), "UnknownTag"}};
  for (const auto& [modes, codes] : rows) {
    CAPTURE(modes);
    const Shop shop(with_info(zigzag_bar(), modes));
    CHECK(shop.codes() == codes);
    CHECK(shop.jobs.empty() == has(codes, "NotReleased"));
  }
}

TEST_CASE("a double that is left out is 0, and a nil flag is false (PXML 1.2)") {
  const auto welded_at = [](const std::string& position) {
    return replaced(small_mesh(), "<Segment>",
                    tag("WeldingPoint", position + tag("WeldingPointType", 1)) + "<Segment>");
  };
  CHECK(Shop(welded_at("")).codes() == Shop(welded_at(tag("Position", 0))).codes());
  CHECK(!Shop(welded_at("")).jobs.empty());

  const std::string piled =
      pxml(wire_along_y(100, 0, 500, 8, 3) + wire_along_x(0, 100, 700) + tag("Alloc", region(0, 2, 77)), "mesh");
  const postproc::Order order = read_text(replaced(piled, tag("Pitch", 77), ""));
  CHECK(codes_of(order) == "WireLeftOut");
  CHECK(order.items.at(1).count == 2);

  CHECK(Shop(pxml(bar(8, {{0, 500}}, R"(<NoAutoProd xsi:nil="true"/>)"))).item().status == ItemStatus::ok);
  CHECK(Shop(replaced(zigzag_bar(7), "<PieceCount>7", R"(<PieceCount xsi:nil="false">7)")).codes() == "");
}

TEST_CASE("a Type holds as an element too") {
  const postproc::Order arc =
      read_text(replaced(pxml(bar(10, {{90, 500}})), "<Segment>", "<Segment><Type>spiral</Type>"));
  CHECK(codes_of(arc) == "");
  CHECK((bar_of(arc).segments.back().rolled && bar_of(arc).segments.back().radius.mm == 500));
  const Shop mesh(
      replaced(replaced(small_mesh(), " Type=\"mesh\">", "><Type>mesh</Type>"), "<Alloc>", "<Alloc><Type>Bar</Type>"));
  CHECK(mesh.codes() == "");
  CHECK(mesh.job() == Shop(small_mesh()).job());
}

TEST_CASE("a ReinforcementType that is no number is named") {
  CHECK(Shop(pxml(bar(8, {{0, 500}}, tag("ReinforcementType", "loose")))).codes() == "BadValue");
  CHECK(Shop(pxml(bar(8, {{0, 500}}, tag("ReinforcementType", "")))).codes() == "");
}

TEST_CASE("an item carries its names, from the legacy fields where it must") {
  const std::string names = tag("Pos", "17B") + tag("Machine", "MSR:2") + tag("Note", "top") + tag("Bin", "4");
  const postproc::Item item =
      read_text(replaced(replaced(pxml(bar(8, {{0, 500}}, names)), "<Product><ElementNo>E1</ElementNo>",
                                  tag("DrawingNo", "417") + tag("DrawingRevision", "b") +
                                      tag("GenericOrderInfo01", "Tower") + "<Product><Slab><SlabNo/></Slab>"),
                         "<Steel ", tag("SlabNo", "W5") + "<Steel "))
          .items.at(0);
  CHECK(std::vector{item.id, item.element, item.mark, item.extras->machine, item.extras->note, item.extras->bin,
                    item.context->project, item.context->drawing, item.context->revision} ==
        std::vector<std::string>{"0.0.1.0.0", "W5", "17B", "MSR", "top", "4", "Tower", "417", "b"});
}

}  // namespace
}  // namespace steelpost::test
