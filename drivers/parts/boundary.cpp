#include "drivers/parts/boundary.hpp"

#include "kernel/part/meetings.hpp"

namespace steelpost::drivers {
namespace {

using kernel::Box;

// Edges this near each other run together.
constexpr double kTouchMm = 1e-5;
// A shorter stretch has no direction to speak of, and its neighbours are joined over it.
constexpr double kShortestMm = 2e-3;
constexpr double kJoinMm = 0.02;

struct Stretch {
  Edge edge;
  Origin origin;
  bool used = false;
};

struct Loop {
  Contour edges;  // with the steel on the left
  bool reversed = false;
  Box box;
  std::vector<Box> edge_boxes;
  std::vector<std::vector<double>> splits;  // shares along each edge
  std::vector<std::size_t> near;            // the other loops whose boxes meet this one's

  Loop(Contour contour, bool is_outline)
      : edges(std::move(contour)), reversed((kernel::area_mm2(edges) > 0) != is_outline), splits(edges.size()) {
    if (reversed) kernel::reverse(edges);
    for (const Edge& edge : edges) {
      edge_boxes.push_back(kernel::bounds_of({&edge, 1}).grown(kJoinMm));
      box.include(edge_boxes.back());
    }
  }

  [[nodiscard]] bool encloses(Point point) const { return box.meets({point, point}) && kernel::encloses(edges, point); }
};

// Notes on both loops where they cross, or where one joins or leaves the other. False where they never do.
bool split_each_other(Loop& a, Loop& b) {
  bool met = false;
  for (std::size_t in_a = 0; in_a < a.edges.size(); ++in_a) {
    if (!a.edge_boxes[in_a].meets(b.box)) continue;
    for (std::size_t in_b = 0; in_b < b.edges.size(); ++in_b) {
      if (!a.edge_boxes[in_a].meets(b.edge_boxes[in_b])) continue;
      const Edge& first = a.edges[in_a];
      const Edge& second = b.edges[in_b];
      const auto crossings = kernel::meetings(first, second).value_or(std::array{first.from, first.from});
      for (const Point point : {crossings[0], crossings[1], first.from, first.to, second.from, second.to}) {
        if (!(first.distance_mm(point) <= kTouchMm && second.distance_mm(point) <= kTouchMm)) continue;
        a.splits[in_a].push_back(std::clamp(first.share_of(point), 0.0, 1.0));
        b.splits[in_b].push_back(std::clamp(second.share_of(point), 0.0, 1.0));
        met = true;
      }
    }
  }
  return met;
}

// Whether the other loops leave steel on the left of an edge that none of them crosses, and no earlier one has it.
bool bounds_steel(std::span<const Loop> loops, std::size_t own, const Edge& edge) {
  // Off the middle, where a tangent point that rounding has hidden is likeliest.
  constexpr double kShare = 0.4142;
  const Point on = edge.point_at(kShare);
  const Point step = left_of(edge.direction_at(kShare)) * kTouchMm;
  return std::ranges::all_of(loops[own].near, [&](std::size_t other) {
    const auto leaves_steel = [&](Point point) { return loops[other].encloses(point) == (other == 0); };
    return leaves_steel(on + step) && (other > own || leaves_steel(on - step));
  });
}

void add_stretches(std::span<const Loop> loops, std::size_t own, bool is_met, std::vector<Stretch>& stretches) {
  const Loop& loop = loops[own];
  if (!is_met && !bounds_steel(loops, own, loop.edges.front())) return;
  for (std::size_t index = 0; index < loop.edges.size(); ++index) {
    const Edge& edge = loop.edges[index];
    std::vector<double> shares = loop.splits[index];
    shares.push_back(1);
    std::ranges::sort(shares);
    double from = 0;
    for (const double to : shares) {
      if (is_met && (to - from) * edge.length_mm() < kShortestMm) continue;
      const Edge part = edge.between(from, to);
      from = to;
      if (is_met && !bounds_steel(loops, own, part)) continue;
      stretches.push_back({part, {own, loop.reversed ? loop.edges.size() - 1 - index : index}});
    }
  }
}

// Follows unused stretches from `first` until none is nearer than the ring's own start.
Ring follow(std::span<Stretch> stretches, std::size_t first, std::optional<Point>& broken_at) {
  Ring ring;
  for (std::size_t next = first; !stretches[next].used;) {
    const std::size_t current = next;
    stretches[current].used = true;
    ring.edges.push_back(stretches[current].edge);
    ring.origins.push_back(stretches[current].origin);
    const Point end = ring.edges.back().to;
    double gap_mm = distance(end, ring.edges.front().from);
    next = first;
    for (std::size_t step = 1; step < stretches.size() && gap_mm > 0; ++step) {
      const std::size_t index = (current + step) % stretches.size();
      if (stretches[index].used || distance(end, stretches[index].edge.from) >= gap_mm) continue;
      gap_mm = distance(end, stretches[index].edge.from);
      next = index;
    }
    if (gap_mm > kJoinMm) {
      broken_at = end;
      break;
    }
    ring.edges.back().to = stretches[next].edge.from;
  }
  return ring;
}

}  // namespace

double Boundary::area_mm2() const {
  double sum = 0;
  for (const Ring& ring : rings) sum += kernel::area_mm2(ring.edges);
  return sum;
}

Boundary boundary_of(const Contour& outline, std::span<const Contour> openings) {
  std::vector<Loop> loops{{outline, true}};
  for (const Contour& opening : openings) loops.emplace_back(opening, false);
  Boundary boundary;
  boundary.bounds_steel.resize(loops.size());
  boundary.meets.resize(loops.size());
  std::size_t meeting_pairs = 0;
  for (std::size_t a = 0; a < loops.size(); ++a) {
    for (std::size_t b = a + 1; b < loops.size(); ++b) {
      if (a != 0 && !loops[a].box.meets(loops[b].box)) continue;
      loops[a].near.push_back(b);
      loops[b].near.push_back(a);
      if (!split_each_other(loops[a], loops[b])) continue;
      if (++meeting_pairs > kMostMeetingPairs) return {.too_many_meet = true};
      boundary.meets[a] = boundary.meets[a].value_or(b);
      boundary.meets[b] = boundary.meets[b].value_or(a);
    }
  }
  std::vector<Stretch> stretches;
  for (std::size_t own = 0; own < loops.size(); ++own) {
    add_stretches(loops, own, boundary.meets[own].has_value(), stretches);
  }
  for (std::size_t first = 0; first < stretches.size() && !boundary.broken_at; ++first) {
    if (stretches[first].used) continue;
    Ring ring = follow(stretches, first, boundary.broken_at);
    if (kernel::length_mm(ring.edges) < 2 * kJoinMm) continue;
    for (const Origin& origin : ring.origins) boundary.bounds_steel[origin.contour] = true;
    boundary.rings.push_back(std::move(ring));
  }
  return boundary;
}

}  // namespace steelpost::drivers
