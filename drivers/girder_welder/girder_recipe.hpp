#pragma once

#include "drivers/rules/supply.hpp"
#include "drivers/rules/weld_table.hpp"
#include "kernel/girder/diagonal.hpp"
#include "kernel/job/block.hpp"

namespace steelpost::drivers {

struct GirderRecipe : Recipe {
  // With the first of the operations that it serves, at the top chord and at the bottom ones. It has none where that
  // weld lies off the girder.
  struct Stroke {
    kernel::FoldStroke fold;
    std::uint32_t top_weld = kernel::kNoOperation;
    std::uint32_t bottom_welds = kernel::kNoOperation;
  };

  kernel::GirderProfile profile;
  std::vector<kernel::LaidSection> sections;  // the first and the last may reach past the girder's ends
  std::vector<Stroke> strokes;
  Steel top;
  Steel bottom;
  Steel diagonal;
  WeldProgram top_weld;
  WeldProgram bottom_weld;
  Length diagonal_wire;  // of each of the two

  [[nodiscard]] Length all_wire() const { return length * 3 + diagonal_wire * 2; }
};

}  // namespace steelpost::drivers
