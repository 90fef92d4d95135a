#pragma once

#include "drivers/shapes/girder.hpp"
#include "postproc/formats/bvbs/drawing.hpp"
#include "postproc/formats/bvbs/entry.hpp"

// BFGT: a girder that is known by its type, height and length.
namespace steelpost::postproc::bvbs {

// Gives the entry's item its workpiece and its place. The header has been read.
void read_girder(const Record& record, Entry& entry);

// An error where its diagonals are not its type's own, as BVBS cannot say that.
Drawing drawing_of(const drivers::Girder& girder, double z_mm, Remarks& remarks);

}  // namespace steelpost::postproc::bvbs
