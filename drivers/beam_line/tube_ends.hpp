#pragma once

#include "drivers/beam_line/beam_recipe.hpp"

namespace steelpost::drivers::beam {

// An end of a round section in its unrolled surface, with the steel on its left. It runs once round, from seam to seam,
// and ends at the x that it starts from.
struct Rim {
  Contour edges;
  // One for each edge, where the cut's face leans through the rim; else none. Positive leaves the inside longer.
  std::vector<Angle> leans;
  std::vector<kernel::Mitre> likely_mitres;
};

struct Rims {
  Rim start;
  Rim finish;
  std::vector<Opening> windows;  // that the outline shows as two notches, one on each side of the seam
};

// From the outline, or else from the mitres and special cuts.
Rims rims_of(const BeamPlanning& planning);

// The saw's cut at that end: the plane that makes the rim where there is one, and else square at its tip.
SawnEnd saw_for(const BeamPlanning& planning, const Rim& rim, kernel::End end);

bool lies_in_square_cut(const Edge& edge, const kernel::EndCut& cut);

Contour shifted(Contour contour, double q_mm);

}  // namespace steelpost::drivers::beam
