#pragma once

#include "kernel/math/plane.hpp"

namespace steelpost::kernel {

// A point or a vector in space: millimetres, unless it is a direction.
struct Vector {
  double x = 0;
  double y = 0;
  double z = 0;

  friend constexpr bool operator==(Vector, Vector) = default;
  friend constexpr Vector operator+(Vector a, Vector b) { return {a.x + b.x, a.y + b.y, a.z + b.z}; }
  friend constexpr Vector operator-(Vector a, Vector b) { return {a.x - b.x, a.y - b.y, a.z - b.z}; }
  friend constexpr Vector operator*(Vector a, double factor) { return {a.x * factor, a.y * factor, a.z * factor}; }
};

constexpr double dot(Vector a, Vector b) { return a.x * b.x + a.y * b.y + a.z * b.z; }
constexpr Vector cross(Vector a, Vector b) {
  return {a.y * b.z - a.z * b.y, a.z * b.x - a.x * b.z, a.x * b.y - a.y * b.x};
}
inline double norm(Vector a) { return std::sqrt(dot(a, a)); }

// About the direction `axis`, by the right-hand rule.
constexpr Vector turned(Vector a, Vector axis, SineCosine turn) {
  return a * turn.cosine + cross(axis, a) * turn.sine + axis * (dot(axis, a) * (1 - turn.cosine));
}

}  // namespace steelpost::kernel
