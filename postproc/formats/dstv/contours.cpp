#include "postproc/formats/dstv/contours.hpp"

namespace steelpost::postproc::dstv {
namespace {

using drivers::Contour;
using drivers::Edge;
using drivers::Remarks;
using kernel::Length;

constexpr double kChordSlackMm = 0.2;
constexpr double kLeastAreaMm2 = 0.5;

bool is_point(const PathLine& line) { return line.notch == 0; }

// As the radii may have either sign, they are left out. That decides all but a contour of arcs alone, such as a circle.
bool runs_clockwise(const Path& path) {
  double twice_area = 0;
  double radii_mm = 0;
  const PathLine* last = nullptr;
  for (const PathLine& line : path.lines) {
    if (!is_point(line)) continue;
    if (last != nullptr) twice_area += cross(last->at, line.at);
    radii_mm += line.radius_mm;
    last = &line;
  }
  return std::abs(twice_area) < kLeastAreaMm2 ? radii_mm > 0 : twice_area < 0;
}

Edge edge_to(Point from, Point to, double radius_mm, std::uint32_t line, Remarks& remarks) {
  if (radius_mm == 0) return {from, to, {}};
  const double chord_mm = distance(from, to);
  if (chord_mm > 2 * std::abs(radius_mm) + kChordSlackMm) {
    remarks.error("BadContour", line,
                  {"has an arc of radius ", Length{std::abs(radius_mm)}, " between points ", Length{chord_mm},
                   " apart, which it cannot join. Correct the radius."});
  }
  // Near half a circle, the rounding of a chord moves the arc by millimetres.
  if (chord_mm > 2 * std::abs(radius_mm) - kSamePointMm) return {from, to, {std::copysign(180.0, radius_mm)}};
  const Edge arc = kernel::arc_by_radius(from, to, radius_mm);
  return arc.sweep.magnitude().radians() * chord_mm < 1e-3 ? Edge{from, to, {}} : arc;
}

// A notch line only describes a corner; the points round it must draw it.
void check_notches(const Path& path, const Contour& contour, Remarks& remarks) {
  const PathLine* last = nullptr;
  for (const PathLine& line : path.lines) {
    if (is_point(line)) last = &line;
    // A fillet's corner may be anywhere, even at infinity, so only its arc is looked for.
    if (is_point(line) || last == nullptr || (line.notch == 't' && last->radius_mm != 0)) continue;
    if (is_same_point(line.at, last->at) ||
        kernel::distance_mm(contour, line.at) <= std::abs(line.radius_mm) + kChordSlackMm) {
      continue;
    }
    remarks.error("BadContour", line.origin.line,
                  {"has a notch line at ", line.at,
                   " that its contour does not pass. Give the notch's points too: that line is none."});
  }
}

}  // namespace

// "Anticlockwise" is as the viewer sees it, who looks at o, h and the section from behind. Some exporters ignore that,
// and their outer contours give them away.
bool negates_radii(const Document& document, const Path& path) {
  if (!path.is_section() && (path.level.plane || !is_mirrored(path.level.face))) return false;
  const PathKind wanted = path.is_section() ? PathKind::section_outer : PathKind::outer;
  if (path.kind == wanted) return runs_clockwise(path);
  const Path* outer = nullptr;
  for (const Path& other : document.paths) {
    if (other.kind != wanted) continue;
    if (other.level == path.level) return runs_clockwise(other);
    if (outer == nullptr && is_mirrored(other.level.face)) outer = &other;
  }
  return outer == nullptr || runs_clockwise(*outer);
}

Traced trace(const Path& path, bool negate, Remarks& remarks) {
  const std::size_t known_remarks = remarks.list().size();
  const auto first = std::ranges::find_if(path.lines, is_point);
  Traced traced;
  traced.edges.reserve(path.lines.size());
  const PathLine* leaving = first == path.lines.end() ? &path.lines.front() : &*first;
  const Point start = leaving->at;
  Point from = start;
  for (const PathLine& line : std::span(first, path.lines.end())) {
    if (!is_point(line)) continue;
    const Point to = is_same_point(line.at, start) ? start : line.at;
    if (!is_same_point(from, to)) {
      const std::uint32_t number = leaving->origin.line;
      traced.edges.push_back(edge_to(from, to, negate ? -leaving->radius_mm : leaving->radius_mm, number, remarks));
      for (const BevelPair& pair : leaving->bevels) {
        if (pair.angle_deg != 0)
          traced.bevels.push_back({traced.edges.back(), {pair.angle_deg}, {pair.height_mm}, number});
      }
      from = to;
    }
    leaving = &line;
  }
  if (!path.is_scribe()) {
    if (!is_same_point(leaving->at, start)) {
      remarks.error(
          "BadContour", leaving->origin.line,
          {"has a contour that starts at ", start, " and ends at ", leaving->at, ". Close it with its first point."});
      return {};
    }
    if (!traced.edges.empty()) traced.edges.back().to = start;
    check_notches(path, traced.edges, remarks);
    if (remarks.list().size() == known_remarks && std::abs(kernel::area_mm2(traced.edges)) < kLeastAreaMm2) {
      remarks.error("BadContour", path.lines.front().origin.line,
                    {"has a contour that encloses no area. Export the part again."});
    }
  }
  if (remarks.list().size() > known_remarks) return {};
  return traced;
}

bool is_circle(const Contour& contour) {
  return std::ranges::all_of(contour, &Edge::is_arc) && std::ranges::all_of(contour, [&](const Edge& edge) {
           return distance(edge.centre(), contour.front().centre()) < 2 * kSamePointMm;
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

bool overlap(const Contour& a, const Contour& b) {
  const auto enters = [](const Contour& contour, const Contour& other) {
    const auto is_within = [&](Point point) {
      return kernel::distance_mm(other, point) < kSamePointMm || kernel::encloses(other, point);
    };
    return std::ranges::any_of(contour,
                               [&](const Edge& edge) { return is_within(edge.from) || is_within(edge.point_at(0.5)); });
  };
  return kernel::bounds_of(a).meets(kernel::bounds_of(b)) && (enters(a, b) || enters(b, a));
}

}  // namespace steelpost::postproc::dstv
