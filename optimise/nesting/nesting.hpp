#pragma once

#include <cstdint>
#include <limits>
#include <optional>

#include "optimise/effort.hpp"
#include "optimise/nesting/geometry.hpp"

// Lays parts of any shape on rectangular plates. All lengths are in one unit.
namespace steelpost::optimise::nesting {

// All within `radius` of a path, which may be one point.
struct Stroke {
  std::vector<Vec> path;
  double radius = 0;
};

// What must be kept free for a part: its outline less its holes, and its strokes. Rings may run either way.
struct Part {
  Ring outline;
  std::vector<Ring> holes;
  std::vector<Stroke> strokes;
  std::vector<Vec> turns{{1, 0}};  // each as its cosine and sine
  bool may_lie_straight = false;   // if drawn askew, it may also take the turns in which its box is smallest
  std::uint64_t count = 1;
};

struct Plate {
  // In the order of use.
  enum class Source : std::uint8_t { remnant, on_hand, bought };

  Vec size;
  Source source = Source::bought;
  std::uint64_t count = std::numeric_limits<std::uint64_t>::max();
};

struct Problem {
  std::vector<Part> parts;
  std::vector<Plate> plates;
  double spacing = 0;  // with none, parts may touch
  double margin = 0;
  std::size_t most_places = 2000;  // on one sheet
};

// The part is turned about its origin, which then goes to `at`.
struct Place {
  std::size_t part = 0;
  Vec turn;
  Vec at;
};

struct Sheet {
  std::size_t plate = 0;
  std::uint64_t repeat = 1;
  std::vector<Place> places;
};

// Fills plates one by one, and pushes the parts on the last towards x = 0. Empty where a part finds no plate.
std::optional<std::vector<Sheet>> nest(const Problem& problem, Effort effort);

}  // namespace steelpost::optimise::nesting
