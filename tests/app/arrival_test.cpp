#include <filesystem>

#include "tests/support/bars.hpp"
#include "tests/support/check.hpp"
#include "tests/support/girders.hpp"
#include "tests/support/orders.hpp"
#include "tests/support/process.hpp"

// Files as they arrive from people and other programs: saved in their ways, past a limit, or with odd names in them.
namespace steelpost::test {
namespace {

struct Sample {
  std::string name;
  std::string text;
};

std::string repeated(const std::string& text, std::size_t times) {
  std::string all;
  while (times-- > 0) all += text;
  return all;
}

std::string straight_bar(int count = 1) { return pxml(bar(8, {{0, 500}}, "", count)); }

std::string xnc_plate(const std::string& name = "P1") {
  return "<NC-DATA>\n<workpiece order='" + name + "' position='" + name + "' material='" + name +
         "' count='1'>\n<plate name='PL5' length='80' width='60' thickness='5'/>\n</workpiece>\n</NC-DATA>\n";
}

// The assembly's parts are written beside it.
std::vector<Sample> samples(const Scratch& folder) {
  const auto example = [](const std::string& name) { return read_whole(project_path("examples/" + name)); };
  for (const std::string part : {"K10.nc1", "K11.nc1", "K12.nc1"}) folder.write(part, example("steel/bracket/" + part));
  folder.write("cad.pxml", zigzag_bar());
  return {
      {"PXML", zigzag_bar()},
      {"includes", "<PXML_Document>\n<Include>cad.pxml</Include>\n</PXML_Document>\n"},
      {"BVBS", replaced(bvbs_bar("Gl400@w90@l600@w0@"), "\r", "")},
      {"Unitechnik", unitechnik(uni_block("RODSTOCK",
                                          "001\n001 000 4 B500B      00003 010 02400 +00100 +00050 +00200 +000        "
                                          "    0\n000 000 000 00000 00000 00030 000\n"))},
      {"NC", nc(plate(80, 60, 5), "BO\n  v 40 30 10.5\n")},
      {"XNC", xnc_plate()},
      {"XAS", example("steel/bracket/K1.xas")},
      {"PSS", example("structure/bracket.stp")},
  };
}

std::string items_of(const Finished& finished) { return finished.out.substr(0, finished.out.find("\"findings\"")); }

std::vector<Sample> saved_otherwise(const std::string& text) {
  const std::string windows = replaced_everywhere(text, "\n", "\r\n");
  std::string wide = "\xFF\xFE";
  std::string widest;
  for (const char each : windows) {
    wide += {each, '\0'};
    widest += {'\0', '\0', '\0', each};
  }
  return {{"byte order mark", "\xEF\xBB\xBF" + windows},
          {"UTF-16", wide},
          {"UTF-32 without a mark", widest},
          {"CR", replaced_everywhere(text, "\n", "\r")},
          {"CR CR LF", replaced_everywhere(text, "\n", "\r\r\n")},
          {"blanks at line ends", replaced_everywhere(text, "\n", " \t\n") + "\n\n"},
          {"DOS's end of file", windows + "\x1A"}};
}

TEST_CASE("every format gives the same items however it was saved, and whatever its name") {
  const Scratch folder;
  const auto check = [&](const std::string& text) {
    folder.write("Заказ 1.TXT", text);
    return folder.run("LC_ALL=de_DE.UTF-8 steelpost check 'Заказ 1.TXT' --json");
  };
  for (const Sample& sample : samples(folder)) {
    CAPTURE(sample.name);
    const Finished clean = check(sample.text);
    REQUIRE(clean.status == 0);
    for (const Sample& variant : saved_otherwise(sample.text)) {
      CAPTURE(variant.name);
      CHECK(items_of(check(variant.text)) == items_of(clean));
    }
  }
  const std::string record = bvbs_bar("Gl400@w90@l600@w0@");
  CHECK(items_of(check(replaced(record, "BF2D", "bf2d"))) == items_of(check(record)));
}

TEST_CASE("a plant file gives the same plant however it was saved") {
  const Scratch folder;
  const auto print = [&](const std::string& text) {
    folder.write("plant.toml", text);
    return folder.run("steelpost plant --plant plant.toml");
  };
  const std::string plant = "[[machine]]\nname = 'Saw'\nkind = 'beam-line'\nkerf_mm = 2.25\n";
  const std::string clean = print(plant).out;
  REQUIRE(has(clean, "kerf_mm = 2.25"));
  std::vector<Sample> variants = saved_otherwise(plant);
  variants.push_back({"capitals", replaced(replaced(plant, "machine", "Machine"), "kerf_mm", "KERF_MM")});
  variants.push_back({"decimal comma", replaced(plant, "2.25", "2,25  # Säge")});
  variants.push_back({"no-break spaces", replaced_everywhere(plant, " ", "\u00A0")});
  for (const Sample& variant : variants) {
    CAPTURE(variant.name);
    CHECK(print(variant.text).out == clean);
  }
  CHECK(has(print(plant + "trim_mm = 1,200\n").err, "plant.toml:5: error: The comma in 1,200 may mark decimals"));
  CHECK(has(print("a" + repeated(".a", 200'000) + " = 1\n").err, "over 1,000 points"));
}

TEST_CASE("a large file is refused by its start, and a large stray is passed over") {
  const Scratch folder;
  for (const Sample& sample : samples(folder)) {
    CAPTURE(sample.name);
    const bool is_small = sample.name == "NC" || sample.name == "XNC" || sample.name == "Unitechnik";
    const std::uintmax_t mebibytes = is_small ? 16 : sample.name == "XAS" ? 64 : 1024;
    folder.write("large", sample.text);
    std::filesystem::resize_file(folder.path("large"), (mebibytes << 20) + 1);
    const Finished finished = folder.run("steelpost check large");
    CHECK(finished.status == 2);
    CHECK(has(finished.err, "[TooLarge]"));
  }
  folder.write("in/a.pxml", straight_bar());
  folder.write("in/drawing.pdf", "%PDF-1.4\n");
  std::filesystem::resize_file(folder.path("in/drawing.pdf"), 900 << 20);
  const Finished finished = folder.run("steelpost check in");
  CHECK(finished.status == 0);
  CHECK(has(finished.err, "drawing.pdf: info: The file was passed over: it is not PXML"));
}

TEST_CASE("an archive of an order, or XML that only speaks of one, is passed over") {
  const Scratch folder;
  folder.write("in/a.abs", "\n" + bvbs_bar("Gl500@w0@"));
  REQUIRE(folder.run("tar cf in/backup.tar in/a.abs").status == 0);
  folder.write("in/schema.xsd",
               "<xs:schema><xs:element name='PXML_Document'/><xs:element ref='a:NC-DATA'/></xs:schema>");
  folder.write("in/log.xml", "<log><![CDATA[<PXML_Document>]]><!-- <NC-DATA> --></log>");
  folder.write("in/plate.xnc", "<!-- From a <PXML_Document> -->" + xnc_plate());
  const Finished finished = folder.run("steelpost check in");
  CHECK_MESSAGE(finished.status == 0, finished.err);
  CHECK(has(finished.out, "2 of 2"));
  for (const std::string name : {"backup.tar", "schema.xsd", "log.xml"})
    CHECK_MESSAGE(has(finished.err, name + ": info: The file was passed over"), finished.err);
}

TEST_CASE("XML may have a DOCTYPE with a subset, prefixed attributes, and Windows' signs under the name of Latin-1") {
  const Scratch folder;
  const auto check = [&](const std::string& text) {
    folder.write("order", text);
    const Finished finished = folder.run("steelpost check order --json");
    CHECK_MESSAGE(finished.status == 0, text, finished.out);
    return finished.out;
  };
  for (const Sample& sample : samples(folder)) {
    if (sample.text.starts_with('<'))
      check("<!DOCTYPE a [<!ENTITY b 'c'>]>" +
            sample.text.substr(sample.text.starts_with("<?") ? sample.text.find('\n') : 0));
  }
  CHECK(check("<n:NC-DATA>\n<n:workpiece n:order='P1' n:position='P1' n:material='P1' n:count='1'>\n"
              "<n:plate n:name='PL5' n:length='80' n:width='60' n:thickness='5'/></n:workpiece></n:NC-DATA>") ==
        check(xnc_plate()));
  CHECK(check(replaced(replaced(xnc_plate(), "<NC-DATA>", "<NC-DATA xmlns:n='urn:dstv:nc'>"), "count", "n:count")) ==
        check(xnc_plate()));
  const std::string latin = "<?xml version='1.0' encoding='ISO-8859-1'?>";
  const std::string western = check(latin + xnc_plate("a\x96\x80"));
  CHECK(has(western, "a–€"));
  CHECK(!has(western, "CodePage"));
  CHECK(has(check(latin + xnc_plate("\xC1\xE0\xEB\xEA\xE0")), "CodePage"));
}

TEST_CASE("each limit has its refusal") {
  const Scratch folder;
  const std::vector<Sample> all = samples(folder);
  const auto with = [&](const std::string& name, const std::string& before, const std::string& more) {
    return replaced(std::ranges::find(all, name, &Sample::name)->text, before, more + before);
  };
  const auto nest = [](std::size_t levels) { return repeated("<I_a>", levels) + repeated("</I_a>", levels); };
  const auto includes = [](const std::string& name, std::size_t times) {
    return tag("PXML_Document", repeated(tag("Include", name), times));
  };
  folder.write("hundred.pxml", includes("cad.pxml", 100));
  const std::string segment = "<Segment><L>9</L></Segment>";
  const std::string wide_mesh = closed("BFMA@Hp1@n1@gB500B@Xd8@x0@y0@l1000@e25,9999@");
  const std::string placed_bars = tag(
      "Order",
      tag("Product", tag("Slab", tag("Steel", bar(8, {{0, 500}}, "", 10'000) + tag("Alloc", region(0, 9999, 50))))));
  struct Row {
    std::string text;
    int status;
    std::string words;
  };
  for (const Row& row : std::vector<Row>{
           // A Bar's fields are the seventh level.
           {with("PXML", "<Segment>", nest(94)), 0, ""},
           {with("PXML", "<Segment>", nest(95)), 2, "over 100 deep"},
           {with("XNC", "<plate", nest(99)), 2, "over 100 deep"},
           {with("XAS", "<CHECKING", nest(100)), 2, "over 100 deep"},
           {with("PSS", "#11)", repeated("(", 40)), 2, "more than 32 deep"},
           {with("PXML", "<Segment>", repeated("<a>", 2'000'000)), 2, "over 100 deep"},
           {with("PSS", "#11)", repeated("1,", 1'000'001)), 2, "more than 1,000,000 entries"},
           // Each has 9,500 wires more than it brings, so 53 pass the 500,000.
           {repeated(wide_mesh, 54), 1, "order:54: error: Mesh 1 comes after the file's limit of 500,000 wires"},
           {tag("PXML_Document", repeated(placed_bars, 54)), 1, "Bar 53.0.0.0.0 comes after the file's limit"},
           {tag("PXML_Document", repeated(placed_bars, 53)), 0, ""},
           {pxml(bar(8, {{0, 500}}) + tag("Alloc", replaced(region(0, 2, 50), ">2<", ">10000001<"))), 1,
            "IntervalCount past the limit"},
           {with("XNC", "<plate", repeated("<a/>", 1'000'000)), 2, "tags, and the limit is 1,000,000"},
           {with("XAS", "<CHECKING", repeated("<a/>", 1'000'000)), 2, "tags, and the limit is 1,000,000"},
           {with("NC", "EN", repeated("\n", 1'000'000)), 2, "lines, and the limit is 1,000,000"},
           {with("Unitechnik", "END HEADER", repeated("\n", 1'000'000)), 2, "lines, and the limit is 1,000,000"},
           {includes("hundred.pxml", 100), 2, "the limit is 10,000 includes"},
           {with("PXML", "</Bar>", repeated(segment, 1000)), 1, "more than 1,000 segments"},
           {with("PXML", "</Bar>", repeated(segment, 400'000)), 2, "limit of 1,000 segments"},
           {replaced(small_mesh(), "<IntervalCount>2", "<IntervalCount>10000001"), 1, "from 0 to 10,000,000"},
           {straight_bar(10'000'000), 0, ""},
           {pxml(bar(8, {{0, 500}}, "", 5'000'001), "none", 2), 1, "the limit is 10,000,000"},
           {replaced(straight_bar(), "A1", repeated("x", 1000)), 0, ""},
           {replaced(straight_bar(), "A1", repeated("x", 1001)), 1, "over 1,000 bytes"},
       }) {
    CAPTURE(row.words);
    folder.write("order", row.text);
    const Finished finished = folder.run("steelpost check order");
    CHECK_MESSAGE(finished.status == row.status, finished.err);
    CHECK(has(finished.err, row.words));
  }
}

TEST_CASE("a size that no steel can have is an error in every format") {
  const std::vector<std::string> orders{
      replaced(straight_bar(), "<L>500", "<L>§"),    replaced(straight_bar(), "<Diameter>8", "<Diameter>§"),
      replaced(pxml(girder(600)), ">600<", ">§<"),   replaced(nc(plate(80, 60, 5)), "80.00", "§"),
      replaced(nc(plate(80, 60, 5)), " 5.00", " §"), nc(plate(80, 60, 5), "BO\n  v 40 § 10\n"),
      replaced(xnc_plate(), "'60'", "'§'"),          "BF2D@Hp7@n1@d12@gB500B@s48@Gl§@w0@",
      "BF2D@Hp7@n1@d§@gB500B@s48@Gl500@w0@"};
  const Scratch folder;
  std::size_t files = 0;
  for (const std::string& order : orders) {
    for (const char* value : {"NaN", "inf", "-500", "0", "1000001"}) {
      // A hole may lie on an edge.
      if (has(order, "BO\n") && value[0] == '0') continue;
      const std::string text = replaced(order, "§", value);
      folder.write("in/" + std::to_string(++files) + ".abs", text.starts_with("BF") ? closed(text) : text);
    }
  }
  const Finished finished = folder.run("steelpost post in --json");
  CHECK(finished.status == 2);
  CHECK_MESSAGE(!has(finished.out, "\"machine\""), finished.out);
  for (std::size_t file = 1; file <= files; ++file) CHECK(has(finished.out, "in/" + std::to_string(file) + ".abs"));
}

TEST_CASE("past 1,000 pieces run leaves out repeats and says so, and sim does not") {
  const Scratch folder;
  const auto field = [](const std::string& json, const std::string& name) {
    return std::stoull(json.substr(json.find("\"" + name + "\":") + name.size() + 3));
  };
  const auto run = [&](int count) {
    folder.write("a.pxml", straight_bar(count));
    const Finished finished = folder.run("steelpost run a.pxml --json");
    CHECK(finished.status == 0);
    CHECK(field(finished.out, "ticks") == field(finished.out, "planned_ticks"));
    CHECK(has(finished.out, "deviation_mm"));
    CHECK(has(finished.out, "Abridged") == (count > 1000));
    CHECK(has(finished.out, "\"trace_hash\"") == (count <= 1000));
    return field(finished.out, "ticks");
  };
  run(1'000'000);
  run(1000);
  const std::uint64_t ticks = run(1001);
  const std::string whole = folder.run("steelpost sim out --json").out;
  CHECK(field(whole, "ticks") == ticks);
  CHECK(has(whole, "\"trace_hash\""));
}

TEST_CASE("a name stays text in every output") {
  struct Row {
    std::string xml;
    std::string harmful;
    std::vector<std::string> endings;  // of the files in which that would do harm
  };
  for (const Row& row : std::vector<Row>{
           {"&lt;script>x", "<script>x", {".html", ".svg", ".pxml"}},
           {"&quot;&apos; onload=&quot;x", "\"' onload=\"x", {".json", ".csv"}},
           {"=cmd|x", ",=cmd", {".csv"}},
           {"a) M3 (b", ") M3", {".ngc"}},
           {"a&#10;M30&#10;b", "\nM30\nb", {".json", ".ngc", ".dxf", ".abs", ".nc1"}},
           {"a&#26;b", "a\032b", {""}},
           {"a@d99@", "@d99@", {".abs"}},
           {"../../up", "", {}},
       }) {
    CAPTURE(row.xml);
    const Scratch folder;
    folder.write("in/a.pxml",
                 replaced(replaced(straight_bar(), "A1", row.xml), "<Bar", "<Bar GlobalID='" + row.xml + "'"));
    folder.write("in/p.xnc", xnc_plate(row.xml));
    CHECK(folder
              .run("steelpost run in --out o/run && steelpost post in --emit gcode,dxf,svg --out o/emit && "
                   "steelpost check in --feedback o/f.pxml && steelpost convert in/a.pxml o/a.abs && "
                   "steelpost convert o/a.abs o/a.pxml && steelpost convert in/p.xnc o/p.nc1 && "
                   "steelpost check o/f.pxml o/a.pxml o/p.nc1")
              .status == 0);
    CHECK(folder.list("o") == "a.abs a.pxml emit f.pxml p.nc1 run");
    CHECK(!has(folder.list("."), "up"));
    const std::string schedule = folder.read("o/run/schedule.csv");
    for (const char* formula : {"\n=", ",=", "\n\"=", ",\"="}) CHECK(!has(schedule, formula));
    for (const auto& entry : std::filesystem::recursive_directory_iterator(folder.path("o"))) {
      const std::string path = entry.path();
      const auto is_it = [&](const std::string& ending) { return path.ends_with(ending); };
      if (entry.is_directory() || is_it(".job") || std::ranges::none_of(row.endings, is_it)) continue;
      CHECK_MESSAGE(!has(read_whole(path), row.harmful), path);
    }
  }
}

}  // namespace
}  // namespace steelpost::test
