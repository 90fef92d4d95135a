#pragma once

#include "postproc/formats/bvbs/bends.hpp"
#include "postproc/formats/bvbs/record.hpp"

// From a geometry block to segments along the centre line.
namespace steelpost::postproc::bvbs {

struct Tooling {
  Length diameter;
  Length mandrel;  // 0 leaves it to the machine

  [[nodiscard]] Length radius() const { return mandrel.mm > 0 ? (mandrel + diameter) * 0.5 : Length{}; }
};

struct Shape {
  Segments segments;
  Length sum_of_legs;  // as a header would state it
};

Shape plane_shape(const Block& geometry, Tooling tooling, Remarks& remarks);
Shape spiral_shape(const Block& geometry, Tooling tooling, Remarks& remarks);
Shape shape_in_space(const Block& geometry, Tooling tooling, Remarks& remarks);

}  // namespace steelpost::postproc::bvbs
