#pragma once

#include "optimise/changeovers/sequence.hpp"

namespace steelpost::optimise::changeovers {

inline constexpr double kRoundingS = 1e-4;

struct Change {
  int count = 0;
  double seconds = 0;
};

// From what the machine holds to what the next work needs.
Change change_between(const Problem& problem, const Setup& held, const Setup& needed);

// Of a problem whose own order keeps every `due_s`, and whose work leaves no slot open that other work of its material
// fills. Neighbouring stretches of the sequence change places, and early on also where that costs a change.
Sequence anneal(const Problem& problem, std::uint64_t most_steps);

}  // namespace steelpost::optimise::changeovers
