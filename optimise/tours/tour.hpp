#pragma once

#include <cstdint>
#include <functional>
#include <optional>
#include <vector>

#include "optimise/effort.hpp"

// The order in which a tool visits its work.
namespace steelpost::optimise::tours {

struct Place {
  double x = 0;
  double y = 0;

  friend bool operator==(Place, Place) = default;
};

struct Stop {
  Place in;  // where its work begins
  Place out = in;
  std::uint32_t tool = 0;
  // All of a stage is done before the next. It never falls from one stop of a problem to the next.
  std::uint32_t stage = 0;
};

// By their indices. The stops' own order keeps every rule, so `before` is the lower.
struct Rule {
  std::uint32_t before = 0;
  std::uint32_t after = 0;
};

// What a move costs, the same both ways.
using Measure = std::function<double(Place from, Place to)>;

struct Problem {
  std::vector<Stop> stops;  // in the plain order
  std::vector<Rule> rules;
  Measure travel;
  // Without one, the tour may begin or end anywhere.
  std::optional<Place> start;
  std::optional<Place> end;
  double tool_change = 0;
  bool changes_on_the_way = false;  // a leg then costs the longer of change and travel, not their sum
};

// Indices of the stops.
using Tour = std::vector<std::uint32_t>;

// It keeps the stages and rules, and is the plain order unless it costs less.
Tour shortest_tour(const Problem& problem, Effort effort);

// Always on to the cheapest stop that stages and rules allow.
Tour nearest_neighbour_tour(const Problem& problem);

// Empty unless the tour visits each stop once, and keeps the stages and rules. It shares no code with the search.
std::optional<double> checked_cost(const Problem& problem, const Tour& tour);

}  // namespace steelpost::optimise::tours
