#include "tests/support/sections.hpp"

#include <absl/strings/str_format.h>
#include <absl/strings/str_join.h>
#include <absl/strings/str_split.h>

namespace steelpost::test {

std::string nc_contour(const std::string& block, char face, const std::vector<kernel::Point>& points,
                       const std::string& reference) {
  std::string text = block + "\n";
  for (std::size_t index = 0; index <= points.size(); ++index) {
    const kernel::Point point = points[index % points.size()];
    text += absl::StrFormat("  %c %.2f%s %.2f 0\n", face, point.x, index == 0 ? reference : "", point.y);
  }
  return text;
}

std::string nc_rectangle(const std::string& block, char face, kernel::Point low, kernel::Point high,
                         const std::string& reference) {
  return nc_contour(block, face, {low, {high.x, low.y}, high, {low.x, high.y}}, reference);
}

std::string with_radius(const std::string& file, double radius_mm) {
  std::vector<std::string> lines = absl::StrSplit(file, '\n');
  lines.at(14) = absl::StrFormat("  %.2f", radius_mm);
  return absl::StrJoin(lines, "\n");
}

NcHeader tube(double length_mm, double diameter_mm, double wall_mm, int count) {
  return {"ROHR", "RO", length_mm, diameter_mm, diameter_mm, wall_mm, wall_mm, {0, 0, 0, 0}, count};
}

std::string beam_line(const std::string& keys) {
  return "[[machine]]\nkind = 'beam-line'\ntick_us = 4000\n" + keys + "\n";
}

}  // namespace steelpost::test
