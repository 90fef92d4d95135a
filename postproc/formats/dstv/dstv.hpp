#pragma once

#include "postproc/formats/formats.hpp"

namespace steelpost::postproc::dstv {

struct Reading;

// `head` is the start of a file, in capitals.
bool recognises(std::string_view head);
// The file's parts. `order` gets a finding for each that does not even have a header.
std::vector<Reading> parse(const SourceText& source, Order& order);
void read(SourceText& source, Order& order);

}  // namespace steelpost::postproc::dstv
