#pragma once

#include "kernel/bar/chain.hpp"
#include "kernel/bar/tooling.hpp"

namespace steelpost::kernel {

struct AxisPace {
  double speed = 0;
  double acceleration = 0;

  // Near enough to compare two ways; the motion planner has the last word.
  [[nodiscard]] double seconds(double distance) const;
};

// A bending head and what stands round it, for one diameter, in the coordinates of sweep.hpp.
struct Head {
  Length diameter;
  int strands = 1;  // they lie on top of each other
  Pin pin;
  Length tool_height;
  Give give;
  Solid boundary;  // a half space: the floor, or a guard
  Solid table;     // these two have no name where the machine has none
  Solid housing;

  AxisPace feed;
  AxisPace bend;
  AxisPace twist;
  double roll_mm_s = 0;
  double swing_mm_s = 0;  // a leg that is swung faster bends itself
  double tool_s = 0;      // up, or down

  // The share of an axis's speed at which steel this far from it may be swung.
  [[nodiscard]] double pace(const AxisPace& axis, double swing_mm) const;
  [[nodiscard]] double roll_speed_mm_s(const Link& link) const;
  // For the bend or the roll itself.
  [[nodiscard]] double forming_seconds(const Link& link) const;
};

// Why a bar cannot be made. `segment` begins with the bend concerned; for a leg that is too short, it is that leg.
struct Blockage {
  Obstacle obstacle = Obstacle::none;
  std::size_t segment = 0;
  Length straight;
  Length needed;
};

// Sweeps the formed part of a chain through each thing that a head does. A `side` of 1 has the bar's z along the
// table's y, and -1 has it the other way up. Each answer is the first obstacle that is met, or none.
class HeadSweep {
 public:
  HeadSweep(const Head& head, Chain chain, Sweeper& sweeper) : head_(head), chain_(chain), sweeper_(sweeper) {}

  // The straight that the pin needs before bend `index`, where the leg has less.
  [[nodiscard]] Blockage check_reach(std::size_t index) const;
  // From the bend before it to bend `index`, with that earlier bend's `side`.
  Obstacle feed(std::size_t index, int side, bool tool_up);
  // Turns the part by `twist`, so that it ends with `side` up for bend `index`.
  Obstacle twist(std::size_t index, int side, Angle twist);
  Obstacle form(std::size_t index, int side);
  // After the last bend, the bar goes `feed_mm` on, or back, to be cut.
  Obstacle feed_to_cut(int side, double feed_mm);
  // Against the bends of `other` before `other_count`, which is the same plane bar from its other end.
  Obstacle form_beside(std::size_t index, int side, Chain other, std::size_t other_count);
  // The finished bar against itself.
  Blockage check_itself();

 private:
  struct View;

  [[nodiscard]] View view(const BarPose& pose, std::size_t index, int side, double ahead_mm) const;
  [[nodiscard]] Motion forming(std::size_t index, int side) const;
  [[nodiscard]] Solid incoming_bar() const;
  [[nodiscard]] Solid tool(Obstacle name, std::size_t index, int side, Point from, Point to) const;
  [[nodiscard]] double turning_nearby_deg(std::size_t index) const;
  // `curves` counts straights and arcs from the free end.
  bool hits(const View& view, std::size_t curves, const Motion& motion, const Solid& solid);
  Obstacle surroundings(const View& view, std::size_t curves, const Motion& motion, double swing_mm,
                        double turning_deg);
  Obstacle tools(std::size_t index, int side);

  const Head& head_;
  Chain chain_;
  Sweeper& sweeper_;
};

}  // namespace steelpost::kernel
