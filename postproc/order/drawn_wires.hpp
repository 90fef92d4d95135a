#pragma once

#include "postproc/order/unroll.hpp"

// What is done to a mesh's wires as they are drawn, so that they can be unrolled.
namespace steelpost::postproc {

// For a mesh that is not drawn level: the x-y planes in which its sheet may lie, the likeliest first. `in_production`
// takes the drawing to where the order would have it made.
std::vector<Pose> sheet_planes(std::span<const DrawnWire> wires, const Pose& in_production);

// Two equal wires of a bent mesh that lie in one place move apart, along a wire that they cross, until they only
// touch. Returns the first of the first such pair.
const DrawnWire* part_bent_twins(std::span<DrawnWire> wires);

}  // namespace steelpost::postproc
