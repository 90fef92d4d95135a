#include "postproc/report/bar_view.hpp"

namespace steelpost::postproc {
namespace {

using kernel::Angle;
using kernel::Point;
using Leg = BarFigure::Leg;

constexpr std::size_t kMostLegsJudged = 12;

Pose eye_at(Angle around, Angle above) { return Pose::about_x(above - Angle{90}) * Pose::about_z(around); }

// Lays the longest straight along x, a spiral's axis where that is longer, or an arc's chord where there is neither.
Pose main_line_level(const BarFigure& figure) {
  const auto reach_mm = [](const Leg& leg) { return std::max(leg.straight.mm, leg.rolled ? leg.arc().mm : 0); };
  const Leg& leg = *std::ranges::max_element(figure.legs, {}, reach_mm);
  Pose line = leg.start * Pose::about_x(leg.twist);
  if (reach_mm(leg) > leg.straight.mm && leg.pitch.mm != 0) {
    line = line * Pose::about_z(kernel::arc_tangent(leg.bend.deg < 0 ? leg.radius.mm : -leg.radius.mm, leg.rise_mm()));
  } else if (reach_mm(leg) > leg.straight.mm) {
    line = line * Pose::about_y(leg.bend * -0.5);
  }
  line.origin = {};
  return line.inverse();
}

// From 0 to 1: the worst foreshortening of a leg, or the worst gap between a leg's end and another leg.
double clarity(std::span<const Leg> legs, const Pose& on_paper) {
  const auto flat = [&](Vector point) {
    const Vector seen = on_paper.turned(point);
    return Point{seen.x, seen.y};
  };
  double worst = 1;
  for (const Leg& leg : legs) {
    if (leg.straight.mm <= 0) continue;
    worst = std::min(worst, norm(flat(leg.start.x_axis)));
    for (const Leg& other : legs) {
      const Vector middle = (other.start.origin + other.end()) * 0.5;
      for (const Vector point : {other.start.origin, middle, other.end()}) {
        const double along_mm = std::clamp(dot(point - leg.start.origin, leg.start.x_axis), 0.0, leg.straight.mm);
        const double true_mm = norm(point - leg.start.placed({along_mm, 0, 0}));
        if (&other == &leg || true_mm < 1) continue;
        const double seen_mm = kernel::distance_to_segment(flat(point), flat(leg.start.origin), flat(leg.end()));
        worst = std::min(worst, seen_mm / true_mm);
      }
    }
  }
  return worst;
}

}  // namespace

BarView choose_view(const BarFigure& figure) {
  const Pose level = main_line_level(figure);
  if (!figure.in_space) return {level, eye_at({}, {})};
  if (std::ranges::any_of(figure.legs, [](const Leg& leg) { return leg.pitch.mm != 0; }))
    return {level, eye_at({-18}, {12})};

  const std::span legs = std::span(figure.legs).first(std::min(figure.legs.size(), kMostLegsJudged));
  BarView best;
  double best_clarity = -1;
  for (const double roll_deg : {0, 90, 180, 270}) {
    for (const double around_deg : {-30, 30, -50, 50}) {
      const BarView view{Pose::about_x({roll_deg}) * level, eye_at({around_deg}, {25})};
      const double seen = clarity(legs, view.on_paper());
      if (seen <= best_clarity + 0.01) continue;
      best = view;
      best_clarity = seen;
    }
  }
  return best;
}

}  // namespace steelpost::postproc
