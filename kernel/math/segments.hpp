#pragma once

#include "kernel/math/space.hpp"

namespace steelpost::kernel {

// From the nearest point of the segment a to that of the segment b.
inline Vector shortest_way(Vector a_from, Vector a_to, Vector b_from, Vector b_to) {
  const Vector a = a_to - a_from;
  const Vector b = b_to - b_from;
  const Vector apart = b_from - a_from;
  const auto share = [](double part, double whole) { return whole > 1e-12 ? std::clamp(part / whole, 0.0, 1.0) : 0; };
  const Vector normal = cross(a, b);
  const double first = share(dot(cross(apart, b), normal), dot(normal, normal));
  const Vector on_b = b_from + b * share(dot(a * first - apart, b), dot(b, b));
  return on_b - (a_from + a * share(dot(on_b - a_from, a), dot(a, a)));
}

}  // namespace steelpost::kernel
