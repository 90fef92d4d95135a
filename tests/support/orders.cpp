#include "tests/support/orders.hpp"

#include <absl/strings/str_format.h>
#include <doctest/doctest.h>

#include <fstream>
#include <sstream>

namespace steelpost::test {
namespace {

std::string from_environment(const char* name) {
  const char* value = std::getenv(name);
  REQUIRE_MESSAGE(value != nullptr, "Run the tests through ctest, which sets ", std::string(name));
  return value;
}

}  // namespace

std::string tag(const std::string& name, const std::string& content) {
  return "<" + name + ">" + content + "</" + name + ">";
}
std::string tag(const std::string& name, double value) { return tag(name, absl::StrFormat("%.12g", value)); }

std::string bar(double diameter_mm, const std::vector<Segment>& segments, const std::string& more, int count) {
  std::string text = tag("SteelQuality", "B500B") + tag("PieceCount", count) + tag("Diameter", diameter_mm) + more;
  for (const Segment& segment : segments) {
    text += tag("Segment", tag("RotX", segment.twist_deg) + tag("BendY", segment.bend_deg) +
                               tag("L", segment.length_mm) + tag("R", segment.radius_mm));
  }
  return tag("Bar", text) + "\n";
}

std::string wire_along_x(double x_mm, double y_mm, double length_mm, double diameter_mm, int count) {
  return bar(diameter_mm, {{0, length_mm}}, tag("ReinforcementType", 1) + tag("X", x_mm) + tag("Y", y_mm), count);
}

std::string wire_along_y(double x_mm, double y_mm, double length_mm, double diameter_mm, int count) {
  return bar(diameter_mm, {{0, length_mm}},
             tag("ReinforcementType", 2) + tag("X", x_mm) + tag("Y", y_mm) + tag("Z", 7) + tag("RotZ", 90), count);
}

std::string region(int bar_index, int intervals, double pitch_mm, bool begin, bool end) {
  return tag("Region", tag("IntervalCount", intervals) + tag("Pitch", pitch_mm) +
                           tag("IncludeBegin", begin ? "true" : "False") + tag("IncludeEnd", end ? "true" : "False") +
                           tag("RefIndex", bar_index));
}

std::string pxml(const std::string& steel, const std::string& type, int product_count) {
  return "<?xml version=\"1.0\" encoding=\"utf-8\"?>\n<PXML_Document "
         "xmlns=\"http://progress-m.com/ProgressXML/Version1\">\n"
         "<Order><OrderNo>A1</OrderNo><Product><ElementNo>E1</ElementNo>" +
         tag("PieceCount", product_count) + "<Slab><Steel Type=\"" + type + "\">\n" + steel +
         "</Steel></Slab></Product></Order>\n</PXML_Document>\n";
}

std::string zigzag_bar(int count) { return pxml(bar(10, {{0, 100}, {90, 200}, {-90, 300}, {90, 150}}, "", count)); }

std::string small_mesh(int count) {
  return pxml(wire_along_x(0, 50, 700, 8, 3) + wire_along_y(50, 0, 500, 6, 3) + tag("Alloc", region(0, 2, -200)) +
                  tag("Alloc", region(1, 2, 300)),
              "mesh", count);
}

NcHeader plate(double length_mm, double width_mm, double thickness_mm, int count) {
  return {"PL", "B", length_mm, width_mm, 0, 0, thickness_mm, {0, 0, 0, 0}, count};
}

std::string nc(const NcHeader& header, const std::string& blocks) {
  std::string text = absl::StrFormat("ST\n  A1\n  D1\n  7\n  M1\n  S235\n  %d\n  %s\n  %s\n", header.count,
                                     header.profile, header.code);
  for (const double value :
       {header.length_mm, header.height_mm, header.width_mm, header.flange_mm, header.web_mm, 0.0, 0.0, 0.0}) {
    text += absl::StrFormat("  %.2f\n", value);
  }
  for (const double mitre_deg : header.mitres_deg) text += absl::StrFormat("  %.3f\n", mitre_deg);
  return text + "  -\n  -\n  -\n  -\n" + blocks + "EN\n";
}

std::string read_whole(const std::string& path) {
  std::ifstream file(path, std::ios::binary);
  REQUIRE_MESSAGE(file.is_open(), path);
  return (std::ostringstream() << file.rdbuf()).str();
}

std::string project_path(const std::string& relative) { return from_environment("STEELPOST_ROOT") + "/" + relative; }
std::string build_path(const std::string& relative) { return from_environment("STEELPOST_BUILD") + "/" + relative; }

}  // namespace steelpost::test
