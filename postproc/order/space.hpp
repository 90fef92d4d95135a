#pragma once

#include "kernel/math/plane.hpp"

namespace steelpost::postproc {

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
inline double norm(Vector a) { return std::sqrt(dot(a, a)); }

// One right-handed system of coordinates, as another sees it.
struct Pose {
  Vector origin;
  Vector x_axis{1, 0, 0};
  Vector y_axis{0, 1, 0};
  Vector z_axis{0, 0, 1};

  static Pose about_x(kernel::Angle angle);
  static Pose about_y(kernel::Angle angle);
  static Pose about_z(kernel::Angle angle);

  [[nodiscard]] constexpr Vector turned(Vector own) const { return x_axis * own.x + y_axis * own.y + z_axis * own.z; }
  [[nodiscard]] constexpr Vector placed(Vector own) const { return origin + turned(own); }
  [[nodiscard]] Pose inverse() const;
};

// First `inner`, then `outer`.
Pose operator*(const Pose& outer, const Pose& inner);

}  // namespace steelpost::postproc
