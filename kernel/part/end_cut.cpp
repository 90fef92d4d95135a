#include "kernel/part/end_cut.hpp"

#include <array>

namespace steelpost::kernel {
namespace {

double outward(End end) { return end == End::start ? -1 : 1; }

// The plane in a wall's view is x = x_at_origin - slope * q - offset.
struct Trace {
  double slope;
  double offset_mm;
};

Trace trace_of(const Section& section, Face wall, End end, Mitre mitre) {
  const WallSpan span = span_of(section, wall);
  const double across = tangent(is_flange(wall) ? mitre.web : mitre.flange);
  return {tangent(is_flange(wall) ? mitre.flange : mitre.web),
          across * (across * outward(end) > 0 ? span.low_mm : span.high_mm)};
}

EndCut touching(const Section& section, std::span<const WallOutline> outlines, End end, Mitre mitre, Length slack) {
  const double sign = outward(end);
  double farthest = -Box::kFar;
  for (const WallOutline& outline : outlines) {
    const Trace trace = trace_of(section, outline.wall, end, mitre);
    for (const Edge& edge : outline.edges) {
      farthest = std::max(farthest, edge.reach(Point{1, trace.slope} * sign) + sign * trace.offset_mm);
    }
  }
  return {end, mitre, {farthest * sign}, slack};
}

class Candidates {
 public:
  void add(Angle angle, Angle steepest) {
    const auto same = [&](Angle known) { return (known - angle).magnitude().deg < 0.005; };
    if (count_ == angles_.size() || angle.magnitude() > steepest || std::ranges::any_of(all(), same)) return;
    angles_[count_++] = angle;
  }
  [[nodiscard]] std::span<const Angle> all() const { return std::span(angles_).first(count_); }

 private:
  std::array<Angle, 12> angles_{};
  std::size_t count_ = 1;  // square
};

}  // namespace

double EndCut::x_mm(Point place) const {
  return x_at_origin.mm - place.x * tangent(mitre.web) - place.y * tangent(mitre.flange);
}

double EndCut::x_mm(const Section& section, Face wall, double q_mm) const {
  if (is_round(section)) return x_mm(round_the_section(section, q_mm));
  const Trace trace = trace_of(section, wall, end, mitre);
  return x_at_origin.mm - trace.slope * q_mm - trace.offset_mm;
}

bool EndCut::makes(const Section& section, Face wall, const Edge& edge) const {
  const auto on_plane = [&](Point point) { return std::abs(point.x - x_mm(section, wall, point.y)) <= slack.mm; };
  return !edge.is_arc() && on_plane(edge.from) && on_plane(edge.to);
}

double EndCut::least_x_mm(const Section& section) const {
  return x_at_origin.mm - std::max(0.0, section.height.mm * tangent(mitre.web)) -
         std::max(0.0, section.width.mm * tangent(mitre.flange));
}

double EndCut::most_x_mm(const Section& section) const {
  return x_at_origin.mm - std::min(0.0, section.height.mm * tangent(mitre.web)) -
         std::min(0.0, section.width.mm * tangent(mitre.flange));
}

EndCut cut_through_tip(const Section& section, End end, Mitre mitre, Length tip) {
  const EndCut through_origin{end, mitre, {}};
  const double sign = outward(end);
  if (is_round(section)) {
    const double radius_mm = section.height.mm / 2;
    const double half_span_mm = radius_mm * norm(Point{tangent(mitre.web), tangent(mitre.flange)});
    return {end, mitre, {tip.mm - sign * half_span_mm - through_origin.x_mm({radius_mm, radius_mm})}};
  }
  double farthest = -Box::kFar;
  for (const Face wall : {Face::v, Face::o, Face::u, Face::h}) {
    if (!has_wall(section, wall)) continue;
    for (const double q_mm : {0.0, span_of(section, wall).width_mm}) {
      farthest = std::max(farthest, sign * through_origin.x_mm(section, wall, q_mm));
    }
  }
  return {end, mitre, {tip.mm - sign * farthest}};
}

EndCut best_end_cut(const Section& section, std::span<const WallOutline> outlines, End end, Mitre stated,
                    Mitre steepest, Length slack) {
  Candidates webs;
  Candidates flanges;
  webs.add(stated.web, steepest.web);
  flanges.add(stated.flange, steepest.flange);
  for (const WallOutline& outline : outlines) {
    for (const Edge& edge : outline.edges) {
      const Point run = edge.to - edge.from;
      if (edge.is_arc() || 2 * std::abs(run.y) < span_of(section, outline.wall).width_mm) continue;
      const Angle slope = arc_tangent(-run.x / run.y, 1);
      if (is_flange(outline.wall)) {
        flanges.add(slope, steepest.flange);
      } else {
        webs.add(slope, steepest.web);
      }
    }
  }

  EndCut best;
  double most_made_mm = -Box::kFar;
  for (const Angle web : webs.all()) {
    for (const Angle flange : flanges.all()) {
      const EndCut cut = touching(section, outlines, end, {web, flange}, slack);
      double made_mm = 0;
      for (const WallOutline& outline : outlines) {
        for (const Edge& edge : outline.edges) {
          if (cut.makes(section, outline.wall, edge)) made_mm += std::abs(edge.to.y - edge.from.y);
        }
      }
      if (made_mm <= most_made_mm + slack.mm) continue;
      most_made_mm = made_mm;
      best = cut;
    }
  }
  return best;
}

}  // namespace steelpost::kernel
