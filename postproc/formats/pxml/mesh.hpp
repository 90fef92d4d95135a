#pragma once

#include "postproc/formats/pxml/bar.hpp"

namespace steelpost::postproc::pxml {

// The reinforcement type of a bar that lies in a mesh's Steel block, but is not welded to it.
inline constexpr std::int64_t kLooseLayer = 8;

// The wires of a Steel block, with each Alloc written out (PXML 3.12). `bars` are all its Bar elements.
drivers::Mesh mesh_of(std::span<const BarEntry> bars, std::span<const Node> allocs, Document& document,
                      Remarks& remarks);

}  // namespace steelpost::postproc::pxml
