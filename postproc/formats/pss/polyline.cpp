#include "drivers/parts/polygons.hpp"
#include "postproc/formats/pss/record.hpp"

namespace steelpost::postproc::pss {
namespace {

constexpr double kSamePointMm = 0.005;

Point flat(Vector point) { return {point.x, point.z}; }

// An arc between two heights is a line.
Edge edge_between(const Vertex& from, const Vertex& to) {
  const bool is_arc = to.arc.magnitude().deg > 0.001 && std::abs(from.at.y - to.at.y) < kSamePointMm &&
                      distance(flat(from.at), flat(to.at)) >= kSamePointMm;
  return {flat(from.at), flat(to.at), is_arc ? -to.arc : Angle{}};
}

// The standard's own cope writes its relief hole so: as an arc that leaves backwards along both of its neighbours.
bool doubles_back(const Edge& before, const Edge& arc, const Edge& after) {
  constexpr double kBackwards = -0.9999;
  return arc.sweep.magnitude().deg > 180 && dot(before.direction_at(1), arc.direction_at(0)) < kBackwards &&
         dot(arc.direction_at(1), after.direction_at(0)) < kBackwards;
}

}  // namespace

Contour path_of(const Record& polyline, Remarks& remarks) {
  const std::vector<Vertex> vertices = polyline.vertices(kPoints);
  Contour drawn;
  for (std::size_t index = 1; index < vertices.size(); ++index) {
    Edge edge = edge_between(vertices[index - 1], vertices[index]);
    if (!drawn.empty()) edge.from = drawn.back().to;
    if (distance(edge.from, edge.to) >= kSamePointMm) drawn.push_back(edge);
  }
  if (drawn.empty()) polyline.fail("BadContour", {"has no two different points. Export the model again."});
  Contour path;
  for (std::size_t index = 0; index < drawn.size(); ++index) {
    Edge edge = drawn[index];
    if (doubles_back(drawn[(index + drawn.size() - 1) % drawn.size()], edge, drawn[(index + 1) % drawn.size()])) {
      edge.sweep = -edge.sweep;
      remarks.warning("ArcTurned", polyline.line(),
                      {"has an arc of ", edge.sweep.magnitude(), " in ", polyline.title(),
                       " that doubles back on both its neighbours. It is read as a relief hole round their corner: ",
                       "change its sign if that is meant."});
    }
    if (edge.sweep.magnitude().deg > 180) {
      path.insert(path.end(), {edge.between(0, 0.5), edge.between(0.5, 1)});
    } else {
      path.push_back(edge);
    }
  }
  return path;
}

Contour ring_of(const Record& polyline, Remarks& remarks) {
  Contour ring = path_of(polyline, remarks);
  if (distance(ring.back().to, ring.front().from) < kSamePointMm) {
    ring.back().to = ring.front().from;
  } else {
    remarks.warning("OpenContour", polyline.line(),
                    {"has an outline in ", polyline.title(), " that starts at ", ring.front().from, " and ends at ",
                     ring.back().to, ". A line closes it: repeat the first point if that is meant."});
    ring.push_back({ring.back().to, ring.front().from, {}});
  }
  if (std::abs(kernel::area_mm2(ring)) < 0.5 || drivers::crosses_itself(ring)) {
    polyline.fail("BadContour", {"crosses itself, or encloses no area. Check the order of its points."});
  }
  kernel::orient(ring, true);
  return ring;
}

std::vector<Vector> chords_of(const Record& polyline) {
  constexpr double kChordDeg = 5;
  const std::vector<Vertex> vertices = polyline.vertices(kPoints);
  std::vector<Vector> points;
  for (std::size_t index = 0; index < vertices.size(); ++index) {
    const Edge edge = index == 0 ? Edge{} : edge_between(vertices[index - 1], vertices[index]);
    const int chords = static_cast<int>(std::ceil(edge.sweep.magnitude().deg / kChordDeg));
    for (int chord = 1; chord < chords; ++chord) {
      const Point at = edge.point_at(1.0 * chord / chords);
      points.push_back({at.x, vertices[index].at.y, at.y});
    }
    points.push_back(vertices[index].at);
  }
  return points;
}

Length length_of(const Record& polyline) {
  const std::vector<Vertex> vertices = polyline.vertices(kPoints);
  Length sum;
  for (std::size_t index = 1; index < vertices.size(); ++index) {
    const Edge edge = edge_between(vertices[index - 1], vertices[index]);
    sum.mm += edge.is_arc() ? edge.length_mm() : norm(vertices[index].at - vertices[index - 1].at);
  }
  return sum;
}

}  // namespace steelpost::postproc::pss
