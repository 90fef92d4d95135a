#pragma once

#include "postproc/assembly/assemble.hpp"
#include "postproc/assembly/scribing.hpp"

namespace steelpost::postproc {

// The member's part, or null where that or its place is unknown.
const drivers::Part* placed_part(const drivers::Member& member, const Order& order);

// Fills in what each member touches, and remarks on those that overlap or hang on nothing. Gives each member's
// scribing.
std::vector<solid::Scribing> survey(drivers::Assembly& assembly, const Order& order, Remarks& remarks);

}  // namespace steelpost::postproc
