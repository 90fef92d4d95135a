#pragma once

#include "postproc/formats/pxml/bar.hpp"

namespace steelpost::postproc::pxml {

// Of a mesh's wires, and of the loose pieces of one Steel block that are drawn.
inline constexpr std::uint64_t kMostPlaces = 10'000;

// Fills `extras.stagger` of each bar that a Region names: one move for each piece (PXML 3.12). `bars` are all the Bar
// elements of the block. A count that differs from the places is a remark of that bar.
void stagger(std::span<BarEntry> bars, std::span<const Node> allocs, const Document& document, Remarks& remarks);

// Takes from a staggered wire the pieces that a Pitch of 0 puts where one lies already. They are supplied unmounted
// (PXML 3.12.3, viii), and are returned as a loose bar.
std::optional<BarEntry> take_unmounted(BarEntry& wire);

bool is_for_girders(Node alloc);
// The same for girders, each given as a straight bar in its place. `bars` may guide them.
void stagger_girders(std::span<BarEntry> girders, std::span<const BarEntry> bars, std::span<const Node> allocs,
                     const Document& document, Remarks& remarks);

}  // namespace steelpost::postproc::pxml
