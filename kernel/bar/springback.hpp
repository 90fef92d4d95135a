#pragma once

#include "kernel/math/units.hpp"

namespace steelpost::kernel {

// The share of a bend that a round bar keeps when the load comes off: 0 where it springs back straight.
// The steel is elastic, then perfectly plastic. `yield_strain` is its yield stress over its modulus.
double kept_share(Length diameter, Length centre_radius, double yield_strain);

}  // namespace steelpost::kernel
