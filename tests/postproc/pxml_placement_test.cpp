#include "drivers/shapes/mesh.hpp"
#include "tests/support/reading.hpp"

namespace steelpost::test {
namespace {

using postproc::Item;
using postproc::Order;
using postproc::SlabOutline;
using postproc::Vector;

std::string shift(const std::string& prefix, Vector by) {
  return tag(prefix + "X", by.x) + tag(prefix + "Y", by.y) + tag(prefix + "Z", by.z);
}

std::string document(const std::string& product, const std::string& slab, const std::string& steel = "") {
  return replaced(pxml(steel + bar(10, {{0, 500}})), "<Slab>", product + "<Slab>" + slab);
}

Item placed(const std::string& product, const std::string& slab, const std::string& steel = "") {
  const Order order = read_text(document(product, slab, steel));
  CHECK(codes_of(order) == "");
  return order.items.at(0);
}

std::string vertex(double x_mm, double y_mm, double bulge_mm = 0) {
  return tag("SVertex", tag("X", x_mm) + tag("Y", y_mm) + tag("Bulge", bulge_mm));
}

std::string outline(const std::string& type, const std::string& content) {
  return "<Outline Type=\"" + type + "\">" + content + "</Outline>";
}

TEST_CASE("each link of the placement chain shifts and turns in PXML's order") {
  const Vector point{1, 2, 3};
  const std::string turns = tag("RotX", 90) + tag("RotY", 90) + tag("RotZ", 90);
  const std::string production_turns = replaced_everywhere(turns, "Rot", "ProdRot");
  // Shifted to (11, 22, 33); about z to (-22, 11, 33); about y to (33, 11, 22); about x.
  CHECK(placed("", "", shift("", {10, 20, 30}) + turns).context->in_slab.placed(point) == At{{33, -22, 11}});
  CHECK(placed("", shift("", {10, 20, 30}) + turns).context->slab->in_element.placed(point) == At{{33, -22, 11}});
  // About x to (1, -3, 2); about y to (2, -3, -1); about z to (3, 2, -1); shifted.
  CHECK(placed("", shift("Prod", {10, 20, 30}) + production_turns).context->slab->on_pallet.placed(point) ==
        At{{13, 22, 29}});
  // About z, y and x to (3, -2, 1); shifted.
  CHECK(placed("", "", shift("Prod", {10, 20, 30}) + production_turns).context->in_production.placed(point) ==
        At{{13, 18, 31}});
  // The block to (101, 2, 3), the slab to (-2, 101, 3), on the pallet to (-2, 1101, 3), and turned over to be made.
  const Item all = placed("", tag("RotZ", 90) + tag("ProdY", 1000), tag("X", 100) + tag("ProdRotX", 180));
  CHECK(all.context->in_production.placed(point) == At{{-2, -1101, -3}});
  CHECK(centre_lines_on_pallet(all).at(0).back() == At{{0, 1600, 0}});
}

TEST_CASE("the first half of a double wall is turned over in the element, and lies as drawn on its pallet") {
  const auto slab_of = [](const std::string& type, const std::string& part) {
    return *placed(tag("ProductType", type) + tag("TurnWidth", 3000) + tag("TotalThickness", 200),
                   tag("PartType", part) + tag("X", 5))
                .context->slab;
  };
  const Vector point{100, 400, 20};
  for (const auto& [type, part] : {std::pair{"DW", "01"}, {"NW", "1"}, {"TW", "01"}}) {
    CHECK(slab_of(type, part).in_element.placed(point) == At{{105, 2600, 180}});
    CHECK(slab_of(type, part).on_pallet.placed(point) == At{{105, 400, 20}});
  }
  for (const auto& [type, part] : {std::pair{"DW", "02"}, {"DW", "P01"}, {"09", "01"}})
    CHECK(slab_of(type, part).in_element.placed(point) == At{{105, 400, 20}});
}

TEST_CASE("a fault in a place changes no piece, and is a warning") {
  for (const std::string& text : {document("", tag("RotZ", "left")), document("", "", tag("ProdX", "?")),
                                  document("", "", tag("Alloc", replaced(region(0, 0, 77), "77", "wide")))}) {
    const Shop shop(text);
    CHECK(shop.codes() == "BadNumber");
    CHECK(shop.job() == Shop(document("", "")).job());
  }
}

TEST_CASE("outlines have their cut-outs, arcs and circles, and lie behind the steel") {
  const std::string lot =
      outline("lot", tag("X", 1000) + tag("Shape", vertex(0, 0, 100) + vertex(200, 0) + vertex(0, 300)) +
                         tag("Shape", tag("Cutout", "true") + vertex(50, 50, 40)));
  const std::string box = tag("Shape", vertex(0, 0) + vertex(9, 0) + vertex(0, 9));
  const Order order = read_text(document("",
                                         tag("ProdY", 7) + lot + outline("mountpart", box) +
                                             outline("mountpart", tag("MountingInstruction", 3) + box) +
                                             outline("mountpart", tag("MountPartType", 21) + box),
                                         tag("X", 400)));
  const std::vector<SlabOutline> behind = outlines_behind(order.items.at(0));
  REQUIRE(behind.size() == 4);
  using Kind = SlabOutline::Kind;
  CHECK(std::ranges::equal(behind, std::array{Kind::concrete, Kind::cutout, Kind::mount_part, Kind::cutout}, {},
                           &SlabOutline::kind));
  CHECK(std::ranges::min(behind[0].points, {}, &Vector::y) == At{{700, -100, 0}});
  CHECK(behind[1].points.size() > 20);
  for (const Vector point : behind[1].points) CHECK(norm(point - Vector{650, 50, 0}) == Near{20});
  CHECK(layouts_of(order).at(0).outlines.at(0).points.at(0) == At{{1000, 7, 0}});
  CHECK(layouts_of(order).at(0).items == std::vector<std::size_t>{0});
}

std::vector<double> wire_places(const std::string& regions, int count, const std::string& codes = "") {
  const Order order = read_text(
      pxml(wire_along_y(1000, 0, 500, 8, count) + wire_along_x(0, 100, 3000) + tag("Alloc", regions), "mesh"));
  CHECK(codes_of(order) == codes);
  std::vector<double> places;
  for (const drivers::Wire& wire : order.items.at(0).workpiece.as<drivers::Mesh>().wires) places.push_back(wire.from.x);
  places.pop_back();
  return places;
}

TEST_CASE("Alloc places wires as PXML 3.12.3 has it") {
  CHECK(wire_places(region(0, 2, 100), 3) == std::vector<double>{1000, 1100, 1200});
  CHECK(wire_places(region(0, 2, -100), 3) == std::vector<double>{1000, 900, 800});
  CHECK(wire_places(region(0, 3, 100, false, false), 2) == std::vector<double>{1100, 1200});
  CHECK(wire_places(region(0, 1, 100) + region(-1, 1, 500) + region(0, 2, 50, true, false), 4) ==
        std::vector<double>{1000, 1100, 1600, 1650});
  CHECK(wire_places(region(0, 4, 100), 2, "AllocCount") == std::vector<double>{1000, 1100});
  CHECK(wire_places(region(0, 1, 100, false, true), 2, "AllocCount") == std::vector<double>{1100, 1000});
  CHECK(wire_places(tag("GuidingBar", 7) + region(0, 1, 100), 2) == std::vector<double>{1000, 1100});
}

TEST_CASE("a guiding bar gives the direction, and its own heading turns nothing") {
  const std::string backwards = bar(8, {{0, 1200}}, tag("X", 1100) + tag("Y", 100) + tag("RotZ", 180));
  const Shop shop(pxml(wire_along_y(1000, 0, 500, 8, 3) + backwards + wire_along_x(0, 400, 1100) +
                           tag("Alloc", tag("GuidingBar", 1) + region(0, 2, 300)),
                       "mesh"));
  CHECK(shop.codes() == "");
  CHECK(centre_lines(shop.item()).at(2).back() == At{{400, 500, 7}});
  shop.check_made();
}

TEST_CASE("a guiding bar's bends turn the guided bars, and its twists do not") {
  const auto pieces = [](const std::string& guide, double pitch_mm) {
    // Upright, 10 beside the guide's start.
    const std::string guided = bar(8, {{90, 100}}, tag("X", 50) + tag("Y", 10), 5);
    const Order order = read_text(pxml(guide + guided + tag("Alloc", tag("GuidingBar", 0) + region(1, 4, pitch_mm))));
    CHECK(codes_of(order) == "");
    return centre_lines(order.items.at(1));
  };
  // Along x, up z, and then along -y.
  const auto lines = pieces(bar(8, {{0, 400}, {90, 300, 50}, {90, 50, 50, 90}}, tag("X", 50)), 200);
  CHECK(lines.at(2).back() == At{{450, 10, 100}});
  CHECK(lines.at(3).front() == At{{450, 10, 200}});
  CHECK(lines.at(3).back() == At{{350, 10, 200}});
  CHECK(lines.at(4).front() == At{{450, -100, 310}});
  CHECK(lines.at(4).back() == At{{350, -100, 310}});

  const std::string ring = replaced(bar(8, {{360, 1000}}, tag("X", 50)), "<Segment>", "<Segment Type=\"spiral\">");
  CHECK(pieces(ring, 500 * std::numbers::pi).at(1).back() == At{{950, 10, 1000}, 1e-4});
}

TEST_CASE("a loose bar's PieceCount holds, whatever its Alloc has places for") {
  for (const int count : {2, 3, 50'000}) {
    const Order order = read_text(pxml(bar(8, {{0, 500}}, "", count) + tag("Alloc", region(0, 2, 100))));
    CHECK(codes_of(order) == (count == 3 ? "" : "AllocCount"));
    CHECK(order.items.at(0).count == count);
    CHECK(centre_lines(order.items[0]).at(1).front() == At{{0, -100, 0}});
  }
}

}  // namespace
}  // namespace steelpost::test
