#pragma once

#include "postproc/order/order.hpp"

namespace steelpost::postproc::bvbs {

// The record of a bar, mesh or girder, for `count` pieces: ASCII, with its checksum and without a line end. What it
// cannot hold is a warning; where that is the shape, it is an error and there is no record.
std::optional<std::string> record_of(const Item& item, std::uint64_t count, Remarks& remarks);

// In ASCII, and without the "@" that would end its field.
std::string field_text(const std::string& text);
// The project, drawing and position of its record, each followed by "@".
std::string name_on_tag(const Item& item);

}  // namespace steelpost::postproc::bvbs
