#include "drivers/beam_line/tube_ends.hpp"

#include <algorithm>

#include "drivers/beam_line/ends.hpp"

namespace steelpost::drivers::beam {
namespace {

using kernel::End;
using kernel::EndCut;
using kernel::Mitre;
using kernel::Section;

constexpr double kOnSeamMm = 0.1;
// Tekla's polygons miss themselves at the seam by up to this much.
constexpr double kSeamGapMm = 3;
constexpr double kSquareLeanDeg = 2;

double girth_mm(const Section& section) { return kernel::span_of(section, Face::v).width_mm; }
double outward(End end) { return end == End::start ? -1 : 1; }

// Of planes that cut one end, the innermost holds at each place.
Rim rim_by_planes(const Section& section, std::span<const EndCut> planes) {
  constexpr double kChordErrorMm = 0.03;
  const double sign = outward(planes.front().end);
  const double radius_mm = section.height.mm / 2;
  const auto holding = [&](double q_mm) -> const EndCut& {
    return *std::ranges::min_element(planes, {},
                                     [&](const EndCut& cut) { return sign * cut.x_mm(section, Face::v, q_mm); });
  };
  Rim rim;
  double rise_mm = 0;
  for (const EndCut& plane : planes) {
    rim.likely_mitres.push_back(plane.mitre);
    rise_mm = std::max(rise_mm, (plane.most_x_mm(section) - plane.least_x_mm(section)) / 2);
  }
  const int count = rise_mm == 0 ? 1 : 4 * (2 + static_cast<int>(std::sqrt(rise_mm / (2 * kChordErrorMm))));
  const auto point = [&](int step) {
    const double q_mm = girth_mm(section) * (sign > 0 ? step : count - step) / count;
    return Point{holding(q_mm).x_mm(section, Face::v, q_mm), q_mm};
  };
  for (int step = 0; step < count; ++step) {
    const Edge& edge = rim.edges.emplace_back(Edge{point(step), point(step + 1), {}});
    const double q_mm = edge.point_at(0.5).y;
    const double inward_mm = holding(q_mm).x_mm({radius_mm, radius_mm}) - holding(q_mm).x_mm(section, Face::v, q_mm);
    rim.leans.push_back(kernel::arc_tangent(inward_mm * edge.direction_at(0).y, radius_mm));
  }
  return rim;
}

Rims rims_by_planes(const BeamPlanning& planning) {
  const Part& part = planning.part;
  std::array planes{std::vector{kernel::cut_through_tip(part.section, End::start, part.start_mitre, {})},
                    std::vector{kernel::cut_through_tip(part.section, End::finish, part.finish_mitre, part.length)}};
  for (const PlaneCut& cut : part.cuts) {
    // Steeper than this, it would run along the tube.
    if (std::abs(cut.outward.x) < 0.05 * norm(cut.outward)) {
      planning.remarks.error("OutOfReach", cut.line,
                             {"has a special cut (block SC) that runs along the section. Give it as a contour."});
      continue;
    }
    const Point slopes = Point{cut.outward.y, cut.outward.z} * (1 / cut.outward.x);
    planes[cut.outward.x > 0 ? 1 : 0].push_back({cut.outward.x > 0 ? End::finish : End::start,
                                                 {kernel::arc_tangent(slopes.x, 1), kernel::arc_tangent(slopes.y, 1)},
                                                 {cut.at.x + dot(slopes, Point{cut.at.y, cut.at.z})}});
  }
  return {rim_by_planes(part.section, planes[0]), rim_by_planes(part.section, planes[1])};
}

// Each run of edges that leaves a seam, as far as it meets one again.
std::vector<Contour> runs_between_seams(Contour outline, double girth_mm) {
  kernel::orient(outline, true);
  const auto snap = [&](Point& point) {
    if (std::abs(point.y) <= kOnSeamMm) point.y = 0;
    if (std::abs(point.y - girth_mm) <= kOnSeamMm) point.y = girth_mm;
  };
  for (Edge& edge : outline) {
    snap(edge.from);
    snap(edge.to);
  }
  const auto is_seam = [&](const Edge& edge) {
    return !edge.is_arc() && edge.from.y == edge.to.y && (edge.to.y == 0 || edge.to.y == girth_mm);
  };
  std::rotate(outline.begin(), std::ranges::find_if(outline, is_seam), outline.end());
  std::vector<Contour> runs;
  bool is_open = false;
  for (const Edge& edge : outline) {
    if (!is_seam(edge) && !is_open) runs.emplace_back();
    is_open = !is_seam(edge);
    if (is_open) runs.back().push_back(edge);
  }
  return runs;
}

Rim rim_along(const BeamPlanning& planning, Contour edges) {
  const Wall& wall = planning.part.walls.front();
  Rim rim;
  for (std::size_t index = 0; wall.bevels_are_torch_angles && index < edges.size(); ++index) {
    const Point middle = edges[index].point_at(0.5);
    const auto bevel = std::ranges::find_if(
        wall.bevels, [&](auto& each) { return distance(each.edge.point_at(0.5), middle) < kOnSeamMm; });
    rim.leans.push_back(bevel == wall.bevels.end() ? Angle{} : bevel->angle);
  }
  Point& first = edges.front().from;
  Point& last = edges.back().to;
  const double gap_mm = std::abs(first.x - last.x);
  if (gap_mm <= (wall.bevels_are_torch_angles ? kSeamGapMm : kOnSeamMm)) {
    first.x = last.x = (first.x + last.x) / 2;
    if (gap_mm > planning.machine.tolerance_mm) {
      planning.remarks.info("SeamClosed", wall.line,
                            {"has an end that misses itself by ", Length{gap_mm}, " at the seam, at ", first,
                             ". It is closed half way."});
    }
  } else {
    edges.push_back({last, {first.x, last.y}, {}});
    if (!rim.leans.empty()) rim.leans.emplace_back();
  }
  rim.edges = std::move(edges);
  return rim;
}

// A notch in the seam at q = 0 and one at the same place in the other are one window.
void join_notches(std::vector<Contour> notches, const Wall& wall, double girth_mm, Rims& rims) {
  while (!notches.empty()) {
    Contour window = std::move(notches.back());
    notches.pop_back();
    const double to_own_mm = window.front().from.y == 0 ? -girth_mm : girth_mm;
    const auto other = std::ranges::find_if(notches, [&](const Contour& notch) {
      return distance(notch.front().from + Point{0, to_own_mm}, window.back().to) < kOnSeamMm &&
             distance(notch.back().to + Point{0, to_own_mm}, window.front().from) < kOnSeamMm;
    });
    if (other == notches.end()) {
      window.push_back({window.back().to, window.front().from, {}});
    } else {
      Contour half = shifted(std::move(*other), to_own_mm);
      half.front().from = window.back().to;
      half.back().to = window.front().from;
      window.insert(window.end(), half.begin(), half.end());
      notches.erase(other);
    }
    rims.windows.push_back({std::move(window), wall.line});
  }
}

// The first harmonic of the rim: x = c + R (tan(web) cos(a) - tan(flange) sin(a)).
Mitre fitted_mitre(const Rim& rim, const Section& section) {
  constexpr int kSteps = 32;
  const double radius_mm = section.height.mm / 2;
  const double level_mm = rim.edges.front().from.x;
  Point sum;
  for (const Edge& edge : rim.edges) {
    for (int step = 0; step < kSteps; ++step) {
      const Point at = edge.point_at((step + 0.5) / kSteps);
      const Point spoke = kernel::round_the_section(section, at.y) - Point{radius_mm, radius_mm};
      sum = sum - spoke * ((at.x - level_mm) * std::abs(edge.to.y - edge.from.y) / kSteps);
    }
  }
  const Point slopes = sum * (2 / (girth_mm(section) * radius_mm * radius_mm));
  const auto rounded = [](double slope) {
    return Angle{static_cast<double>(kernel::nearest_integer(kernel::arc_tangent(slope, 1).deg * 100)) / 100};
  };
  return {rounded(slopes.x), rounded(slopes.y)};
}

// The plane that touches the rim from outside, and how far the rim falls back from it.
std::pair<EndCut, Length> touching(const Rim& rim, const Section& section, End end, const Mitre& mitre) {
  const EndCut plane{end, mitre, {}};
  kernel::Box apart;
  for (const Edge& edge : rim.edges) {
    const int steps = 2 + static_cast<int>(std::min(64.0, 32 * edge.length_mm() / girth_mm(section)));
    for (int step = 0; step <= steps; ++step) {
      const Point at = edge.point_at(1.0 * step / steps);
      apart.include(Point{at.x - plane.x_mm(section, Face::v, at.y), 0});
    }
  }
  if (is_square(mitre)) apart = kernel::bounds_of(rim.edges);
  return {{end, mitre, {end == End::start ? apart.low.x : apart.high.x}}, {apart.size().x}};
}

}  // namespace

bool lies_in_square_cut(const Edge& edge, const EndCut& cut) {
  const kernel::Box box = kernel::bounds_of({&edge, 1});
  return std::max(box.high.x - cut.x_at_origin.mm, cut.x_at_origin.mm - box.low.x) <= cut.slack.mm;
}

Contour shifted(Contour contour, double q_mm) {
  for (Edge& edge : contour) edge = placed(edge, {{0, q_mm}});
  return contour;
}

Rims rims_of(const BeamPlanning& planning) {
  const Part& part = planning.part;
  const Wall& wall = part.walls.front();
  if (wall.outline.empty()) return rims_by_planes(planning);
  const double girth = girth_mm(part.section);
  Rims rims;
  std::vector<Contour> notches;
  std::size_t rim_count = 0;
  for (Contour& run : runs_between_seams(wall.outline, girth)) {
    const double rise_mm = run.back().to.y - run.front().from.y;
    if (std::abs(rise_mm) != girth) {
      notches.push_back(std::move(run));
      continue;
    }
    (rise_mm > 0 ? rims.finish : rims.start) = rim_along(planning, std::move(run));
    ++rim_count;
  }
  if (rim_count != 2 || !wall.islands.empty()) {
    const kernel::Box box = kernel::bounds_of(wall.outline);
    planning.remarks.error(
        "BadContour", wall.line,
        {"has a contour from ", box.low.y, " to ", Length{box.high.y}, " that does not go once round its ",
         Length{girth}, " in one piece. Export the part again, unrolled."});
    return {};
  }
  join_notches(std::move(notches), wall, girth, rims);
  rims.start.likely_mitres = {part.start_mitre};
  rims.finish.likely_mitres = {part.finish_mitre};
  return rims;
}

SawnEnd saw_for(const BeamPlanning& planning, const Rim& rim, End end) {
  const Section& section = planning.part.section;
  const bool leans = std::ranges::any_of(rim.leans, [](Angle lean) { return lean.magnitude().deg > kSquareLeanDeg; });
  std::vector<Mitre> mitres = rim.likely_mitres;
  mitres.insert(mitres.end(), {Mitre{}, fitted_mitre(rim, section)});
  for (const Mitre& mitre : mitres) {
    const auto [cut, gap] = touching(rim, section, end, mitre);
    const bool is_square_enough = std::max(mitre.web.magnitude(), mitre.flange.magnitude()).deg <= kSquareLeanDeg / 2;
    if (gap > planning.saw_slack() || (leans && is_square_enough)) continue;
    if (remark_on_steep_mitre(planning, end, mitre)) break;
    return {{end, mitre, cut.x_at_origin, planning.saw_slack()}};
  }
  SawnEnd burnt{touching(rim, section, end, {}).first, true};
  // A square end with slots or notches is sawn, and only those are burnt.
  const auto is_sawn = [&](const Edge& edge) {
    return lies_in_square_cut(edge, burnt.cut) && std::abs(edge.to.y - edge.from.y) >= girth_mm(section) / 8;
  };
  if (!leans && std::ranges::any_of(rim.edges, is_sawn)) return {burnt.cut};
  // Where a cut leans outward, the inside is the tip.
  for (std::size_t index = 0; index < rim.leans.size(); ++index) {
    const double proud_mm =
        section.web.mm *
        kernel::tangent({std::clamp(rim.leans[index].deg, 0.0, planning.settings.head.most_bevel_deg)});
    const double tip_mm = rim.edges[index].reach({outward(end), 0}) + proud_mm;
    burnt.cut.x_at_origin.mm = outward(end) * std::max(outward(end) * burnt.cut.x_at_origin.mm, tip_mm);
  }
  return burnt;
}

}  // namespace steelpost::drivers::beam
