#pragma once

#include "optimise/cutting/catalogue.hpp"
#include "optimise/random.hpp"

namespace steelpost::optimise::cutting {

struct Best {
  Patterns plan;
  std::int64_t cost = 0;
  std::int64_t bound = 0;
};

// Raises `best.bound` by the relaxation.
void prove(const Catalogue& catalogue, Best& best, Work& work);

// The same, and then looks for a cheaper plan: it fixes a pattern that the relaxation uses, solves again for the rest,
// and goes back where no gain is left.
void dive(const Catalogue& catalogue, Best& best, Random& random, Work& work);

}  // namespace steelpost::optimise::cutting
