#include "kernel/mesh/weld_choice.hpp"

#include <tuple>

#include "kernel/math/invariant.hpp"
#include "kernel/math/sort.hpp"

namespace steelpost::kernel {
namespace {

// A visit is a candidate's number times two, and which of its wires is meant.
void mark_along_wires(std::span<Candidate> candidates, std::span<std::uint32_t> visits, std::size_t rows) {
  for (std::uint32_t visit = 0; visit < visits.size(); ++visit) visits[visit] = visit;
  const auto wire_of = [&](std::uint32_t visit) { return candidates[visit / 2].crossing.wires[visit % 2]; };
  const auto key = [&](std::uint32_t visit) {
    return std::tuple(wire_of(visit), candidates[visit / 2].crossing.along_mm[visit % 2], visit);
  };
  sort_totally(visits, [&](std::uint32_t a, std::uint32_t b) { return key(a) < key(b); });
  const auto each_visit = [&](auto act) {
    for (std::size_t first = 0, end = 0; first < visits.size(); first = end) {
      while (end < visits.size() && wire_of(visits[end]) == wire_of(visits[first])) ++end;
      for (std::size_t place = 0; first + place < end; ++place) act(visits.subspan(first, end - first), place);
    }
  };
  each_visit([&](std::span<const std::uint32_t> wire, std::size_t place) {
    Candidate& candidate = candidates[wire[place] / 2];
    candidate.place[wire[place] % 2] = static_cast<std::uint32_t>(place);
    candidate.outermost[wire[place] % 2] = place < rows || place + rows >= wire.size();
  });
  each_visit([&](std::span<const std::uint32_t> wire, std::size_t place) {
    bool by_edge = false;
    for (std::size_t near = place - std::min(place, rows); !by_edge && near <= place + rows && near < wire.size();
         ++near)
      by_edge = candidates[wire[near] / 2].outermost[1 - wire[near] % 2];
    candidates[wire[place] / 2].by_edge[wire[place] % 2] = by_edge;
  });
}

// No wire ends at the corner of an opening's frame, but both of its wires are part of that frame.
bool is_border(const Candidate& candidate) {
  return candidate.outermost[0] || candidate.outermost[1] || (candidate.by_edge[0] && candidate.by_edge[1]);
}

std::uint32_t leader_of(std::span<Hold> holds, std::uint32_t wire) {
  while (holds[wire].leader != wire) wire = holds[wire].leader = holds[holds[wire].leader].leader;
  return wire;
}

// The welded ones first, and the reluctant ones last.
template <typename Act>
void in_order_of_choice(std::span<Candidate> candidates, Act act) {
  for (int round = 0; round < 3; ++round) {
    for (std::uint32_t index = 0; index < candidates.size(); ++index) {
      const Candidate& candidate = candidates[index];
      if (round == (candidate.welded ? 0 : candidate.reluctant ? 2 : 1)) act(index);
    }
  }
}

std::uint32_t other_wire(const Candidate& candidate, std::uint32_t wire) {
  return candidate.crossing.wires[0] ^ candidate.crossing.wires[1] ^ wire;
}

// Each `hinge` holds the exclusive or of the wire's tree welds. Taking leaves off one by one leaves in it the weld
// towards the root, and ranks each wire below those on its way there.
void root_trees(std::span<const Candidate> candidates, std::span<Hold> holds) {
  std::uint32_t rank = 0;
  for (std::uint32_t start = 0; start < holds.size(); ++start) {
    for (std::uint32_t wire = start; holds[wire].branches == 1;) {
      Hold& leaf = holds[wire];
      leaf.branches = 0;
      leaf.rank = rank++;
      wire = other_wire(candidates[leaf.hinge], wire);
      holds[wire].hinge ^= leaf.hinge;
      --holds[wire].branches;
    }
  }
  for (Hold& hold : holds) {
    if (hold.rank == Hold::kNone) hold.hinge = Hold::kNone;
  }
}

}  // namespace

void weld_pattern(std::span<Candidate> candidates, WeldPattern pattern, std::span<std::uint32_t> scratch) {
  invariant(scratch.size() >= 2 * candidates.size());
  if (pattern.density_percent >= 100) {
    for (Candidate& candidate : candidates) candidate.welded = true;
    return;
  }
  mark_along_wires(candidates, scratch.first(2 * candidates.size()), static_cast<std::size_t>(pattern.border_rows));
  std::size_t inner = 0;
  for (std::uint32_t index = 0; index < candidates.size(); ++index) {
    if (is_border(candidates[index])) {
      candidates[index].welded = true;
    } else {
      scratch[inner++] = index;
    }
  }
  // Those whose first figure is below the density lie on diagonals. The golden ratio scatters what is then left over.
  const auto density = static_cast<std::uint32_t>(pattern.density_percent);
  const auto key = [&](std::uint32_t index) {
    const Candidate& candidate = candidates[index];
    const std::uint32_t phase = (candidate.place[0] + candidate.place[1]) * density % 100;
    return std::tuple(!candidate.welded, candidate.reluctant, phase, index * 0x9E3779B1U);
  };
  sort_totally(scratch.first(inner), [&](std::uint32_t a, std::uint32_t b) { return key(a) < key(b); });
  for (const std::uint32_t index : scratch.first((inner * density + 99) / 100)) candidates[index].welded = true;
}

// A spanning tree makes one body. Each further weld closes a ring, and none of the tree's welds on that is a hinge.
void brace(std::span<Candidate> candidates, std::span<Hold> holds) {
  for (std::uint32_t wire = 0; wire < holds.size(); ++wire)
    holds[wire] = {.hinge = 0, .leader = wire, .rank = Hold::kNone};
  in_order_of_choice(candidates, [&](std::uint32_t index) {
    Candidate& candidate = candidates[index];
    const auto [a, b] = candidate.crossing.wires;
    const std::uint32_t leader = leader_of(holds, a);
    candidate.in_tree = leader != leader_of(holds, b);
    if (!candidate.in_tree) return;
    candidate.welded = true;
    holds[leader].leader = leader_of(holds, b);
    for (const std::uint32_t wire : {a, b}) {
      holds[wire].hinge ^= index;
      ++holds[wire].branches;
    }
  });
  for (std::uint32_t wire = 0; wire < holds.size(); ++wire) holds[wire].body = leader_of(holds, wire);
  root_trees(candidates, holds);

  for (std::uint32_t wire = 0; wire < holds.size(); ++wire) holds[wire].leader = wire;
  in_order_of_choice(candidates, [&](std::uint32_t index) {
    Candidate& candidate = candidates[index];
    if (candidate.in_tree) return;
    std::uint32_t a = leader_of(holds, candidate.crossing.wires[0]);
    std::uint32_t b = leader_of(holds, candidate.crossing.wires[1]);
    while (a != b) {
      if (holds[a].rank > holds[b].rank) std::swap(a, b);
      holds[a].leader = other_wire(candidates[holds[a].hinge], a);
      holds[a].hinge = Hold::kNone;
      a = leader_of(holds, a);
      candidate.welded = true;
    }
  });
}

}  // namespace steelpost::kernel
