#include "postproc/order/space.hpp"

namespace steelpost::postproc {

Pose Pose::about_x(kernel::Angle angle) {
  const auto [sine, cosine] = kernel::sine_cosine(angle);
  return {.y_axis = {0, cosine, sine}, .z_axis = {0, -sine, cosine}};
}

Pose Pose::about_y(kernel::Angle angle) {
  const auto [sine, cosine] = kernel::sine_cosine(angle);
  return {.x_axis = {cosine, 0, -sine}, .z_axis = {sine, 0, cosine}};
}

Pose Pose::about_z(kernel::Angle angle) {
  const auto [sine, cosine] = kernel::sine_cosine(angle);
  return {.x_axis = {cosine, sine, 0}, .y_axis = {-sine, cosine, 0}};
}

Pose Pose::inverse() const {
  Pose back{.x_axis = {x_axis.x, y_axis.x, z_axis.x},
            .y_axis = {x_axis.y, y_axis.y, z_axis.y},
            .z_axis = {x_axis.z, y_axis.z, z_axis.z}};
  back.origin = back.turned(origin) * -1;
  return back;
}

Pose operator*(const Pose& outer, const Pose& inner) {
  return {outer.placed(inner.origin), outer.turned(inner.x_axis), outer.turned(inner.y_axis),
          outer.turned(inner.z_axis)};
}

}  // namespace steelpost::postproc
