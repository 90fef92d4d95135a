#include "postproc/formats/dstv/planes.hpp"

#include "postproc/formats/dstv/section.hpp"

namespace steelpost::postproc::dstv {
namespace {

// A point that is 100 mm off is written to 0.01 mm.
constexpr double kParallel = 1.5e-4;
constexpr double kOnSurfaceMm = 0.1;

kernel::Angle placed_angle(const kernel::Placement& placement, kernel::Angle angle) {
  return kernel::angle_between({1, 0}, placement.x_axis) + (placement.upside_down() ? -angle : angle);
}

}  // namespace

drivers::InclinedPlane plane_of(const PlaneDefinition& definition, drivers::Remarks& remarks) {
  const auto& [origin, on_x, on_y] = definition.points;
  drivers::InclinedPlane plane{
      .origin = origin, .x_axis = {1, 0, 0}, .y_axis = {0, 1, 0}, .line = definition.origin.line};
  const Vector along = on_x - origin;
  const Vector normal = cross(along, on_y - origin);
  if (norm(normal) <= 0.01 * norm(along) * norm(on_y - origin)) {
    remarks.error("BadValue", plane.line,
                  {"has the plane E", definition.name % 10, ", whose three points lie in a line. Correct them."});
    return plane;
  }
  plane.x_axis = along * (1 / norm(along));
  plane.y_axis = cross(normal * (1 / norm(normal)), plane.x_axis);
  return plane;
}

void InFace::place(drivers::Edge& edge) const {
  edge = {placement.to_machine(edge.from), placement.to_machine(edge.to),
          placement.upside_down() ? -edge.sweep : edge.sweep};
}

void InFace::place(drivers::PartHole& hole) const {
  hole.face = face;
  hole.hole.at = placement.to_machine(hole.hole.at);
  if (hole.hole.is_round()) return;
  hole.hole.angle = placed_angle(placement, hole.hole.angle);
  if (placement.upside_down()) hole.hole.stretch.y = -hole.hole.stretch.y;
}

void InFace::place(drivers::Mark& mark) const {
  mark.face = face;
  mark.at = placement.to_machine(mark.at);
  mark.angle = placed_angle(placement, mark.angle);
}

std::optional<InFace> face_under(const drivers::InclinedPlane& plane, const kernel::Section& section, bool has_depths) {
  if (is_round(section) || section.kind == kernel::SectionKind::special) return std::nullopt;
  const Vector normal = cross(plane.x_axis, plane.y_axis);
  const bool is_flange = std::abs(normal.y) > std::abs(normal.z);
  if (std::abs(normal.x) > kParallel || std::abs(is_flange ? normal.z : normal.y) > kParallel) return std::nullopt;
  const bool viewer_is_high = (is_flange ? normal.y : normal.z) > 0;
  const Face face = is_flange ? (viewer_is_high ? Face::o : Face::u) : (viewer_is_high ? Face::v : Face::h);
  const std::optional<Face> wall = kernel::wall_seen_from(section, face);
  if (!wall) return std::nullopt;
  const kernel::WallSpan span = kernel::span_of(section, *wall);
  const double level_mm = is_flange ? plane.origin.y : plane.origin.z;
  const double above_mm = viewer_is_high ? level_mm - span.high_mm : span.low_mm - level_mm;
  if (has_depths ? std::abs(above_mm) > kOnSurfaceMm : above_mm < -span.thickness_mm() - kOnSurfaceMm)
    return std::nullopt;
  const auto seen = [&](Vector vector) { return Point{vector.x, is_flange ? vector.z : vector.y}; };
  return InFace{face, {seen(plane.origin), seen(plane.x_axis), seen(plane.y_axis)}};
}

}  // namespace steelpost::postproc::dstv
