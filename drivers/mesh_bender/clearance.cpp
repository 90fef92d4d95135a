#include "drivers/mesh_bender/clearance.hpp"

namespace steelpost::drivers::mesh_bender {
namespace {

using kernel::Flap;
using kernel::Rod;

// Steel may graze a tool.
constexpr double kToolGapMm = -0.5;
// The tool takes hold of wires this far beyond its span, and some more is left for safety.
constexpr double kGripMm = 3;
// Sorting this many members or pairs costs as much as one look at a pair.
constexpr std::size_t kSortedInOneLook = 16;

// A rod as the flap sees it: along the line, and in the plane square to that.
struct View {
  View(const Flap& flap, const Rod& rod) {
    const Vector a = rod.from - flap.origin;
    const Vector b = rod.to - flap.origin;
    from = {dot(a, flap.outward), dot(a, flap.inward)};
    to = {dot(b, flap.outward), dot(b, flap.inward)};
    const double from_mm = dot(a, flap.line());
    const double to_mm = dot(b, flap.line());
    low_mm = std::min(from_mm, to_mm) - rod.radius_mm;
    high_mm = std::max(from_mm, to_mm) + rod.radius_mm;
  }

  [[nodiscard]] bool is_abreast_of(const View& other) const { return low_mm < other.high_mm && other.low_mm < high_mm; }

  Point from;
  Point to;
  double low_mm = 0;
  double high_mm = 0;
};

Point from_above(Vector point) { return {point.x, point.y}; }

bool rises(const Member& member, std::span<const std::uint8_t> rising) {
  return member.hinge != kHeld && rising[member.hinge] != 0;
}

// A quick test that clears most of a sheet: all of the rod is on one side of the line, and well out of reach.
bool is_far_off(const Flap& flap, const Rod& rod, double near_mm) {
  const double from_mm = dot(rod.from - flap.origin, flap.outward);
  const double to_mm = dot(rod.to - flap.origin, flap.outward);
  return std::min(from_mm, to_mm) > near_mm + 1 || std::max(from_mm, to_mm) < -near_mm - 1;
}

// For a rod that still lies flat.
bool is_gripped(const Stroke& stroke, const Rod& rod) {
  const double from_mm = dot(rod.from - stroke.flap.origin, stroke.flap.outward);
  const double to_mm = dot(rod.to - stroke.flap.origin, stroke.flap.outward);
  if (from_mm * to_mm > 0 || std::abs(from_mm - to_mm) < 1e-3) return false;
  const Vector on_line = rod.from + (rod.to - rod.from) * (from_mm / (from_mm - to_mm));
  return distance(from_above(on_line), from_above(stroke.flap.origin)) <= stroke.span.mm / 2 + kGripMm;
}

}  // namespace

std::vector<std::uint8_t> Table::raised_by(const Stroke& stroke) const {
  std::vector<std::uint8_t> rising(sheet_.hinges.size());
  for (const std::size_t hinge : stroke.hinges) rising[hinge] = 1;
  for (std::size_t index = 0; index < rising.size(); ++index) {
    std::size_t hinge = index;
    while (hinge != kHeld && rising[hinge] == 0) hinge = sheet_.hinges[hinge].parent;
    rising[index] = hinge != kHeld ? 1 : 0;
  }
  return rising;
}

std::optional<Collision> Table::try_out(const Stroke& stroke) {
  using Kind = Collision::Kind;
  const Flap& flap = stroke.flap;
  const Point middle = from_above(flap.origin);
  if (stroke.span.mm > tooling_.most_beam_mm) return Collision{Kind::long_beam, stroke.wire, {}, middle, stroke.span};
  std::vector<bool> is_bent(members_.back().wire + 1);
  for (const std::size_t hinge : stroke.hinges) {
    for (const Bend& bend : sheet_.hinges[hinge].bends) is_bent[bend.wire] = true;
  }
  const std::vector<std::uint8_t> rising = raised_by(stroke);
  std::vector<const Member*> moving;
  double reach_mm = 0;
  for (const Member& member : members_) {
    if (!rises(member, rising)) continue;
    moving.push_back(&member);
    reach_mm = std::max(reach_mm, flap.reach_mm(member.rod));
  }
  if (reach_mm > tooling_.most_flap_mm) return Collision{Kind::long_flap, stroke.wire, {}, middle, {reach_mm}};

  const double near_mm = reach_mm + 2 * flap.radius.mm + 4 * tooling_.bar_diameter_mm;
  std::vector<const Member*> standing;
  for (const Member& member : members_) {
    if (is_far_off(flap, member.rod, near_mm)) continue;
    if (!member.is_raised() && !is_bent[member.wire] && is_gripped(stroke, member.rod))
      return Collision{Kind::under_beam, stroke.wire, member, middle};
    if (rises(member, rising)) continue;
    const View view(flap, member.rod);
    if (kernel::distance_to_segment({}, view.from, view.to) < near_mm) standing.push_back(&member);
  }
  looks_left_ -=
      std::min<std::uint64_t>(looks_left_, members_.size() + moving.size() * standing.size() / kSortedInOneLook);
  std::optional<Collision> found = looks_left_ == 0 ? std::nullopt : sweep(stroke, is_bent, moving, standing);
  return looks_left_ == 0 ? Collision{Kind::undecided, stroke.wire, {}, middle} : found;
}

std::optional<Collision> Table::sweep(const Stroke& stroke, const std::vector<bool>& is_bent,
                                      std::span<const Member* const> moving, std::span<const Member* const> standing) {
  using Kind = Collision::Kind;
  const Flap& flap = stroke.flap;
  // The clamp lies on the inner side of the wires before the line, and the folding bar on their outer side past the
  // arc.
  const double bar_mm = tooling_.bar_diameter_mm / 2;
  const Bend& first = sheet_.hinges[stroke.hinges.front()].bends.front();
  const double off_mm = bar_mm + members_[first.first_chord].rod.radius_mm;
  const auto tool_at = [&](double out_mm, double in_mm) {
    const Vector centre = flap.origin + flap.outward * out_mm + flap.inward * in_mm;
    return Rod{centre - flap.line() * (stroke.span.mm / 2), centre + flap.line() * (stroke.span.mm / 2), bar_mm};
  };
  const Rod clamp = tool_at(-bar_mm, off_mm);
  const Rod folding_bar = tool_at(first.shape.arc().mm + bar_mm, -off_mm);

  std::vector<View> views;
  views.reserve(standing.size());
  for (const Member* other : standing) views.emplace_back(flap, other->rod);
  for (const Member* own : moving) {
    const View view(flap, own->rod);
    for (std::size_t index = 0; index < standing.size(); ++index) {
      // A wire's own ends pass each other, as a stirrup's do.
      const Member& other = *standing[index];
      if (!view.is_abreast_of(views[index]) || other.wire == own->wire) continue;
      // Wires that are drawn into each other may stay so.
      const double least_mm = std::min(-tooling_.give_mm, gap_mm(own->rod, other.rod) - 0.05);
      if (sweeps_into(flap, own->rod, other.rod, least_mm, looks_left_))
        return Collision{Kind::wire, own->wire, other, from_above(own->rod.from + own->rod.to) * 0.5};
    }
    if (sweeps_into(flap, own->rod, clamp, kToolGapMm, looks_left_))
      return Collision{Kind::clamp, stroke.wire, *own, from_above(flap.origin)};
  }
  const View tool(flap, clamp);
  for (std::size_t index = 0; index < standing.size(); ++index) {
    const Member& other = *standing[index];
    if (is_bent[other.wire] || !tool.is_abreast_of(views[index])) continue;
    if (other.is_raised() && gap_mm(clamp, other.rod) < kToolGapMm)
      return Collision{Kind::clamp, stroke.wire, other, from_above(flap.origin)};
    if (sweeps_into(flap, folding_bar, other.rod, kToolGapMm, looks_left_))
      return Collision{Kind::folding_bar, stroke.wire, other, from_above(flap.origin)};
  }
  return std::nullopt;
}

void Table::make(const Stroke& stroke) {
  const Flap& flap = stroke.flap;
  const std::vector<std::uint8_t> rising = raised_by(stroke);
  for (Member& member : members_) {
    if (!rises(member, rising)) continue;
    member.rod = {flap.raised(member.rod.from, flap.angle), flap.raised(member.rod.to, flap.angle),
                  member.rod.radius_mm};
    if (!member.is_raised()) member.first_raised_by = member.hinge;
  }
  for (const std::size_t hinge : stroke.hinges) {
    for (const Bend& bend : sheet_.hinges[hinge].bends) {
      const Angle step = flap.angle * (1 / static_cast<double>(bend.chords));
      for (std::size_t chord = 0; chord < bend.chords; ++chord) {
        Member& member = members_[bend.first_chord + chord];
        const Angle before = step * static_cast<double>(chord);
        member = {
            {flap.raised(member.rod.from, before), flap.raised(member.rod.to, before + step), member.rod.radius_mm},
            member.wire,
            member.hinge,
            hinge};
      }
    }
  }
}

}  // namespace steelpost::drivers::mesh_bender
