#pragma once

#include "postproc/formats/dstv/separators.hpp"

namespace steelpost::postproc::dstv {

// Reads the lines between the header and EN.
Outcome read_blocks(Lines lines, Separators& separators, Document& document);

}  // namespace steelpost::postproc::dstv
