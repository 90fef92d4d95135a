#include "tests/support/pss.hpp"

#include "drivers/shapes/assembly.hpp"
#include "drivers/shapes/part.hpp"
#include "postproc/order/shop_list.hpp"
#include "tests/support/reading.hpp"

namespace steelpost::test {
namespace {

using drivers::Assembly;
using postproc::Order;
using Ref = Pss::Ref;

// "B1:2 A1:1", with a ! for each that is not made.
std::string counts_of(const Order& order) {
  std::string text;
  for (const postproc::Item& item : order.items) {
    text += (text.empty() ? "" : " ") + item.id + ":" + std::to_string(item.count) + (item.is_to_be_made() ? "" : "!");
  }
  return text;
}

const postproc::Finding& finding_of(const Order& order, const std::string& code) {
  const auto found = std::ranges::find_if(order.findings, [&](auto& each) { return each.code == code; });
  REQUIRE(found != order.findings.end());
  return *found;
}

std::uint32_t line_of(const Ref& reference) {
  return static_cast<std::uint32_t>(std::stoi(reference.substr(1)) + Pss::kHeaderLines);
}

// A beam, and a plate to lie on its top flange.
struct Kit {
  Pss model;
  Ref beam = model.member("B1", model.section("I", "IPE200"), 1000);
  Ref plate = model.member("P1", model.section("B", "FL80x10"), 200);

  Ref add_beam_with_plate(const std::string& mark, double at_mm, const Ref& parent = "$") {
    Ref main = model.locate(beam, parent, mark, on_web({0, at_mm, 0}));
    model.locate(plate, main, "", from_above({at_mm, 0, -100}), {"NY"});
    return main;
  }
};

TEST_CASE("a member is counted by its locations") {
  Kit kit;
  CHECK(counts_of(read_text(kit.model.text())) == "B1:1 P1:1");
  for (int piece = 0; piece < 3; ++piece) kit.model.locate(kit.beam);
  kit.model.locate(kit.model.add("MEMBER", "$,$,$,$,'W1',$,$,$,$,$"));
  const Order order = read_text(kit.model.text());
  CHECK(counts_of(order) == "B1:3 P1:0! W1:1!");
  CHECK(codes_of(order) == "NotLocated Skipped");
  CHECK(order.items[0].grade == "S235JR");
  CHECK(order.items[0].line == line_of(kit.beam));
}

TEST_CASE("nested locations are assemblies, and equal ones are counted") {
  Kit kit;
  const Ref building = kit.model.locate("$");
  for (int frame = 0; frame < 2; ++frame) kit.add_beam_with_plate("", 300, kit.model.locate("$", building, "A1", {}));
  kit.add_beam_with_plate("A1", 500);
  kit.model.locate(kit.plate);
  const Order order = read_text(kit.model.text());
  CHECK(codes_of(order) == "MarkReused");
  CHECK(counts_of(order) == "B1:2 P1:4 A1:2 A1-2:1 B1:1");
  // The plate's corner is 10 mm in from the flange's edge, and its front looks down.
  const drivers::Member& plate = order.items[2].workpiece.as<Assembly>().members.at(1);
  CHECK(plate.origin == At{{300, 210, 10}});
  CHECK(plate.y_axis == At{{0, 0, 1}});
}

TEST_CASE("a location is set flush, turned and shifted, in that order") {
  Pss model;
  const Ref angle = model.member("L1", model.section("L", "L50X30X5"), 4600);
  const Ref pair = model.locate("$", "$", "D1", {});
  model.locate(angle, pair, "", {}, {"NY", 0, {300, -10, 0}});
  model.locate(angle, pair, "", {}, {"NYNZ", 90, {400, 100, 7}});
  const Order order = read_text(model.text());
  // Both parts start at their far end. The first heel is at y = -10 and z = 17.3, where Y is -z and Z is -y. The second
  // is on its axis before the turn, which takes its Y to +y.
  const drivers::Member& second = order.items.at(1).workpiece.as<Assembly>().members.at(1);
  CHECK(second.origin == At{{-100, 17.3 - 7, -110}, 0.05});
  CHECK(second.y_axis == At{{0, 0, -1}});
}

TEST_CASE("a composite section is an assembly of its sections") {
  Pss model;
  const Pss::Refs sections{model.section("I", "HE500M"), model.section("L", "L150X100X12")};
  const Ref whole = model.add(
      "COMPOSITE_CROSS_SECTION",
      "1," + Pss::list({sections[0], sections[1], sections[1]}) +
          ",(0.,254.1,-254.1),(0.,-237.8,-237.8),(0.,-90.,-90.),(.UNMIRRORED.,.UNMIRRORED.,.MIRRORED.),$,$,$,$,$");
  model.locate(model.member("K", model.section("CCS", "crane girder", {}, whole), 2000));
  const Order order = read_text(model.text());
  CHECK(counts_of(order) == "K.1:1 K.2:1 K.3:1 K:1");
  // The angles lie level with the top flange, with their toes against its edges.
  const std::vector<drivers::Member>& members = order.items[3].workpiece.as<Assembly>().members;
  CHECK(members.at(1).origin == At{{2000, 524, 306 + 150}, 0.1});
  CHECK(members.at(2).origin == At{{0, 524, -150}, 0.1});
}

TEST_CASE("a dangling reference gives entity and line, and stops only what needs it") {
  Kit kit;
  const Ref broken = kit.model.member("B2", "#999", 500);
  for (const Ref& member : {kit.beam, kit.plate, broken}) kit.model.locate(member);
  const Ref lost = kit.model.locate("#998");
  const Ref orphan = kit.model.locate(kit.beam, "#997");
  const Ref node = kit.model.add("NODE", "'n',1,'',#996,#995");
  const Order order = read_text(kit.model.text());
  CHECK(counts_of(order) == "B1:1 P1:1 B2:1! B1:1!");
  for (const auto& [entity, target] : {std::pair(broken, "#999"), {lost, "#998"}, {orphan, "#997"}, {node, "#996"}}) {
    const auto names_it = [&, entity = entity, target = target](const postproc::Finding& each) {
      return each.code == std::string("DanglingReference") && has(each.message, entity + " ") &&
             has(each.message, target) && each.line == line_of(entity);
    };
    CHECK(std::ranges::count_if(order.findings, names_it) == 1);
  }
}

TEST_CASE("a circular reference gives entity and line, however long the circle") {
  for (const int length : {1, 2, 2'000}) {
    Kit kit;
    kit.model.locate(kit.plate);
    // A location is four entities, with its points.
    const Ref first = kit.model.locate(kit.beam, "#" + std::to_string(9 + 4 * length));
    Ref last = first;
    for (int link = 1; link < length; ++link) last = kit.model.locate(kit.beam, last);
    kit.model.locate(kit.plate, last);
    const Order order = read_text(kit.model.text());
    CHECK(counts_of(order) == "B1:0! P1:1 B1:" + std::to_string(length) + "! P1:1!");
    CHECK(has(finding_of(order, "CircularReference").message, first + " MEMBER_LOCATION"));
    CHECK(finding_of(order, "CircularReference").line == line_of(first));
  }
  Pss model;
  const Ref whole = model.add("COMPOSITE_CROSS_SECTION", "1,(#3),(0.),(0.),(0.),(.UNMIRRORED.),$,$,$,$,$");
  model.locate(model.member("K", model.section("CCS", "itself", {}, whole), 2000));
  const Order order = read_text(model.text());
  CHECK(codes_of(order) == "CircularReference");
  CHECK(order.findings[0].line == line_of(whole));
}

TEST_CASE("a value of the wrong kind or size names its attribute") {
  Kit kit;
  kit.model.locate(kit.beam);
  kit.model.locate(kit.plate);
  for (const char* length : {"0.", "-5.", "1.E9", "'long'"}) {
    const Order order = read_text(replaced(kit.model.text(), "1000.000000", length));
    CHECK(counts_of(order) == "B1:1! P1:1");
    CHECK(has(finding_of(order, "BadEntity").message, "LTYP"));
  }
}

TEST_CASE("statics are counted in one finding, and nothing else is passed over without one") {
  Kit kit;
  kit.model.locate(kit.beam);
  kit.model.locate(kit.plate);
  for (const char* type : {"NODE", "NODE", "ELEMENT", "ACTION", "NODAL_ACTION", "ELEMENT_REACTION", "RASTER_1"})
    kit.model.add(type, "$");
  const Order order = read_text(kit.model.text());
  REQUIRE(order.findings.size() == 1);
  CHECK(has(order.findings[0].message,
            "6 entities of the analysis are read past: 3 of statics, 2 of loads and 1 of results"));
  kit.model.add("MEMBER_LOCATON", "$");
  kit.model.add("OWNER", "'a','b'");
  kit.model.hole({}, {}, "10.,$,$");
  CHECK(codes_of(read_text(kit.model.text())) == "UnknownEntity AttributeCount UnusedEntity");
}

TEST_CASE("a curved member is a finding, and a straight polyline is a length") {
  Pss model;
  const Ref section = model.section("I", "HE400B");
  model.locate(model.member("arc", section, model.lines({model.polyline({{0, 0}, {2000, 0, 180}})})));
  model.locate(model.member("kink", section, model.lines({model.polyline({{0, 0}, {1000, 5}, {2000, 0}})})));
  model.locate(model.member("line", section, model.lines({model.polyline({{0, 0}, {900, 1200}, {1200, 1600}})})));
  const Order order = read_text(model.text());
  CHECK(counts_of(order) == "arc:1! kink:1! line:1");
  CHECK(has(finding_of(order, "CurvedMember").message, "3,141.59 mm long and up to 1,000 mm off"));
  CHECK(order.items[2].workpiece.as<drivers::Part>().length.mm == Near{2000});
}

double total(const Order& order, postproc::ShopList::Kind kind, std::size_t row, const std::string& column) {
  const postproc::ShopList& list = **std::ranges::find(order.lists, kind, [](auto& each) { return each->kind; });
  const auto index =
      static_cast<std::size_t>(std::find(list.columns.begin(), list.columns.end(), column) - list.columns.begin());
  return std::get<double>(list.rows.at(row).cells.at(index));
}

TEST_CASE("connections and surfaces add up to lists") {
  using Kind = postproc::ShopList::Kind;
  Kit kit;
  Pss& model = kit.model;
  const auto element = [&](const std::string& type) {
    return model.add("BOLT_ELEMENT", "$,$,'" + type + " 16',." + type + ".,$,$,$,$,$,$,$,$,$,$,$");
  };
  const Pss::Refs parts{element("SL"), element("WASHER"), element("PLATE"), element("NUT")};
  const Ref bolt =
      model.add("BOLT", "$,$,$," + Pss::list({parts[0], parts[1], parts[2], parts[1], parts[3]}) + ",$,$,$,$");
  const Ref fillet = model.add("WELD", "$,$,$,.KEHLNAHT.,$,.MAG.,4.,$,$");
  const Ref glue = model.add("GLUE", "$,$,$,.AREA.");
  const Ref outline = model.box(0, -40, 200, 40);
  const Pss::Refs paint{model.add("SURFACE", "$,'primer',.PRIMING_LAYER.,$,0.08"),
                        model.add("SURFACE", "$,'red',.OUTER_LAYER.,(" + outline + "),$")};
  for (int piece = 0; piece < 2; ++piece) {
    const Ref beam = model.locate(kit.beam, "$", "A1", {}, {.surfaces = paint});
    const Ref plate = model.locate(kit.plate, beam, "", from_above({300, 0, -100}), {"NY"});
    model.connect({beam, plate}, from_above({300, 0, -100}), fillet, outline, "SHOP");
    model.connect({beam, plate}, {}, glue, outline, "SHOP");
    model.connect({beam, plate}, {}, bolt, outline, "ON_SITE");
  }
  const Order order = read_text(model.text());
  CHECK(counts_of(order) == "B1:2 P1:2 A1:2");
  CHECK(total(order, Kind::bolts, 0, "count") == 8);
  CHECK(total(order, Kind::bolts, 1, "count") == 16);
  CHECK(total(order, Kind::bolts, 2, "count") == 8);
  CHECK(total(order, Kind::welds, 0, "length_mm") == Near{2 * 560});
  CHECK(total(order, Kind::welds, 1, "area_mm2") == Near{2 * 16'000});
  // An IPE 200 is published with 0.768 m² a metre and 28.5 cm².
  CHECK(total(order, Kind::coatings, 0, "area_m2") == Near{2 * (0.768 + 2 * 0.00285), 0.002});
  CHECK(total(order, Kind::coatings, 1, "area_m2") == Near{2 * 0.016});
  const std::vector<drivers::Seam>& seams = order.items[2].workpiece.as<Assembly>().seams;
  REQUIRE(seams.size() == 1);
  CHECK(seams[0].path[0] == At{{300, 200, 90}});
}

}  // namespace
}  // namespace steelpost::test
