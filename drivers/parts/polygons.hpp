#pragma once

#include <optional>

#include "drivers/shapes/part.hpp"
#include "drivers/workpiece.hpp"

// Checks by polygon clipping. They only accept or refuse: nothing that they compute enters a job.
namespace steelpost::drivers {

bool crosses_itself(const Contour& contour);

// A point of `regions` that is in `within` and not in `cover`, where what is so left is more than twice `slack` wide.
std::optional<Point> uncovered_point(std::span<const Contour> regions, const Contour& within,
                                     std::span<const Contour> cover, Length slack);

// A tool takes all within half of `width` of its path. An edge of no length is a round hole.
struct Swath {
  std::vector<Edge> path;
  Length width;
};

struct Flaw {
  enum class Kind : std::uint8_t { steel_taken, steel_left, too_thin };
  Kind kind = Kind::too_thin;
  Point where;
};

// Where what the tools leave of `blank` is not the outline less its openings, within `tolerance`, or would not be with
// tools that are a hair wider or narrower.
std::optional<Flaw> flaw_in(const Contour& outline, std::span<const Contour> openings, const Contour& blank,
                            std::span<const Swath> swaths, Length tolerance);

}  // namespace steelpost::drivers
