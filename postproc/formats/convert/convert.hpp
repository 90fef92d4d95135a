#pragma once

#include "postproc/formats/formats.hpp"

namespace steelpost::postproc {

enum class Target : std::uint8_t { pxml, bvbs, nc, xnc };

// The file in another format, or nothing where none of it can be written. `order` gets the findings, and the items
// that were looked at one by one: those that are written are `is_to_be_made`.
std::optional<std::string> convert(const std::string& name, std::string bytes, Target target,
                                   const ReadSettings& settings, Order& order);

// For an include in BVBS or Unitechnik (PXML 1.6): puts PXML in the place of the source's text, on the same lines.
// `order` gets the findings, and no items. False for any other format, and where nothing of it can be read.
bool translate_to_pxml(SourceText& source, Order& order);

}  // namespace steelpost::postproc
