#include "optimise/nesting/geometry.hpp"

#include <set>
#include <utility>

namespace steelpost::optimise::nesting {
namespace {

// From left to right.
struct Slope {
  Vec from;
  Vec to;

  [[nodiscard]] Vec at(double x) const {
    return x == to.x ? to : Vec{x, from.y + (to.y - from.y) * (x - from.x) / (to.x - from.x)};
  }
};

// A convex piece that grows to the right.
struct Growing {
  Ring corners;
  const Slope* floor = nullptr;
  const Slope* roof = nullptr;

  [[nodiscard]] bool goes_on_as(const Slope& next_floor, const Slope& next_roof, double x) const {
    const auto bend = [](const Slope& a, const Slope& b) { return cross(a.to - a.from, b.to - b.from); };
    return floor->at(x) == next_floor.at(x) && roof->at(x) == next_roof.at(x) && bend(*floor, next_floor) >= 0 &&
           bend(*roof, next_roof) <= 0;
  }
};

// Cuts the shape into upright slabs at each corner, and joins neighbours while they stay convex.
std::vector<Ring> swept_pieces(const std::vector<Ring>& rings) {
  std::vector<Slope> slopes;
  std::set<double> stops;
  for (const Ring& ring : rings) {
    Vec from = ring.back();
    for (const Vec to : ring) {
      if (from.x != to.x) slopes.push_back(from.x < to.x ? Slope{from, to} : Slope{to, from});
      stops.insert(to.x);
      from = to;
    }
  }
  std::vector<Ring> pieces;
  std::vector<Growing> open;
  for (auto stop = stops.begin(); stop != stops.end(); ++stop) {
    const double x = *stop;
    std::vector<const Slope*> crossed;
    for (const Slope& slope : slopes) {
      if (slope.from.x <= x && x < slope.to.x) crossed.push_back(&slope);
    }
    std::ranges::stable_sort(crossed, {}, [&](const Slope* slope) { return slope->at((x + *std::next(stop)) / 2).y; });
    std::vector<Growing> next;
    for (std::size_t index = 0; index + 1 < crossed.size(); index += 2) {
      Growing piece{{}, crossed[index], crossed[index + 1]};
      const auto before = std::ranges::find_if(
          open, [&](const Growing& each) { return each.goes_on_as(*piece.floor, *piece.roof, x); });
      const bool is_new = before == open.end();
      if (!is_new) piece.corners = std::move(before->corners);
      if (is_new || before->floor != piece.floor) piece.corners.push_back(piece.floor->at(x));
      if (is_new || before->roof != piece.roof) piece.corners.push_back(piece.roof->at(x));
      if (!is_new) open.erase(before);
      next.push_back(std::move(piece));
    }
    for (Growing& ended : open) {
      ended.corners.push_back(ended.floor->at(x));
      ended.corners.push_back(ended.roof->at(x));
      if (Ring hull = convex_hull(std::move(ended.corners)); hull.size() > 2) pieces.push_back(std::move(hull));
    }
    open = std::move(next);
  }
  return pieces;
}

// To be rid of corner `b`, of four in a row: the area that this adds, and where `c` is then.
std::pair<double, Vec> removal(Vec a, Vec b, Vec c, Vec d) {
  if (const double bend = cross(b - a, c - b); bend <= 0) return {-bend / 2, c};
  const double both = cross(b - a, d - c);
  if (cross(c - b, d - c) <= 0 || both <= 0) return {kEndless, c};
  const Vec meeting = b + (b - a) * (cross(c - b, d - c) / both);
  return {cross(meeting - b, c - b) / 2, meeting};
}

}  // namespace

double area_of(const Ring& ring) {
  double twice = 0;
  for (std::size_t index = 2; index < ring.size(); ++index)
    twice += cross(ring[index - 1] - ring[0], ring[index] - ring[0]);
  return twice / 2;
}

Bounds bounds_of(const Ring& ring, Vec turn) {
  Bounds bounds;
  for (const Vec corner : ring) bounds.include(turned(corner, turn));
  return bounds;
}

Ring convex_hull(Ring points) {
  std::ranges::sort(points, {}, [](Vec point) { return std::pair(point.x, point.y); });
  Ring hull;
  for (int half = 0; half < 2 && !points.empty(); ++half) {
    const std::size_t least = hull.size() + 2;
    for (const Vec point : points) {
      while (hull.size() >= least && cross(hull.back() - hull[hull.size() - 2], point - hull.back()) <= 0)
        hull.pop_back();
      hull.push_back(point);
    }
    hull.pop_back();
    std::ranges::reverse(points);
  }
  return hull;
}

Ring clipped(Ring convex, const Bounds& bounds) {
  for (const Vec outward : {Vec{1, 0}, Vec{0, 1}, Vec{-1, 0}, Vec{0, -1}}) {
    const double limit = std::max(dot(outward, bounds.low), dot(outward, bounds.high));
    Ring kept;
    for (std::size_t index = 0; index < convex.size(); ++index) {
      const Vec from = convex[index];
      const Vec to = convex[(index + 1) % convex.size()];
      const double from_out = dot(outward, from) - limit;
      const double to_out = dot(outward, to) - limit;
      if (from_out <= 0) kept.push_back(from);
      if (from_out * to_out < 0) kept.push_back(from + (to - from) * (from_out / (from_out - to_out)));
    }
    convex = std::move(kept);
  }
  return convex_hull(std::move(convex));
}

std::vector<Ring> convex_pieces(const std::vector<Ring>& rings) {
  const auto all_turned = [](std::vector<Ring> list, Vec turn) {
    for (Ring& ring : list) {
      for (Vec& corner : ring) corner = turned(corner, turn);
    }
    return list;
  };
  const std::vector<Ring> upright = swept_pieces(rings);
  const std::vector<Ring> level = all_turned(swept_pieces(all_turned(rings, {0, 1})), {0, -1});
  return level.size() < upright.size() ? level : upright;
}

Ring coarsened(Ring ring, double share, std::size_t most_corners) {
  const std::size_t count = ring.size();
  std::vector<std::size_t> before(count);
  std::vector<std::size_t> after(count);
  for (std::size_t index = 0; index < count; ++index) {
    after[index] = (index + 1) % count;
    before[after[index]] = index;
  }
  const auto removal_of = [&](std::size_t b) {
    return removal(ring[before[b]], ring[b], ring[after[b]], ring[after[after[b]]]);
  };
  std::vector<double> costs(count);
  std::set<std::pair<double, std::size_t>> cheapest;
  const auto price = [&](std::size_t corner) {
    cheapest.erase({costs[corner], corner});
    costs[corner] = removal_of(corner).first;
    cheapest.emplace(costs[corner], corner);
  };
  for (std::size_t index = 0; index < count; ++index) price(index);

  double allowed = share * std::abs(area_of(ring));
  while (cheapest.size() > 4) {
    const auto [cost, corner] = *cheapest.begin();
    if (cost == kEndless || (cost > allowed && cheapest.size() <= most_corners)) break;
    allowed -= cost;
    cheapest.erase(cheapest.begin());
    const std::size_t next = after[corner];
    ring[next] = removal_of(corner).second;
    before[next] = before[corner];
    after[before[corner]] = next;
    for (const std::size_t near : {before[before[next]], before[next], next, after[next]}) price(near);
  }
  Ring kept;
  for (std::size_t corner = cheapest.begin()->second; kept.size() < cheapest.size(); corner = after[corner]) {
    kept.push_back(ring[corner]);
  }
  return kept;
}

}  // namespace steelpost::optimise::nesting
