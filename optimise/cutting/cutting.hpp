#pragma once

#include <compare>
#include <cstdint>
#include <limits>
#include <vector>

#include "optimise/effort.hpp"

// Which pieces to cut from which bars. Lengths are whole micrometres.
namespace steelpost::optimise::cutting {

// The plane in which a piece ends.
struct End {
  // How far it moves along the bar from one side of the section to the other, across its height and across its width.
  std::int64_t lean_y_um = 0;
  std::int64_t lean_z_um = 0;
  std::int64_t gap_um = 0;  // the steel that is lost beyond it: the kerf, or what a tool reaches
  bool shares = true;       // one cut can make it and a neighbour's end in the same plane

  friend auto operator<=>(const End&, const End&) = default;
};

// One way for a piece to lie on the bar.
struct Way {
  std::int64_t length_um = 0;  // in the middle of the section; more than 0
  End start;
  End finish;

  friend auto operator<=>(const Way&, const Way&) = default;
};

struct Piece {
  std::vector<Way> ways;  // at least one; the first is preferred
  std::uint64_t count = 0;
};

inline constexpr std::uint64_t kUnlimited = std::numeric_limits<std::uint64_t>::max();

struct Stock {
  std::int64_t room_um = 0;  // less trim and dead zone. It starts with a square cut, which its first piece may share.
  std::int64_t cost = 0;
  std::uint64_t supply = kUnlimited;
};

struct Problem {
  std::vector<Piece> pieces;
  std::vector<Stock> stocks;
  // At most so many of `pieces` are begun and not finished at a time; 0 for no limit.
  std::size_t most_open = 0;
};

struct Run {
  std::size_t piece = 0;
  std::uint32_t way = 0;
  std::uint32_t count = 0;
};

struct Bar {
  std::size_t stock = 0;
  std::uint64_t repeat = 1;
  std::vector<Run> runs;  // from its front
};

struct Plan {
  std::vector<Bar> bars;  // in the order of cutting; none where a piece fits no unlimited stock
  std::int64_t cost = 0;
  std::int64_t bound = 0;  // no plan costs less
};

struct Allowance {
  Effort effort = Effort::normal;
  // The entries of `pieces` in all the problems of one order. They share the work, so a huge order stays quick.
  std::size_t pieces_in_order = 0;
};

Plan plan_cuts(const Problem& problem, const Allowance& allowance = {});

// As `Plan::bound`, without the search for a plan.
std::int64_t lower_bound(const Problem& problem, const Allowance& allowance = {});

}  // namespace steelpost::optimise::cutting
