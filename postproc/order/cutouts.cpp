#include "postproc/order/cutouts.hpp"

#include "drivers/shapes/mesh.hpp"
#include "postproc/order/layout.hpp"

namespace steelpost::postproc {
namespace {

using kernel::Point;

// A wire may end on the edge, or run along it.
constexpr double kOnEdgeMm = 1;
// Of wires' legs times cut-outs' edges.
constexpr std::size_t kMostWork = 20'000'000;

// Seen from above, in the slab's coordinates.
struct Cutout {
  const SlabOutline* outline = nullptr;
  std::vector<Point> corners;
  kernel::Box box;
};

struct Reach {
  double length_mm = 0;
  Point middle;  // of its longest part
};

bool is_well_inside(Point point, const Cutout& cutout) {
  bool inside = false;
  Point from = cutout.corners.back();
  for (const Point to : cutout.corners) {
    if (kernel::distance_to_segment(point, from, to) <= kOnEdgeMm) return false;
    if ((from.y > point.y) != (to.y > point.y) && (cross(to - from, point - from) > 0) == (to.y > from.y))
      inside = !inside;
    from = to;
  }
  return inside;
}

void add_reach(Point from, Point to, const Cutout& cutout, Reach& reach, double& longest_mm) {
  std::vector<double> shares{0, 1};
  Point start = cutout.corners.back();
  for (const Point end : cutout.corners) {
    const double start_side = cross(to - from, start - from);
    const double end_side = cross(to - from, end - from);
    if ((start_side > 0) != (end_side > 0)) {
      const Point met = start + (end - start) * (start_side / (start_side - end_side));
      shares.push_back(std::clamp(dot(met - from, to - from) / dot(to - from, to - from), 0.0, 1.0));
    }
    start = end;
  }
  std::ranges::sort(shares);
  for (std::size_t index = 1; index < shares.size(); ++index) {
    const Point middle = from + (to - from) * ((shares[index - 1] + shares[index]) / 2);
    const double length_mm = distance(from, to) * (shares[index] - shares[index - 1]);
    if (length_mm == 0 || !is_well_inside(middle, cutout)) continue;
    reach.length_mm += length_mm;
    if (length_mm > std::exchange(longest_mm, std::max(longest_mm, length_mm))) reach.middle = middle;
  }
}

std::vector<Cutout> cutouts_of(const Slab& slab) {
  std::vector<Cutout> cutouts;
  for (const SlabOutline& outline : slab.outlines) {
    if (outline.kind != SlabOutline::Kind::cutout || outline.points.size() < 3) continue;
    Cutout& cutout = cutouts.emplace_back(Cutout{&outline});
    for (const Vector point : outline.points) cutout.box.include(cutout.corners.emplace_back(Point{point.x, point.y}));
  }
  return cutouts;
}

Reach reach_of(const Polyline& line, const Pose& in_slab, const Cutout& cutout, std::size_t& work) {
  Reach reach;
  double longest_mm = 0;
  for (std::size_t index = 1; index < line.size(); ++index) {
    const Vector from = in_slab.placed(line[index - 1]);
    const Vector to = in_slab.placed(line[index]);
    kernel::Box box;
    box.include(Point{from.x, from.y});
    box.include(Point{to.x, to.y});
    ++work;
    if (!box.meets(cutout.box) || box.size() == Point{}) continue;
    work += cutout.corners.size();
    add_reach({from.x, from.y}, {to.x, to.y}, cutout, reach, longest_mm);
  }
  return reach;
}

}  // namespace

void check_cutouts(const Item& mesh, Remarks& remarks) {
  const std::vector<Cutout> cutouts = cutouts_of(*mesh.context->slab);
  if (cutouts.empty()) return;
  const std::vector<drivers::Wire>& wires = mesh.workpiece.as<drivers::Mesh>().wires;
  const std::vector<Polyline> lines = centre_lines(mesh);
  const Pose& in_slab = mesh.context->in_slab;
  std::size_t work = 0;
  for (const Cutout& cutout : cutouts) {
    std::size_t count = 0;
    std::size_t worst = 0;
    Reach farthest;
    for (std::size_t index = 0; index < lines.size() && work <= kMostWork; ++index) {
      const Reach reach = reach_of(lines[index], in_slab, cutout, work);
      if (reach.length_mm > 0) ++count;
      if (reach.length_mm <= farthest.length_mm) continue;
      farthest = reach;
      worst = index;
    }
    if (work > kMostWork) {
      return remarks.warning("WireInCutout", 0,
                             {"is not checked against all its slab's cut-outs, as they are too many. Check it against "
                              "the drawing."});
    }
    if (count == 0) continue;
    const drivers::Wire& wire = wires[worst];
    const Vector in_steel =
        in_slab.inverse().placed({farthest.middle.x, farthest.middle.y, in_slab.placed(lines[worst].front()).z});
    const Point way = unit(wire.to - wire.from);
    const Point at =
        wire.point_at({std::clamp(dot(Point{in_steel.x, in_steel.y} - wire.from, way), 0.0, wire.length().mm)});
    remarks.warning("WireInCutout", wire.line,
                    {"has a wire from ", wire.from, " to ", wire.to, " that reaches ",
                     kernel::Length{std::round(farthest.length_mm)}, " into a cut-out, at ", at,
                     count > 1 ? drivers::sentence({", and ", count - 1, " more in the same one"}) : "",
                     ". Shorten it, or cut it out by hand."});
    remarks.at_point(at);
  }
}

}  // namespace steelpost::postproc
