#include "postproc/formats/dstv/tubes.hpp"

#include <numbers>

#include "postproc/formats/dstv/contours.hpp"

namespace steelpost::postproc::dstv {
namespace {

using drivers::Edge;
using drivers::Part;
using drivers::Remarks;
using drivers::Wall;
using kernel::Length;
using std::numbers::pi;

// Tekla's points are off the seam by up to 2 % of the way round.
constexpr double kSeamSlackShare = 0.04;

// A side view of plane ends says no more than the header's web mitres.
void read_side_view(Part& part, Remarks& remarks) {
  Wall& wall = part.walls.front();
  std::vector<Edge> ends;
  std::ranges::copy_if(wall.outline, std::back_inserter(ends), [](const Edge& edge) {
    return edge.is_arc() || std::abs(edge.to.y - edge.from.y) > kSamePointMm;
  });
  if (ends.size() != 2 || std::ranges::any_of(ends, &Edge::is_arc) || !wall.bevels.empty() || !wall.openings.empty()) {
    remarks.error("BadContour", wall.line,
                  {"has a contour as wide as its diameter, which is a side view, with more than two plane ends. "
                   "Export it unrolled, ",
                   Length{pi * part.section.height.mm}, " wide."});
    return;
  }
  if (ends[0].point_at(0.5).x > ends[1].point_at(0.5).x) std::swap(ends[0], ends[1]);
  for (const auto& [edge, mitre] : {std::pair(ends[0], &part.start_mitre), std::pair(ends[1], &part.finish_mitre)}) {
    const Point run = edge.to - edge.from;
    const kernel::Angle drawn = kernel::arc_tangent(-run.x / run.y, 1);
    if ((drawn - mitre->web).magnitude().deg <= 0.1) continue;
    remarks.add(
        mitre->web.deg == 0 ? drivers::Severity::info : drivers::Severity::warning, "MitreDiffers", wall.line,
        {"has a web mitre of ", mitre->web, " in the header, but ", drawn, " by its contour. The contour holds."});
    mitre->web = drawn;
  }
  const kernel::Box box = kernel::bounds_of(wall.outline);
  if (std::abs(box.low.x) > kSizeSlackMm) {
    remarks.error("BadContour", wall.line, {"has a side view that starts at x = ", box.low.x, ". Draw it from 0."});
  } else if (std::abs(box.high.x - part.length.mm) > kSizeSlackMm) {
    remarks.warning("SizeDiffers", wall.line,
                    {"is ", part.length, " long by its header, but ", Length{box.high.x},
                     " by its contour. The contour holds; check the export."});
    part.length = {box.high.x};
  }
  remarks.info("SideView", wall.line,
               {"has a contour as wide as its diameter, which is read as a side view and not as unrolled."});
  wall.outline.clear();
}

// The seam is the longest edge along each side.
void close_seam(Wall& wall, double round_mm, Remarks& remarks) {
  std::vector<std::pair<Point, double>> moves;
  for (const double seam_mm : {0.0, round_mm}) {
    const auto along_mm = [&](const Edge& edge) {
      const double off_mm = std::max(std::abs(edge.from.y - seam_mm), std::abs(edge.to.y - seam_mm));
      return edge.is_arc() || off_mm > kSeamSlackShare * round_mm ? 0 : std::abs(edge.to.x - edge.from.x);
    };
    const Edge& seam = *std::ranges::max_element(wall.outline, {}, along_mm);
    if (along_mm(seam) == 0) continue;
    moves.insert(moves.end(), {{seam.from, seam_mm}, {seam.to, seam_mm}});
  }
  const kernel::Box box = kernel::bounds_of(wall.outline);
  if (box.low.y < -kSeamSlackShare * round_mm || box.high.y > (1 + kSeamSlackShare) * round_mm || moves.size() < 4) {
    remarks.error("BadContour", wall.line,
                  {"has a contour from q = ", box.low.y, " to ", Length{box.high.y}, " on a circumference of ",
                   Length{round_mm}, ". Unroll its outer surface, with an edge along the seam on each side."});
    return;
  }
  const auto settle = [&](Edge& edge) {
    for (Point* point : {&edge.from, &edge.to}) {
      const auto move = std::ranges::find(moves, *point, &std::pair<Point, double>::first);
      point->y = move != moves.end() ? move->second : std::clamp(point->y, 0.0, round_mm);
    }
  };
  std::ranges::for_each(wall.outline, settle);
  std::erase_if(wall.outline, [](const Edge& edge) { return edge.from == edge.to; });
  for (drivers::Bevel& bevel : wall.bevels) settle(bevel.edge);
  // The seam is no cut.
  std::erase_if(wall.bevels, [&](const drivers::Bevel& bevel) {
    return bevel.edge.from == bevel.edge.to ||
           (bevel.edge.from.y == bevel.edge.to.y && (bevel.edge.from.y == 0 || bevel.edge.from.y == round_mm));
  });
}

// Where the middle of a view lies on the unrolled surface.
double middle_of_mm(Face face, double diameter_mm) {
  return pi * diameter_mm * (face == Face::u ? 0 : face == Face::v ? 0.25 : face == Face::o ? 0.5 : 0.75);
}

void unroll_holes(Part& part, bool is_side_view, Remarks& remarks) {
  const double diameter_mm = part.section.height.mm;
  for (drivers::PartHole& hole : part.holes) {
    if (hole.face == Face::v && !is_side_view) {
      const double round_mm = pi * diameter_mm;
      if (std::abs(hole.hole.at.y - round_mm / 2) <= (0.5 + kSeamSlackShare) * round_mm) continue;
      remarks.warning("Assumed", hole.line,
                      {"has a hole at ", hole.hole.at, ", beyond its circumference of ", Length{round_mm},
                       ". That is taken to go on past the seam: check it against the drawing."});
      continue;
    }
    // Anywhere else a tool from that side would not point at the axis.
    if (std::abs(hole.hole.at.y - diameter_mm / 2) > 0.25 || hole.hole.stretch.y != 0 ||
        std::fmod(hole.hole.angle.deg, 180) != 0) {
      remarks.error("NotSupported", hole.line,
                    {"has a hole at ", hole.hole.at, " on face ", kernel::name_of(hole.face),
                     " that is off the middle, at ", Length{diameter_mm / 2}, ". Give it on v, unrolled."});
    }
    hole.hole.at.y = middle_of_mm(hole.face, diameter_mm);
    hole.face = Face::v;
  }
}

void unroll_marks(Part& part, Remarks& remarks) {
  for (drivers::Mark& mark : part.marks) {
    if (mark.face == Face::v) continue;
    const Face stated = std::exchange(mark.face, Face::v);
    // Text that is centred on the bottom would cross the seam.
    mark.at.y = std::max(0.0, middle_of_mm(stated, part.section.height.mm) - mark.height.mm / 2);
    remarks.warning("MarkMoved", mark.line,
                    {"has the mark \"", mark.text, "\" on face ", kernel::name_of(stated),
                     ", and a round part has only v. It is marked on that side, at ", mark.at, " unrolled."});
  }
  for (const drivers::Scribe& scribe : part.scribes) {
    if (scribe.face == Face::v) continue;
    remarks.error("NotSupported", scribe.line,
                  {"has a scribed line on face ", kernel::name_of(scribe.face), ". Give it on v, unrolled."});
  }
}

}  // namespace

void settle_tube(Part& part, bool written_as_plate, Remarks& remarks) {
  Wall& wall = part.walls.front();
  const double diameter_mm = part.section.height.mm;
  const bool is_side_view = !written_as_plate && !wall.outline.empty() &&
                            std::abs(kernel::bounds_of(wall.outline).size().y - diameter_mm) <= kSizeSlackMm;
  if (is_side_view) read_side_view(part, remarks);
  if (!is_side_view && !wall.outline.empty()) close_seam(wall, pi * diameter_mm, remarks);
  // Work on the other faces shows that v is a view too.
  const auto is_elsewhere = [](const drivers::PartHole& hole) { return hole.face != Face::v; };
  const auto is_centred = [&](const drivers::PartHole& hole) {
    return std::abs(hole.hole.at.y - diameter_mm / 2) <= 0.25;
  };
  const bool has_views = wall.outline.empty() && std::ranges::any_of(part.holes, is_elsewhere) &&
                         std::ranges::all_of(part.holes, is_centred);
  unroll_holes(part, is_side_view || has_views, remarks);
  unroll_marks(part, remarks);
  if (!written_as_plate) return;
  wall.bevels_are_torch_angles = true;
  for (drivers::Bevel& bevel : wall.bevels) {
    if (bevel.angle.deg < 0 && bevel.start_height.mm == 0) bevel.start_height = part.section.web;
  }
  remarks.info("PipeAsPlate", 0,
               {"is the pipe ", part.profile, ", written unrolled as a plate. It is made from a tube of ", diameter_mm,
                " × ", part.section.web, "."});
}

}  // namespace steelpost::postproc::dstv
