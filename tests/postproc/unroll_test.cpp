#include "postproc/order/unroll.hpp"

#include "postproc/order/cage.hpp"
#include "tests/support/bent_meshes.hpp"
#include "tests/support/meshes.hpp"
#include "tests/support/reading.hpp"

namespace steelpost::test {
namespace {

using postproc::Order;

const drivers::Mesh& mesh_of(const Order& order) {
  REQUIRE_MESSAGE((!order.items.empty() && order.items[0].workpiece.is<drivers::Mesh>()), codes_of(order));
  return order.items[0].workpiece.as<drivers::Mesh>();
}

Order read_mesh(const std::string& steel) { return read_text(pxml(steel, "mesh")); }

TEST_CASE("a trough unrolls about its floor, and its slaves lie inside it") {
  const Order order = read_mesh(trough());
  const drivers::Mesh& mesh = mesh_of(order);
  CHECK(mesh.wires[0].from.x == Near{-300 + kCornerSavesMm});
  CHECK(mesh.wires[0].to.x == Near{800 - kCornerSavesMm});
  CHECK(mesh.wires[5].from.x == Near{-150 + kCornerSavesMm});
  CHECK(mesh.wires[6].from.x == Near{650 - kCornerSavesMm});
  for (std::size_t wire = 3; wire < 7; ++wire) CHECK(mesh.wires[wire].height.mm == Near{7});
  const std::vector<postproc::Polyline> finished = centre_lines(order.items[0]);
  CHECK(finished[3].front() == At{{100, 0, 7}});
  CHECK(finished[5].front() == At{{7, 0, 150}});
  CHECK(finished[6].back() == At{{493, 600, 150}});
  // The floor's middle is 300 + 250 along the theoretical lengths, and a corner is the middle of its arc.
  CHECK(postproc::flat_position(mesh, 0, {550}).mm == Near{550 - kCornerSavesMm});
  CHECK(postproc::flat_position(mesh, 0, {300}).mm == Near{300 - kCornerSavesMm / 2});
}

TEST_CASE("the inside of a master that bends down is below it, and wires in their real places stay there") {
  const std::string down = masters({{0, 500}, {-90, 300}});
  const Order schematic = read_mesh(down + slave(100, 0) + slave(500, -150));
  CHECK(mesh_of(schematic).wires[3].height.mm == Near{-7});
  CHECK(centre_lines(schematic.items[0])[4].front() == At{{493, 0, -150}});

  const Order real = read_mesh(down + slave(100, 7) + slave(507, -150));
  CHECK(codes_of(real) == "");
  CHECK(mesh_of(real).wires[4].height.mm == Near{7});
  CHECK(centre_lines(real.items[0])[4].front() == At{{507, 0, -150}});

  const Order loose = read_mesh(down + slave(100, 7) + slave(510, -150));
  CHECK(codes_of(loose) == "WireMoved");
  CHECK(centre_lines(loose.items[0])[4].front() == At{{507, 0, -150}});
}

TEST_CASE("a slave on a schematic leg past a right angle follows that leg to its real place") {
  // As drawn, the leg runs back from (500, 0) at 135°. Really it leaves the arc round (480, 20), 20 along itself.
  const double half = std::sqrt(0.5);
  const Order order = read_mesh(masters({{0, 500}, {135, 200}}, 0, 0, tag("ShapeMode", "schematic")) + slave(100, 0) +
                                slave(500 - 120 * half, 120 * half));
  CHECK(mesh_of(order).wires[4].from.x == Near{480 + 20 * 0.75 * std::numbers::pi + 100, 1e-5});
  CHECK(centre_lines(order.items[0])[4].front() == At{{480 + (13 - 100) * half, 0, 20 + (13 + 100) * half}, 1e-5});
}

TEST_CASE("in two directions, the first layer carries the second, which is then unrolled by itself") {
  // The hook of the wire on the wall points into the trough, and so up when the wall lies flat.
  const Order order = read_mesh(trough() + slave(500, 250, {{0, 600}, {90, 80, 0, -90}}));
  const drivers::Mesh& mesh = mesh_of(order);
  CHECK(mesh.wires[7].to.x == Near{750 - kCornerSavesMm});
  CHECK(mesh.wires[7].to.y == Near{680 - (2 - std::numbers::pi / 2) * 15});
  CHECK(mesh.bent->wires[7].bends.at(0).tilt.deg == Near{0});
  CHECK(centre_lines(order.items[0])[7].back() == At{{413, 600, 250}});
}

TEST_CASE("the sheet is the marked leg's plane, or else the one in which most wires cross") {
  const std::vector<Segment> step{{0, 300}, {90, 200}, {-90, 500}};
  const std::string slaves = slave(100, 7) + slave(600, 207);
  CHECK(mesh_of(read_mesh(masters(step) + slaves)).wires[0].height.mm == Near{200});
  const std::string mark = tag("WeldingPoint", tag("WeldingPointType", -17) + tag("Position", 150));
  CHECK(mesh_of(read_mesh(masters(step, 0, 0, mark) + slaves)).wires[0].height.mm == Near{0});
  const std::string on_riser = tag("WeldingPoint", tag("WeldingPointType", -17) + tag("Position", 400));
  CHECK(has(codes_of(read_mesh(masters(step, 0, 0, on_riser) + slaves)), "Assumed"));
}

TEST_CASE("what cannot be unrolled names its wires") {
  const Order floating = read_mesh(trough() + slave(250, 200));
  CHECK(codes_of(floating) == "OffSheet");
  CHECK(floating.findings.back().line == 11);

  // Each hook of 100 takes 100 - 8.58 of the gap between the two.
  const auto facing = [](double gap_mm) {
    return read_mesh(masters({{0, 500}, {90, 100}}) + masters({{-90, 100}, {90, 500}}, 500 + gap_mm, 100) +
                     slave(100, 7));
  };
  CHECK(codes_of(facing(183)) == "");
  const Order overlapping = facing(180);
  REQUIRE(codes_of(overlapping) == "FlatOverlap");
  for (const char* part : {"line 4 ", "line 7 ", "by 2.83 mm"}) CHECK(has(overlapping.findings.back().message, part));
}

TEST_CASE("a mesh that is drawn standing is turned level, and keeps its place in the slab") {
  std::string wires;
  for (const double at_mm : {50, 250}) {
    wires += bar(8, {{0, 500}}, tag("ReinforcementType", 1) + tag("Z", at_mm)) +
             bar(8, {{90, 300}}, tag("ReinforcementType", 2) + tag("X", at_mm) + tag("Y", 8));
  }
  const Shop shop(pxml(wires, "mesh"));
  CHECK(shop.codes() == "");
  CHECK(has(shop.finding("TurnedLevel").message, "x along (1, 0, 0) and y along (0, 0, 1)"));
  CHECK(welds_of(shop) == places_of({{50, 50}, {50, 250}, {250, 50}, {250, 250}}));
  CHECK(centre_lines_on_pallet(shop.item())[3].back() == At{{250, 8, 300}});
  shop.check_made();

  // Turned by 90° about x, the block's +y is up, and so are the wires of layer 2.
  const Order directed = read_mesh(tag("ProdRotX", 90) + wires);
  CHECK(codes_of(directed) == "");
  CHECK(mesh_of(directed).wires[1].height.mm == Near{8});
  CHECK(!mesh_of(directed).turning.upside_down);
}

TEST_CASE("a V with no level leg is unrolled about one of its legs") {
  const double half = std::sqrt(0.5);
  const Shop shop(pxml(masters({{-45, 400}, {90, 300}}, -400 * half, 400 * half) + slave(-300 * half, 300 * half) +
                           slave(-100 * half, 100 * half) + slave(200 * half, 200 * half),
                       "mesh"));
  CHECK(shop.codes() == "");
  CHECK(mesh_of(shop.order).wires[0].length().mm == Near{700 - kCornerSavesMm, 1e-4});
  CHECK(welds_of(shop).size() == 9);
  CHECK(strokes_of(shop) == "90×3");
  CHECK(centre_lines_on_pallet(shop.item())[5].front() == At{{193 * half, 0, 207 * half}, 1e-3});
  shop.check_made();
}

TEST_CASE("two equal wires in one place of a bent mesh are a double wire") {
  const Shop shop(pxml(trough() + masters({{-90, 300}, {90, 500}, {90, 300}}, 0, 300) + slave(500, 150), "mesh"));
  CHECK(shop.codes().starts_with("Assumed"));
  const std::vector<postproc::Polyline> lines = centre_lines(shop.item());
  CHECK(lines.at(0).front() == At{{0, 96, 300}});
  CHECK(lines.at(7).front() == At{{0, 104, 300}});
  CHECK(lines.at(6).front() == At{{493, 0, 147}});
  CHECK(lines.at(10).front() == At{{493, 0, 153}});
  CHECK(welds_of(shop).size() == 6 * 5);
  shop.check_made();
}

TEST_CASE("wires that a Pitch of 0 piles up are supplied unmounted") {
  // Three places 200 apart, and then two more pieces in the last of them.
  const std::string pile =
      tag("Region", tag("IntervalCount", 2) + tag("Pitch", 0) + tag("IncludeEnd", "true") + tag("RefIndex", 0));
  const Shop shop(pxml(bar(8, {{0, 500}, {90, 200}}, tag("ReinforcementType", 1) + tag("Y", 100), 5) + slave(100, 0) +
                           slave(300, 0) + tag("Alloc", region(0, 2, -200) + pile),
                       "mesh", 3));
  CHECK(shop.codes() == "WireLeftOut");
  CHECK(mesh_of(shop.order).wires.size() == 3 + 2);
  CHECK(shop.item(1).kind == postproc::ItemKind::bar);
  CHECK(shop.item(1).count == 2 * 3);
  shop.check_made();
}

TEST_CASE("a note that holds for each wire is said once") {
  const std::string wire = tag("ShapeMode", "polygonal") + tag("ReinforcementType", 1);
  const Order order = read_mesh(bar(8, {{0, 500}, {135, 200}}, wire + tag("Y", 100)) +
                                bar(8, {{0, 500}, {135, 200}}, wire + tag("Y", 300)) + slave(100, 0));
  CHECK(std::ranges::count_if(order.findings, [](auto& each) { return has(each.message, "is polygonal"); }) == 1);
}

TEST_CASE("a cage from the store brings its girders") {
  const Order order = read_text(
      pxml(tag("MeshType", 8) + slave(0, 0) + tag("Girder", tag("PieceCount", 1) + tag("Length", 1000)), "cage"));
  REQUIRE(order.items.size() == 3);
  for (const postproc::Item& item : order.items) CHECK(item.status == postproc::ItemStatus::skipped);
}

TEST_CASE("a cage yields its bars, and a list that puts them inside its stirrups") {
  const std::string stirrups = bar(8, {{-90, 300}, {90, 500}, {90, 300}, {90, 500}},
                                   tag("BendingDevice", 32) + tag("Y", 100) + tag("Z", 300), 3) +
                               tag("Alloc", region(2, 2, -200));
  const auto main_bar = [](double x_mm, double diameter_mm) {
    return bar(diameter_mm, {{0, 600}}, tag("X", x_mm) + tag("RotZ", 90));
  };
  const Shop shop(pxml(main_bar(0, 16) + main_bar(250, 16) + stirrups, "cage", 2));
  CHECK(shop.codes() == "");
  CHECK(shop.item(0).kind == postproc::ItemKind::cage);
  CHECK(shop.item(3).count == 6);
  const std::vector<postproc::Placing> list = placing_list(shop.order, 0);
  REQUIRE(list.size() == 5);
  CHECK(list[2].item == 3);
  CHECK(list[2].start.origin == At{{0, 500, 300}});
  // In the corner it lies 20 - 4 - 8 from the arc's centre.
  CHECK(list[3].start.origin == At{{20 - 8 * std::sqrt(0.5), 0, 20 - 8 * std::sqrt(0.5)}});
  CHECK(list[4].start.origin == At{{250, 0, 12}});

  const Shop lacking(pxml(main_bar(0, 16) + main_bar(250, 50), "cage"));
  CHECK(lacking.codes().ends_with("MaxDiameter CageIncomplete"));
  CHECK(lacking.item(1).is_to_be_made());
}

}  // namespace
}  // namespace steelpost::test
