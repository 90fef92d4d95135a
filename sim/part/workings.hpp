#pragma once

#include "sim/measurement.hpp"

namespace steelpost::sim {

// Steel that a tool took out of a wall: all within half of `width_mm` of the path. One point alone is a round hole.
struct Removal {
  std::uint8_t wall = 0;
  Polyline path;
  double width_mm = 0;
  kernel::Box bounds;
};

struct Glyph {
  std::uint8_t side = 0;
  Point at;
  Point reading;  // the direction of the line of text
  std::int32_t code = 0;
  double height_mm = 0;
};

// What the tools have done to one stock bar or sheet, in its own views.
class Workings {
 public:
  void remove(std::uint8_t wall, const Polyline& path, double width_mm);
  // A kerf that closes on itself frees the steel inside it.
  void cut(std::uint8_t wall, const Polyline& path, double kerf_mm);
  void strike(const Glyph& glyph) { glyphs_.push_back(glyph); }
  // The piece has been taken away.
  void start_next_piece();

  [[nodiscard]] bool is_loose(std::uint8_t wall, Point point) const;
  [[nodiscard]] const std::vector<Removal>& removals() const { return removals_; }
  [[nodiscard]] const std::vector<Glyph>& glyphs() const { return glyphs_; }

 private:
  std::vector<Removal> removals_;
  std::vector<Removal> loops_;
  std::vector<Glyph> glyphs_;
};

bool ring_encloses(const Polyline& ring, Point point);
kernel::Box bounds_of(const Polyline& points);

}  // namespace steelpost::sim
