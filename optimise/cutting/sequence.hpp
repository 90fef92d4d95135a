#pragma once

#include "optimise/cutting/catalogue.hpp"

namespace steelpost::optimise::cutting {

// Orders the patterns so that few kinds are begun and not finished at a time, and gives the most that are.
std::size_t order_by_open_kinds(const Catalogue& catalogue, Patterns& patterns);

// Lays out each pattern, and deals its kinds out to their pieces, of which one is finished before the next begins.
std::vector<Bar> dealt_out(const Problem& problem, const Catalogue& catalogue, const Patterns& patterns);

}  // namespace steelpost::optimise::cutting
