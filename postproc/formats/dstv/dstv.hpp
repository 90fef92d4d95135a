#pragma once

#include "postproc/formats/formats.hpp"

namespace steelpost::postproc::dstv {

// `head` is the start of a file, in capitals.
bool recognises(std::string_view head);
void read(SourceText& source, Order& order);

}  // namespace steelpost::postproc::dstv
