#pragma once

#include "postproc/formats/dstv/separators.hpp"

namespace steelpost::postproc::dstv {

// Reads the blocks between the header and EN into `part`, whose walls are set.
std::optional<SyntaxError> read_blocks(Lines lines, drivers::Part& part, Separators& separators, Remarks& remarks);

}  // namespace steelpost::postproc::dstv
