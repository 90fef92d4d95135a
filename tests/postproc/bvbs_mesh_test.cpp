#include "drivers/shapes/bent_mesh.hpp"
#include "postproc/formats/convert/convert.hpp"
#include "tests/support/bars.hpp"
#include "tests/support/meshes.hpp"
#include "tests/support/reading.hpp"

namespace steelpost::test {
namespace {

using postproc::ItemStatus;

std::string wires() { return "Yd6@x50@y0@l1500@e200,2@Xd6@x0@y100@l500@e400,1;300,1;500,1@"; }

std::string stock(const std::string& type, int length_mm, int width_mm, const std::string& more = "") {
  return closed("BFMA@Hp1@l" + std::to_string(length_mm) + "@n4@" + more + "gB500A@m" + type + "@b" +
                std::to_string(width_mm) + "@");
}

TEST_CASE("a drawn mesh of double wires is welded, each partner too") {
  const Shop shop(closed("BFMA@Hp1@n1@gB500A@Yd6d@x75;75@y0;0@l600;600@e25,1;250,1@Xd5@x0@y100@l400@e400,1@"));
  CHECK(shop.codes() == "");
  CHECK((welds_of(shop).size() == 12 && is_welded(shop, {72, 100}) && is_welded(shop, {103, 500})));
  shop.check_made();
}

TEST_CASE("a partner of a double wire gets no value of 0 for one that is missing") {
  for (const std::string fields : {"x75@y0@l;600", "x75@y0@l600;", "x75;@y0@l600", "x75@y;10@l600"})
    CHECK_MESSAGE(Read(closed("BFMA@Hp1@n1@gB500A@Yd6d@" + fields + "@")).codes() == "MissingValue", fields);
}

TEST_CASE("a skew wire lies on the cross wires") {
  const Shop shop(closed("BFMA@Hp1@n1@gB500A@" + wires() + "Ed6@x20@y20@l600@w60@"));
  CHECK(shop.codes() == "Assumed");
  CHECK((welds_of(shop).size() == 12 + 2 && is_welded(shop, {20 + 80 / std::sqrt(3), 100})));
  shop.check_made();
  CHECK(Read(closed("BFMA@Hp1@n1@" + wires() + "Ed6@x20@y20@l600@w60@e100,2@")).item().status == ItemStatus::error);
}

// Tables give the mass of a metre to three figures.
TEST_CASE("a whole stock sheet has its published mass") {
  const std::vector<std::pair<std::string, double>> sheets{
      {"Q188A", 41.7}, {"Q257A", 56.8}, {"Q335A", 74.3}, {"Q424A", 84.4}, {"Q524A", 100.9}, {"Q636A", 132},
      {"R188A", 33.6}, {"R257A", 41.2}, {"R335A", 50.2}, {"R424A", 67.2}, {"R524A", 75.7}};
  for (const auto& [type, kg] : sheets) {
    const Read read(stock(type, 6000, type == "Q636A" ? 2350 : 2300));
    double sum_kg = 0;
    for (const drivers::Wire& wire : read.mesh().wires) sum_kg += drivers::wire_weight_kg(wire.diameter, wire.length());
    CHECK_MESSAGE((sum_kg == Near{kg, 0.003 * kg}), type);
  }
}

TEST_CASE("a cut stock mesh is welded as the sheet's corner, or else picked") {
  // Long wires at 25 to 475, and cross wires at 75 to 675.
  const Shop shop(stock("q 335 a", 700, 575, "e2.17@"));
  CHECK((shop.codes().empty() && welds_of(shop).size() == 4 * 5 && is_welded(shop, {475, 675})));
  shop.check_made();
  CHECK(Read(stock("Q335A", 700, 575, "e3@")).codes() == "HeaderDiffers");
  for (const Read& read : {Read(stock("Q335A", 700, 575), {.picks_stock_meshes = true}), Read(stock("Q999", 700, 575)),
                           Read(stock("Q335A", 700, 150)), Read(stock("Q335A", 700, 2400))}) {
    CHECK((read.item().status == ItemStatus::skipped && read.item().extras->picking.value().length.mm == 700));
    CHECK(has(read.messages(), "Take 4 from the store, cut to 700 × "));
  }
}

TEST_CASE("a stock mesh is cut to its header's length, so that must be sound") {
  const auto codes = [](const std::string& length, const std::string& geometry = "") {
    return Read(closed("BFMA@Hp1@l" + length + "@n4@gB500A@mQ188A@b575@" + geometry)).codes();
  };
  CHECK(codes("2100") == "");
  CHECK(codes("2,100") == "AmbiguousNumber");
  CHECK(codes("21OO") == "BadNumber");
  CHECK(codes("-2100") == "BadValue");
  CHECK(codes("21OO", "Gyl300@w90@l1800@w0@") == "BadNumber");
}

TEST_CASE("a bent stock mesh is welded in full as PXML too") {
  postproc::Order order;
  const std::string text = closed("BFMA@Hp1@l2100@n4@gB500A@s24@mQ188A@b575@Gyl300@w90@l1800@w0@");
  CHECK(Read(convert("order", text, postproc::Target::pxml, {}, order).value()).mesh().density_percent == 100);
}

TEST_CASE("MeshType 8 is listed with its type and cut size") {
  const Read named(pxml(tag("MeshType", "8#StandardSheet:R188A#Length:2100#Width:1375"), "mesh", 3));
  CHECK(has(named.messages(), "the stock mesh R188A. Take 3 from the store, cut to 2,100 × 1,375 mm"));
  const Read drawn(mesh_text(grid(3, 5), tag("MeshType", "8#StandardSheet:Q188A")));
  CHECK(drawn.item().status == ItemStatus::skipped);
  CHECK(has(drawn.messages(), "Q188A. Take 1 from the store, cut to 500 × 300 mm"));
}

TEST_CASE("a bent mesh keeps its flat sheet, and is bent about its longest leg") {
  const Shop shop(closed("BFMA@Hp1@n1@gB500A@s48@Gyl300@w90@l800@w90@l400@w0@" + wires()));
  CHECK(shop.codes() == "Assumed");
  CHECK((welds_of(shop).size() == 12 && is_welded(shop, {50, 100}) && is_welded(shop, {450, 1300})));
  // Each arc of radius 27 takes 21.2 from the flat on either side, and gives 27.
  const double gain_mm = 27 - 27 * std::numbers::pi / 4;
  const postproc::Polyline wire = postproc::centre_lines(shop.item()).at(0);
  CHECK(wire.front() == At{{50, 300 - gain_mm, -3 + 300 + gain_mm}, 1e-3});
  CHECK(wire.back() == At{{50, 1100 + gain_mm, -3 + 400 + gain_mm}, 1e-3});
  CHECK(shop.jobs.size() == 2);

  const Read across(closed("BFMA@Hp1@n1@s24@Gxl350@w-90@l150@w0@" + wires()));
  CHECK(postproc::centre_lines(across.item()).back().back().z < -140);
  CHECK(across.mesh().wires.at(2).from.x == Near{450});
}

TEST_CASE("a bent mesh keeps its shape as PXML") {
  for (const char* geometry : {"Gyl300@w90@l800@w-135@l400@w0@", "Gxl120@w-90@l380@w0@"}) {
    const std::string text = closed("BFMA@Hp1@n1@gB500A@s24@" + (geometry + wires()));
    postproc::Order order;
    const Read after(convert("order", text, postproc::Target::pxml, {}, order).value());
    const std::vector<postproc::Polyline> lines = postproc::centre_lines(Read(text).item());
    REQUIRE(after.mesh().wires.size() == lines.size());
    for (std::size_t wire = 0; wire < lines.size(); ++wire) {
      CHECK(postproc::centre_lines(after.item())[wire].front() == At{lines[wire].front(), 0.01});
      CHECK(postproc::centre_lines(after.item())[wire].back() == At{lines[wire].back(), 0.01});
    }
  }
}

TEST_CASE("a bent mesh that cannot be is refused") {
  const auto codes = [](const std::string& geometry) {
    return Read(closed("BFMA@Hp1@n1@s48@" + geometry + wires())).codes();
  };
  CHECK(codes("Gl300@w90@l1200@w0@") == "BadRecord");
  CHECK(codes("Gyl300@w90@l1100@w0@") == "BadValue");
  CHECK(codes("Gyl510@w90@l990@w0@") == "DistCBar");
  CHECK(codes("Gyl300@w90@l30@w90@l1170@w0@") == "MinSegLen");
  CHECK(codes("Gyl300@w90@l1200@w90@") == "MissingValue");
  CHECK(Read(closed("BFMA@Hp1@n1@mQ188A@Gyl300@w90@l1200@w0@")).item().status == ItemStatus::error);
}

}  // namespace
}  // namespace steelpost::test
