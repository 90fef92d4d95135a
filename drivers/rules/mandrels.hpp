#pragma once

#include "drivers/driver.hpp"

namespace steelpost::drivers {

// The mandrels that one machine has.
struct Mandrels {
  std::vector<double> diameters_mm;  // empty for every diameter
  double most_mm = 400;              // assumed
  // Whether a bend that is too wide for every mandrel is left as it is, for the machine to roll.
  bool rolls_wider_bends = false;

  // The keys `mandrels_mm` and `max_mandrel_mm`.
  void add_settings(std::vector<Setting>& settings);

  // Gives each bend of `bar` the radius that it gets: the ordered one, or the design code's least where the order has
  // none, on the next mandrel that is no smaller. The outer dimensions stay. Rolled segments are left alone.
  void choose(Bar& bar, const Driver& machine, Remarks& remarks) const;
  // Whether a bend that `choose` has left with this radius is rolled, and not bent on a mandrel.
  [[nodiscard]] bool is_too_wide(Length centre_radius, Length bar_diameter) const;
};

}  // namespace steelpost::drivers
