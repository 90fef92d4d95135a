#include "postproc/formats/formats.hpp"
#include "postproc/formats/pss/cutter.hpp"

namespace steelpost::postproc::pss {
namespace {

using drivers::Part;
using drivers::Wall;
using kernel::End;
using kernel::SectionKind;

constexpr double kOnPlaneMm = 0.1;

Cutter cutter_of(const Record& cutout, Remarks& remarks) {
  const double first_mm = cutout.number({6, "Y1"});
  const double second_mm = cutout.number({7, "Y2"});
  if (std::abs(first_mm - second_mm) < 0.01 || std::max(std::abs(first_mm), std::abs(second_mm)) > kFarthestMm) {
    cutout.fail("BadEntity", {"reaches from ", first_mm, " to ", Length{second_mm}, ". Correct Y1 and Y2."});
  }
  return {cutout,
          cutout.system(3),
          ring_of(cutout.follow({2, "PL"}, {"POLYLINE"}), remarks),
          {std::min(first_mm, second_mm), std::max(first_mm, second_mm)}};
}

// Points in (Y, Z) whose hull is the section's.
std::vector<Point> hull_of(const Piece& piece) {
  const Part& part = piece.part;
  std::vector<Point> points;
  if (kernel::is_round(part.section)) {
    constexpr int kRound = 360;
    const double girth_mm = kernel::span_of(part.section, Face::v).width_mm;
    for (int index = 0; index < kRound; ++index)
      points.push_back(kernel::round_the_section(part.section, girth_mm * index / kRound));
  } else if (part.section.kind == SectionKind::special) {
    for (const Edge& edge : rectangle({{}, piece.size()})) points.push_back(edge.from);
  } else {
    for (const Wall& wall : part.walls) {
      const kernel::WallSpan span = kernel::span_of(part.section, wall.face);
      for (const Edge& edge : rectangle({{0, span.low_mm}, {span.width_mm, span.high_mm}})) {
        points.push_back(kernel::is_flange(wall.face) ? Point{edge.from.y, edge.from.x} : edge.from);
      }
    }
  }
  return points;
}

// One flat face of a cutter that runs right across the section.
struct Sawn {
  End end = End::start;
  Facet facet;
  Span along;           // the x that it has on the section
  double loose_mm = 0;  // the mean length of what the cutter leaves beyond itself
};

std::optional<Sawn> sawn_by(const Cutter& cutter, std::span<const Point> hull, Length length) {
  if (!cutter.is_convex()) return std::nullopt;
  const std::vector<Facet> facets = cutter.facets();
  std::optional<Sawn> best;
  for (const Facet& facet : facets) {
    const Vector out = facet.outward;
    if (std::abs(out.x) < 0.05) continue;
    Sawn sawn{out.x > 0 ? End::start : End::finish, facet, {kernel::Box::kFar, -kernel::Box::kFar}};
    const auto is_crossed = [&](Point point) {
      const Vector on{(facet.offset_mm - out.y * point.x - out.z * point.y) / out.x, point.x, point.y};
      sawn.along = {std::min(sawn.along.low_mm, on.x), std::max(sawn.along.high_mm, on.x)};
      double beyond_mm = out.x > 0 ? on.x : length.mm - on.x;
      double covered_mm = beyond_mm;
      for (const Facet& other : facets) {
        const double inside_mm = other.offset_mm - dot(other.outward, on);
        if (inside_mm < -kOnPlaneMm) return false;
        if (other.outward.x * out.x < -1e-3) covered_mm = std::min(covered_mm, inside_mm / std::abs(other.outward.x));
      }
      sawn.loose_mm += (beyond_mm - covered_mm) / static_cast<double>(hull.size());
      return on.x >= -kOnPlaneMm && on.x <= length.mm + kOnPlaneMm;
    };
    // Of the two faces of a thin cutter, the one that faces the longer side is the cut.
    if (std::ranges::all_of(hull, is_crossed) && (!best || sawn.loose_mm < best->loose_mm)) best = sawn;
  }
  const double kept_mm = !best ? 0 : best->end == End::start ? length.mm - best->along.low_mm : best->along.high_mm;
  return kept_mm > kOnPlaneMm ? best : std::nullopt;
}

// Everything on the inner side of a facet.
Cutter half_space(const Record& record, const Facet& facet, const Piece& piece) {
  const double far_mm = 2 * (piece.part.length.mm + piece.size().x + piece.size().y);
  const Vector across = cross(facet.outward, {0, 0, 1});
  const Vector x_axis = across * (1 / norm(across));
  const Pose system{facet.outward * facet.offset_mm, x_axis, facet.outward, cross(x_axis, facet.outward)};
  return {record, system, rectangle({{-far_mm, -far_mm}, {far_mm, far_mm}}), {-far_mm, 0}};
}

kernel::Mitre mitre_of(const Facet& facet) {
  const auto angle = [&](double across) {
    const Angle exact = kernel::arc_tangent(across / facet.outward.x, 1);
    return exact.magnitude().deg < 0.005 ? Angle{} : exact;
  };
  return {angle(facet.outward.y), angle(facet.outward.z)};
}

// An opening that is a circle or a slot is a hole, as it would be in an NC file.
std::optional<kernel::Hole> as_hole(const Contour& ring) {
  constexpr double kSameMm = 0.02;
  std::vector<Point> centres;
  double radius_mm = 0;
  for (const Edge& edge : ring) {
    if (!edge.is_arc()) continue;
    radius_mm = edge.radius_mm();
    if (std::ranges::none_of(centres, [&](Point known) { return distance(known, edge.centre()) < kSameMm; })) {
      centres.push_back(edge.centre());
    }
  }
  if (centres.empty() || centres.size() > 2) return std::nullopt;
  const Point apart = centres.back() - centres.front();
  if (apart.x < -kSameMm || (apart.x < kSameMm && apart.y < 0)) std::ranges::reverse(centres);
  const Point run = centres.back() - centres.front();
  const auto is_on_hull = [&](const Edge& edge) {
    return std::ranges::all_of(std::array{edge.from, edge.point_at(0.5)}, [&](Point point) {
      return std::abs(kernel::distance_to_segment(point, centres.front(), centres.back()) - radius_mm) < kSameMm;
    });
  };
  if (!std::ranges::all_of(ring, is_on_hull)) return std::nullopt;
  if (std::abs(run.y) < kSameMm) return kernel::Hole{centres[0], {2 * radius_mm}, {run.x, 0}};
  if (std::abs(run.x) < kSameMm) return kernel::Hole{centres[0], {2 * radius_mm}, {0, run.y}};
  return kernel::Hole{centres[0], {2 * radius_mm}, {norm(run), 0}, kernel::arc_tangent(run.y, run.x)};
}

// The part's origin is the corner of what is left of it.
void finish(Piece& piece) {
  Part& part = piece.part;
  kernel::Box box;
  for (const Wall& wall : part.walls) {
    box.include(kernel::bounds_of(wall.outline));
    for (const drivers::Opening& island : wall.islands) box.include(kernel::bounds_of(island.contour));
  }
  piece.start_at({box.low.x, piece.is_plate() ? box.low.y : 0});
  part.length = {box.size().x};
  if (piece.is_plate()) part.section.height = {box.size().y};
  for (Wall& wall : part.walls) {
    std::erase_if(wall.openings, [&](const drivers::Opening& opening) {
      const auto is_bevelled = [&](const drivers::Bevel& bevel) {
        return kernel::distance_mm(opening.contour, bevel.edge.point_at(0.5)) < kOnPlaneMm;
      };
      const std::optional<kernel::Hole> hole = as_hole(opening.contour);
      if (!hole || std::ranges::any_of(wall.bevels, is_bevelled)) return false;
      part.holes.push_back({wall.face, *hole, {}, opening.line});
      return true;
    });
  }
}

// A tube is unrolled from the line that its cutters take least of.
void turn_seam_aside(std::span<const Cutter> cutters, Piece& tube) {
  const double radius_mm = tube.part.section.height.mm / 2;
  const Span whole{0, tube.part.length.mm};
  const Pose first = tube.in_member;
  double least_mm = kernel::Box::kFar;
  for (const double turn_deg : {0, 90, 180, 270, 45, 135, 225, 315}) {
    const Pose pose =
        first * Pose{{0, radius_mm, radius_mm}} * Pose::about_x({turn_deg}) * Pose{{0, -radius_mm, -radius_mm}};
    double taken_mm = 0;
    for (const Cutter& cutter : cutters) {
      for (const Span& span : common(cutter.spans({pose.placed({0, 0, radius_mm}), pose.x_axis}), {&whole, 1})) {
        taken_mm += span.high_mm - span.low_mm;
      }
    }
    if (taken_mm > least_mm - 1) continue;
    least_mm = taken_mm;
    tube.in_member = pose;
  }
}

void cut_piece(std::vector<Cutter> cutters, Piece& piece, std::vector<bool>& used, Remarks& remarks) {
  Part& part = piece.part;
  const std::vector<Point> hull = hull_of(piece);
  const auto in_part = [&](Cutter cutter) {
    cutter.system = piece.in_member.inverse() * cutter.system;
    return cutter;
  };
  const auto is_sawn = [&](const Cutter& cutter) { return sawn_by(in_part(cutter), hull, part.length).has_value(); };
  if (part.section.kind == SectionKind::tube && !std::ranges::all_of(cutters, is_sawn)) turn_seam_aside(cutters, piece);
  for (Cutter& cutter : cutters) cutter = in_part(cutter);

  std::array<std::optional<Sawn>, 2> ends;
  const Cutter* unsawn = nullptr;
  for (std::size_t index = 0; index < cutters.size(); ++index) {
    Cutter& cutter = cutters[index];
    const std::optional<Sawn> sawn = piece.is_plate() ? std::nullopt : sawn_by(cutter, hull, part.length);
    if (!sawn || ends[static_cast<std::size_t>(sawn->end)]) unsawn = &cutter;
    if (!sawn) continue;
    if (sawn->loose_mm > kOnPlaneMm)
      note_loose_steel(sawn->loose_mm / (part.length.mm - sawn->loose_mm), cutter.record.line(), remarks);
    ends[static_cast<std::size_t>(sawn->end)] = sawn;
    cutter = half_space(cutter.record, sawn->facet, piece);
    used[index] = true;
  }
  const auto [start, end] = ends;
  if (start) part.start_mitre = mitre_of(start->facet);
  if (end) part.finish_mitre = mitre_of(end->facet);
  if (start && end && start->along.high_mm >= end->along.low_mm) unsawn = &cutters.back();
  if (unsawn == nullptr) {
    const double start_mm = start ? start->along.low_mm : 0;
    piece.start_at({start_mm, 0});
    part.length = {(end ? end->along.high_mm : part.length.mm) - start_mm};
    return;
  }
  if (part.section.kind == SectionKind::round || part.section.kind == SectionKind::special) {
    unsawn->record.fail("NotSupported", {"is no flat cut across an end, and a round bar or a special section is only ",
                                         "sawn. Make it another way."});
  }
  cut_walls(cutters, piece, used, remarks);
  finish(piece);
}

}  // namespace

void cut(std::span<const Record> cutouts, std::span<Piece> pieces, Remarks& remarks) {
  if (cutouts.empty()) return;
  std::vector<Cutter> cutters;
  std::size_t edges = 0;
  for (const Record& cutout : cutouts) {
    edges += cutters.emplace_back(cutter_of(cutout, remarks)).ring.size();
    if (edges > kMostVertices)
      cutout.fail("TooLarge", {"takes the member past the limit of ", kMostVertices, " cutout edges."});
  }
  std::vector<bool> used(cutters.size());
  for (Piece& piece : pieces) cut_piece(cutters, piece, used, remarks);
  for (std::size_t index = 0; index < cutouts.size(); ++index) {
    if (used[index]) continue;
    remarks.warning(
        "OffPart", cutouts[index].line(),
        {"loses no steel to ", cutouts[index].title(), ", which lies beside it. Check its points and system."});
  }
}

}  // namespace steelpost::postproc::pss
