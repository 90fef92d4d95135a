#pragma once

#include "drivers/remarks.hpp"
#include "postproc/formats/dstv/document.hpp"

namespace steelpost::postproc::dstv {

// What the line orders, whatever steel it meets. Empty, with an error, where its numbers make no hole.
std::optional<drivers::PartHole> hole_of(const HoleLine& line, drivers::Remarks& remarks);

// Holds each depth against the steel: a hole that is deep enough goes through, and may go on through the far wall.
// A hole that is listed twice, as a web's may be from both sides, is kept once.
void settle_holes(drivers::Part& part, drivers::Remarks& remarks);

}  // namespace steelpost::postproc::dstv
