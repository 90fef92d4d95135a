#pragma once

#include "kernel/part/edge.hpp"
#include "kernel/part/section.hpp"

namespace steelpost::kernel {

enum class End : std::uint8_t { start, finish };

struct Mitre {
  Angle web;
  Angle flange;
};

// The plane x = x_at_origin - Y tan(web) - Z tan(flange), with the part on one side of it.
struct EndCut {
  End end = End::start;
  Mitre mitre;
  Length x_at_origin;
  // An edge this near the plane is made by it. Files round to 0.01 mm, and their walls disagree by a few times that.
  Length slack{0.15};

  // `place` is (Y, Z).
  [[nodiscard]] double x_mm(Point place) const;
  // The plane's x in a wall's view. Through the wall's thickness it is taken where the most steel is left, as a DSTV
  // contour is.
  [[nodiscard]] double x_mm(const Section& section, Face wall, double q_mm) const;
  [[nodiscard]] bool makes(const Section& section, Face wall, const Edge& edge) const;
  // The least and the most x of the plane, over the section's bounding box.
  [[nodiscard]] double least_x_mm(const Section& section) const;
  [[nodiscard]] double most_x_mm(const Section& section) const;
};

struct WallOutline {
  Face wall = Face::v;
  std::span<const Edge> edges;
};

// The cut at `mitre` that leaves the bare section reaching exactly to `tip`.
EndCut cut_through_tip(const Section& section, End end, Mitre mitre, Length tip);

// Of the planes that touch the outlines without entering them, the one that makes the most of their edges. It tries
// a square cut, the `stated` angles, and the slope of each edge that spans half its wall. Not for a round section.
EndCut best_end_cut(const Section& section, std::span<const WallOutline> outlines, End end, Mitre stated,
                    Mitre steepest, Length slack = EndCut{}.slack);

}  // namespace steelpost::kernel
