#pragma once

#include "drivers/shapes/mesh.hpp"
#include "postproc/formats/bvbs/record.hpp"

namespace steelpost::postproc::bvbs {

// The wires of a record's X, Y and E blocks, on the flat sheet. The Y wires are the lower ones.
drivers::Mesh mesh_of(const Record& record, std::uint32_t line, Remarks& remarks);

}  // namespace steelpost::postproc::bvbs
