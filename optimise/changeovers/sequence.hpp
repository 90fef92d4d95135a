#pragma once

#include <array>
#include <cstdint>
#include <limits>
#include <optional>
#include <vector>

#include "optimise/effort.hpp"

// The order in which one machine takes its work.
namespace steelpost::optimise::changeovers {

inline constexpr std::size_t kSlots = 4;
inline constexpr double kNoDate = std::numeric_limits<double>::infinity();

// What stands in each of the machine's slots, such as a coil or a mandrel, by any number. With 0 a slot is empty, or
// the work takes it as it is.
using Setup = std::array<std::uint32_t, kSlots>;

struct Work {
  Setup first{};
  Setup last = first;  // as it leaves the machine
  double seconds = 0;
  double due_s = kNoDate;  // in working time from the start
};

struct Problem {
  std::vector<Work> work;  // in the plain order
  Setup loaded{};          // at the start
  std::array<double, kSlots> change_s{};
  // The tools are fitted anew with each material, and all of that is one change.
  bool first_slot_clears_others = false;
};

// Indices of the work.
using Sequence = std::vector<std::uint32_t>;

// Date by date, and each date's work by its setup, beginning with the material that is still in the machine.
Sequence by_dates(const Problem& problem);

// No work ends after it is due, or else after its date's last work does in `by_dates`. Within that it has the fewest
// changes that were found. Work of one setup and date keeps its order, and with `Effort::none` all of it does.
Sequence fewest_changes(const Problem& problem, Effort effort);

// What follows checks a sequence, and shares no code with the search.

struct Outcome {
  std::size_t changes = 0;     // to fill an empty slot takes time, but is no change
  std::vector<double> ends_s;  // of each work, by its index
};

// Empty unless the sequence has each work once.
std::optional<Outcome> outcome_of(const Problem& problem, const Sequence& sequence);

// Whether each work ends when it is due, or no later than its date's last work in `reference`.
bool keeps_dates(const Problem& problem, const Outcome& outcome, const Outcome& reference);

}  // namespace steelpost::optimise::changeovers
