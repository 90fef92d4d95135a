#pragma once

#include <array>
#include <optional>

#include "sim/measurement.hpp"

namespace steelpost::fb {
struct GirderShape;
}

// A welded girder. x runs along it, y across from its middle, and z upwards from the bottom chords' axes.
namespace steelpost::sim {

// The diagonals between two places where they were clamped. The right one mirrors the left.
struct Wave {
  double from_mm = 0;
  double to_mm = 0;
  std::optional<double> apex_mm;  // none for a flat
  double radius_mm = 0;
  // As y and z: the diagonal's low and high point, and the chords' axes.
  Point foot;
  Point head;
  Point bottom_chord;
  Point top_chord;
  std::array<bool, 3> welded{};  // at its apex, and left and right at its end

  // The wire that it takes, if it is `slant_mm` high in its own plane.
  [[nodiscard]] double wire_mm(double slant_mm) const;
};

struct Lattice {
  double front_mm = 0;
  double rear_mm = 0;
  std::array<double, 3> diameters_mm{};  // top, bottom, diagonal
  std::vector<Wave> waves;               // they may reach past both ends
};

Measurement compare(const Lattice& formed, const fb::GirderShape& ordered, double length_mm);

}  // namespace steelpost::sim
