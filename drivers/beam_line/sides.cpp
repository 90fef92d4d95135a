#include "drivers/beam_line/sides.hpp"

#include <algorithm>

namespace steelpost::drivers::beam {
namespace {

// A plane's axes are written with few digits, and a section's corners too.
constexpr double kSquareDeg = 1.5;
constexpr double kPlayMm = 0.05;

}  // namespace

Sides::Sides(std::span<const Point> corners) : corners_(corners), q_mm_{0} {
  for (std::size_t first = 0, side = 0; side + 1 < corners.size(); ++side) {
    all_sides_.push_back(side);
    if (first == 0) q_mm_.push_back(q_mm_.back() + distance(corners[side], corners[side + 1]));
    if (corners[side + 1] == corners[first]) first = ++side + 1;
  }
}

std::vector<Sides::Hit> Sides::hits(Point point, Point outward) const {
  const kernel::Placement tool{point, left_of(outward) * -1, outward};
  std::vector<Hit> found;
  for (const std::size_t side : all_sides_) {
    const Point from = tool.to_piece(corners_[side]);
    const Point to = tool.to_piece(corners_[side + 1]);
    if ((from.x <= 0) != (to.x <= 0))
      found.push_back({side, from.y - from.x * (to.y - from.y) / (to.x - from.x), to.x > 0});
  }
  std::ranges::stable_sort(found, std::greater(), &Hit::height_mm);
  return found;
}

bool Sides::is_open(std::size_t side, std::span<const Point> area, Point outward) const {
  if (side >= count() || kernel::angle_between(outward, left_of(direction(side))).magnitude().deg > kSquareDeg)
    return false;
  const kernel::Placement flat{corners_[side], direction(side), left_of(direction(side))};
  kernel::Box span;
  for (const Point point : area) span.include(flat.to_piece(point));
  if (span.low.x < -kPlayMm || span.high.x > q_mm_[side + 1] - q_mm_[side] + kPlayMm) return false;
  return std::ranges::none_of(all_sides_, [&](std::size_t other) {
    const Point from = flat.to_piece(corners_[other]);
    const Point to = flat.to_piece(corners_[other + 1]);
    if (std::max(from.x, to.x) <= span.low.x || std::min(from.x, to.x) >= span.high.x) return false;
    const auto height_at = [&](Point end) {
      const double along_mm = std::clamp(end.x, span.low.x, span.high.x);
      return along_mm == end.x ? end.y : from.y + (to.y - from.y) * (along_mm - from.x) / (to.x - from.x);
    };
    return std::max(height_at(from), height_at(to)) > kPlayMm;
  });
}

std::optional<Sides::Spot> Sides::reach(std::span<const Point> area, Point outward, bool nearest,
                                        bool from_either_side) const {
  Point middle;
  for (const Point point : area) middle = middle + point * (1 / static_cast<double>(area.size()));
  outward = unit(outward);
  const std::vector<Hit> found = hits(middle, outward);
  if (found.size() < 2) return std::nullopt;
  const auto entry = std::min_element(found.begin(), found.end() - 1, [&](const Hit& a, const Hit& b) {
    const auto rank = [&](const Hit& hit) { return std::pair(!hit.enters, nearest ? std::abs(hit.height_mm) : 0); };
    return rank(a) < rank(b);
  });
  const Length thickness{entry->height_mm - entry[1].height_mm};
  if (is_open(entry->side, area, outward)) return Spot{entry->side, thickness};
  if (from_either_side && is_open(entry[1].side, area, outward * -1)) return Spot{entry[1].side, thickness};
  return std::nullopt;
}

Approach Sides::approach(std::size_t side, const kernel::Section& section, Length thickness) const {
  const Point middle{section.height.mm / 2, section.width.mm / 2};
  const Point along = direction(side);
  const Point start = middle + kernel::Placement{middle, along, left_of(along)}.to_piece(corners_[side]);
  return {.turn = kernel::arc_tangent(-along.y, along.x),
          .q_offset_mm = start.x - q_mm_[side],
          .surface_mm = start.y,
          .clear_mm = middle.y + norm(middle) + kClearanceMm,
          .thickness = thickness};
}

}  // namespace steelpost::drivers::beam
