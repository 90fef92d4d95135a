#include "drivers/plate_table/freed_parts.hpp"

#include <utility>

#include "drivers/plate_table/flat_path.hpp"

namespace steelpost::drivers::plates {
namespace {

constexpr double kBandMm = 100;
// A way that is no deeper inside a fence is still in the kerf.
constexpr double kInKerfMm = 2 * kFlatErrorMm;

// The index of the side's first corner.
std::size_t nearest_side(const std::vector<Point>& ring, Point point) {
  std::size_t nearest = 0;
  double least_mm = kernel::Box::kFar;
  for (std::size_t side = 0; side + 1 < ring.size(); ++side) {
    const double apart_mm = distance_to_segment(point, ring[side], ring[side + 1]);
    if (apart_mm < least_mm) nearest = side;
    least_mm = std::min(least_mm, apart_mm);
  }
  return nearest;
}

// The shares of the way from `from` to `to` at which its whole line crosses the ring, in order. The line is inside
// from the first to the second, and so on.
std::vector<double> shares_across(const std::vector<Point>& ring, Point from, Point to) {
  const Point along = to - from;
  std::vector<double> shares;
  for (std::size_t side = 0; side + 1 < ring.size(); ++side) {
    const double before = cross(along, ring[side] - from);
    const double after = cross(along, ring[side + 1] - from);
    if ((before > 0) == (after > 0)) continue;
    const Point met = ring[side] + (ring[side + 1] - ring[side]) * (before / (before - after));
    shares.push_back(dot(met - from, along) / dot(along, along));
  }
  std::ranges::sort(shares);
  return shares;
}

bool dips_into(const std::vector<Point>& ring, Point from, Point to) {
  return std::ranges::any_of(std::array{0.5, 0.1, 0.9, 0.3, 0.7}, [&](double share) {
    const Point point = from + (to - from) * share;
    const kernel::Box near = kernel::Box{point, point}.grown(kInKerfMm);
    const auto is_near = [&](Point a, Point b) {
      return std::min(a.x, b.x) <= near.high.x && std::max(a.x, b.x) >= near.low.x &&
             distance_to_segment(point, a, b) <= kInKerfMm;
    };
    return std::ranges::adjacent_find(ring, is_near) == ring.end();
  });
}

// Between two points on the ring, the shorter way round.
std::vector<Point> way_round(const std::vector<Point>& ring, Point from, Point to) {
  const std::size_t sides = ring.size() - 1;
  const std::size_t first = nearest_side(ring, from);
  const std::size_t last = nearest_side(ring, to);
  std::array<std::vector<Point>, 2> ways{{{from}, {from}}};
  for (std::size_t side = first; side != last; side = (side + 1) % sides) ways[0].push_back(ring[side + 1]);
  for (std::size_t side = first; side != last; side = (side + sides - 1) % sides) ways[1].push_back(ring[side]);
  for (std::vector<Point>& way : ways) way.push_back(to);
  return std::ranges::min(ways, {}, length_of_way_mm);
}

template <typename List>
void keep_only(List& list, std::size_t index) {
  list = List{list[index]};
}

}  // namespace

double length_of_way_mm(const std::vector<Point>& way) {
  double sum_mm = 0;
  for (std::size_t index = 1; index < way.size(); ++index) sum_mm += distance(way[index - 1], way[index]);
  return sum_mm;
}

std::vector<Visit> visits_of(const Task& task) {
  std::vector<Visit> visits;
  const auto add_paths = [&](const std::vector<Contour>& paths) {
    for (const Contour& path : paths) visits.push_back({path.front().from, path.back().to});
  };
  if (const auto* drilling = std::get_if<Drilling>(&task.work))
    visits.push_back({drilling->at, drilling->at + drilling->travel});
  // A row of strokes stays within its slot.
  if (const auto* punching = std::get_if<Punching>(&task.work))
    visits.push_back({punching->strokes.front(), punching->strokes.back()});
  if (const auto* spotting = std::get_if<Spotting>(&task.work)) visits.push_back({spotting->at, spotting->at});
  if (const auto* marking = std::get_if<Marking>(&task.work)) add_paths(marking->strokes);
  if (const auto* burning = std::get_if<Burning>(&task.work)) add_paths(burning->paths);
  return visits;
}

Task one_visit(Task task, std::size_t visit) {
  if (auto* marking = std::get_if<Marking>(&task.work)) keep_only(marking->strokes, visit);
  if (auto* burning = std::get_if<Burning>(&task.work)) keep_only(burning->paths, visit);
  return task;
}

FreedParts::FreedParts(Point sheet_size) : sheet_size_(sheet_size), bands_(band_of(sheet_size.x) + 1) {}

std::size_t FreedParts::band_of(double x_mm) const {
  return static_cast<std::size_t>(std::clamp(x_mm, 0.0, sheet_size_.x) / kBandMm);
}

// The last task is the square cut of the outline, and each of its paths begins with a lead-in.
void FreedParts::add(const PlacedPart& part) {
  Fence fence;
  for (const TorchPath& path : std::get<Burning>(part.tasks.back().work).paths) {
    add_flat_path(std::span(path).subspan(1), fence.corners);
  }
  fence.corners.back() = fence.corners.front();
  for (const Point corner : fence.corners) fence.box.include(corner);
  for (std::size_t band = band_of(fence.box.low.x); band <= band_of(fence.box.high.x); ++band)
    bands_[band].push_back(fences_.size());
  fences_.push_back(std::move(fence));
}

std::optional<FreedParts::Crossing> FreedParts::first_crossing(Point from, Point to) const {
  if (distance(from, to) < kInKerfMm) return std::nullopt;
  kernel::Box box{from, from};
  box.include(to);
  const auto at = [&](double share) { return from + (to - from) * share; };
  std::optional<Crossing> first;
  for (std::size_t band = band_of(box.low.x); band <= band_of(box.high.x); ++band) {
    for (const std::size_t index : bands_[band]) {
      const Fence& fence = fences_[index];
      if (!fence.box.meets(box) || band != band_of(std::max(box.low.x, fence.box.low.x))) continue;
      const std::vector<double> shares = shares_across(fence.corners, from, to);
      std::optional<Crossing> crossing;
      for (std::size_t pair = 0; pair + 1 < shares.size(); pair += 2) {
        const double enters = std::max(shares[pair], 0.0);
        const double leaves = std::min(shares[pair + 1], 1.0);
        if (enters >= leaves || !dips_into(fence.corners, at(enters), at(leaves))) continue;
        crossing = Crossing{&fence, crossing ? crossing->enters : enters, leaves};
      }
      if (crossing && (!first || crossing->enters < first->enters)) first = crossing;
    }
  }
  return first;
}

// The head stops at each corner, so a few wide ones are quicker than many.
std::vector<Point> FreedParts::straightened(const std::vector<Point>& way) const {
  constexpr double kMostWideningMm = 100;
  std::vector<Point> kept{way.front()};
  for (std::size_t from = 0; from + 1 < way.size();) {
    std::size_t to = way.size() - 1;
    while (to > from + 1 && !is_clear(way[from], way[to])) to -= 1 + (to - from) / 4;
    while (kept.size() > 1 && is_clear(kept[kept.size() - 2], way[to])) kept.pop_back();
    kept.push_back(way[to]);
    from = to;
  }
  for (bool has_changed = true; std::exchange(has_changed, false);) {
    for (auto a = kept.begin(); kept.end() - a > 3; ++a) {
      const Point out = a[1] - a[0];
      const double bend = cross(out, a[3] - a[2]);
      if (bend == 0) continue;
      const Point meeting = a[1] + out * (cross(a[2] - a[1], a[3] - a[2]) / bend);
      if (distance(a[1], meeting) + distance(meeting, a[2]) > distance(a[1], a[2]) + kMostWideningMm ||
          !kernel::Box{{}, sheet_size_}.meets({meeting, meeting}) || !is_clear(a[0], meeting) ||
          !is_clear(meeting, a[3])) {
        continue;
      }
      a[1] = meeting;
      kept.erase(a + 2);
      has_changed = true;
    }
  }
  return {kept.begin() + 1, kept.end() - 1};
}

std::vector<Point> FreedParts::detour(Point from, Point to) const {
  std::vector<Point> way{from};
  // Each fence is left for good, so none is met twice.
  for (std::size_t met = 0; met < fences_.size(); ++met) {
    const Point here = way.back();
    const std::optional<Crossing> crossing = first_crossing(here, to);
    if (!crossing) break;
    const std::vector<Point> round = way_round(crossing->fence->corners, here + (to - here) * crossing->enters,
                                               here + (to - here) * crossing->leaves);
    way.insert(way.end(), round.begin(), round.end());
  }
  if (way.size() == 1) return {};
  way.push_back(to);
  return straightened(way);
}

std::vector<Point> FreedParts::detour_home(Point from) const {
  std::vector<Point> direct = detour(from, {});
  std::vector<Point> by_edge = detour(from, {from.x, 0});
  by_edge.push_back({from.x, 0});
  return direct.size() <= by_edge.size() ? direct : by_edge;
}

}  // namespace steelpost::drivers::plates
