#pragma once

#include <algorithm>
#include <cmath>
#include <limits>
#include <vector>

namespace steelpost::optimise::nesting {

inline constexpr double kEndless = std::numeric_limits<double>::infinity();

struct Vec {
  double x = 0;
  double y = 0;

  friend bool operator==(Vec, Vec) = default;
  friend Vec operator+(Vec a, Vec b) { return {a.x + b.x, a.y + b.y}; }
  friend Vec operator-(Vec a, Vec b) { return {a.x - b.x, a.y - b.y}; }
  friend Vec operator*(Vec a, double factor) { return {a.x * factor, a.y * factor}; }
};

inline double dot(Vec a, Vec b) { return a.x * b.x + a.y * b.y; }
inline double cross(Vec a, Vec b) { return a.x * b.y - a.y * b.x; }
inline Vec unit(Vec a) { return a * (1 / std::sqrt(dot(a, a))); }
// `turn` is a cosine and a sine.
inline Vec turned(Vec a, Vec turn) { return {a.x * turn.x - a.y * turn.y, a.x * turn.y + a.y * turn.x}; }

struct Bounds {
  Vec low{kEndless, kEndless};
  Vec high{-kEndless, -kEndless};

  void include(Vec point, double radius = 0) {
    low = {std::min(low.x, point.x - radius), std::min(low.y, point.y - radius)};
    high = {std::max(high.x, point.x + radius), std::max(high.y, point.y + radius)};
  }
  [[nodiscard]] Vec size() const { return high - low; }
  [[nodiscard]] double area() const { return size().x * size().y; }
};

// Its last corner joins its first.
using Ring = std::vector<Vec>;

// Positive where it runs anticlockwise.
double area_of(const Ring& ring);
Bounds bounds_of(const Ring& ring, Vec turn = {1, 0});
// Anticlockwise, and with no corner on a line between its neighbours.
Ring convex_hull(Ring points);
// Of a convex ring, what lies within `bounds`.
Ring clipped(Ring convex, const Bounds& bounds);
// Convex rings that together cover what lies inside an odd number of `rings`, which do not cross.
std::vector<Ring> convex_pieces(const std::vector<Ring>& rings);
// Takes corners away by adding area on the ring's left side only: up to `share` of its own, and more while it has over
// `most_corners`. The result may cross itself.
Ring coarsened(Ring ring, double share, std::size_t most_corners);

}  // namespace steelpost::optimise::nesting
