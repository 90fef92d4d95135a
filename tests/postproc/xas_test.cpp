#include <absl/strings/str_format.h>

#include <filesystem>

#include "drivers/shapes/part.hpp"
#include "postproc/assembly/assemble.hpp"
#include "postproc/formats/inputs.hpp"
#include "postproc/formats/xas/writer.hpp"
#include "tests/support/process.hpp"
#include "tests/support/reading.hpp"

namespace steelpost::test {
namespace {

using drivers::Assembly;
using postproc::Item;
using postproc::ItemStatus;
using postproc::Order;
using postproc::Vector;

std::string part(const std::string& id, const std::string& type, const std::string& file, Vector base = {},
                 const std::string& more = "", Vector x_axis = {1, 0, 0}, Vector y_axis = {0, 1, 0}) {
  const auto element = [](const char* name, Vector value) {
    return absl::StrFormat(R"(<%s x="%g" y="%g" z="%g"/>)", name, value.x, value.y, value.z);
  };
  return "<PART id=\"" + id + "\" type=\"" + type + "_PART\">" + element("BASE", base) + element("RX", x_axis) +
         element("RY", y_axis) + more + (file.empty() ? "" : "<REFERENCE file_name=\"" + file + "\"/>") + "</PART>\n";
}

std::string beam() { return part("beam", "LEADING", "B.nc"); }
// A plate of 100 × 60 × 10 on the front of the web.
std::string doubler(double x_mm, const std::string& id = "p") { return part(id, "ATTACHED", "P.nc", {x_mm, 70, 52.8}); }
std::string connect(const std::string& id) { return "<CONNECT ref_id=\"" + id + "\"/>"; }

// The first PART is on line 4.
std::string xas(const std::string& parts, const std::string& name = "A1", int quantity = 1) {
  return absl::StrFormat(
      "<DSTV-DATA xmlns=\"urn:dstv:xas\">\n<HEAD name=\"%s\" job=\"J\"><INT name=\"Quantity\" value=\"%d\"/></HEAD>\n"
      "<ASSEMBLY>\n%s</ASSEMBLY>\n<CHECKING/><PROCESS/>\n</DSTV-DATA>\n",
      name, quantity, parts);
}

struct Folder : Scratch {
  Folder() {
    std::filesystem::create_directory(path("in"));
    write("in/B.nc", replaced(nc({.count = 7}), "M1", "B"));
    write("in/P.nc", replaced(nc(plate(100, 60, 10, 7)), "M1", "P"));
  }

  [[nodiscard]] Order order(const std::vector<std::string>& names = {"in"}) const {
    std::vector<std::string> inputs;
    inputs.reserve(names.size());
    for (const std::string& name : names) inputs.push_back(path(name));
    Order order;
    postproc::read_inputs(postproc::list_inputs(inputs, [](const auto&) { return false; }, order), order, [](auto) {});
    return order;
  }

  [[nodiscard]] Order order_of(const std::string& text) const {
    write("in/A1.xas", text);
    return order();
  }
};

// "A1 × 1, B × 1", of what is to be made.
std::string counts_of(const Order& order) {
  std::string text;
  for (const Item& item : order.items) {
    if (item.is_to_be_made()) text += drivers::sentence({text.empty() ? "" : ", ", item.id, " × ", item.count});
  }
  return text;
}

const std::vector<drivers::Member>& members_of(const Order& order, std::size_t item = 0) {
  return order.items.at(item).workpiece.as<Assembly>().members;
}

kernel::Box scribed_box(const Item& item) {
  kernel::Box box;
  for (const drivers::Scribe& line : item.workpiece.as<drivers::Part>().scribes)
    box.include(kernel::bounds_of(line.path));
  return box;
}

TEST_CASE("a part is made as often as the assembly uses it, however the inputs are named") {
  const Folder folder;
  folder.write("in/A1.xas", xas(beam() + doubler(200) + doubler(600, "q"), "A1", 3));
  for (const std::vector<std::string>& inputs :
       {std::vector<std::string>{"in"}, {"in/A1.xas"}, {"in/A1.xas", "in/./B.nc", "in"}}) {
    const Order order = folder.order(inputs);
    CHECK(counts_of(order) == "A1 × 3, B × 3, P × 6");
    CHECK(codes_of(order).empty());
  }
  CHECK(counts_of(folder.order({"in/P.nc", "in/A1.xas"})) == "P × 6, A1 × 3, B × 3");
  CHECK(counts_of(folder.order({"in/P.nc"})) == "P × 7");
  CHECK(counts_of(folder.order_of(xas(beam()))) == "A1 × 1, B × 1, P × 7");
  CHECK(counts_of(folder.order_of(xas(beam() + doubler(200), "A1", 0))).empty());
  folder.write("in/P.nc", replaced(nc(plate(100, 60, 10, 0)), "M1", "P"));
  CHECK(counts_of(folder.order_of(xas(beam() + replaced(doubler(200), "P.nc", ".\\p.NC")))) == "A1 × 1, B × 1, P × 1");
}

TEST_CASE("the main part gets the outline and, clear of it, the mark") {
  const Order order = Folder().order_of(xas(beam() + doubler(200)));
  const auto& main = order.items.at(1).workpiece.as<drivers::Part>();
  CHECK(main.scribes.size() == 4);
  CHECK(scribed_box(order.items[1]).low == kernel::Point{200, 70});
  CHECK(scribed_box(order.items[1]).high == kernel::Point{300, 130});
  REQUIRE(main.marks.size() == 1);
  CHECK(main.marks[0].text == "P");
  CHECK(main.marks[0].face == kernel::Face::v);
  const kernel::Box text{main.marks[0].at, main.marks[0].at + kernel::Point{8, 10}};
  CHECK(!text.meets(scribed_box(order.items[1])));
  CHECK(text.grown(5).meets(scribed_box(order.items[1])));
  CHECK(order.items.at(2).workpiece.as<drivers::Part>().scribes.empty());
}

TEST_CASE("one file is one item for each way in which it is scribed") {
  const Folder folder;
  folder.write("in/A1.xas", xas(beam() + doubler(200) + doubler(600, "q"), "A1", 2));
  folder.write("in/A2.xas", xas(beam() + doubler(400), "A2", 3));
  folder.write("in/A3.xas", xas(doubler(600.001) + doubler(199.999, "q") + beam(), "A3", 5));
  const Order order = folder.order();
  CHECK(codes_of(order).empty());
  CHECK(counts_of(order) == "A1 × 2, A2 × 3, A3 × 5, B × 7, P × 17, B × 3");
  CHECK(order.items.at(3).element == "A1, A3");
  CHECK(members_of(order, 1).at(0).item == 5);
  CHECK(members_of(order, 2).at(0).item == 3);
  CHECK(scribed_box(order.items.at(5)).low.x == 400);
  CHECK(scribed_box(order.items.at(5)).high.x == 500);
}

TEST_CASE("each assembly's folder may have its own copy of a part, but a copy of an assembly is a repeat") {
  const Folder folder;
  folder.write("in/A1.xas", xas(beam() + doubler(200)));
  std::filesystem::copy(folder.path("in"), folder.path("copy"));
  CHECK(codes_of(folder.order({"in", "copy"})) == "Repeated");
  folder.write("copy/A1.xas", xas(beam() + doubler(200), "A2"));
  CHECK(codes_of(folder.order({"in", "copy"})).empty());
}

TEST_CASE("places count from the part that CONNECT names, or else from the leading one") {
  const Folder folder;
  // The leading part's own frame is its place in the building.
  Order order = folder.order_of(xas(part("c", "ATTACHED", "P.nc", {10, 0, 10}, connect("b")) +
                                    part("b", "ATTACHED", "P.nc", {0, 0, 10}, connect("a")) +
                                    part("a", "ATTACHED", "P.nc", {300, 50, 52.8}, "", {0, 1, 0}, {-1, 0, 0}) +
                                    part("beam", "LEADING", "B.nc", {5000, 0, 0}, "", {0, 0, 1})));
  CHECK(codes_of(order).empty());
  CHECK(members_of(order).at(0).origin == At{{0, 0, 0}});
  CHECK(members_of(order).at(1).origin == At{{300, 60, 72.8}});
  CHECK(members_of(order).at(1).x_axis == At{{0, 1, 0}});

  // Two beams, one on the other, in the system of a virtual part.
  order =
      folder.order_of(xas(part("v", "VIRTUAL", "", {9, 9, 9}) + part("m", "MAIN", "B.nc", {100, 0, 0}) +
                          part("n", "MAIN", "B.nc", {600, 200, 0}) + part("p", "ATTACHED", "P.nc", {700, 270, 52.8})));
  CHECK(codes_of(order).empty());
  CHECK(counts_of(order) == "A1 × 1, B × 1, P × 1, B × 1");
  CHECK(members_of(order).at(2).origin == At{{600, 270, 52.8}});
  CHECK(scribed_box(order.items.at(1)).low.x == 500);
  CHECK(scribed_box(order.items.at(3)).low == kernel::Point{100, 70});
}

TEST_CASE("what is wrong with an assembly is a finding at its line") {
  struct Row {
    std::string text;
    std::string codes;
    std::uint32_t line;
    std::string made = "B × 1, P × 1";
  };
  const std::string good = xas(beam() + doubler(200));
  const auto naming = [&](const std::string& file) { return replaced(good, "P.nc", file); };
  const std::string without_plate = "B × 1, P × 7";
  const std::vector<Row> rows{
      {naming("Q.nc"), "MissingPart NotScribed", 5, without_plate},
      {naming("../out.nc"), "OutsideFolder NotScribed", 5, without_plate},
      {naming("..\\in\\P.nc"), "OutsideFolder NotScribed Assumed", 5, without_plate},
      {naming("C:\\cad\\P.nc"), "OutsideFolder NotScribed Assumed", 5, without_plate},
      {naming("/cad/P.nc"), "OutsideFolder NotScribed Assumed", 5, without_plate},
      {naming(".link.nc"), "OutsideFolder NotScribed", 5, without_plate},
      {naming("A1.xas"), "BadReference NotScribed", 5, without_plate},
      {xas(beam() + part("p", "ATTACHED", "P.nc", {}, connect("p"))), "ConnectCycle NotScribed", 5},
      {xas(beam() + part("p", "ATTACHED", "P.nc", {}, connect("q")) + part("q", "ATTACHED", "P.nc", {}, connect("p"))),
       "ConnectCycle NotScribed", 5, "B × 1, P × 2"},
      {xas(part("beam", "LEADING", "B.nc", {}, connect("p")) + doubler(200)), "ConnectCycle", 4},
      {xas(beam() + part("p", "ATTACHED", "P.nc", {}, connect("z"))), "BadConnect NotScribed", 5},
      {xas(beam() + part("p", "ATTACHED", "P.nc", {}, "", {1, 0, 0}, {0.01, 1, 0})), "AxesNotSquare NotScribed", 5},
      {xas(beam() + part("p", "ATTACHED", "P.nc", {}, "", {0, 0, 0})), "AxesNotSquare NotScribed", 5},
      {replaced(good, "200", "NaN"), "BadNumber NotScribed", 5},
      {replaced(good, "200", "1,200"), "AmbiguousNumber NotScribed", 5},
      {replaced(good, "52.8", "50"), "PartsOverlap", 5, "A1 × 1, B × 1, P × 1"},
      {replaced(good, "52.8", "56"), "TouchesNothing", 5, "A1 × 1, B × 1, P × 1"},
      {xas(beam() + doubler(2000) + doubler(2100, "q")), "TouchesNothing TouchesNothing", 5, "A1 × 1, B × 1, P × 2"},
      {xas(beam() + "<GROUP>" + doubler(200) + "</GROUP>"), "UnknownTag Assumed", 5, without_plate},
      {replaced(good, "value=\"1\"", "value=\"1.5\""), "BadValue HeldBack HeldBack", 2, ""},
      {good.substr(0, good.find("</ASSEMBLY>") - 2), "CutOff HeldBack HeldBack", 5, ""},
      {good + good, "BadXml HeldBack HeldBack", 9, ""},
  };
  const Folder folder;
  folder.write("out.nc", nc({}));
  std::filesystem::create_symlink("../out.nc", folder.path("in/.link.nc"));
  for (const Row& row : rows) {
    CAPTURE(row.text);
    const Order order = folder.order_of(row.text);
    CHECK(codes_of(order) == row.codes);
    const auto first =
        std::ranges::find_if(order.findings, [](auto& each) { return each.severity >= postproc::Severity::warning; });
    REQUIRE(first != order.findings.end());
    CHECK(first->line == row.line);
    CHECK(counts_of(order) == row.made);
  }
}

TEST_CASE("a heap of parts in one place is refused") {
  std::string parts = beam();
  for (int index = 0; index < 100; ++index) parts += doubler(200, std::to_string(index));
  CHECK(codes_of(Folder().order_of(xas(parts))) == "TooLarge NotScribed");
}

TEST_CASE("an assembly is an error where one of its parts is") {
  const Folder folder;
  folder.write("in/P.nc", replaced(nc(plate(100, 60, 10), "BO\n v x 30 10\n"), "M1", "P"));
  Order order = folder.order_of(xas(beam() + doubler(200)));
  postproc::judge_assemblies(order);
  postproc::judge_assemblies(order);
  CHECK(order.items.at(0).status == ItemStatus::error);
  CHECK(std::ranges::count(order.findings, std::string_view("PartNotMade"), &postproc::Finding::code) == 1);
}

TEST_CASE("an assembly that is written reads back the same") {
  const Folder folder;
  for (const char* file : {"K10.nc1", "K11.nc1", "K12.nc1", "K1.xas"})
    folder.write(std::string("in/") + file, read_whole(project_path("examples/steel/bracket/") + file));
  Order first = folder.order({"in/K1.xas"});
  // With a second main part, it needs a virtual one.
  for (const bool second_is_main : {false, true}) {
    auto assembly = first.items.at(0).workpiece.as<Assembly>();
    assembly.members.at(3).is_main = second_is_main;
    assembly.members.at(3).name = "<\"Öse\" & co>";
    first.items[0].workpiece = assembly;
    first.items[0].count = 4;
    folder.write("in/again.xas", postproc::xas::text_of(first.items[0], [](auto& member) { return member.file; }));
    const Order again = folder.order({"in/again.xas"});
    CHECK(codes_of(again).empty());
    CHECK(counts_of(again) == "K1 × 4, K10 × 4, K11 × 8, K12 × 4");
    CHECK(members_of(again).at(2).origin == At{{196, 143, 77}});
    CHECK(members_of(again).at(2).y_axis == At{{0, 0, -1}});
    CHECK(members_of(again).at(3).name == "<\"Öse\" & co>");
    CHECK(members_of(again).at(3).is_main == second_is_main);
    const drivers::Seam& seam = again.items[0].workpiece.as<Assembly>().seams.at(2);
    CHECK(seam.length().mm == Near{140});
    CHECK(seam.throat.mm == 4);
    CHECK(seam.members == std::vector<std::size_t>{0, 3});
  }
}

TEST_CASE("where the types are unknown, the references tell the main part and the virtual one") {
  const Folder folder;
  const std::string plate = part("p", "OTHER", "P.nc", {200, 70, 52.8}, connect("beam"));
  for (const std::string& parts :
       {plate + part("beam", "OTHER", "B.nc"),
        plate + part("v", "DUMMY", "") + part("beam", "OTHER", "B.nc", {9, 9, 9}, connect("v")),
        part("v", "DUMMY", "") + part("beam", "MAIN", "B.nc") + plate}) {
    const Order order = folder.order_of(xas(parts, "A1", 2));
    REQUIRE(counts_of(order) == "A1 × 2, B × 2, P × 2");
    CHECK(scribed_box(order.items[1]).low == kernel::Point{200, 70});
  }
}

TEST_CASE("the leading part may stand in a surveyor's coordinates") {
  const Order order = Folder().order_of(xas(part("beam", "LEADING", "B.nc", {3.5e9, 5.4e9, 0}) + doubler(200)));
  CHECK(codes_of(order).empty());
  CHECK(scribed_box(order.items.at(1)).low == kernel::Point{200, 70});
}

TEST_CASE("a part that a broken assembly beside it may be meant to name has a warning") {
  const Folder folder;
  const std::string whole = xas(beam() + doubler(200));
  const auto status_of_plate = [&](const std::string& text) { return folder.order_of(text).items.back().status; };
  CHECK(status_of_plate("") == ItemStatus::warning);
  CHECK(status_of_plate(whole.substr(0, whole.find("P.nc"))) == ItemStatus::warning);
  CHECK(status_of_plate(replaced(whole, "P.nc", "P.nc1")) == ItemStatus::warning);
  CHECK(status_of_plate(replaced(whole, "P.nc", "Q.nc")) == ItemStatus::ok);
}

TEST_CASE("the file of a part's loose pieces does not repeat that of its fitted ones") {
  const Folder folder;
  folder.write("in/P-loose.nc", replaced(nc(plate(100, 60, 10, 3)), "M1", "P"));
  const Order order = folder.order_of(xas(beam() + doubler(200)));
  CHECK(counts_of(order) == "A1 × 1, B × 1, P × 3, P × 1");
  CHECK(codes_of(order).empty());
}

}  // namespace
}  // namespace steelpost::test
