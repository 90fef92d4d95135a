#pragma once

#include "postproc/formats/pxml/bar.hpp"

namespace steelpost::postproc::pxml {

// steelpost's own table for a coupler or thread, for which PXML has none.
inline constexpr const char* kEndWorkTag = "I_P_SteelpostEnd";

// The WeldingPointType that marks the segment which stays in its place.
inline constexpr std::int64_t kMainSegment = -17;

// Reads a bar's Spacer and WeldingPoint elements (PXML 3.10.14, 3.10.15). Its segments are joined, and still have the
// file's lengths. Gives the position of the mark for its main segment, where it has one.
std::optional<kernel::Length> read_points(Node bar, const Document& document, BarEntry& entry, Remarks& remarks);

// Where two segments meet it is the second, or with `first_of_two` the first.
std::size_t segment_at(std::span<const kernel::BarSegment> segments, kernel::Length position,
                       bool first_of_two = false);

}  // namespace steelpost::postproc::pxml
