#pragma once

#include "kernel/math/plane.hpp"

// What it costs a head to get from one task to the next. All figures are assumed.
namespace steelpost::drivers {

inline constexpr double kSlideMmS2 = 2500;
inline constexpr double kSlideMmS3 = 120'000;
inline constexpr double kChangerS = 5;
inline constexpr double kSpindleRampS = 0.8;
inline constexpr double kToolChangeS = kChangerS + 2 * kSpindleRampS;

// Of a move from rest to rest, on two slides that start and arrive together.
double travel_s(kernel::Point way, kernel::Point speeds_mm_s);

}  // namespace steelpost::drivers
