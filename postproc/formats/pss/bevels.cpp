#include "postproc/formats/pss/cutter.hpp"

namespace steelpost::postproc::pss {
namespace {

using drivers::Bevel;

constexpr double kLeastSetbackMm = 0.1;
constexpr double kShortestMm = 0.5;

bool is_seen_from_high(Face face) { return face == Face::v || face == Face::o; }

struct Slope {
  Span along;  // the edge
  Bevel bevel;
};

// The stretches of `edge` on which `facet` takes a wedge from one surface.
void add_slopes(const Cutter& cutter, const Facet& facet, const Edge& edge, const kernel::WallSpan& span, Face face,
                std::vector<Slope>& slopes) {
  const Point along = unit(edge.to - edge.from);
  const Point inward = left_of(along);
  const Point out{facet.outward.x, facet.outward.y};
  const double length_mm = edge.length_mm();
  const double rise = facet.outward.z;
  if (std::abs(dot(out, along)) * length_mm > kLeastSetbackMm || dot(out, inward) < 0.02 || std::abs(rise) < 1e-3)
    return;
  const double tangent = std::abs(rise) / dot(out, inward);
  const double meets_mm = (facet.offset_mm - dot(out, edge.point_at(0.5))) / rise;
  const double start_mm = std::clamp(meets_mm, span.low_mm, span.high_mm);
  const double surface_mm = rise > 0 ? span.low_mm : span.high_mm;
  const double setback_mm = std::abs(start_mm - surface_mm) * tangent;
  if (std::abs(meets_mm - start_mm) * tangent > kLeastSetbackMm || setback_mm < kLeastSetbackMm) return;

  // The cutter must fill the wedge, so it is probed near each of its corners.
  std::vector<Span> stretches{{0, length_mm}};
  for (const auto& [up, in] : {std::pair(0.1, 0.05), {0.95, 0.9}, {0.95, 0.05}}) {
    const Point at = edge.from + inward * (in * setback_mm);
    const Ray line{{at.x, at.y, start_mm + (surface_mm - start_mm) * up}, {along.x, along.y, 0}};
    stretches = common(stretches, cutter.spans(line));
  }
  const bool viewer_is_high = is_seen_from_high(face);
  const Angle angle = kernel::arc_tangent(tangent, 1) * ((rise < 0) == viewer_is_high ? 1 : -1);
  const Length height{viewer_is_high ? start_mm - span.low_mm : span.high_mm - start_mm};
  for (Span stretch : stretches) {
    if (stretch.high_mm - stretch.low_mm < std::min(kShortestMm, length_mm / 2)) continue;
    // At a corner, the next facet takes over.
    if (stretch.low_mm < kShortestMm + setback_mm) stretch.low_mm = 0;
    if (stretch.high_mm > length_mm - kShortestMm - setback_mm) stretch.high_mm = length_mm;
    slopes.push_back({stretch, {{}, angle, height, cutter.record.line()}});
  }
}

double setback_mm(const Bevel& bevel, double height_mm) {
  return std::max(0.0, (height_mm - bevel.start_height.mm) * kernel::tangent(bevel.angle));
}

}  // namespace

void add_bevels(std::span<const WallCutter> cutters, const kernel::WallSpan& span, Contour& ring, drivers::Wall& wall) {
  std::vector<std::vector<Slope>> slopes(ring.size());
  for (const WallCutter& cutter : cutters) {
    if (!cutter.may_touch() || cutter.is_square()) continue;
    for (const Facet& facet : cutter.body().facets()) {
      for (std::size_t index = 0; index < ring.size(); ++index) {
        if (!ring[index].is_arc()) add_slopes(cutter.body(), facet, ring[index], span, wall.face, slopes[index]);
      }
    }
  }
  Contour split;
  for (std::size_t index = 0; index < ring.size(); ++index) {
    const double length_mm = ring[index].length_mm();
    std::vector<double> ends{length_mm};
    for (const Slope& slope : slopes[index]) ends.insert(ends.end(), {slope.along.low_mm, slope.along.high_mm});
    std::ranges::sort(ends);
    double from_mm = 0;
    for (const double to_mm : ends) {
      if (from_mm == length_mm || (to_mm < length_mm && to_mm - from_mm < kShortestMm)) continue;
      split.push_back(ring[index].between(from_mm / length_mm, to_mm / length_mm));
      const double middle_mm = (std::exchange(from_mm, to_mm) + to_mm) / 2;
      // An edge has at most one bevel to each surface: the one that takes the most there.
      for (const double height_mm : {0.0, span.thickness_mm()}) {
        const Bevel* most = nullptr;
        for (const Slope& slope : slopes[index]) {
          if (middle_mm < slope.along.low_mm || middle_mm > slope.along.high_mm) continue;
          if (setback_mm(slope.bevel, height_mm) > (most != nullptr ? setback_mm(*most, height_mm) : 1e-6))
            most = &slope.bevel;
        }
        if (most != nullptr) wall.bevels.push_back({split.back(), most->angle, most->start_height, most->line});
      }
    }
  }
  ring = std::move(split);
}

std::vector<Contour> bevelled_at(const drivers::Wall& wall, const kernel::WallSpan& span, double depth_mm) {
  std::vector<Contour> strips;
  for (const Bevel& bevel : wall.bevels) {
    const double in_mm =
        setback_mm(bevel, is_seen_from_high(wall.face) ? depth_mm - span.low_mm : span.high_mm - depth_mm);
    if (in_mm < 0.01) continue;
    const Point along = unit(bevel.edge.to - bevel.edge.from);
    // A sharp corner draws the bevel out beyond its edge.
    const Point from = bevel.edge.from - along * (4 * in_mm);
    const Point to = bevel.edge.to + along * (4 * in_mm);
    strips.push_back(ring_through(std::array{from, to, to + left_of(along) * in_mm, from + left_of(along) * in_mm}));
  }
  return strips;
}

}  // namespace steelpost::postproc::pss
