#include "tests/support/bent_meshes.hpp"

namespace steelpost::test {

std::string masters(const std::vector<Segment>& segments, double x_mm, double z_mm, const std::string& more) {
  std::string text;
  for (const double y_mm : {100, 300, 500}) {
    text += bar(8, segments,
                tag("ReinforcementType", 1) + tag("BendingDevice", 32) + tag("X", x_mm) + tag("Y", y_mm) +
                    tag("Z", z_mm) + more);
  }
  return text;
}

std::string slave(double x_mm, double z_mm, const std::vector<Segment>& segments) {
  return bar(
      6, segments,
      tag("ReinforcementType", 2) + tag("BendingDevice", 24) + tag("X", x_mm) + tag("Z", z_mm) + tag("RotZ", 90));
}

std::string trough() {
  return masters({{-90, 300}, {90, 500}, {90, 300}}, 0, 300) + slave(100, 0) + slave(400, 0) + slave(0, 150) +
         slave(500, 150);
}

std::string strokes_of(const Shop& shop, std::size_t item) {
  REQUIRE_MESSAGE(shop.assignments.at(item).later.size() == 1, shop.codes());
  std::string text;
  for (const kernel::Operation& stroke : shop.assignments[item].later[0].recipe->operations)
    text += drivers::sentence({text.empty() ? "" : " ", stroke.figures[0], "×", stroke.figures[2]});
  return text;
}

}  // namespace steelpost::test
