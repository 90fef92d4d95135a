#pragma once

#include "kernel/bar/head.hpp"

// The searches for the fastest way to bend a bar without a collision. Each takes the fastest way that is not yet known
// to be blocked, sweeps it, and tries again, so an ordinary bar is swept once.
namespace steelpost::kernel {

// A bar, with `rolled` set on each leg whose turn the roller makes, and a load for each leg.
struct BarWork {
  std::span<const BarLeg> legs;
  std::span<const BendLoad> loads;
};

// One bend or roll as the machine makes it.
struct BendStep {
  std::uint32_t leg = 0;       // whose bend it is
  std::int8_t hand = 1;        // positive where it goes towards the table's y
  bool tool_stays_up = false;  // on the way to it
  Angle twist;                 // before it
  double twist_pace = 1;       // shares of the axes' speeds
  double pace = 1;
  double roll_mm_s = 0;
};

// The caller's memory: two links and one step for each leg.
struct SearchStorage {
  std::span<Link> links;
  std::span<BendStep> steps;
};

struct [[nodiscard]] Way {
  Blockage blockage;  // of the way that came farthest, where none is free
  std::span<BendStep> steps;
  // So many of the first steps work inward from the bar's first leg. The others work inward from its last.
  std::size_t from_first_leg = 0;
  bool ends_at_once = false;    // two heads may bend at the same time
  bool last_leg_first = false;  // where they work in turn
  double seconds = 0;
};

// The wire passes the cutter and then the head, and hangs there until it is cut.
struct Cutter {
  Length to_mandrel;
  Length least_last_leg;
};

// Chooses which end goes first, which side is up for each bend, and which way round to twist. Several strands cannot
// be twisted.
Way search_from_coil(BarWork work, const Head& head, Cutter cutter, SearchStorage storage);

// One leg of a cut bar is held, and a head comes in from each end that has bends.
struct Clamp {
  Length least_leg;
  Length least_between_heads;
};

// Chooses which leg is clamped, which side is up, and which end goes first. The bar is plane.
Way search_clamped(BarWork work, const Head& head, Clamp clamp, SearchStorage storage);

// What both searches do with a link that they have chosen.
BendStep step_for(const Head& head, const Link& link, std::size_t leg, int side);

}  // namespace steelpost::kernel
