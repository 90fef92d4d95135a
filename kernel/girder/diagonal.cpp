#include "kernel/girder/diagonal.hpp"

namespace steelpost::kernel {
namespace {

// From a level tangent, round a bend, along a straight, and round a bend to the other level tangent.
struct Flank {
  // The specification's root for tan(slope / 2), in a form that has no pole where the slant is four radii.
  Flank(double run_mm, const GirderProfile& profile) {
    const double slant_mm = profile.slant().mm;
    const double radius_mm = profile.bend_radius.mm;
    straight_mm = std::sqrt(std::max(0.0, slant_mm * (slant_mm - 4 * radius_mm) + run_mm * run_mm));
    slope = arc_tangent(slant_mm, straight_mm + run_mm) * 2;
    wire = {straight_mm + 2 * radius_mm * slope.radians()};
    const auto [sine, cosine] = sine_cosine(slope);
    bend = Point{sine, 1 - cosine} * radius_mm;
  }

  Angle slope;
  double straight_mm = 0;
  Length wire;
  Point bend;  // across one of its bends
};

struct Peak {
  Peak(const LaidSection& laid, const GirderProfile& profile)
      : from(laid.section.shift.mm > 0 ? laid.from + laid.section.flat : laid.from),
        apex(laid.from + laid.section.length * 0.5 + true_shift(laid.section, profile.bend_radius)),
        to(laid.section.shift.mm > 0 ? laid.to() : laid.to() - laid.section.flat),
        rising((apex - from).mm, profile),
        falling((to - apex).mm, profile) {}

  Length from;
  Length apex;
  Length to;
  Flank rising;
  Flank falling;
};

// No edge of a diagonal runs backwards.
double share_before(const Edge& edge, double x_mm) {
  constexpr int kHalvings = 40;
  if (x_mm <= edge.from.x) return 0;
  if (x_mm >= edge.to.x) return 1;
  double share = 0.5;
  double step = 0.25;
  for (int round = 0; round < kHalvings; ++round, step /= 2) share += edge.point_at(share).x < x_mm ? step : -step;
  return share;
}

}  // namespace

std::span<Edge> diagonal_of(const LaidSection& laid, const GirderProfile& profile, DiagonalEdges& storage) {
  const Peak peak(laid, profile);
  const Point start{peak.from.mm, 0};
  const Point top{peak.apex.mm, profile.slant().mm};
  const Point end{peak.to.mm, 0};
  const Point up = peak.rising.bend;
  const Point down{peak.falling.bend.x, -peak.falling.bend.y};
  std::size_t count = 0;
  Point at{laid.from.mm, 0};
  const auto add = [&](Point to, Angle sweep) {
    if (distance(at, to) > 1e-9) storage[count++] = {at, to, sweep};
    at = to;
  };
  add(start, {});
  add(start + up, peak.rising.slope);
  add(top - up, {});
  add(top, -peak.rising.slope);
  add(top + down, -peak.falling.slope);
  add(end - down, {});
  add(end, peak.falling.slope);
  add({laid.to().mm, 0}, {});
  return std::span(storage).first(count);
}

Length diagonal_wire(const LaidSection& laid, const GirderProfile& profile, Length from, Length to) {
  DiagonalEdges storage;
  Length wire;
  for (const Edge& edge : diagonal_of(laid, profile, storage))
    wire.mm += edge.length_mm() * (share_before(edge, to.mm) - share_before(edge, from.mm));
  return wire;
}

std::span<FoldStroke> strokes_of(const LaidSection& laid, const GirderProfile& profile, FoldStrokes& storage) {
  const Peak peak(laid, profile);
  std::size_t count = 0;
  if (peak.from > laid.from) storage[count++] = {.to = peak.from, .wire = laid.section.flat, .is_flat = true};
  storage[count++] = {peak.to, peak.rising.wire + peak.falling.wire, peak.apex};
  if (peak.to < laid.to()) storage[count++] = {.to = laid.to(), .wire = laid.section.flat, .is_flat = true};
  return std::span(storage).first(count);
}

}  // namespace steelpost::kernel
