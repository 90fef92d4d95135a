#include <algorithm>

#include "postproc/assembly/panels.hpp"
#include "postproc/assembly/solid.hpp"

namespace steelpost::postproc::solid {
namespace {

using drivers::HoleKind;

constexpr int kSides = 32;

// In the system of the hole's view. `taper` is what the radius loses for each millimetre of depth.
Cutter cutter_of(const kernel::Hole& hole, double depth_mm, double taper) {
  const auto side = [&](int index) {
    const Point own = turned(Point{1, 0}, kernel::Angle{360.0 * index / kSides});
    const Point out = turned(own, hole.angle);
    const double reach_mm = std::max(0.0, own.x * hole.stretch.x) + std::max(0.0, own.y * hole.stretch.y);
    return Plane::below({out.x, out.y, -taper}, dot(out, hole.at) + reach_mm + hole.diameter.mm / 2);
  };
  // A box comes first, so that the splinters which the other sides make stay near the hole.
  Cutter cutter{side(0),       side(kSides / 2), side(kSides / 4), side(3 * kSides / 4), {{0, 0, -1}, depth_mm},
                {{0, 0, 1}, 0}};
  for (int index = 0; index < kSides; ++index) {
    if (index % (kSides / 4) != 0) cutter.push_back(side(index));
  }
  return cutter;
}

Facet facet_at(const Polygon& mouth, const Pose& pose, double depth_mm) {
  Facet facet{Plane{{0, 0, depth_mm > 0 ? -1.0 : 1.0}, depth_mm}.placed(pose), {}};
  for (const Point corner : mouth) facet.corners.push_back(pose.placed({corner.x, corner.y, -depth_mm}));
  return facet;
}

}  // namespace

Polygon mouth_of(const kernel::Hole& hole) {
  kernel::HoleEdges storage;
  return hole.diameter.mm > 0 ? ring_of(kernel::outline_of(hole, storage)) : Polygon{};
}

std::vector<Bore> bores_of(const drivers::Part& part) {
  const std::vector<Panel> panels = panels_of(part);
  std::vector<Bore> bores;
  for (const drivers::PartHole& hole : part.holes) {
    const Polygon mouth = mouth_of(hole.hole);
    if (hole.kind == HoleKind::centre_mark || mouth.empty()) continue;
    View view = view_of(part, hole.face, hole.hole.at.y);
    const auto panel =
        std::ranges::max_element(panels, {}, [&](const Panel& each) { return area_mm2(common(mouth, each.shape)); });
    if (panel != panels.end()) view.pose = panel->pose * view.pose;
    const bool is_cone = hole.kind == HoleKind::countersink && hole.cone.deg > 0 && hole.cone.deg < 180;
    const bool is_through = !is_cone && (hole.kind == HoleKind::through || hole.depth.mm == 0);
    // A tube's wall curves away under the hole's rim.
    const double wall_mm =
        part.section.kind == kernel::SectionKind::tube ? part.section.height.mm / 2 : view.thickness_mm;
    Bore& bore = bores.emplace_back();
    bore.cutter = cutter_of(hole.hole, is_through || is_cone ? wall_mm : hole.depth.mm,
                            is_cone ? kernel::tangent(hole.cone * 0.5) : 0);
    for (Plane& plane : bore.cutter) plane = plane.placed(view.pose);
    bore.mouths.push_back(facet_at(mouth, view.pose, 0));
    if (is_through && !is_round(part.section)) bore.mouths.push_back(facet_at(mouth, view.pose, wall_mm));
  }
  return bores;
}

}  // namespace steelpost::postproc::solid
