#include "postproc/assembly/solid.hpp"

#include <algorithm>
#include <array>
#include <iterator>
#include <numbers>

#include "drivers/parts/boundary.hpp"
#include "postproc/assembly/panels.hpp"

namespace steelpost::postproc {
namespace solid {
namespace {

using drivers::Part;
using drivers::Wall;
using kernel::End;

constexpr double kNearMm = 0.05;
constexpr kernel::Mitre kSteepestMitre{{80}, {80}};

// The wall's steel in (x, q). Where it has no outline, the strips and the mitres set its limits.
Region region_of(const Part& part, const Wall& wall) {
  const double wide_mm = std::numbers::pi * part.section.height.mm + part.section.width.mm;
  const Polygon blank = rectangle({{0, -1}, {part.length.mm, wide_mm + 1}});
  std::vector<drivers::Contour> outlines{wall.outline};
  for (std::size_t index = 0; wall.outline.empty() && index < blank.size(); ++index)
    outlines.front().push_back({blank[index], blank[(index + 1) % blank.size()], {}});
  for (const drivers::Opening& island : wall.islands) outlines.push_back(island.contour);
  std::vector<drivers::Contour> openings;
  openings.reserve(wall.openings.size());
  for (const drivers::Opening& opening : wall.openings) openings.push_back(opening.contour);
  std::vector<Polygon> rings;
  for (const drivers::Contour& outline : outlines) {
    const drivers::Boundary boundary = openings.empty() ? drivers::Boundary{} : drivers::boundary_of(outline, openings);
    // The machine refuses a wall whose openings cannot be followed.
    if (openings.empty() || boundary.broken_at || boundary.too_many_meet) {
      rings.push_back(ring_of(outline));
    } else {
      for (const drivers::Ring& ring : boundary.rings) rings.push_back(ring_of(ring.edges));
    }
  }
  return Region(trapezoids_of(rings));
}

Plane plane_of(End end, kernel::Mitre mitre, double x_at_origin_mm) {
  const Plane plane = Plane::below({1, kernel::tangent(mitre.web), kernel::tangent(mitre.flange)}, x_at_origin_mm);
  return end == End::finish ? plane : plane.flipped();
}

Plane header_cut(const Part& part, std::span<const Strip> strips, End end) {
  const kernel::Mitre mitre = end == End::start ? part.start_mitre : part.finish_mitre;
  const Point slope{kernel::tangent(mitre.web), kernel::tangent(mitre.flange)};
  kernel::Box reach;
  for (const Strip& strip : strips) {
    for (const Point corner : strip.shape) reach.include(Point{dot(slope, corner), 0});
  }
  return plane_of(end, mitre, end == End::start ? reach.high.x : part.length.mm + reach.low.x);
}

// What takes steel from all the walls. A contour is drawn where its wall is longest, so a mitre goes on through it.
Cutter cuts_of(const Part& part) {
  Cutter cuts;
  for (const drivers::PlaneCut& cut : part.cuts) cuts.push_back({cut.outward, dot(cut.outward, cut.at)});
  std::vector<kernel::WallOutline> outlines;
  for (const Wall& wall : part.walls) {
    if (wall.outline.empty() || !wall.islands.empty()) return cuts;
    outlines.push_back({wall.face, wall.outline});
  }
  if (outlines.size() < 2) return cuts;
  for (const auto& [end, stated] : {std::pair(End::start, part.start_mitre), {End::finish, part.finish_mitre}}) {
    const kernel::EndCut cut = kernel::best_end_cut(part.section, outlines, end, stated, kSteepestMitre);
    cuts.push_back(plane_of(end, cut.mitre, cut.x_at_origin.mm));
  }
  return cuts;
}

void add_wedges(const drivers::Bevel& bevel, const Region& steel, const View& view, std::vector<Cutter>& wedges) {
  Polygon path = ring_of({&bevel.edge, 1});
  path.push_back(bevel.edge.to);
  const double slope = kernel::tangent(bevel.angle);
  for (std::size_t index = 1; index < path.size(); ++index) {
    const Segment edge{path[index - 1], path[index]};
    if (edge.length_mm() < kNearMm) continue;
    const Point along = unit(edge.to - edge.from);
    const Point probe = edge.at(0.5) + left_of(along) * (6 * kNearMm);
    const Point in = left_of(along) * (steel.covered({probe, probe + along * kNearMm}, kNearMm).empty() ? -1 : 1);
    Cutter& wedge = wedges.emplace_back(Cutter{
        {{-along.x, -along.y, 0}, -dot(along, edge.from)},
        {{along.x, along.y, 0}, dot(along, edge.to)},
        {{-in.x, -in.y, 0}, kNearMm - dot(in, edge.from)},
        {{0, 0, 1}, 0},
        {{0, 0, -1}, view.thickness_mm},
        Plane::below({in.x, in.y, -slope}, dot(in, edge.from) + slope * (view.thickness_mm - bevel.start_height.mm))});
    for (Plane& plane : wedge) plane = plane.placed(view.pose);
  }
}

std::vector<Convex> within(std::span<const Convex> bodies, const Region& steel, const Pose& view) {
  std::vector<Convex> kept;
  for (const Polygon& polygon : steel.polygons()) {
    const Cutter cutter = cutter_through(polygon, view);
    for (const Convex& body : bodies) {
      if (Convex piece = body.within(cutter); !piece.empty()) kept.push_back(std::move(piece));
    }
  }
  return kept;
}

// Makes the cells of the flat part.
class Carver {
 public:
  Carver(const Part& part, bool with_radii) : part_(part), strips_(strips_of(part, with_radii)), cuts_(cuts_of(part)) {
    header_cuts_ = {header_cut(part, strips_, End::start), header_cut(part, strips_, End::finish)};
    for (const Wall& wall : part.walls) {
      walls_[index_of(wall.face)] = &wall;
      regions_[index_of(wall.face)] = region_of(part, wall);
      if (!is_round(part.section)) add_bevels(wall.face, view_of(part, wall.face), wedges_);
    }
  }

  std::vector<Cell> cells() {
    std::vector<Cell> cells;
    std::vector<Cutter> flanges;
    for (const Strip& strip : strips_) {
      std::vector<Convex> bodies = bodies_of(strip);
      if (strip.yields) bodies = without(std::move(bodies), flanges);
      for (const Convex& body : bodies) {
        if (kernel::is_flange(strip.face)) flanges.push_back(body.planes());
      }
      if (is_round(part_.section)) {
        wedges_.clear();
        add_bevels(strip.face, strip.view, wedges_);
      }
      for (Convex& body : without(std::move(bodies), wedges_)) cells.push_back({std::move(body), strip.slack_mm});
    }
    return cells;
  }

 private:
  static std::size_t index_of(Face face) { return static_cast<std::size_t>(face); }

  void add_bevels(Face face, const View& view, std::vector<Cutter>& wedges) const {
    if (walls_[index_of(face)] == nullptr) return;
    for (const drivers::Bevel& bevel : walls_[index_of(face)]->bevels)
      add_wedges(bevel, regions_[index_of(face)], view, wedges);
  }

  [[nodiscard]] std::vector<Convex> bodies_of(const Strip& strip) const {
    const Wall* wall = walls_[index_of(strip.face)];
    const Region& steel = regions_[index_of(strip.face)];
    if (wall == nullptr) return {Convex::prism(strip.shape, 0, part_.length.mm).within(header_cuts_).within(cuts_)};
    Convex bar = Convex::prism(strip.shape, steel.bounds().low.x, steel.bounds().high.x).within(cuts_);
    if (wall->outline.empty()) bar = bar.within(header_cuts_);
    if (wall->outline.empty() && wall->openings.empty() && !strip.second_face) return {bar};
    std::vector<Convex> bodies = within({&bar, 1}, steel, strip.view.pose);
    if (!strip.second_face) return bodies;
    return within(bodies, regions_[index_of(*strip.second_face)], view_of(part_, *strip.second_face).pose);
  }

  const Part& part_;
  std::vector<Strip> strips_;
  Cutter cuts_;
  Cutter header_cuts_;
  std::array<const Wall*, 4> walls_{};
  std::array<Region, 4> regions_;
  std::vector<Cutter> wedges_;
};

// The view in which the facet lies on the surface, if there is one.
std::optional<Pose> view_onto(const Part& part, Face face, const Facet& facet) {
  const Vector normal = facet.plane.normal;
  const double radius_mm = is_round(part.section) ? part.section.height.mm / 2 : 0;
  const double turn_deg = radius_mm > 0 ? kernel::arc_tangent(normal.z, -normal.y).deg : 0;
  const Pose view = view_of(part, face, kernel::Angle{turn_deg + (turn_deg < 0 ? 360 : 0)}.radians() * radius_mm).pose;
  // A round section's facets are chords, a little below its surface.
  const bool lies_on =
      dot(normal, view.z_axis) > 1 - 1e-9 && std::abs(facet.plane.height_mm(view.origin)) < kNearMm + radius_mm / 400;
  return lies_on ? std::optional(view) : std::nullopt;
}

Surface surface_of(const Part& part, Face face, std::span<const Cell> cells) {
  Surface surface{face, view_of(part, face).pose, {}};
  for (const Cell& cell : cells) {
    for (const Facet& facet : cell.body.facets()) {
      const std::optional<Pose> view = view_onto(part, face, facet);
      if (!view) continue;
      Polygon polygon;
      for (const Vector corner : facet.corners) polygon.push_back({corner.x, dot(corner - view->origin, view->y_axis)});
      surface.steel.add(anticlockwise(std::move(polygon)));
    }
  }
  return surface;
}

Solid folded(const Solid& flat, std::span<const Panel> panels) {
  Solid solid;
  for (const Panel& panel : panels) {
    const Cutter cutter = cutter_through(panel.shape, {});
    for (const Cell& cell : flat.cells) {
      // The machine's radius and stretch decide where a folded leg comes to lie.
      constexpr double kFoldSlackMm = 2;
      if (const Convex piece = cell.body.within(cutter); !piece.empty())
        solid.cells.push_back({piece.placed(panel.pose), kFoldSlackMm});
    }
    for (const Surface& surface : flat.surfaces) {
      Surface piece{surface.face, panel.pose * surface.pose, {}};
      for (const Polygon& polygon : surface.steel.polygons()) piece.steel.add(common(polygon, panel.shape));
      solid.surfaces.push_back(std::move(piece));
    }
  }
  return solid;
}

}  // namespace

Solid solid_of(const Part& part) {
  Solid solid{Carver(part, false).cells(), {}, {}};
  for (const Face face : {Face::v, Face::o, Face::u, Face::h}) {
    if (is_round(part.section) ? face == Face::v : kernel::wall_seen_from(part.section, face).has_value())
      solid.surfaces.push_back(surface_of(part, face, solid.cells));
  }
  if (const std::vector<Panel> panels = panels_of(part); !panels.empty()) solid = folded(solid, panels);
  for (const Cell& cell : solid.cells) solid.bounds.include(cell.body.bounds());
  return solid;
}

}  // namespace solid

double volume_mm3(const drivers::Part& part) {
  drivers::Part flat = part;
  flat.folds.clear();
  std::vector<solid::Cutter> holes;
  for (solid::Bore& bore : solid::bores_of(flat)) holes.push_back(std::move(bore.cutter));
  double sum = 0;
  for (solid::Cell& cell : solid::Carver(flat, true).cells()) {
    for (const solid::Convex& body : solid::without({std::move(cell.body)}, holes)) sum += body.volume_mm3();
  }
  return sum;
}

}  // namespace steelpost::postproc
