#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "kernel/part/edge.hpp"

namespace steelpost::drivers {

// The sheets of one job of a plate table, for the report.
struct NestLayout {
  struct Shape {
    std::string id;
    std::vector<std::vector<kernel::Edge>> rings;  // the outline, and then its openings
    double area_mm2 = 0;
    std::size_t item = 0;  // its place in the order, which only the planner knows
  };
  struct Piece {
    std::size_t shape = 0;
    kernel::Placement placement;
  };
  struct Sheet {
    kernel::Point size;
    std::uint32_t repeat = 1;
    bool is_from_yard = false;
    std::string stock_id;
    std::string heat;
    kernel::Box remnant;        // empty where too little is left
    std::vector<Piece> pieces;  // in the order of making
  };

  std::string machine;
  std::string material;
  std::vector<Shape> shapes;
  std::vector<Sheet> sheets;
  // What the checker found wrong with the optimiser's nest. The sheets are then the plain ones.
  std::string fault;
  bool has_stock_on_hand = false;  // the yard lists plates of this material
};

}  // namespace steelpost::drivers
