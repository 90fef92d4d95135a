#include <filesystem>
#include <map>
#include <sstream>

#include "postproc/formats/bvbs/checksum.hpp"
#include "postproc/formats/convert/convert.hpp"
#include "postproc/formats/inputs.hpp"
#include "postproc/formats/pxml/tree.hpp"
#include "tests/support/process.hpp"
#include "tests/support/reading.hpp"

namespace steelpost::test {
namespace {

using postproc::ItemStatus;
using postproc::Order;
using postproc::ReadSettings;

std::string document(const std::string& content) { return tag("PXML_Document", content); }
std::string product(const std::string& content) { return document(tag("Order", tag("Product", content))); }
std::string delegate(const std::string& include, int count = 3) {
  return product(tag("PieceCount", count) + tag("Include", include));
}
std::string steel_delegate(const std::string& steel) {
  return product(tag("PieceCount", 3) + tag("Slab", tag("Steel", steel)));
}
std::string straight(double length_mm) { return bar(10, {{0, length_mm}}); }

std::string filter(const std::string& table, const std::string& column, const std::string& condition) {
  return tag("IncludeFilter",
             tag("DataTableName", table) + tag("DataColumnName", column) + tag("Condition", condition));
}
std::string complex(const std::string& path, const std::string& filters) {
  return "<?xml version=\"1.0\"?>" + tag("Include", tag("FileName", path) + tag("Filter", filters));
}
std::string escaped(const std::string& xml) {
  return replaced_everywhere(replaced_everywhere(xml, "<", "&lt;"), ">", "&gt;");
}

// Two slabs with two blocks each, whose bars' lengths tell them apart.
std::string two_halves() {
  const auto block = [](const char* name, double length_mm) {
    return tag("Steel", tag("Name", name) + straight(length_mm));
  };
  return product(tag("Slab", tag("PartType", "02") + block("other", 500) + block("cageXy", 600)) +
                 tag("Slab", tag("PartType", " 01 ") + block("cageXy2", 700) + block("cageXy", 800)));
}

struct Files : Scratch {
  [[nodiscard]] Order read(const std::string& input, const ReadSettings& settings = {}) const {
    Order order;
    const auto files = postproc::list_inputs({path(input)}, [](const auto&) { return false; }, order);
    postproc::read_inputs(files, order, [](std::size_t) {}, settings);
    return order;
  }
  [[nodiscard]] Order read_delegate(const std::string& text, const ReadSettings& settings = {}) const {
    write("in/delegate.pxml", text);
    return read("in/delegate.pxml", settings);
  }
};

double length_mm(const Order& order, std::size_t item = 0) { return bar_of(order, item).segments.at(0).length.mm; }

void check_refused(const Order& order, const std::string& cause) {
  CHECK(order.some_input_unreadable);
  CHECK(std::ranges::none_of(order.items, &postproc::Item::is_to_be_made));
  const auto finding = std::ranges::find(order.findings, std::string_view("BadInclude"), &postproc::Finding::code);
  REQUIRE(finding != order.findings.end());
  CHECK_MESSAGE(has(finding->message, cause), finding->message);
}

TEST_CASE("a delegate and two CAD files merge as in the example of PXML 1.6") {
  const Files files;
  const std::string info = tag("DocInfo", tag("MajorVersion", 1) + tag("MinorVersion", 3));
  const std::string half = tag("Slab", tag("PartType", "01"));
  const std::string wall = tag("ProductType", "DW");
  files.write(
      "CADFiles/abcd1.pxml",
      document(info + tag("Order", tag("Component", "C1") + tag("Product", tag("ElementNo", "E1") + wall + half))));
  files.write("CADFiles/abcd2.pxml",
              document(info + tag("Order", "") +
                       tag("Order", tag("OrderNo", "aa2") + tag("Component", "C2") +
                                        tag("Product", tag("ElementNo", "E2") + wall + tag("PieceCount", 1) + half) +
                                        tag("Product", tag("ElementNo", "E3"))) +
                       tag("Order", tag("Product", tag("ElementNo", "E5")))));
  const std::string head = tag("OrderNo", "100000000041") + tag("DeliveryDate", "2013-11-05T10:50:07+01:00");
  const std::string own_slab = tag("Slab", tag("X", 600));
  postproc::SourceText source{
      files.path("delegate.pxml"),
      document(info + tag("Order", head +
                                       tag("Product", tag("ElementNo", "") + tag("PieceCount", 3) +
                                                          tag("Include", R"(\\SrvXY\Examples\CADFiles\abcd1.pxml)")) +
                                       tag("Product", tag("PieceCount", 5) + tag("Include", R"(CADFiles\abcd2.pxml)") +
                                                          own_slab))),
      {.path_map = {{R"(\\SrvXY\Examples)", files.path("")}}}};
  Order order;
  postproc::pxml::Tree tree;
  REQUIRE(tree.load(source, order));
  CHECK(order.findings.empty());
  std::ostringstream merged;
  tree.delegate().xml.print(merged, "", pugi::format_raw);
  CHECK(merged.str() ==
        document(info + tag("Order", head + tag("Component", "C1") +
                                         tag("Product", tag("ElementNo", "E1") + tag("PieceCount", 3) + wall + half) +
                                         tag("Product",
                                             tag("PieceCount", 5) + tag("ElementNo", "E2") + wall + own_slab + half))));
}

TEST_CASE("the complex Include of PXML 1.6 takes the first Steel that passes its filters") {
  const Files files;
  files.write("in/cad.pxml", two_halves());
  const std::string first_half = filter("Slab", "PartType", R"(\s*01\s*)");
  const std::string directive = complex("cad.pxml", first_half + filter("Steel", "Name", R"(\s*cageXy\s*)"));
  for (const std::string& written : {escaped(directive), "<![CDATA[" + directive + "]]>", directive}) {
    const Order order = files.read_delegate(steel_delegate(tag("Include", written)));
    CHECK(codes_of(order) == "");
    CHECK(order.items.size() == 1);
    CHECK(length_mm(order) == 800);
    CHECK(order.items[0].count == 3);
  }
  const auto with = [&](const std::string& filters) {
    return files.read_delegate(steel_delegate(tag("Include", escaped(complex("cad.pxml", filters)))));
  };
  CHECK(length_mm(with("")) == 500);
  CHECK(codes_of(with(filter("Steel", "Name", "cageXY"))) == "FilterCase");
  check_refused(with(filter("Steel", "Name", "cage")), "no Steel that passes");
  check_refused(with(filter("Steel", "Name", R"((a)\1)")), "no regular expression");
  check_refused(with(filter("Stahl", "Name", "x")), "DataTableName");

  const Order half = files.read_delegate(delegate(escaped(complex("cad.pxml", first_half))));
  CHECK(half.items.size() == 2);
  CHECK(length_mm(half) == 700);
  files.write("in/cad.pxml", small_mesh());
  check_refused(with(filter("Bar", "Diameter", "8")), "change the rest");
}

TEST_CASE("included steel keeps its own file, lines, conventions and Alloc") {
  const Files files;
  const std::string angle = bar(12, {{0, 400}, {90, 600}});
  files.write("in/cad.pxml", with_info(pxml(angle + replaced(angle, "600", "long"), "none", 7),
                                       tag("ConvertConventions", "SegmentsHaveOuterLen")));
  const Order order = files.read_delegate(steel_delegate(angle + tag("Include", "cad.pxml")));
  CHECK(length_mm(order, 0) == 400);
  CHECK(length_mm(order, 1) == Near{394});
  CHECK(order.items[1].id == "0.0.0.0.1");
  CHECK(order.items[1].element == "E1");
  CHECK(order.items[1].count == 3);
  CHECK(order.items[1].source == files.path("in/cad.pxml"));
  CHECK(order.items[1].line == 4);
  CHECK(codes_of(order) == "BadNumber");
  CHECK(order.findings.at(0).source == files.path("in/cad.pxml"));
  CHECK(order.findings.at(0).line == 5);

  files.write("in/cad.pxml", small_mesh());
  const Order mesh = files.read_delegate(steel_delegate(wire_along_y(200, 0, 500) + tag("Include", "cad.pxml")));
  CHECK(codes_of(mesh) == "");
  CHECK(centre_lines(mesh.items.at(0)).at(3).front() == At{{0, 450, 0}});
  CHECK(centre_lines(mesh.items.at(0)).at(6).front() == At{{650, 0, 7}});
}

TEST_CASE("the delegate's release holds, and else the included file's") {
  const Files files;
  files.write("in/cad.pxml", with_info(zigzag_bar(), mode("EnableProduction", "false")));
  const Order held = files.read_delegate(delegate("cad.pxml"));
  CHECK(codes_of(held) == "NotReleased");
  CHECK(held.items.at(0).status == ItemStatus::skipped);
  const Order released = files.read_delegate(with_info(delegate("cad.pxml"), mode("EnableProduction", "true")));
  CHECK(codes_of(released) == "");
  CHECK(released.items.at(0).status == ItemStatus::ok);
  CHECK(codes_of(files.read_delegate(with_info(zigzag_bar(), tag("Include", "cad.pxml")))) == "NotReleased");
}

TEST_CASE("an include stays in the input's folder or a configured root, and Windows paths are mapped") {
  const Files files;
  files.write("in/Cad/Wall 1.pxml", pxml(straight(500)));
  files.write("in2/wall.pxml", pxml(straight(600)));
  std::filesystem::create_symlink(files.path("in2/wall.pxml"), files.path("in/link.pxml"));
  for (const std::string& path : {std::string(R"(CAD\wall 1.PXML)"), files.path("in/Cad/../Cad/Wall 1.pxml")})
    CHECK(length_mm(files.read_delegate(delegate(path))) == 500);
  for (const std::string& path :
       {files.path("in2/wall.pxml"), std::string("../in2/wall.pxml"), std::string("link.pxml")}) {
    check_refused(files.read_delegate(delegate(path)), "include_roots");
    CHECK(length_mm(files.read_delegate(delegate(path), {.include_roots = {files.path("in2")}})) == 600);
  }
  const ReadSettings settings{.path_map = {{R"(\\srv\cad\old\)", files.path("in2")},
                                           {R"(\\srv\cad)", files.path("in/Cad")},
                                           {"P:", files.path("in/Cad")}}};
  CHECK(length_mm(files.read_delegate(delegate(R"(\\SRV\cad\Wall 1.pxml)"), settings)) == 500);
  CHECK(length_mm(files.read_delegate(delegate(R"(\\srv\cad\old\wall.pxml)"), settings)) == 600);
  CHECK(length_mm(files.read_delegate(delegate(R"(p:\Wall 1.pxml)"), settings)) == 500);
  check_refused(files.read_delegate(delegate(R"(\\srv\cadet\Wall 1.pxml)"), settings), "path_map");
  check_refused(files.read_delegate(delegate(R"(P:\..\..\elsewhere.pxml)"), settings), "include_roots");
}

TEST_CASE("a failed include spoils what it is part of, and nothing else") {
  const Files files;
  files.write("in/notes.txt", "Dear all");
  files.write("in/cut.pxml", zigzag_bar().substr(0, 300));
  files.write("in/middle.pxml", delegate("absent.pxml"));
  for (const auto& [path, cause] : {std::pair{"absent.pxml", "does not exist"},
                                    {"notes.txt", "not PXML"},
                                    {"cut.pxml", "cannot be read"},
                                    {".", "regular file"}}) {
    check_refused(files.read_delegate(steel_delegate(straight(500) + tag("Include", path))), cause);
  }
  check_refused(files.read_delegate(delegate("middle.pxml")), "absent.pxml");
  check_refused(files.read_delegate(steel_delegate(tag("Include", "middle.pxml"))), "absent.pxml");

  const std::string own = tag("PieceCount", 1) + tag("Slab", tag("Steel", straight(500)));
  const Order order = files.read_delegate(document(
      tag("Order", tag("Product", own + tag("Include", "absent.pxml")) + tag("Product", own + tag("Include", " ")))));
  CHECK(order.items.at(0).status == ItemStatus::error);
  CHECK(order.items.at(1).status == ItemStatus::ok);
}

TEST_CASE("includes nest, but not in a cycle, too deep or without bound") {
  const Files files;
  check_refused(files.read_delegate(delegate("./delegate.pxml")), "cycle");
  files.write("in/sub/back.pxml", delegate("../delegate.pxml"));
  check_refused(files.read_delegate(delegate("sub/back.pxml")), "cycle");

  const auto name = [](int level) { return std::to_string(level) + ".pxml"; };
  files.write("in/1.pxml", pxml(straight(500)));
  for (int level = 2; level <= 17; ++level) files.write("in/" + name(level), delegate(name(level - 1), level));
  CHECK(files.read_delegate(delegate(name(16))).items.at(0).count == 3);
  check_refused(files.read_delegate(delegate(name(17))), "16 deep");

  std::string nest;
  for (const char* half : {"<I_a>", "</I_a>"}) {
    for (int depth = 0; depth < 101; ++depth) nest += half;
  }
  CHECK(codes_of(files.read_delegate(delegate(tag("FileName", "1.pxml") + nest))) == "TooLarge");
  files.write("in/1.pxml", pxml(nest));
  const Order deep = files.read_delegate(delegate("1.pxml"));
  check_refused(deep, "as its own finding says");
  CHECK(has(deep.findings.at(0).message, "100 deep"));

  files.write("in/1.pxml", pxml(tag("I_Padding", std::string(4'000'000, 'x')) + straight(500)));
  std::string many;
  for (int count = 0; count < 1000; ++count) many += tag("Include", "1.pxml");
  check_refused(files.read_delegate(product(tag("PieceCount", 1) + many)), "limit");
}

TEST_CASE("a folder with a delegate and its CAD files makes each piece once") {
  for (const std::string cad : {"a-cad", "z-cad"}) {
    const Files files;
    files.write("in/" + cad + "/wall.pxml", pxml(straight(500)));
    files.write("in/erp/order.pxml", delegate("../" + cad + "/wall.pxml"));
    const Order order = files.read("in");
    CHECK(codes_of(order) == "");
    CHECK(order.items.size() == 1);
    CHECK(order.items.at(0).count == 3);
    CHECK(order.findings.at(0).code == std::string("Included"));
  }
}

TEST_CASE("a file with the name of a failed include is held back") {
  const std::string bad_filter = complex("wall.pxml", filter("Nothing", "Name", "x"));
  for (const std::string& include : {std::string(R"(\\srv\cad\WALL.pxml)"), std::string("absent/wall.pxml"),
                                     escaped(bad_filter), escaped(bad_filter.substr(0, bad_filter.size() - 5))}) {
    for (const std::string erp : {"a.pxml", "z.pxml", "erp/wall.pxml"}) {
      const Files files;
      files.write("in/wall.pxml", pxml(straight(500)));
      files.write("in/other.pxml", pxml(straight(600)));
      files.write("in/" + erp, delegate(include));
      const Order order = files.read("in");
      CHECK((has(codes_of(order), "HeldBack") && has(codes_of(order), "BadInclude")));
      REQUIRE(order.items.size() == 1);
      CHECK(length_mm(order) == 600);
    }
  }
}

std::string record(const std::string& body) { return postproc::bvbs::with_checksum(body) + "\r\n"; }
std::string listed_bar(const std::string& mark, const std::string& drawing = "R", const std::string& ends = "") {
  return record("BF2D@Hr" + drawing + "@p" + mark + "@n2@d12@gB500B@s48@Gl1000@w0@" + ends);
}
std::string listed_mesh() {
  return record("BFMA@HrR@p9@l2000@n10@gB500A@b1000@Yd6@x100@y0@l2000@e200,4@Xd6@x0@y100@l1000@e200,9@");
}
std::string stock_mesh() { return record("BFMA@HrR@p7@l4000@n4@mQ257@b2150@"); }

using Counts = std::map<std::string, std::uint64_t>;
Counts counts_of(const Order& order) {
  Counts counts;
  for (const postproc::Item& item : order.items) counts[item.id] += item.count;
  return counts;
}

TEST_CASE("an included BVBS file is taken whole, with the count of each mesh") {
  const Files files;
  files.write("in/list.abs", listed_mesh() + listed_bar("1") + record("BFAU@HrR@p8@l2000@n5@mDS16@h160@") +
                                 stock_mesh() + listed_bar("2"));
  const std::string include = tag("Include", "list.abs");
  const Counts once{{"1", 2}, {"2", 2}, {"7", 4}, {"8", 5}, {"9", 10}};
  const Counts thrice{{"1", 6}, {"2", 6}, {"7", 12}, {"8", 15}, {"9", 30}};
  CHECK(counts_of(files.read_delegate(document(include))) == once);
  CHECK(counts_of(files.read_delegate(document(tag("Order", include)))) == once);
  CHECK(counts_of(files.read_delegate(product(include))) == once);
  CHECK(counts_of(files.read_delegate(delegate("list.abs"))) == thrice);
  CHECK(counts_of(files.read_delegate(product(tag("PieceCount", 3) + tag("Slab", include)))) == thrice);
  CHECK(counts_of(files.read_delegate(delegate(escaped(complex("list.abs", filter("Bar", "Pos", "1|2")))))) ==
        Counts{{"1", 6}, {"2", 6}});
}

TEST_CASE("an included BVBS file is refused where the Include's place cannot hold all of it") {
  const Files files;
  const std::string include = tag("Include", "list.abs");
  files.write("in/list.abs", listed_bar("1") + listed_bar("2", "R2"));
  check_refused(files.read_delegate(delegate("list.abs")), "several drawings");
  check_refused(files.read_delegate(document(tag("Order", include))), "several drawings");
  CHECK(counts_of(files.read_delegate(document(include))) == Counts{{"1", 2}, {"2", 2}});

  files.write("in/list.abs", listed_mesh());
  check_refused(files.read_delegate(steel_delegate(include)), "one Steel");
  files.write("in/list.abs", listed_bar("1") + listed_bar("2"));
  check_refused(files.read_delegate(steel_delegate(tag("Bar", include))), "one Bar");
  CHECK(counts_of(files.read_delegate(steel_delegate(include))) == Counts{{"1", 6}, {"2", 6}});
}

TEST_CASE("couplers, threads and stock meshes last through an include and a conversion") {
  const Files files;
  const std::string list = listed_bar("1", "R", "MaAcme@bK12@c1@n@oM12@p2@") + stock_mesh();
  files.write("in/list.abs", list);
  Order conversion;
  const std::string text = postproc::convert("list.abs", list, postproc::Target::pxml, {}, conversion).value_or("");
  for (const Order& order : {files.read_delegate(delegate("list.abs", 1)), read_text(text)}) {
    const auto& work = order.items.at(0).extras->manual_work;
    REQUIRE(work.size() == 2);
    CHECK(describe(work[0]) == "coupler Acme K12 at the start");
    CHECK(describe(work[1]) == "thread M12 at the end");
    CHECK(counts_of(order).at("7") == 4);
    CHECK(order.items.at(1).status == ItemStatus::skipped);
    CHECK(!has(codes_of(order), "NoSteel"));
  }
  CHECK(codes_of(read_text(replaced(text, ">thread<", ">weld<"))) == "BadValue");
}

}  // namespace
}  // namespace steelpost::test
