#include <nlohmann/json.hpp>

#include "drivers/shapes/mesh.hpp"
#include "tests/support/bars.hpp"
#include "tests/support/check.hpp"
#include "tests/support/girders.hpp"
#include "tests/support/orders.hpp"
#include "tests/support/process.hpp"

namespace steelpost::test {
namespace {

// One file, converted.
struct Converted {
  Converted(const std::string& input, const std::string& extension, const std::string& flags = "") {
    const Scratch scratch;
    scratch.write("in", input);
    finished = scratch.run("steelpost convert in out" + extension + " " + flags);
    if (has(scratch.list("."), "out" + extension)) text = scratch.read("out" + extension);
  }

  Finished finished;
  std::string text;
};

TEST_CASE("PXML to PXML loses nothing, not even what cannot be made") {
  const std::string more = "<!-- as drawn --><I_Own a='1'> x </I_Own><Note><![CDATA[a<b]]></Note><Later>1.50</Later>";
  const std::string input = pxml(bar(8, {{0, 100}, {90, 200}}, more) + "<Girder><Length>900</Length></Girder>", "cage");
  const Converted same(input, ".PXML");
  CHECK(same.finished.status == 0);
  CHECK(same.text == input);

  const std::string body =
      "<PXML_Document><Order><OrderNo>S\xFC"
      "d</OrderNo></Order></PXML_Document>\n";
  CHECK(Converted("<?xml version='1.0' encoding='ISO-8859-1'?>" + body, ".pxml").text ==
        "<?xml version='1.0' encoding=\"utf-8\"?>" + replaced(body, "\xFC", "ü"));
}

TEST_CASE("what a file includes is merged, whichever format that is in") {
  const Scratch scratch;
  scratch.write("W-12.pxml", zigzag_bar(4));
  scratch.write("bars.abs", "\n" + bvbs_bar("Gl900@w0@"));
  scratch.write("erp.pxml",
                "<PXML_Document><Order><Product><PieceCount>3</PieceCount><Include>bars.abs</Include></Product>"
                "</Order></PXML_Document>");
  scratch.write("cad", unitechnik("", "#include            \n<E>.px              \nml\n\n"));
  CHECK(scratch.run("steelpost convert erp.pxml merged.pxml").status == 0);
  const Read merged(scratch.read("merged.pxml"));
  CHECK((merged.item().count == 6 && expanded(merged.bar()).cut_mm == 900));
  CHECK(has(scratch.run("steelpost convert cad own.pxml && cat own.pxml").out, "<Segment"));
  const auto report = nlohmann::json::parse(scratch.run("steelpost check --json erp.pxml cad").out);
  REQUIRE(report.at("items").size() == 2);
  CHECK(report.at("items")[0].at("line") == 2);
  CHECK((report.at("items")[1].at("count") == 4 && report.at("items")[1].at("element") == "W-12"));
}

TEST_CASE("BVBS to PXML keeps each shape, count and position") {
  const std::string input = bvbs_bar("Gl100@w180@l600@w-135@l100@w0@") + bvbs_bar("Gl400@w45@r400@w90@w45@l400@w0@") +
                            bvbs_bar("Gl400@w90@l300@w0@r400@w-90~30@l50@") +
                            bvbs_bar("Gx300@y0@z0@x0@y0@z200@x0@y-100@z0@", "BF3D") +
                            bvbs_bar("Gr300@w-360@n2@g100@n1@g200@", "BFWE") + bvbs_bar("l900@At6@p140@") +
                            closed("BFMA@Hp<&>@n3@Yd8@x50@y0@l900@e100,2@Xd6@x0@y100@l500@e350,2@");
  const Converted converted(input, ".pxml");
  CHECK(converted.finished.status == 0);
  const Read before(input);
  const Read after(converted.text);
  CHECK(after.codes() == "");
  REQUIRE(after.order.items.size() == 7);
  for (std::size_t index = 0; index < 6; ++index) {
    CAPTURE(index);
    CHECK(shape_difference_mm(before.bar(index), after.bar(index)) < 1e-4);
    CHECK((after.item(index).count == 2 && after.item(index).mark == "7" && after.item(index).order == "Depot"));
  }
  CHECK(after.item(0).id + " " + after.item(1).id + " " + after.item(6).id == "7 7-2 <&>");
  CHECK(after.item(5).extras->manual_work.size() == 1);
  CHECK((after.item(6).count == 3 && after.mesh(6).wires.size() == 6));
  CHECK(distance(after.mesh(6).wires[2].to, {250, 900}) < 1e-9);
}

TEST_CASE("PXML to BVBS multiplies the counts, and says what it leaves out") {
  const std::string steel = bar(12, {{0, 394}, {90, 594}}, tag("BendingDevice", 48) + tag("Pos", "A1"), 4) +
                            bar(12, {{0, 500}}, tag("NoAutoProd", "true"));
  const Converted converted(pxml(steel, "none", 3), ".abs", "--json");
  CHECK(converted.finished.status == 0);
  CHECK(std::ranges::count(converted.text, '\n') == 1);
  CHECK(has(converted.text, "@pA1@l1000@n12@e0.866@d12@"));
  CHECK(has(converted.text, "@s48@v@Gl400@w90@l600@w0@C"));
  CHECK(converted.text.ends_with("@\r\n"));
  CHECK(has(converted.finished.err, "BVBS cannot say that it is not to be made"));
  CHECK(nlohmann::json::parse(converted.finished.out).at("items").size() == 2);
}

TEST_CASE("BVBS to BVBS keeps every record, and mends only a checksum that may be trusted") {
  const std::string bought = "BFGT@Hp1@l2356@n1@mKT809@h90@Ex10@y300@";
  const std::string body = "BF2D@Hp2@n1@d8@Gl500@w0@Pq1@";
  CHECK(Converted(closed(bought, 9) + closed(body, 3), ".abs").text == closed(bought) + closed(body));
  const std::string damaged = closed(bought) + closed(body, 9);
  CHECK(Converted(damaged, ".abs").finished.status == 1);
  CHECK(Converted(damaged, ".abs").text == closed(bought));
  CHECK(Converted(damaged, ".abs", "--accept-damaged").text == closed(bought) + closed(body));
}

TEST_CASE("what a target cannot hold is a finding, and an empty result is no file") {
  struct Row {
    std::string input, extension;
    int status;
    std::string words, written;
  };
  const std::string rod =
      "001\n001 000 4 B500B      00003 010 02400 +00100 +00050 +00200 +000            0\n"
      "000 000 000 00000 00000 00030 000\n";
  const std::vector<Row> rows{
      {bvbs_bar("Gl900@w0@MaAcme@bK12@c1@"), ".pxml", 0, "work that PXML cannot hold", "<Note>coupler Acme K12"},
      {closed("BFMA@Hp1@l2100@n4@mQ335A@b1375@"), ".pxml", 0, "", "8#StandardSheet:Q335A#Length:2100#Width:1375"},
      {closed("BFGT@Hp1@l2356@n1@mKT809@h90@Ey300@"), ".pxml", 0, "its start", "<Y>300<"},
      {pxml(girder(900, tag("GirderName", "E13"))), ".abs", 0, "its wires", "@l900@n1@e0@g@mE13@h130@v@Ex0@y0@l900@"},
      {pxml(girder(900, section(200, -100))), ".abs", 1, "BVBS cannot hold", ""},
      {closed("BFAU@Hp2@l2000@n5@mDS16@h160@"), ".pxml", 0, "", "\"extiron\""},
      {bvbs_bar("Gr100@w360@n2@g150@", "BFWE"), ".pxml", 1, "above its radius", ""},
      {closed("BFMA@Hp7@n1@Gyl200@w90@l700@w0@Yd6@x0@y0@l900@"), ".pxml", 0, "flat sheet", "<R>15<"},
      {unitechnik(uni_block("RODSTOCK", rod)), ".pxml", 0, "Contours", "<Pitch>-200<"},
      {unitechnik(uni_block("RODSTOCK", rod)), ".abs", 0, "outlines", "HjDepot 4@rW-12@i@p0.0.0.0.0@l2400@n3@"},
      {nc({}), ".pxml", 1, "no reinforcement", ""},
      {read_whole(project_path("examples/structure/bracket.stp")), ".nc1", 1, "into a folder", ""},
      {nc({}), ".abs", 1, "meshes and girders", ""},
      {pxml(""), ".abs", 1, "nothing to make", ""},
      {zigzag_bar().substr(0, 200), ".pxml", 2, "CutOff", ""},
      {zigzag_bar(), ".dxf", 2, "End the name in", ""},
      {"a letter", ".abs", 2, "UnknownFormat", ""},
  };
  for (const Row& row : rows) {
    CAPTURE(row.input);
    const Converted converted(row.input, row.extension);
    CHECK(converted.finished.status == row.status);
    CHECK_MESSAGE(has(converted.finished.err, row.words), converted.finished.err);
    CHECK_MESSAGE((row.written.empty() ? converted.text.empty() : has(converted.text, row.written)), converted.text);
  }
}

TEST_CASE("convert never writes over its input, and names a path that is wrong") {
  const Scratch scratch;
  scratch.write("a.abs", bvbs_bar("Gl900@w0@"));
  for (const char* paths : {"a.abs ./a.abs", "missing.abs b.abs", ". b.abs", "a.abs no/b.abs", "a.abs"})
    CHECK(scratch.run(std::string("steelpost convert ") + paths).status == 2);
  CHECK(scratch.read("a.abs") == bvbs_bar("Gl900@w0@"));
  CHECK(!has(scratch.list("."), "b.abs"));
}

}  // namespace
}  // namespace steelpost::test
