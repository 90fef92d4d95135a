#pragma once

#include "postproc/report/report.hpp"

namespace steelpost::postproc {

// The look of these drawings, besides `kPartStyle`.
extern const std::string_view kItemStyle;

// Empty for an item that has none. It shows the places of those `findings` that have one.
std::string drawing_of(const Item& item, const Outcome& outcome, Units units,
                       std::span<const Finding* const> findings = {});

// How each file below begins.
inline constexpr std::string_view kSvgStart = R"(<svg data-generator="steelpost")";

// A bent mesh has both: its flat sheet, and its shape in space. A cage has only the second.
enum class DrawingView : std::uint8_t { plain, finished };

// The item's drawing as an SVG file, under its name and count. Empty where it has none.
std::string drawing_file(const Report& report, std::size_t index, DrawingView view);

}  // namespace steelpost::postproc
