#include "postproc/formats/dstv/contours.hpp"

namespace steelpost::postproc::dstv {
namespace {

using drivers::Contour;
using drivers::Edge;
using drivers::Face;
using drivers::Point;

// Files round to 0.01 mm.
constexpr double kSamePointMm = 0.025;
constexpr double kChordSlackMm = 0.2;
constexpr double kSizeSlackMm = 1;

bool is_mirrored(Face face) { return face == Face::o || face == Face::h; }

bool runs_clockwise(const DrawnContour& contour) {
  double twice_area = 0;
  for (std::size_t index = 1; index < contour.points.size(); ++index) {
    twice_area += cross(contour.points[index - 1].at, contour.points[index].at);
  }
  return twice_area < 0;
}

// "Anticlockwise" is as the viewer sees it, who looks at o and h from behind. Some exporters ignore that, and their
// outer contours give them away.
bool negates_radii(std::span<const DrawnContour> contours, Face face) {
  if (!is_mirrored(face)) return false;
  auto outer = std::ranges::find_if(contours, [&](auto& each) { return each.is_outer && each.face == face; });
  if (outer == contours.end())
    outer = std::ranges::find_if(contours, [](auto& each) { return each.is_outer && is_mirrored(each.face); });
  return outer == contours.end() || runs_clockwise(*outer);
}

Contour edges_of(const DrawnContour& drawn, bool negate, std::vector<drivers::Bevel>& bevels, Remarks& remarks) {
  Contour contour;
  Point from = drawn.points.front().at;
  for (std::size_t index = 1; index < drawn.points.size(); ++index) {
    const ContourPoint& leaving = drawn.points[index - 1];
    const Point to = index + 1 == drawn.points.size() ? drawn.points.front().at : drawn.points[index].at;
    const double chord_mm = distance(from, to);
    if (chord_mm < kSamePointMm) continue;
    const double radius_mm = negate ? -leaving.radius_mm : leaving.radius_mm;
    Edge edge{from, to, {}};
    if (radius_mm != 0 && chord_mm > 2 * std::abs(radius_mm) + kChordSlackMm) {
      remarks.error("BadContour", leaving.line,
                    {"has an arc of radius ", kernel::Length{std::abs(radius_mm)}, " between points ",
                     kernel::Length{chord_mm}, " apart, which it cannot join. Correct the radius."});
    } else if (radius_mm != 0) {
      // Near half a circle, the rounding of a chord moves the arc by millimetres.
      const bool is_half = chord_mm > 2 * std::abs(radius_mm) - kSamePointMm;
      edge = is_half ? Edge{from, to, {std::copysign(180.0, radius_mm)}} : kernel::arc_by_radius(from, to, radius_mm);
      if (edge.sweep.magnitude().radians() * chord_mm < 1e-3) edge.sweep = {};
    }
    for (const auto& [angle, height] : leaving.bevels) bevels.push_back({edge, angle, height, leaving.line});
    contour.push_back(edge);
    from = to;
  }
  if (!contour.empty()) contour.back().to = contour.front().from;
  return contour;
}

bool is_circle(const Contour& contour) {
  return std::ranges::all_of(contour, [&](const Edge& edge) {
    return edge.is_arc() && distance(edge.centre(), contour.front().centre()) < 2 * kSamePointMm;
  });
}

bool same_outline(const Contour& a, const Contour& b) {
  const auto lies_on = [](const Contour& contour, const Contour& other) {
    return std::ranges::all_of(contour, [&](const Edge& edge) {
      return std::max(kernel::distance_mm(other, edge.from), kernel::distance_mm(other, edge.point_at(0.5))) <
             kChordSlackMm;
    });
  };
  return lies_on(a, b) && lies_on(b, a);
}

void add_contour(const DrawnContour& drawn, bool negate, drivers::Part& part, Remarks& remarks) {
  const std::uint32_t line = drawn.points.front().line;
  const std::optional<Face> face = kernel::wall_seen_from(part.section, drawn.face);
  if (!face) {
    remarks.error(
        "NotSupported", line,
        {"has a contour on face ", kernel::name_of(drawn.face), ", the plate's edge, which no machine here works."});
    return;
  }
  if (!drawn.is_closed()) {
    remarks.error("BadContour", drawn.points.back().line,
                  {"has a contour that starts at ", drawn.points.front().at, " and ends at ", drawn.points.back().at,
                   ". Close it with its first point."});
    return;
  }
  drivers::Wall& wall = *std::ranges::find(part.walls, *face, &drivers::Wall::face);
  const std::size_t known_bevels = wall.bevels.size();
  Contour contour = edges_of(drawn, negate, wall.bevels, remarks);
  if (drawn.face != *face) {
    // Seen from the wall's other side.
    const kernel::Length thickness{kernel::span_of(part.section, *face).thickness_mm()};
    for (drivers::Bevel& bevel : std::span(wall.bevels).subspan(known_bevels)) {
      bevel = {bevel.edge, -bevel.angle, thickness - bevel.start_height, bevel.line};
    }
  }
  for (const ContourPoint& notch : drawn.notches) {
    if (kernel::distance_mm(contour, notch.at) <= std::abs(notch.radius_mm) + kChordSlackMm) continue;
    remarks.error("BadContour", notch.line,
                  {"has a notch line at ", notch.at,
                   " that its contour does not pass. Give the notch's points too: that line is none."});
  }
  if (remarks.failed()) return;
  if (contour.size() < 2 || std::abs(kernel::area_mm2(contour)) < 0.5) {
    remarks.error("BadContour", line, {"has a contour that encloses no area. Export the part again."});
  } else if (!drawn.is_outer && is_circle(contour)) {
    part.holes.push_back({drawn.face, {contour.front().centre(), {2 * contour.front().radius_mm()}}, {}, line});
  } else if (!drawn.is_outer) {
    wall.openings.push_back({std::move(contour), line});
  } else if (wall.outline.empty()) {
    wall.outline = std::move(contour);
    wall.line = line;
  } else if (!same_outline(wall.outline, contour)) {
    remarks.error(
        "NotSupported", line,
        {"has a second outer contour for face ", kernel::name_of(*face), "; this version takes one for each wall."});
  }
}

// How far the walls that have a contour reach between the header's two cuts.
double drawn_length_by_header_mm(const drivers::Part& part) {
  const auto start = kernel::cut_through_tip(part.section, kernel::End::start, part.start_mitre, {});
  const auto finish = kernel::cut_through_tip(part.section, kernel::End::finish, part.finish_mitre, part.length);
  kernel::Box bounds;
  for (const drivers::Wall& wall : part.walls) {
    if (wall.outline.empty()) continue;
    for (const double q_mm : {0.0, kernel::span_of(part.section, wall.face).width_mm}) {
      for (const kernel::EndCut& cut : {start, finish})
        bounds.include(Point{cut.x_mm(part.section, wall.face, q_mm), q_mm});
    }
  }
  return bounds.size().x;
}

}  // namespace

bool DrawnContour::is_closed() const {
  return points.size() > 2 && distance(points.front().at, points.back().at) < kSamePointMm;
}

void add_contours(std::span<const DrawnContour> contours, drivers::Part& part, Remarks& remarks) {
  for (const DrawnContour& drawn : contours) add_contour(drawn, negates_radii(contours, drawn.face), part, remarks);
}

void compare_size_with_header(drivers::Part& part, Remarks& remarks) {
  kernel::Box bounds;
  for (const drivers::Wall& wall : part.walls) {
    // A wall without a contour has the header's length, so a shorter contour is only a cope.
    if (wall.outline.empty() && wall.face == Face::v) return;
    bounds.include(kernel::bounds_of(wall.outline));
  }
  const auto is_length = [&](double mm) { return std::abs(mm - part.length.mm) <= kSizeSlackMm; };
  const bool is_plate = part.section.kind == kernel::SectionKind::plate;
  if (is_length(bounds.size().x)) {
    if (!is_plate || std::abs(bounds.size().y - part.section.height.mm) <= kSizeSlackMm) return;
    remarks.warning("SizeDiffers", part.walls.front().line,
                    {"is ", part.section.height, " wide by its header, but ", kernel::Length{bounds.size().y},
                     " by its contour. The contour holds; check the export."});
    return;
  }
  // A mitre's tip may lie on a wall without a contour.
  if (!is_plate && std::abs(bounds.size().x - drawn_length_by_header_mm(part)) <= kSizeSlackMm) return;
  // One exporter swaps a plate's length and width.
  if (is_plate && is_length(bounds.size().y)) return;
  remarks.warning("SizeDiffers", part.walls.front().line,
                  {"is ", part.length, " long by its header, but ", kernel::Length{bounds.size().x},
                   " by its contours. The contours hold; check the export."});
  part.length = {bounds.size().x};
}

}  // namespace steelpost::postproc::dstv
