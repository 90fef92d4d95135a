#pragma once

#include "drivers/workpiece.hpp"

namespace steelpost::drivers {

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

}  // namespace steelpost::drivers
