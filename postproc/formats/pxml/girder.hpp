#pragma once

#include "drivers/shapes/girder.hpp"
#include "postproc/formats/pxml/elements.hpp"

namespace steelpost::postproc::pxml {

// A Girder element (PXML 3.11).
struct GirderEntry {
  drivers::Girder girder;
  std::uint32_t line = 0;
  std::uint64_t count = 0;
  Vector at;
  bool not_to_be_made = false;
  Extras extras;
  Remarks remarks;
};

// The girders of one Steel block, each at the places that its Allocs give it. `bars` may guide them.
std::vector<GirderEntry> read_girders(std::span<const Node> girders, std::span<const Node> bars,
                                      std::span<const Node> allocs, const Document& document);

}  // namespace steelpost::postproc::pxml
