#pragma once

#include "postproc/report/svg.hpp"

// Findings at their places on a drawing. Those that have one are numbered from 1, in the order given.
namespace steelpost::postproc {

using Findings = std::span<const Finding* const>;

// A point of a mesh, a segment of a bar, or a hole, mark or fold of a part.
bool has_spot(const Item& item, const Finding& finding);

// A ring, with its number beside it.
void draw_spot(Point centre_px, std::size_t number, Severity severity, Svg& svg);

}  // namespace steelpost::postproc
