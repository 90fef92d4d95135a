#pragma once

#include "postproc/formats/dstv/separators.hpp"

namespace steelpost::postproc::dstv {

// `lines` start after ST, and are left at the first block.
Outcome read_header(Lines& lines, Separators& separators, Header& header);

// Gives a qualified comment to its field of the header. False for any other, and for one that the header has already.
bool take_qualified(const Line& comment, Header& header);

}  // namespace steelpost::postproc::dstv
