#pragma once

#include "kernel/math/space.hpp"

namespace steelpost::postproc {

using kernel::Vector;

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
