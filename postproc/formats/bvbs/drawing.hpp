#pragma once

#include "postproc/formats/bvbs/bends.hpp"
#include "postproc/formats/bvbs/record.hpp"

// From a workpiece to the blocks that describe it.
namespace steelpost::postproc::bvbs {

struct Drawing {
  RecordType type = RecordType::plane_bar;
  std::string blocks;
  Length length;  // for the header: a bar's sum of legs, or a mesh's size along y
  Length width;
  Length mandrel;
  double weight_kg = 0;
  bool is_straight = false;
};

// An error where BVBS cannot hold the shape.
Drawing drawing_of(const drivers::Bar& bar, Remarks& remarks);
Drawing drawing_of(const drivers::Mesh& mesh, Remarks& remarks);

// "l402.5@": to a tenth of a millimetre, and a hundredth of a degree.
std::string field(char letter, Length length);
std::string field(char letter, Angle angle);

}  // namespace steelpost::postproc::bvbs
