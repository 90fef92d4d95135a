#pragma once

#include <string>
#include <vector>

// Order files for tests, as text.
namespace steelpost::test {

struct Segment {
  double bend_deg = 0;
  double length_mm = 0;
  double radius_mm = 0;
  double twist_deg = 0;
};

std::string tag(const std::string& name, const std::string& content);
std::string tag(const std::string& name, double value);
// On one line, so that a document's first Bar is on line 4.
std::string bar(double diameter_mm, const std::vector<Segment>& segments, const std::string& more = "", int count = 1);
std::string wire_along_x(double x_mm, double y_mm, double length_mm, double diameter_mm = 8, int count = 1);
std::string wire_along_y(double x_mm, double y_mm, double length_mm, double diameter_mm = 8, int count = 1);
std::string region(int bar_index, int intervals, double pitch_mm, bool begin = true, bool end = true);
std::string pxml(const std::string& steel, const std::string& type = "none", int product_count = 1);

// Legs of 100, 200, 300 and 150, bent left, right and left.
std::string zigzag_bar(int count = 1);
// Three wires of 700 along x, and three of 500 across them.
std::string small_mesh(int count = 1);

struct NcHeader {
  std::string profile = "IPE200";
  std::string code = "I";
  double length_mm = 1000;
  double height_mm = 200;
  double width_mm = 100;
  double flange_mm = 8.5;
  double web_mm = 5.6;
  std::vector<double> mitres_deg{0, 0, 0, 0};
  int count = 1;
};

NcHeader plate(double length_mm, double width_mm, double thickness_mm, int count = 1);
// The first block's code is on line 26.
std::string nc(const NcHeader& header, const std::string& blocks = "");

std::string read_whole(const std::string& path);
// A file of the project, or of its build.
std::string project_path(const std::string& relative);
std::string build_path(const std::string& relative);

}  // namespace steelpost::test
