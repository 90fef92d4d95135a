#pragma once

#include "postproc/report/report.hpp"

namespace steelpost::postproc {

// A bar as a drawing shows and measures it. It starts along x, and its first bend turns towards or away from z.
struct BarFigure {
  struct Leg : kernel::BarLeg {
    double outer_mm = 0;  // of the straight, to the outside of its bends
    // From the plane of the bend before the straight to that of the bend after it, each taken with the side that it
    // turns to: 0 for a U, 180 for a Z. Positive is clockwise for someone who looks along the leg, from either end.
    kernel::Angle torsion;
    Pose start;  // of the straight
    Vector bend_middle;
    Vector bend_outwards;

    [[nodiscard]] Vector end() const { return start.placed({straight.mm, 0, 0}); }
  };

  // A `recipe` says which turns its machine rolls, and so are arcs.
  explicit BarFigure(const drivers::Bar& bar, std::span<const ManualWork> manual_work = {},
                     const drivers::Recipe* recipe = nullptr, Units shown_in = {});

  // Outer dimensions, and each arc along its centre line: what a schedule adds up, and not the steel that is cut.
  [[nodiscard]] double sum_of_legs_mm() const;
  // "400 | +90° | 600", cut short after `most_legs`.
  [[nodiscard]] std::string shape_text(std::size_t most_legs) const;
  // "400", or in space "400 (90° right)"
  [[nodiscard]] std::string leg_text(const Leg& leg) const;
  // Each mandrel's diameter once: "48" or "48, 120". Empty for a bar without bends.
  [[nodiscard]] std::string mandrels_text() const;

  Units units;  // of its texts
  kernel::Length diameter;
  std::vector<Leg> legs;
  std::vector<Vector> centre_line;
  bool in_space = false;
  // What is written at its ends, where manual work has to tell them apart.
  std::string at_start;
  std::string at_finish;
};

// With the radii that its machine has chosen, where it has one. Null for an item that is no bar.
const drivers::Bar* bar_of(const Item& item, const Outcome& outcome);
// "R300, 90°" or "R195, 20 turns, pitch 75, right-hand"
std::string arc_text(const kernel::BarLeg& leg, Units units);

}  // namespace steelpost::postproc
