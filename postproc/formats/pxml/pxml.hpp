#pragma once

#include "postproc/formats/formats.hpp"

namespace steelpost::postproc::pxml {

// `head` is the start of the text, in capitals.
bool recognises(std::string_view head);
void read(SourceText& source, Order& order);

}  // namespace steelpost::postproc::pxml
