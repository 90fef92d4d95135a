#pragma once

#include "postproc/report/report.hpp"

namespace steelpost::postproc {

// The look of these drawings, besides `kPartStyle`.
extern const std::string_view kItemStyle;

// Empty for an item that has none. A mesh shows the places of its `findings`.
std::string drawing_of(const Item& item, const Outcome& outcome, Units units,
                       std::span<const Finding* const> findings = {});

// How each file below begins.
inline constexpr std::string_view kSvgStart = R"(<svg data-generator="steelpost")";

// The item's drawing as an SVG file, under its name and count. Empty where it has none.
std::string drawing_file(const Report& report, std::size_t index);

}  // namespace steelpost::postproc
