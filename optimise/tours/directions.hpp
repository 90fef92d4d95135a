#pragma once

#include "optimise/tours/tour.hpp"

namespace steelpost::optimise::tours {

// Which stops to work from `out` to `in`, for the least travel in the problem's own order.
std::vector<bool> best_reversals(const Problem& problem);

}  // namespace steelpost::optimise::tours
