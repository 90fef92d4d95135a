#pragma once

#include "tests/support/shop.hpp"

// Bent meshes for tests, as PXML. A mandrel of 32 gives wire of 8 mm a radius of 20.
namespace steelpost::test {

// What a right angle of radius 20 saves against its corner.
inline constexpr double kCornerSavesMm = (2 - std::numbers::pi / 2) * 20;

// Three wires of 8 mm and layer 1 in planes of x and z, at y = 100, 300 and 500.
std::string masters(const std::vector<Segment>& segments, double x_mm = 0, double z_mm = 0,
                    const std::string& more = "");
// A wire of 6 mm and layer 2 that starts at y = 0, along y.
std::string slave(double x_mm, double z_mm, const std::vector<Segment>& segments = {{0, 600}});
// A floor from x = 0 to 500 and two walls of 300, with two slaves on the floor and one on each wall at z = 150. All
// meet at their cores.
std::string trough();

// "90×3 -45×1": the angle and the wires of each stroke.
std::string strokes_of(const Shop& shop, std::size_t item = 0);

}  // namespace steelpost::test
