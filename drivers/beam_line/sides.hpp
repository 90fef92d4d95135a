#pragma once

#include "drivers/beam_line/beam_recipe.hpp"

namespace steelpost::drivers::beam {

// The outside of a special section: side n runs from corner n to the next.
class Sides {
 public:
  struct Spot {
    std::size_t side = 0;
    Length thickness;
  };

  // As `BarStock::corners`.
  explicit Sides(std::span<const Point> corners);

  [[nodiscard]] std::size_t count() const { return q_mm_.size() - 1; }
  // How far round that corner is.
  [[nodiscard]] double q_mm(std::size_t corner) const { return q_mm_[corner]; }
  [[nodiscard]] Point direction(std::size_t side) const { return unit(corners_[side + 1] - corners_[side]); }

  // The side that a tool from `outward` meets, over all of `area`: the one nearest to it, or else the outermost. Empty
  // unless that side lies square to the tool with nothing above it; `from_either_side` then tries its back.
  [[nodiscard]] std::optional<Spot> reach(std::span<const Point> area, Point outward, bool nearest,
                                          bool from_either_side) const;
  [[nodiscard]] Approach approach(std::size_t side, const kernel::Section& section, Length thickness) const;

 private:
  struct Hit {
    std::size_t side = 0;
    double height_mm = 0;
    bool enters = false;
  };

  // From the outside in, on the line through `point`.
  [[nodiscard]] std::vector<Hit> hits(Point point, Point outward) const;
  [[nodiscard]] bool is_open(std::size_t side, std::span<const Point> area, Point outward) const;

  std::span<const Point> corners_;
  std::vector<double> q_mm_;
  std::vector<std::size_t> all_sides_;  // the hollows' too
};

}  // namespace steelpost::drivers::beam
