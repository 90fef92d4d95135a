#include "tests/support/meshes.hpp"

namespace steelpost::test {

std::vector<TestWire> grid(int columns, int rows, double pitch_mm, double diameter_mm) {
  std::vector<TestWire> wires;
  for (int row = 0; row < rows; ++row)
    wires.push_back({{0, 50 + row * pitch_mm}, 100 + (columns - 1) * pitch_mm, 0, 1, diameter_mm});
  for (int column = 0; column < columns; ++column)
    wires.push_back({{50 + column * pitch_mm, 0}, 100 + (rows - 1) * pitch_mm, 90, 2, diameter_mm});
  return wires;
}

std::string mesh_text(const std::vector<TestWire>& wires, const std::string& fields, int count) {
  std::string bars;
  for (const TestWire& wire : wires) {
    bars += bar(wire.diameter_mm, {{0, wire.length_mm}},
                tag("ReinforcementType", wire.type) + tag("X", wire.from.x) + tag("Y", wire.from.y) +
                    tag("Z", wire.z_mm) + tag("RotZ", wire.angle_deg) + wire.more);
  }
  return pxml(bars + fields, "mesh", count);
}

std::string welder_with(const std::string& keys) { return "[[machine]]\nkind = 'mesh-welder'\n" + keys + "\n"; }

Places places_of(const std::vector<kernel::Point>& points) {
  Places places;
  for (const kernel::Point point : points)
    places.emplace_back(std::llround(point.x * 10 + 1e-4), std::llround(point.y * 10 + 1e-4));
  std::ranges::sort(places);
  return places;
}

Places welds_of(const Shop& shop) {
  std::vector<kernel::Point> points;
  for (const kernel::Operation& weld : shop.operations(kernel::OperationKind::weld))
    points.push_back({weld.figures[0], weld.figures[1]});
  return places_of(points);
}

bool is_welded(const Shop& shop, kernel::Point at) {
  return std::ranges::binary_search(welds_of(shop), places_of({at})[0]);
}

}  // namespace steelpost::test
