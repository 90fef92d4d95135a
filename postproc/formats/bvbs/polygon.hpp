#pragma once

#include "postproc/formats/bvbs/shape.hpp"
#include "postproc/order/space.hpp"

// A bar in space as the polygon that covers its centre line: one vector for each leg (PXML 3.10.16.15).
namespace steelpost::postproc::bvbs {

// A leg with no straight part only divides a bend, and is merged away. A vector may be off by `rounding_mm`.
Segments segments_along(std::vector<Vector> legs, double rounding_mm, Tooling tooling, Remarks& remarks);

// Each bend past 90 degrees is divided, because readers agree on no other kind. Nothing in `segments` is rolled.
std::vector<Vector> polygon_of(const Segments& segments);

}  // namespace steelpost::postproc::bvbs
