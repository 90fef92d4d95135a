#pragma once

#include "drivers/shapes/mesh.hpp"
#include "postproc/formats/bvbs/entry.hpp"

namespace steelpost::postproc::bvbs {

// The wires of a piece that is cut from a corner of a stock sheet. None, with a remark that says why, where they are
// not known.
std::optional<drivers::Mesh> stock_mesh_of(const Entry& entry, Remarks& remarks);

}  // namespace steelpost::postproc::bvbs
