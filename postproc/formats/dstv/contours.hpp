#pragma once

#include "drivers/remarks.hpp"
#include "postproc/formats/dstv/document.hpp"

namespace steelpost::postproc::dstv {

// Files round to 0.01 mm.
inline constexpr double kSamePointMm = 0.025;
// Exporters round a size differently in the header and in the contours.
inline constexpr double kSizeSlackMm = 1;

constexpr bool is_same_point(Point a, Point b) { return dot(a - b, a - b) < kSamePointMm * kSamePointMm; }
// Its viewer sees it with x to the left.
constexpr bool is_mirrored(Face face) { return face == Face::o || face == Face::h; }

// Whether the path's radii have the opposite sign to its turns in (x, q).
bool negates_radii(const Document& document, const Path& path);

struct Traced {
  drivers::Contour edges;  // empty, with an error among the remarks, for a contour that is not sound
  std::vector<drivers::Bevel> bevels;
};

// Turns points into edges. All but a scribed line must be closed, and have an area.
Traced trace(const Path& path, bool negate, drivers::Remarks& remarks);

bool is_circle(const drivers::Contour& contour);
bool same_outline(const drivers::Contour& a, const drivers::Contour& b);
// Whether a corner or the middle of an edge of one lies within the other.
bool overlap(const drivers::Contour& a, const drivers::Contour& b);

}  // namespace steelpost::postproc::dstv
