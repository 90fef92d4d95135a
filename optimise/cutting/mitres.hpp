#pragma once

#include "optimise/cutting/catalogue.hpp"

// What pieces take of a bar depends on how their ends meet.
namespace steelpost::optimise::cutting {

std::int64_t least_taken_um(const Way& way);
std::int64_t most_taken_um(const Way& way);

struct Arrangement {
  std::vector<Run> runs;  // each one's `piece` is its kind
  std::int64_t length_um = 0;
};

// Orders and turns the pieces of one bar so that little is lost between them. It stops at `enough_um`.
Arrangement arrange(std::span<const Kind> kinds, std::span<const Take> takes, std::int64_t enough_um, Work& work);

}  // namespace steelpost::optimise::cutting
