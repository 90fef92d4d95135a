#pragma once

#include "postproc/order/order.hpp"

namespace steelpost::station {

// A digest of one piece's steel, to a micrometre: the same wherever it stands in whichever file, in any sequence of
// holes or wires, and whatever it is called. Empty where the item has no geometry. Outlines that only help a fitter
// are left out. Take it before machines are assigned.
// Databases hold these digests, so what goes into them must never change, not even the number of an enum's word.
std::string shape_digest(const postproc::Order& order, std::size_t place);

// A digest of all else that makes two deliveries of an item differ, but for its count.
std::string details_of(const postproc::Item& item);

}  // namespace steelpost::station
