#pragma once

#include "drivers/workpiece.hpp"
#include "kernel/part/end_cut.hpp"
#include "kernel/part/hole.hpp"

namespace steelpost::drivers {

using kernel::Edge;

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

// The code points of valid UTF-8.
std::vector<std::uint32_t> glyphs_of(const std::string& text);

}  // namespace steelpost::drivers
