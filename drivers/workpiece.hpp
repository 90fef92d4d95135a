#pragma once

#include <string>
#include <variant>
#include <vector>

#include "kernel/bar/bar.hpp"
#include "kernel/part/end_cut.hpp"
#include "kernel/part/hole.hpp"

// The geometry that a driver is asked to make, free of any file format. A `line` is where the order's file says it.
namespace steelpost::drivers {

using kernel::Angle;
using kernel::Edge;
using kernel::Face;
using kernel::Length;
using kernel::Point;

inline constexpr double kSteelKgPerMm3 = 7.85e-6;

constexpr double wire_weight_kg(Length diameter, Length length) {
  return std::numbers::pi / 4 * diameter.mm * diameter.mm * length.mm * kSteelKgPerMm3;
}

struct Bar {
  Length diameter;
  std::string grade;
  // A radius of 0 leaves the mandrel to the machine.
  std::vector<kernel::BarSegment> segments;
};

struct Wire {
  Point from;
  Point to;
  Length height;  // of its axis
  Length diameter;
  std::string grade;
  int layer = 0;  // where two wires are drawn at one height, the higher layer lies on top
  std::uint32_t line = 0;
};

struct Mesh {
  std::vector<Wire> wires;
};

using Contour = std::vector<Edge>;

// A slope through a wall's thickness, along one edge. Positive takes steel from the viewer's side.
struct Bevel {
  Edge edge;
  Angle angle;
  Length start_height;  // above the far side
  std::uint32_t line = 0;
};

struct Opening {
  Contour contour;
  std::uint32_t line = 0;
};

struct Wall {
  Face face = Face::v;
  Contour outline;  // empty where the part's length and mitres say it all
  std::vector<Opening> openings;
  std::vector<Bevel> bevels;
  std::uint32_t line = 0;
};

enum class HoleProcess : std::uint8_t { any, drill, burn };

struct PartHole {
  Face face = Face::v;
  kernel::Hole hole;
  HoleProcess process = HoleProcess::any;
  std::uint32_t line = 0;
};

struct Mark {
  Face face = Face::v;
  Point at;
  Angle angle;
  Length height;
  std::string text;  // UTF-8
  std::uint32_t line = 0;
};

struct Part {
  kernel::Section section;
  std::string profile;
  std::string grade;
  Length length;
  kernel::Mitre start_mitre;
  kernel::Mitre finish_mitre;
  double stated_kg_per_m = 0;
  // One for each wall that the section has.
  std::vector<Wall> walls;
  std::vector<PartHole> holes;
  std::vector<Mark> marks;
};

// Empty for an item whose geometry could not be read.
using Workpiece = std::variant<std::monostate, Bar, Mesh, Part>;

// The code points of valid UTF-8.
std::vector<std::uint32_t> glyphs_of(const std::string& text);

}  // namespace steelpost::drivers
