#include "postproc/formats/dstv/cuts.hpp"

#include "kernel/part/meetings.hpp"
#include "postproc/formats/dstv/contours.hpp"
#include "postproc/formats/dstv/section.hpp"

namespace steelpost::postproc::dstv {
namespace {

using drivers::Contour;
using drivers::Edge;
using drivers::Part;
using drivers::PlaneCut;
using drivers::Wall;
using kernel::End;

constexpr double kOnPlaneMm = 0.1;
constexpr double kParallel = 1e-4;

// A plane in a wall's view. Steel goes where `outward` times a point is more than the limit, which differs through the
// wall's thickness.
struct Trace {
  Point outward;
  double least_limit_mm = 0;
  double most_limit_mm = 0;
  kernel::Angle slope;  // as a bevel's

  [[nodiscard]] double beyond_mm(Point point) const { return dot(outward, point) - most_limit_mm; }
};

enum class Effect : std::uint8_t { none, cut, not_resolved };

bool take_as_mitre(const PlaneCut& cut, Part& part) {
  const Vector normal = cut.outward;
  const auto is_drawn = [](const Wall& wall) { return !wall.outline.empty(); };
  if (std::abs(normal.x) < 0.02 || std::ranges::any_of(part.walls, is_drawn)) return false;
  const End end = normal.x < 0 ? End::start : End::finish;
  const kernel::Mitre mitre{kernel::arc_tangent(normal.y / normal.x, 1), kernel::arc_tangent(normal.z / normal.x, 1)};
  kernel::Mitre& stated = end == End::start ? part.start_mitre : part.finish_mitre;
  const auto agrees = [](kernel::Angle header, kernel::Angle own) {
    return header.deg == 0 || (header - own).magnitude().deg <= 0.1;
  };
  const kernel::Length tip = end == End::start ? kernel::Length{} : part.length;
  const double off_mm =
      kernel::cut_through_tip(part.section, end, mitre, tip).x_at_origin.mm - dot(cut.at, normal) / normal.x;
  if (!agrees(stated.web, mitre.web) || !agrees(stated.flange, mitre.flange) || std::abs(off_mm) > kOnPlaneMm)
    return false;
  stated = mitre;
  return true;
}

// Adds what the plane leaves of an edge.
void add_kept(const Edge& edge, const Trace& trace, Contour& kept) {
  std::vector<double> shares{0, 1};
  const Point foot = trace.outward * trace.most_limit_mm;
  if (const kernel::Meetings met = kernel::meetings(edge, {foot, foot + left_of(trace.outward) * 100, {}})) {
    for (const Point point : *met) {
      const double share = edge.share_of(point);
      const bool is_inside = std::min(share, 1 - share) * edge.length_mm() > kOnPlaneMm;
      if (is_inside && share != shares.back()) shares.push_back(share);
    }
  }
  std::ranges::sort(shares);
  for (std::size_t index = 1; index < shares.size(); ++index) {
    const Edge piece = edge.between(shares[index - 1], shares[index]);
    if (trace.beyond_mm(piece.point_at(0.5)) < -kOnPlaneMm / 2) kept.push_back(piece);
  }
}

// The plane does not get through the wall. It is a bevel where it runs along an edge.
Effect chamfer(const Trace& trace, double reach_mm, double thickness_mm, std::uint32_t line, Wall& wall) {
  const double share = (reach_mm - trace.least_limit_mm) / (trace.most_limit_mm - trace.least_limit_mm);
  const kernel::Length start{thickness_mm * (trace.slope.deg > 0 ? 1 - share : share)};
  Effect effect = Effect::not_resolved;
  for (const Edge& edge : wall.outline) {
    if (edge.is_arc() || std::min(dot(trace.outward, edge.from), dot(trace.outward, edge.to)) < reach_mm - kOnPlaneMm)
      continue;
    wall.bevels.push_back({edge, trace.slope, start, line});
    effect = Effect::cut;
  }
  return effect;
}

Effect clip(const Trace& trace, double thickness_mm, std::uint32_t line, Wall& wall) {
  double reach_mm = -kernel::Box::kFar;
  for (const Edge& edge : wall.outline) reach_mm = std::max(reach_mm, edge.reach(trace.outward));
  if (!wall.islands.empty()) return Effect::not_resolved;
  if (reach_mm <= trace.least_limit_mm + kOnPlaneMm) return Effect::none;
  if (reach_mm <= trace.most_limit_mm + kOnPlaneMm)
    return chamfer(trace, std::min(reach_mm, trace.most_limit_mm), thickness_mm, line, wall);

  Contour kept;
  for (const Edge& edge : wall.outline) add_kept(edge, trace, kept);
  std::vector<std::size_t> gaps;
  for (std::size_t index = 0; index < kept.size(); ++index) {
    if (kept[index].to != kept[(index + 1) % kept.size()].from) gaps.push_back(index);
  }
  if (gaps.size() != 1) return Effect::not_resolved;
  const Edge cut{kept[gaps[0]].to, kept[(gaps[0] + 1) % kept.size()].from, {}};
  kept.insert(kept.begin() + static_cast<std::ptrdiff_t>(gaps[0]) + 1, cut);
  wall.outline = std::move(kept);
  for (const drivers::Bevel& bevel : std::exchange(wall.bevels, {})) {
    Contour pieces;
    add_kept(bevel.edge, trace, pieces);
    for (const Edge& piece : pieces) wall.bevels.push_back({piece, bevel.angle, bevel.start_height, bevel.line});
  }
  if (trace.most_limit_mm - trace.least_limit_mm > kOnPlaneMm)
    wall.bevels.push_back({cut, trace.slope, {trace.slope.deg > 0 ? 0 : thickness_mm}, line});
  return Effect::cut;
}

Effect cut_wall(const PlaneCut& cut, const Part& part, Wall& wall) {
  const kernel::WallSpan span = kernel::span_of(part.section, wall.face);
  const bool is_flange = kernel::is_flange(wall.face);
  const Point along{cut.outward.x, is_flange ? cut.outward.z : cut.outward.y};
  const double across = is_flange ? cut.outward.y : cut.outward.z;
  const double at_low_mm = dot(cut.at, cut.outward) - across * span.low_mm;
  const double at_high_mm = dot(cut.at, cut.outward) - across * span.high_mm;
  if (wall.outline.empty()) {
    wall.outline = outline_by_header(part, wall.face);
    wall.line = cut.line;
  }
  const double size = norm(along);
  if (size < kParallel) return std::min(at_low_mm, at_high_mm) > -kOnPlaneMm ? Effect::none : Effect::not_resolved;
  const double to_viewer = wall.face == Face::v || wall.face == Face::o ? across : -across;
  const Trace trace{along * (1 / size), std::min(at_low_mm, at_high_mm) / size, std::max(at_low_mm, at_high_mm) / size,
                    kernel::arc_tangent(to_viewer, size)};
  return clip(trace, span.thickness_mm(), cut.line, wall);
}

Effect cut_walls(const PlaneCut& cut, Part& part) {
  if (is_round(part.section) || part.section.kind == kernel::SectionKind::special) return Effect::not_resolved;
  std::vector<Wall> walls = part.walls;
  Effect effect = Effect::none;
  for (Wall& wall : walls) effect = std::max(effect, cut_wall(cut, part, wall));
  if (effect == Effect::cut) part.walls = std::move(walls);
  return effect;
}

// It lies in the part's surface, and so only says again what the outline says.
bool touches(PlaneCut cut, Part part) {
  cut.at = cut.at - cut.outward * kSizeSlackMm;
  return cut_walls(cut, part) != Effect::none;
}

}  // namespace

void resolve_cuts(Part& part, drivers::Remarks& remarks) {
  constexpr std::size_t kMostCuts = 100;
  if (part.cuts.size() > kMostCuts) {
    remarks.error("TooLarge", part.cuts[kMostCuts].line,
                  {"has ", part.cuts.size(), " special cuts; the limit is ", kMostCuts, ". Give them as contours."});
    return;
  }
  // Mitres first, as outlines start from them.
  std::vector<PlaneCut> others;
  for (const PlaneCut& cut : std::exchange(part.cuts, {})) {
    if (!take_as_mitre(cut, part)) others.push_back(cut);
  }
  for (const PlaneCut& cut : others) {
    const Effect effect = cut_walls(cut, part);
    if (effect == Effect::not_resolved) part.cuts.push_back(cut);
    if (effect != Effect::none || touches(cut, part)) continue;
    remarks.warning("CutMisses", cut.line,
                    {"has a special cut (block SC) that takes no steel. Check its point and its direction."});
  }
}

}  // namespace steelpost::postproc::dstv
