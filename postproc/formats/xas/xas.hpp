#pragma once

#include "postproc/formats/formats.hpp"

// The DSTV's welded assemblies, and WIA, from which they were derived.
namespace steelpost::postproc::xas {

// `head` is the start of a file, in capitals.
bool recognises(std::string_view head);
// Adds the assembly, whose members so far only name their files.
void read(SourceText& source, Order& order);

// Once all inputs are read: finds each member's part among the order's items, or else reads its file, and assembles
// them. A part that an assembly names is made as often as assemblies use it, whatever its own file says.
void add_parts(Order& order, const ReadSettings& settings);

}  // namespace steelpost::postproc::xas
