#pragma once

#include "kernel/mesh/crossings.hpp"

// Which crossings of a sheet are welded.
namespace steelpost::kernel {

// A crossing that may be welded.
struct Candidate {
  Crossing crossing;
  bool welded = false;     // set beforehand where the order forces it
  bool reluctant = false;  // better left open, as near a bend
  // The rest is scratch. For each of its two wires: which of the wire's crossings it is, whether one of the wire's
  // outermost, and whether close to one where another wire ends.
  std::array<std::uint32_t, 2> place{};
  std::array<bool, 2> outermost{};
  std::array<bool, 2> by_edge{};
  bool in_tree = false;
};

struct WeldPattern {
  int density_percent = 100;
  int border_rows = 1;
};

// Welds the border, and so much of the rest, spread along every wire. An edge is wherever wires end, so an opening
// has a border too. `scratch` holds two for each candidate.
void weld_pattern(std::span<Candidate> candidates, WeldPattern pattern, std::span<std::uint32_t> scratch);

// How one wire is held.
struct Hold {
  static constexpr std::uint32_t kNone = ~std::uint32_t{0};

  std::uint32_t body = 0;       // the same for all wires that welds join
  std::uint32_t hinge = kNone;  // a candidate on this wire whose weld is the only one between two parts of the body
  // The rest is scratch.
  std::uint32_t leader = 0;
  std::uint32_t branches = 0;
  std::uint32_t rank = 0;
};

// Adds welds until the wires are one body that no single weld holds together, as far as the candidates allow. Each
// wire then has two welds at least. `holds` has one for each number that a wire has.
void brace(std::span<Candidate> candidates, std::span<Hold> holds);

}  // namespace steelpost::kernel
