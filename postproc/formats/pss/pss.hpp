#pragma once

#include "postproc/formats/formats.hpp"

// DSTV's product interface for steel structures: STEP files of the schema PSS_2000_04.
namespace steelpost::postproc::pss {

void read(SourceText& source, Order& order);

// The first half of `read`. It gives the indices of the assemblies, whose parts are not yet counted or scribed: a
// part's count is only its loose pieces.
std::vector<std::size_t> read_unassembled(SourceText& source, Order& order);

}  // namespace steelpost::postproc::pss
