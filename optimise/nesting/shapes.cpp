#include "optimise/nesting/shapes.hpp"

#include <polyclipping/clipper.hpp>

namespace steelpost::optimise::nesting {
namespace {

namespace clipper = ClipperLib;

constexpr std::size_t kMostHoles = 12;
// Clipper draws a round join inside its circle, by up to 2.25 times the error that it is asked for.
constexpr double kArcErrorShare = 0.005;
constexpr double kArcAllowance = 1 + 3 * kArcErrorShare;

// The exact box of all that the part keeps free, with `grown` more all round.
Bounds reach_of(const Part& part, Vec turn, double grown) {
  Bounds reach;
  for (const Vec corner : part.outline) reach.include(turned(corner, turn), grown);
  for (const Stroke& stroke : part.strokes) {
    for (const Vec point : stroke.path) reach.include(turned(point, turn), stroke.radius + grown);
  }
  return reach;
}

// Clipper's integers. The scale is a power of two, so that round figures stay exact.
class Grid {
 public:
  explicit Grid(const Bounds& reach)
      : origin_{std::floor(reach.low.x), std::floor(reach.low.y)},
        scale_(std::ldexp(1.0, 26 - std::ilogb(1 + std::max(reach.size().x, reach.size().y)))) {}

  [[nodiscard]] clipper::Path path(const std::vector<Vec>& points) const {
    clipper::Path units;
    for (const Vec point : points) {
      units.emplace_back(std::llround((point.x - origin_.x) * scale_), std::llround((point.y - origin_.y) * scale_));
    }
    return units;
  }

  [[nodiscard]] clipper::Path anticlockwise(const Ring& ring) const {
    clipper::Path units = path(ring);
    if (!clipper::Orientation(units)) clipper::ReversePath(units);
    return units;
  }

  [[nodiscard]] std::vector<Ring> united(const clipper::Paths& paths) const {
    clipper::Clipper clip;
    clip.AddPaths(paths, clipper::ptSubject, true);
    clipper::Paths all;
    clip.Execute(clipper::ctUnion, all, clipper::pftPositive);
    std::vector<Ring> rings;
    for (const clipper::Path& units : all) {
      Ring& ring = rings.emplace_back();
      for (const clipper::IntPoint point : units) {
        ring.push_back(origin_ + Vec{static_cast<double>(point.X), static_cast<double>(point.Y)} * (1 / scale_));
      }
    }
    return rings;
  }

  void add_grown(const clipper::Paths& paths, clipper::EndType ends, double by, clipper::Paths& all) const {
    clipper::ClipperOffset offset(2, by * scale_ * kArcErrorShare);
    offset.AddPaths(paths, clipper::jtRound, ends);
    clipper::Paths grown;
    offset.Execute(grown, by * scale_ * kArcAllowance);
    all.insert(all.end(), grown.begin(), grown.end());
  }

 private:
  Vec origin_;
  double scale_;
};

// Outer rings run anticlockwise. Holes under `least_hole_area` take no part, and are filled.
std::vector<Ring> footprint_of(const Part& part, double grown, double least_hole_area, Detail detail) {
  const Grid grid(reach_of(part, {1, 0}, grown));
  clipper::Clipper clip;
  clip.AddPath(grid.anticlockwise(part.outline), clipper::ptSubject, true);
  for (const Ring& hole : part.holes) clip.AddPath(grid.anticlockwise(hole), clipper::ptClip, true);
  clipper::Paths steel;
  clip.Execute(clipper::ctDifference, steel, clipper::pftNonZero, clipper::pftNonZero);
  clipper::Paths all;
  grid.add_grown(steel, clipper::etClosedPolygon, grown, all);
  for (const Stroke& stroke : part.strokes) {
    grid.add_grown({grid.path(stroke.path)}, clipper::etOpenRound, stroke.radius + grown, all);
  }

  std::vector<Ring> rings = grid.united(all);
  std::ranges::stable_sort(rings, {}, area_of);
  clipper::Paths coarse;
  for (std::size_t index = 0; index < rings.size(); ++index) {
    const double area = area_of(rings[index]);
    if (area <= 0 && (index >= kMostHoles || -area < least_hole_area)) continue;
    coarse.push_back(grid.path(coarsened(rings[index], detail.area_share, detail.most_corners)));
  }
  return grid.united(coarse);
}

// A part that is drawn askew also gets the four turns in which its box is smallest.
std::vector<Vec> turns_of(const Part& part) {
  constexpr std::size_t kSidesTried = 16;
  constexpr double kWorthTurning = 0.97;
  std::vector<Vec> turns = part.turns;
  if (!part.may_lie_straight) return turns;
  const Ring hull = convex_hull(part.outline);
  std::vector<Vec> sides;
  for (std::size_t index = 0; index < hull.size(); ++index)
    sides.push_back(hull[(index + 1) % hull.size()] - hull[index]);
  std::ranges::stable_sort(sides, {}, [](Vec side) { return -dot(side, side); });
  sides.resize(std::min(sides.size(), kSidesTried));
  const auto levelling = [](Vec side) { return unit({side.x, -side.y}); };
  const Vec best =
      levelling(std::ranges::min(sides, {}, [&](Vec side) { return bounds_of(hull, levelling(side)).area(); }));
  if (bounds_of(hull, best).area() > kWorthTurning * bounds_of(hull).area()) return turns;
  for (const Vec quarter : {Vec{1, 0}, Vec{0, 1}, Vec{-1, 0}, Vec{0, -1}}) turns.push_back(turned(best, quarter));
  return turns;
}

// What coarsening has added outside the exact box is cut off again, so boxes that do not overlap hold shapes that do
// not.
Pose pose_of(const std::vector<Ring>& rings, const std::vector<Ring>& pieces, Vec turn, const Bounds& reach) {
  Pose pose{.turn = turn, .origin = reach.low * -1, .size = reach.size()};
  for (Ring corners : pieces) {
    for (Vec& corner : corners) corner = turned(corner, turn) + pose.origin;
    corners = clipped(std::move(corners), {{}, pose.size});
    if (corners.size() < 3) continue;
    Piece& piece = pose.pieces.emplace_back(Piece{corners, {}, bounds_of(corners)});
    for (std::size_t index = 0; index < corners.size(); ++index) {
      piece.normals.push_back(turned(unit(corners[(index + 1) % corners.size()] - corners[index]), {0, -1}));
    }
  }
  for (const Ring& ring : rings) {
    const Bounds hole = bounds_of(ring, turn);
    if (area_of(ring) < 0) pose.hole_centres.push_back((hole.low + hole.high) * 0.5 + pose.origin);
  }
  return pose;
}

}  // namespace

Shapes::Shapes(const Problem& problem, Detail detail) {
  const double grown = problem.spacing / 2;
  double least_area = kEndless;
  for (const Part& part : problem.parts) least_area = std::min(least_area, std::abs(area_of(part.outline)));
  for (const Part& part : problem.parts) {
    const std::vector<Ring> rings = footprint_of(part, grown, least_area, detail);
    const std::vector<Ring> pieces = convex_pieces(rings);
    Shape shape{.first_pose = poses.size()};
    for (const Vec turn : turns_of(part)) {
      poses.push_back(pose_of(rings, pieces, turn, reach_of(part, turn, grown)));
      poses.back().part = of_part.size();
      shape.box_area = std::min(shape.box_area, poses.back().size.x * poses.back().size.y);
    }
    shape.end_pose = poses.size();
    for (const Piece& piece : poses.back().pieces) shape.area += area_of(piece.corners);
    of_part.push_back(shape);
  }
}

}  // namespace steelpost::optimise::nesting
