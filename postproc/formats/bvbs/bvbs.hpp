#pragma once

#include <functional>

#include "postproc/formats/bvbs/entry.hpp"

namespace steelpost::postproc::bvbs {

// `head` is the start of a text, in capitals.
bool recognises(std::string_view head);
void read(SourceText& source, Order& order);

// Passes on each record with what it means. `order` gets only the findings that concern no one record.
void read_entries(const SourceText& source, Order& order, const std::function<void(const Record&, Entry)>& take);

}  // namespace steelpost::postproc::bvbs
