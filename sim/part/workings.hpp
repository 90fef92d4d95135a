#pragma once

#include "sim/measurement.hpp"

namespace steelpost::sim {

// Steel that a tool took square through a wall: all within half of `width_mm` of the path. One point is a round hole.
struct Removal {
  std::uint8_t wall = 0;
  Polyline path;
  double width_mm = 0;
  kernel::Box bounds;
};

// A line that the marker left, or one point for a centre mark.
struct Scratch {
  std::uint8_t side = 0;
  bool is_powder = false;
  Polyline path;
};

// What a turning tool left that is no plain hole. It went in at `from`, and came out at `to`.
struct Recess {
  enum class Form : std::uint8_t { bore, cone, thread, left_thread };
  std::uint8_t side = 0;
  Form form = Form::bore;
  Point from;
  Point to;
  double diameter_mm = 0;  // at the surface
  double depth_mm = 0;     // a bore's and a thread's, and at most the wall's thickness
  double cone_deg = 0;
  double pitch_mm = 0;
};

// The kerf of a tilted torch.
struct Slant {
  std::uint8_t wall = 0;
  std::uint8_t side = 0;
  Polyline path;        // on the surface
  double tilt_deg = 0;  // with depth it moves to the path's left, when positive
  double kerf_mm = 0;
  double thickness_mm = 0;
};

// What shows on a piece besides its walls' outlines and holes.
struct Details {
  std::vector<Scratch> scratches;
  std::vector<Recess> recesses;
  std::vector<Slant> slants;
};

// What the tools have done to one stock bar or sheet, in its own views.
class Workings {
 public:
  void remove(std::uint8_t wall, const Polyline& path, double width_mm);
  // A kerf that closes on itself frees the steel inside it.
  void cut(std::uint8_t wall, const Polyline& path, double kerf_mm);
  // The piece has been taken away, and all details with it.
  void start_next_piece();

  [[nodiscard]] bool is_loose(std::uint8_t wall, Point point) const;
  [[nodiscard]] const std::vector<Removal>& removals() const { return removals_; }

  Details details;

 private:
  std::vector<Removal> removals_;
  std::vector<Removal> loops_;
};

// Without the points that lie on a line between their neighbours.
Polyline thinned(const Polyline& path);
bool ring_encloses(const Polyline& ring, Point point);
kernel::Box bounds_of(const Polyline& points);

}  // namespace steelpost::sim
