#include "kernel/part/kerf.hpp"

#include "kernel/part/meetings.hpp"

namespace steelpost::kernel {
namespace {

// Offset edges whose ends lie nearer than this are joined as they are: a file's rounding leaves tangents that far off.
constexpr double kSnapMm = 0.02;

// The kerf cannot follow it, so it is cut as a corner between its neighbours.
bool is_tight_fillet(const Edge& edge, double half_kerf) {
  return edge.sweep.deg > 0 && edge.radius_mm() < half_kerf + kSnapMm;
}

Edge shifted_left(const Edge& edge, double by_mm) {
  return {edge.from + left_of(edge.direction_at(0)) * by_mm, edge.to + left_of(edge.direction_at(1)) * by_mm,
          edge.sweep};
}

// How the offset of one edge runs into that of the next.
struct Joint {
  KerfRefusal refusal = KerfRefusal::none;
  Point leave;
  Point enter;
  double leave_share = 1;
  double enter_share = 0;
  Angle round;  // an outer corner's arc from `leave` to `enter`
  Point dip{};  // an inner corner's spur, from `leave` and back
};

// `fillet` is the tight one between the two edges, or null.
Joint join(const Edge& edge, const Edge* fillet, const Edge& next, double half_kerf, double allowance) {
  if (is_tight_fillet(edge, half_kerf) || is_tight_fillet(next, half_kerf)) return {.refusal = KerfRefusal::too_narrow};
  const Edge leaving = shifted_left(edge, half_kerf);
  const Edge entering = shifted_left(next, half_kerf);
  if (distance(leaving.to, entering.from) < kSnapMm) {
    const Point middle = (leaving.to + entering.from) * 0.5;
    return {.leave = middle, .enter = middle};
  }
  const Angle turn = angle_between(edge.direction_at(1), next.direction_at(0));
  if (turn.deg < 0 && fillet == nullptr) return {.leave = leaving.to, .enter = entering.from, .round = turn};

  const Meetings found = turn.deg < 0 ? std::nullopt : meetings(leaving, entering);
  if (!found) return {.refusal = KerfRefusal::too_narrow};
  const auto [first, second] = *found;
  const Point corner = fillet != nullptr ? fillet->point_at(0.5) : edge.to;
  const Point meeting = distance(first, corner) <= distance(second, corner) ? first : second;
  Joint joint{.leave = meeting,
              .enter = meeting,
              .leave_share = leaving.share_of(meeting),
              .enter_share = entering.share_of(meeting)};
  const double away = distance(meeting, corner);
  const double dip = away - half_kerf - allowance;
  if (dip <= kSnapMm) return joint;
  if (dip * sine_cosine(turn * 0.5).cosine > allowance) joint.refusal = KerfRefusal::corner_too_sharp;
  joint.dip = (corner - meeting) * (dip / away);
  return joint;
}

}  // namespace

KerfOffset offset_by_kerf(std::span<const Edge> contour, Length kerf, Length allowance, std::span<TorchEdge> storage) {
  if (contour.empty() || storage.size() < kerf_storage_needed(contour.size())) {
    return {.refusal = KerfRefusal::storage_full};
  }
  const double half_kerf = kerf.mm / 2;
  std::size_t count = 0;
  const auto following = [&](std::size_t index) { return (index + 1) % contour.size(); };
  const auto next_cut = [&](std::size_t index) {
    return is_tight_fillet(contour[following(index)], half_kerf) ? following(following(index)) : following(index);
  };
  const auto joint_after = [&](std::size_t index) {
    const Edge* fillet = next_cut(index) != following(index) ? &contour[following(index)] : nullptr;
    return join(contour[index], fillet, contour[next_cut(index)], half_kerf, allowance.mm);
  };
  const bool ends_in_fillet = contour.size() > 1 && is_tight_fillet(contour.back(), half_kerf);
  Joint before = joint_after(contour.size() - (ends_in_fillet ? 2 : 1));
  if (before.refusal != KerfRefusal::none) return {before.refusal, contour.front().from, {}};
  for (std::size_t index = 0; index < contour.size(); ++index) {
    const Edge& edge = contour[index];
    if (is_tight_fillet(edge, half_kerf)) continue;
    const std::size_t next = next_cut(index);
    const Joint after = joint_after(index);
    if (after.refusal != KerfRefusal::none) return {after.refusal, edge.to, {}};
    const double kept = after.leave_share - before.enter_share;
    // An edge that its neighbours' offsets swallow: the path runs back along it, which is harmless while it is short.
    if (kept * edge.length_mm() < -allowance.mm) return {KerfRefusal::too_narrow, edge.point_at(0.5), {}};

    if (before.enter != after.leave) {
      storage[count++] = {{before.enter, after.leave, edge.sweep * std::max(kept, 0.0)}, index, index};
    }
    if (after.round.deg != 0) storage[count++] = {{after.leave, after.enter, after.round}, index, next};
    if (after.dip != Point{}) {
      storage[count++] = {{after.leave, after.leave + after.dip, {}}, index, next};
      storage[count++] = {{after.leave + after.dip, after.leave, {}}, index, next};
    }
    before = after;
  }
  return {.path = storage.first(count)};
}

Edge lead_in(Point start, Point direction, Length radius) {
  return {start + (left_of(direction) - direction) * radius.mm, start, {90}};
}

Length lead_in_radius(std::span<const Edge> contour, Point start, Point direction, Length kerf, Length wanted) {
  constexpr int kSamples = 16;
  constexpr double kShrink = 0.8;
  const bool scrap_is_inside = area_mm2(contour) > 0;
  for (Length radius = wanted; radius.mm >= kerf.mm / 2; radius = radius * kShrink) {
    const Edge lead = lead_in(start, direction, radius);
    bool clear = distance_mm(contour, lead.from) >= kerf.mm && encloses(contour, lead.from) == scrap_is_inside;
    for (int sample = 1; clear && sample < kSamples; ++sample) {
      const Point point = lead.point_at(static_cast<double>(sample) / kSamples);
      clear = distance_mm(contour, point) >= kerf.mm / 2 - kSnapMm && encloses(contour, point) == scrap_is_inside;
    }
    if (clear) return radius;
  }
  return {};
}

}  // namespace steelpost::kernel
