#include "kernel/bar/frame.hpp"

#include <Eigen/Core>

#include "kernel/math/trig.hpp"

namespace steelpost::kernel {
namespace {

// Turns axis `from` towards axis `to`. Eigen's own rotations would call the system's trigonometry.
Eigen::Matrix3d rotation(int from, int to, Angle angle) {
  const SineCosine turn = sine_cosine(angle);
  Eigen::Matrix3d matrix = Eigen::Matrix3d::Identity();
  matrix(from, from) = matrix(to, to) = turn.cosine;
  matrix(to, from) = turn.sine;
  matrix(from, to) = -turn.sine;
  return matrix;
}

}  // namespace

BarFrame frame_of(Angle heading, std::span<const BarSegment> segments) {
  const Angle second_twist = segments.size() > 1 ? segments[1].twist : Angle{};
  const Eigen::Matrix3d frame = rotation(0, 1, heading) * rotation(1, 2, segments[0].twist) *
                                rotation(0, 2, segments[0].bend) * rotation(1, 2, second_twist);
  return {{frame(0, 0), frame(1, 0), frame(2, 0)}, {-frame(0, 1), -frame(1, 1), -frame(2, 1)}};
}

}  // namespace steelpost::kernel
