#pragma once

#include "postproc/order/order.hpp"

namespace steelpost::postproc::bvbs {

// The record of a bar or a flat mesh, for `count` pieces: ASCII, with its checksum and without a line end. What it
// cannot hold is a warning; where that is the shape, it is an error and there is no record.
std::optional<std::string> record_of(const Item& item, std::uint64_t count, Remarks& remarks);

}  // namespace steelpost::postproc::bvbs
