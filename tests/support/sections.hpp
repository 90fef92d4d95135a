#pragma once

#include "kernel/math/plane.hpp"
#include "tests/support/orders.hpp"

// Pieces of NC files for sections.
namespace steelpost::test {

// A closed contour of straight edges. `block` is AK or IK, and `reference` follows the first x.
std::string nc_contour(const std::string& block, char face, const std::vector<kernel::Point>& points,
                       const std::string& reference = "");
std::string nc_rectangle(const std::string& block, char face, kernel::Point low, kernel::Point high,
                         const std::string& reference = "");
// Sets the header's radius of a file from `nc`.
std::string with_radius(const std::string& file, double radius_mm);
NcHeader tube(double length_mm, double diameter_mm, double wall_mm, int count = 1);

// The built-in beam line with these keys, and a tick of 4 ms.
std::string beam_line(const std::string& keys = "");

}  // namespace steelpost::test
