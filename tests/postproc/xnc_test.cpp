#include <sstream>

#include "postproc/formats/dstv/write_part.hpp"
#include "tests/support/nc_parts.hpp"
#include "tests/support/process.hpp"

namespace steelpost::test {
namespace {

using postproc::Target;

// Every block, and a comment at each sort of place.
constexpr const char* kEverything = R"(**c1 before the start
ST
**DSTV-NC-VERSION-8-SENDER-SYSTEM=Own CAD
**DSTV-NC-VERSION-8-SENDER-USER=Zoë <&> "Ж"
**DSTV-NC-VERSION-8-EINZELTEILNR=TEILENR
**DSTV-NC-VERSION-8-POSITIONIERUNG=PRO-ZEICHNUNG
** c2 in the header
  A1

  B7
  2
  S355
  3
  X200
  I
  1000.00,1012.50
  200
  100
  8.5
  5.6
  12
  22.4
  0.768
  10
  0
  0
  -5.125

  second text
  
  fourth text
**DSTV-NC-VERSION-8-AUSSENRADIUS=3.5
BO
  v 100 60 18
**c3 before a hole
  v 200o 60g 16 4
**DSTV-NC-VERSION-8-FERTIGUNGSART=+BOHREN
  v 300 60s 24 3 0 0 90
  v 300 60 12
**DSTV-NC-VERSION-8-FERTIGUNGSART=-STANZEN
  o 300s 20l 10
  o 400 20m 0
  u 500u 20 10 4
  u 600 20s 10 4l 30 2 15
AK
  o 0s 0 0 30 2 -20 1
    0o 100 0
**c4 within a contour
  960 100 40
  1000 100t 40
  1000 60 0
  1000 0 0
  0 0 0
IK
  v 700 50 0
  700 100 -25
  750 100 0
  750 50 0
  700 50 0
SI
  v 50 100 90 12rrail 7
  h 50 100 0 8z1/2
KO
  u 10 10 0
  60 10 0
PU
  u 10 30 20
  30 50 0
E1
**c5 STEELPOST:x=1
  0 0 90
  100 0 90
  0 80 30
B1
  40 50 14
S1
  10 10 0 5 on one
**STEELPOST:c6=looks like ours
E1
  0 10 90
  100 10 90
  0 70 10
I1
  1 1 0
  1 9 0
  9 9 0
  1 1 0
K1
  2 2 0
  8 8 0
PR
  + 0 0 0
  + 0 100 0
  + 200 100 0
  + 0 0 0
SC
  0 195 0 0 1 0
KA
  500 0 500 200 30 4
UE
  v 500 10
TO
  -1 2
IN
**c7 before a field
  BESTELLER : Müller
  GEZEICHNET AM : 1.2.2003
  DECKANSTRICH : RAL 7016
  GRUNDANSTRICH : zinc
  BESTELLER : a second one
  no colon here
**c8 before the end
EN
**c9 after the end
)";

TEST_CASE("NC to XNC and back loses nothing, comments included") {
  const std::string as_xnc = converted(kEverything, Target::xnc);
  const std::string back = converted(as_xnc, Target::nc);
  const std::string wanted = described(read_part(kEverything));
  CHECK(described(read_part(as_xnc)) == wanted);
  CHECK(described(read_part(back)) == wanted);
  CHECK(read_text(as_xnc).items.at(0).id == "B7");
  CHECK(read_text(back).items.at(0).count == 3);
  std::istringstream lines(kEverything);
  for (std::string line; std::getline(lines, line);) {
    if (line.starts_with("**")) CHECK_MESSAGE(has(back, line), line);
  }
  CHECK(has(back, "  \n  second text\n  \n  fourth text\n"));
  CHECK(has(back, "**c3 before a hole\n  v    200.00o     60.00g"));
  CHECK(has(back, "100.00t"));
  for (const std::string piece :
       {R"(<stjob reference="t" diameter="16" direction="r">)", R"(<project orderer="M&#252;ller">)",
        R"(<ptjob top="RAL 7016")", R"(<pljob name="11">)", R"(<cajob a="30" r="4">)", R"(<mitre a="-5.125" level="b")",
        R"(single-part-number="part-number")"}) {
    CHECK_MESSAGE(has(as_xnc, piece), piece);
  }
}

TEST_CASE("what the standard does not know survives a conversion, and is still an error") {
  const std::string as_xnc = converted(nc({}, "XY\n  v 1 2 3\n  more\n"), Target::xnc, "UnknownBlock");
  CHECK(codes_of(read_text(as_xnc)) == "UnknownBlock");
  CHECK(has(converted(as_xnc, Target::nc, "UnknownBlock"), "XY\n  v 1 2 3\n  more\n"));
  const std::string as_nc = converted(xnc(R"(<weld a="4"/>)"), Target::nc, "UnknownBlock");
  CHECK(has(as_nc, R"(<weld a="4"/>)"));
  CHECK(codes_of(read_text(as_nc)) == "UnknownBlock");
}

TEST_CASE("what a form cannot hold is a finding") {
  CHECK(has(converted(nc({}) + nc({}), Target::xnc, "NotConverted"), "IPE200"));
  CHECK(read_text(converted(nc({}) + nc({}), Target::nc)).items.size() == 2);
  converted(replaced(xnc(""), "\"D1\"", "\"D&#10;1\""), Target::nc, "NotConverted");
  CHECK(converted(zigzag_bar(), Target::nc, "NotConverted").empty());
  // XML 1.0 has no U+FFFF, not even as a reference.
  CHECK(has(converted(replaced(nc({}), "D1", "D\xEF\xBF\xBF"), Target::xnc), "D&#65533;"));
  CHECK(converted(nc({}, "BO\n  v 1 x 3\n"), Target::xnc, "BadNumber").empty());
}

TEST_CASE("a part that is written reads back as the same part") {
  NcHeader flat = plate(500, 314.16, 5);
  flat.profile = "PIPE100";
  for (const std::string& text :
       {std::string(kEverything), nc({}, "SC\n  950 200 0 1 1 0\n"),
        nc(flat, "AK\n  v 0 0 0\n 500 0 0 -20 0\n 480 157 0\n 500 314.16 0\n 0 314.16 0\n 0 0\n"),
        nc({}, "AK\n  o 0 0 0\n  1000 0 0\n  1000 60 40\n  960 100 0\n  0 100 0\n  0 0 0\n"),
        read_whole(project_path("examples/steel/B1.nc1")), read_whole(project_path("examples/steel/D1.nc1"))}) {
    const drivers::Part part = read_part(text);
    const postproc::dstv::Heading heading{"A 9", "", "M/1", 4};
    const std::string as_nc = nc_text_of(part, heading);
    for (const std::string& written : {as_nc, converted(as_nc, Target::xnc)}) {
      CHECK(described(read_part(written)) == described(part));
      const postproc::Item item = read_text(written).items.at(0);
      CHECK(drivers::sentence({item.order, "|", item.id, "|", item.count}) == "A 9|M/1|4");
    }
  }
}

TEST_CASE("XNC as people save it gives the job of the same part in NC") {
  const std::string clean =
      xnc(R"(<hl level="f"><hljob reference="b" diameter="18"><vertex x="100.5" y="60"/></hljob></hl>)");
  // A job names the line on which its part starts.
  const Shop wanted("\n" + nc({}, "BO\n  v 100.5u 60 18\n"));
  for (const std::string& variant :
       {clean, replaced(clean, "100.5", "100,5"), replaced(clean, "<hl ", "<!-- a note --><hl "),
        replaced_everywhere(replaced_everywhere(clean, "<", "<n:"), "<n:/", "</n:"),
        replaced_everywhere(clean, "hljob", "HLJOB"),
        replaced(clean, "<NC-DATA>", R"(<NC-DATA xmlns="urn:dstv:nc" xsi:schemaLocation="urn:dstv:nc a.xsd">)")}) {
    CAPTURE(variant);
    CHECK(Shop(variant).job() == wanted.job());
  }
  CHECK(has(converted(replaced(clean, "<hl ", "<!--a note--><hl "), Target::nc), "**a note\n"));
}

TEST_CASE("broken XNC names its line, and makes nothing") {
  const std::string good = xnc(R"(<hl level="f"><hljob diameter="18"><vertex x="100" y="60"/></hljob></hl>)");
  const std::vector<std::array<std::string, 3>> rows{{"\"18\"", "\"nan\"", "BadNumber"},
                                                     {"x=\"100\"", "x=\"1,200\"", "AmbiguousNumber"},
                                                     {"x=\"100\"", "x=\"1e9\"", "BadValue"},
                                                     {" y=\"60\"", "", "BadXml"},
                                                     {"\"f\"", "\"7\"", "BadValue"},
                                                     {"</hljob>", "<vertex x=\"1\" y=\"1\"/></hljob>", "BadXml"},
                                                     {"</hl>", "</ol>", "BadXml"},
                                                     {"\"18\"", "\"18\" dept=\"3\"", "UnknownBlock"},
                                                     {"</hl>", "<xyjob/></hl>", "UnknownBlock"},
                                                     {"\"18\"", "\"18\" diameter=\"20\"", "UnknownBlock"},
                                                     {"\"18\"", "\"18\" quality=\"+saw\"", "BadValue"}};
  for (const auto& row : rows) {
    CAPTURE(row[1]);
    const Shop shop(replaced(good, row[0], row[1]));
    CHECK(shop.finding(row[2]).line == 4);
    CHECK(shop.jobs.empty());
  }
  CHECK(codes_of(read_text(good.substr(0, good.size() - 30))) == "CutOff");
  const std::string prefixed = replaced_everywhere(replaced_everywhere(good, "<", "<n:"), "<n:/", "</n:");
  CHECK(codes_of(read_text(prefixed.substr(0, prefixed.size() - 30))) == "CutOff");
  CHECK(codes_of(read_text(xnc(R"(<global><mi><pljob><side end="l"/><side end="r"/><mitre a="10" level="f"/>)"
                               "</pljob></mi></global>"))) == "BadXml");
  CHECK(codes_of(read_text(replaced(good, "count=\"1\"", ""))) == "BadNumber");
}

TEST_CASE("the command line converts parts, and takes a code page and unknown blocks") {
  const Scratch scratch;
  scratch.write("a.nc", replaced(nc({}, "XY\n  1 2\n"), "S235", "\xC4\xEF"));
  CHECK(scratch.run("steelpost convert a.nc b.xnc --code-page 1253").status == 0);
  CHECK(scratch.run("steelpost convert b.xnc c.nc1").status == 0);
  CHECK(scratch.run("steelpost check c.nc1").status == 1);
  const auto accepted = scratch.run("steelpost check c.nc1 --accept-unknown --json");
  CHECK(accepted.status == 0);
  CHECK(has(accepted.out, "Δο"));
  CHECK(scratch.run("steelpost check a.nc --code-page nonsense").status == 2);
}

}  // namespace
}  // namespace steelpost::test
