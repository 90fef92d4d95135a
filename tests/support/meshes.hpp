#pragma once

#include "tests/support/shop.hpp"

// Meshes for tests, as PXML.
namespace steelpost::test {

struct TestWire {
  kernel::Point from;
  double length_mm = 0;
  double angle_deg = 0;
  int type = 1;
  double diameter_mm = 8;
  double z_mm = 0;
  std::string more;

  [[nodiscard]] kernel::Point to() const { return from + kernel::turned({length_mm, 0}, {angle_deg}); }
};

// The wires along x come first. The crossings start at (50, 50).
std::vector<TestWire> grid(int columns, int rows, double pitch_mm = 100, double diameter_mm = 8);
// The first wire is on line 4, and each on a line of its own. `fields` are the Steel block's.
std::string mesh_text(const std::vector<TestWire>& wires, const std::string& fields = "", int count = 1);
std::string welder_with(const std::string& keys);

// In whole tenths of a millimetre, sorted.
using Places = std::vector<std::pair<std::int64_t, std::int64_t>>;
Places places_of(const std::vector<kernel::Point>& points);
Places welds_of(const Shop& shop);
bool is_welded(const Shop& shop, kernel::Point at);

}  // namespace steelpost::test
