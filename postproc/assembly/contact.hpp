#pragma once

#include "postproc/assembly/solid.hpp"

// How two placed parts meet.
namespace steelpost::postproc::solid {

// Parts are often drawn a little apart, for the weld or for play.
inline constexpr double kMostGapMm = 2;
inline constexpr double kMostOverlapMm = 0.5;

struct Shaped {
  const drivers::Part& part;
  const Solid& solid;
};

struct Overlap {
  double depth_mm = 0;
  Vector at;
};

// Where another part stands on a surface, in its (x, q).
struct Footprint {
  Face face = Face::v;
  Region area;  // empty where they meet in a line
  std::vector<Segment> lines;

  // Around its lines, or around the whole of it where it covers the face.
  [[nodiscard]] kernel::Box bounds() const;
};

// All in the system of `host`.
class Meeting {
 public:
  // `pose` places the guest.
  Meeting(Shaped host, Shaped guest, const Pose& pose);

  [[nodiscard]] bool touches() const;
  // The deepest, if it is more than rounding and the sections' true shapes explain.
  [[nodiscard]] std::optional<Overlap> overlap() const;
  [[nodiscard]] std::vector<Footprint> footprints() const;

 private:
  [[nodiscard]] std::vector<Cutter> holes() const;
  [[nodiscard]] Region area_on_flat(const Surface& surface) const;
  [[nodiscard]] Region area_on_round(const Surface& surface, double above_mm) const;
  [[nodiscard]] std::vector<Segment> edges_on(const Surface& surface) const;

  Shaped host_;
  Shaped guest_;
  Pose pose_;
  std::vector<Cell> near_;  // the guest's cells that come near the host, placed
};

}  // namespace steelpost::postproc::solid
