#pragma once

#include "kernel/bar/bar.hpp"

namespace steelpost::kernel {

// The pin circles the mandrel, with `gap` between it and the bar where it is farthest away.
struct Pin {
  Length diameter;
  Length gap;
};

// The pin's angles are measured about the mandrel, from the direction of feed.
struct PinPath {
  Length reach;  // along the bar, from the mandrel to where the pin touches
  Angle touch;
  Angle parked;  // half the gap clear of the bar
};

PinPath pin_path(Pin pin, Length bar_diameter, Length centre_radius);

// What the pin must travel more where it pushes on the arc `before`, because the straight of `leg` is too short.
Angle travel_on_arc(const BarLeg& before, const BarLeg& leg, Length reach);

// How far across the bar a roller `ahead` of the station must stand, so that the arc of `leg` is left after springback.
Length roller_offset(const BarLeg& leg, Length bar_diameter, double yield_strain, Length ahead);

}  // namespace steelpost::kernel
