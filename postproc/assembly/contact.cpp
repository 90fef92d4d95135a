#include "postproc/assembly/contact.hpp"

#include <algorithm>
#include <numbers>

namespace steelpost::postproc::solid {
namespace {

// A gap of just the limit still counts.
constexpr double kReachMm = kMostGapMm + 0.02;
constexpr double kRoundingMm = 0.02;
constexpr double kFacingCosine = 0.9986;  // 3 degrees
// A part that is flush with a surface's edge shares a hair of it, and does not stand on it.
constexpr double kHairMm = 0.3;

Point flat(Vector point) { return {point.x, point.y}; }

bool stands_on(const Polygon& polygon, const Region& steel) {
  if (polygon.empty()) return false;
  const double shared_mm2 = steel.shared_mm2(polygon);
  return shared_mm2 > std::min(area_mm2(polygon) / 2, kHairMm * norm(bounds_of(polygon).size()) / 4);
}

// Only where the surface goes on to either side of it.
std::vector<Segment> well_inside(Segment edge, const Region& steel) {
  const Point aside = unit(left_of(edge.to - edge.from)) * kHairMm;
  std::vector<Segment> kept{{edge.from + aside, edge.to + aside}};
  for (const double steps : {-2.0, 1.0}) {
    kept = steel.inside(kept, kRoundingMm);
    for (Segment& each : kept) each = {each.from + aside * steps, each.to + aside * steps};
  }
  return kept;
}

}  // namespace

kernel::Box Footprint::bounds() const {
  kernel::Box box = lines.empty() ? area.bounds() : kernel::Box{};
  for (const Segment line : lines) box.include(bounds_of({line.from, line.to}));
  return box;
}

Meeting::Meeting(Shaped host, Shaped guest, const Pose& pose) : host_(host), guest_(guest), pose_(pose) {
  const Bounds reach = host.solid.bounds.grown(2 * kReachMm);
  for (const Cell& cell : guest.solid.cells) {
    if (cell.body.bounds().placed(pose).meets(reach)) near_.push_back({cell.body.placed(pose), cell.slack_mm});
  }
}

bool Meeting::touches() const {
  for (const Cell& own : host_.solid.cells) {
    // The box keeps a sharp corner from growing far out.
    Cutter cutter = own.body.bounds().planes();
    for (const Facet& facet : own.body.facets()) cutter.push_back(facet.plane);
    if (std::ranges::any_of(near_, [&](const Cell& other) { return !other.body.within(cutter, kReachMm).empty(); }))
      return true;
  }
  return false;
}

std::vector<Cutter> Meeting::holes() const {
  std::vector<Cutter> holes;
  for (Bore& bore : bores_of(host_.part)) holes.push_back(std::move(bore.cutter));
  for (Bore& bore : bores_of(guest_.part)) {
    for (Plane& plane : bore.cutter) plane = plane.placed(pose_);
    holes.push_back(std::move(bore.cutter));
  }
  return holes;
}

std::optional<Overlap> Meeting::overlap() const {
  std::optional<Overlap> deepest;
  std::optional<std::vector<Cutter>> cutters;
  for (const Cell& own : host_.solid.cells) {
    const Cutter cutter = own.body.planes();
    for (const Cell& other : near_) {
      if (!other.body.bounds().meets(own.body.bounds())) continue;
      const double least_mm = std::max(kMostOverlapMm + own.slack_mm + other.slack_mm, deepest ? deepest->depth_mm : 0);
      const Convex both = other.body.within(cutter);
      if (both.thickness_mm() <= least_mm) continue;
      if (!cutters) cutters = holes();
      for (const Convex& piece : without({both}, *cutters)) {
        const double depth_mm = piece.thickness_mm();
        if (depth_mm > least_mm && (!deepest || depth_mm > deepest->depth_mm))
          deepest = Overlap{depth_mm, piece.bounds().middle()};
      }
    }
  }
  return deepest;
}

Region Meeting::area_on_flat(const Surface& surface) const {
  const Pose to_face = surface.pose.inverse();
  Region area;
  for (const Cell& cell : near_) {
    for (const Facet& facet : cell.body.facets()) {
      if (dot(facet.plane.normal, surface.pose.z_axis) > -kFacingCosine) continue;
      Polygon polygon;
      bool is_near = true;
      for (const Vector corner : facet.corners) {
        const Vector seen = to_face.placed(corner);
        is_near = is_near && std::abs(seen.z) <= kReachMm;
        polygon.push_back(flat(seen));
      }
      polygon = anticlockwise(std::move(polygon));
      if (is_near && stands_on(polygon, surface.steel)) area.add(std::move(polygon));
    }
  }
  return area;
}

// Nothing lies flat on a tube, so this takes the guest's section a little above it.
Region Meeting::area_on_round(const Surface& surface, double above_mm) const {
  const double radius_mm = host_.part.section.height.mm / 2;
  const double half_step_mm = std::numbers::pi * radius_mm / kRoundFacets;
  const double half_facet_mm = (radius_mm + above_mm) * kernel::tangent({180.0 / kRoundFacets});
  Region area;
  for (int index = 0; index < kRoundFacets; ++index) {
    const double q_mm = (2 * index + 1) * half_step_mm;
    const Pose view = view_of(host_.part, Face::v, q_mm).pose;
    const Plane plane = Plane{{0, 0, 1}, above_mm}.placed(view);
    for (const Cell& cell : near_) {
      Polygon polygon;
      for (const Vector corner : cell.body.sliced(plane)) {
        const double aside_mm = dot(corner - view.origin, view.y_axis) - q_mm;
        polygon.push_back({corner.x, q_mm + aside_mm * half_step_mm / half_facet_mm});
      }
      polygon = clipped(anticlockwise(std::move(polygon)), {0, 1}, q_mm + half_step_mm);
      polygon = clipped(polygon, {0, -1}, half_step_mm - q_mm);
      if (stands_on(polygon, surface.steel)) area.add(std::move(polygon));
    }
  }
  return area;
}

// The lowest edges of a part that leans on the surface, or of a round one that lies on it.
std::vector<Segment> Meeting::edges_on(const Surface& surface) const {
  const Pose to_face = surface.pose.inverse();
  const Plane plane = Plane{{0, 0, 1}, 0}.placed(surface.pose);
  std::vector<std::pair<double, Segment>> found;
  double lowest_mm = kReachMm;
  for (const Cell& cell : near_) {
    if (std::abs(cell.body.heights_mm(plane).first) > kReachMm) continue;
    for (const Facet& facet : cell.body.facets()) {
      if (dot(facet.plane.normal, plane.normal) > -0.1) continue;
      for (std::size_t index = 0; index < facet.corners.size(); ++index) {
        Vector from = to_face.placed(facet.corners[index]);
        Vector to = to_face.placed(facet.corners[(index + 1) % facet.corners.size()]);
        const double height_mm = std::max(from.z, to.z);
        if (height_mm > kReachMm || distance(flat(from), flat(to)) < kMostGapMm) continue;
        // Both of an edge's facets then give it the same way round.
        if (dot(flat(to - from), {1, std::numbers::pi}) < 0) std::swap(from, to);
        for (const Segment piece : well_inside({flat(from), flat(to)}, surface.steel)) {
          found.emplace_back(height_mm, piece);
          lowest_mm = std::min(lowest_mm, height_mm);
        }
      }
    }
  }
  std::vector<Segment> edges;
  for (const auto& [height_mm, edge] : found) {
    if (height_mm <= lowest_mm + kRoundingMm) edges.push_back(edge);
  }
  return edges;
}

std::vector<Footprint> Meeting::footprints() const {
  const bool is_flat = !is_round(host_.part.section);
  std::vector<Footprint> prints;
  for (const Surface& surface : host_.solid.surfaces) {
    Region area = is_flat ? area_on_flat(surface) : area_on_round(surface, kMostOverlapMm);
    if (!is_flat && area.empty()) area = area_on_round(surface, kReachMm + kMostOverlapMm);
    if (area.empty()) continue;
    // A round section's facets are a little narrower than their share of it.
    const double margin_mm = kRoundingMm + (is_flat ? 0 : host_.part.section.height.mm / 20'000);
    std::vector<Segment> lines = surface.steel.inside(joined(area.outline()), margin_mm);
    prints.push_back({surface.face, std::move(area), std::move(lines)});
  }
  if (!is_flat || !prints.empty()) return prints;
  for (const Surface& surface : host_.solid.surfaces) {
    if (const std::vector<Segment> edges = edges_on(surface); !edges.empty())
      prints.push_back({surface.face, {}, joined(edges)});
  }
  return prints;
}

}  // namespace steelpost::postproc::solid
