#pragma once

#include "sim/beam_line/piece.hpp"

namespace steelpost::sim::beam {

// As `measure_piece`, for a piece that `placement` may say lies turned on its bar. The order is then turned to lie as
// the piece does, and what was formed is turned back.
Measurement measure_placed(const Bar& bar, const SawCut& first, const SawCut& second, Worked& worked,
                           const fb::PartShape& ordered, const kernel::Placement& placement);

}  // namespace steelpost::sim::beam
