#include "postproc/formats/pxml/shape.hpp"

#include "drivers/rules/shop_rules.hpp"

namespace steelpost::postproc::pxml {
namespace {

using kernel::Angle;
using kernel::Length;

constexpr double kNoiseDeg = 1e-4;
// An edge that only splits a bend may have been rounded up to whole millimetres.
constexpr double kRoundingMm = 1;
// Above 0, which would mean "as long as its bends need", so that the leg's growth is reported.
constexpr Length kLeastLength{0.01};

double half_tangent(Angle bend) { return kernel::tangent(bend.magnitude() * 0.5); }
// From the start of its arc to the corner of the polygon.
Length to_corner(const BarSegment& segment) {
  return segment.radius * (segment.rolled ? 0 : half_tangent(segment.bend));
}

// What `reach` gives for the bends at both ends of a segment.
template <typename Reach>
Length at_both_ends(const Segments& segments, std::size_t index, Reach reach) {
  return (index > 0 ? reach(segments[index]) : Length{}) +
         (index + 1 < segments.size() ? reach(segments[index + 1]) : Length{});
}

// 1 where `next` goes on turning as `segment` does, -1 where it does so after half a twist, and else 0.
int continuation(const BarSegment& segment, const BarSegment& next) {
  const std::int64_t half_turns = kernel::nearest_integer(next.twist.deg / 180);
  const int sense = half_turns % 2 == 0 ? 1 : -1;
  const bool continues = std::abs(next.twist.deg - 180 * static_cast<double>(half_turns)) <= kNoiseDeg &&
                         segment.bend.deg * next.bend.deg * sense > 0 && segment.radius == next.radius &&
                         !segment.rolled && !next.rolled;
  return continues ? sense : 0;
}

bool only_splits_a_bend(const Segments& segments, std::size_t index) {
  return index > 0 && index + 1 < segments.size() && continuation(segments[index], segments[index + 1]) != 0 &&
         (segments[index].length - at_both_ends(segments, index, to_corner)).mm < kRoundingMm;
}

// Each length becomes the straight between the arcs.
void merge_split_bends(Segments& segments, Remarks& remarks) {
  Segments merged;
  Angle carried;
  bool split = false;
  int sense = 1;
  for (std::size_t index = 0; index < segments.size(); ++index) {
    const BarSegment& segment = segments[index];
    if (split) {
      BarSegment& whole = merged.back();
      sense *= continuation(segments[index - 1], segment);
      const Angle part = segment.bend * sense;
      whole.bend = whole.bend + part;
      whole.stretch_per_radian = whole.stretch_per_radian +
                                 (segment.stretch_per_radian - whole.stretch_per_radian) * (part.deg / whole.bend.deg);
      carried = carried + segment.twist;
    } else {
      merged.push_back(segment);
      merged.back().twist = segment.twist + std::exchange(carried, {});
      sense = 1;
    }
    split = only_splits_a_bend(segments, index);
    const Length straight = segment.length - at_both_ends(segments, index, to_corner);
    merged.back().length = std::max(straight, Length{});
    if (split || segment.length.mm == 0 || straight.mm > -kLeastLength.mm) continue;
    remarks.warning("SegmentGrown", 0,
                    {"has a polygon edge of ", segment.length, ", and its bends need ", segment.length - straight,
                     ", so it grows to that. Check the order."});
    remarks.at_segment(merged.size() - 1);
  }
  segments = std::move(merged);
}

}  // namespace

bool bends(const BarSegment& segment) { return segment.bend.magnitude().deg >= kNoiseDeg; }

Length theoretical_length(const BarSegment& segment) {
  if (!segment.rolled) return segment.length;
  return segment.length + kernel::BarLeg{.bend = segment.bend, .radius = segment.radius, .pitch = segment.pitch}.arc();
}

void join_unbent(Segments& segments) {
  std::size_t kept = 1;
  Angle carried;
  for (BarSegment& segment : std::span(segments).subspan(1)) {
    segment.twist = segment.twist + std::exchange(carried, {});
    if (bends(segment)) {
      segments[kept++] = segment;
    } else {
      carried = segment.twist;
      segments[kept - 1].length = segments[kept - 1].length + segment.length;
    }
  }
  segments.resize(kept);
}

void from_outer_lengths(drivers::Bar& bar) {
  const auto beyond_centre = [&](BarSegment segment) {
    segment.radius = bar.diameter * 0.5;
    return set_back(segment);
  };
  for (std::size_t index = 0; index < bar.segments.size(); ++index) {
    Length& length = bar.segments[index].length;
    if (length.mm > 0) length = std::max(kLeastLength, length - at_both_ends(bar.segments, index, beyond_centre));
  }
}

void from_polygon(drivers::Bar& bar, Remarks& remarks) {
  const Length mandrel = drivers::ShopRules{}.least_mandrel(bar.diameter, false).diameter;
  Segments segments = bar.segments;
  bool assumed = false;
  bool differs = false;
  for (BarSegment& segment : std::span(segments).subspan(1)) {
    if (segment.rolled) continue;
    if (segment.bend.magnitude().deg > 180 - kNoiseDeg) {
      return remarks.error("BadValue", 0,
                           {"is polygonal with a bend of ", segment.bend,
                            ", whose edges never meet. Split that bend in two, or export it as realistic."});
    }
    differs = differs || segment.bend.magnitude().deg > 90 + kNoiseDeg;
    assumed = assumed || segment.radius.mm == 0;
    if (segment.radius.mm == 0) segment.radius = (mandrel + bar.diameter) * 0.5;
  }
  for (std::size_t index = 0; index < segments.size(); ++index)
    differs = differs || only_splits_a_bend(segments, index);
  if (!differs) return;

  if (assumed) {
    remarks.info("MandrelAssumed", 0,
                 {"is polygonal, so its lengths depend on the mandrel, and names none. It gets one of ", mandrel,
                  ", the least of EN 1992-1-1."});
  }
  merge_split_bends(segments, remarks);
  for (std::size_t index = 0; index < segments.size(); ++index)
    segments[index].length = segments[index].length + at_both_ends(segments, index, set_back);
  bar.segments = std::move(segments);
}

void grow_empty_legs(Segments& segments) {
  // Beside a bend that is left to the machine, that must do it.
  const auto left_open = [](const BarSegment& segment) { return Length{segment.radius.mm == 0 ? 1.0 : 0.0}; };
  for (std::size_t index = 0; index < segments.size(); ++index) {
    if (segments[index].length.mm == 0 && at_both_ends(segments, index, left_open).mm == 0)
      segments[index].length = at_both_ends(segments, index, set_back);
  }
}

Vector schematic_shift(const Segments& segments, std::size_t main_segment) {
  const auto leading = std::span(segments).first(main_segment + 1);
  Segments sharp(leading.begin(), leading.end());
  for (BarSegment& segment : sharp) {
    if (!segment.rolled) segment.radius = {};
  }
  return centre_line(sharp).back() - centre_line(leading).back();
}

}  // namespace steelpost::postproc::pxml
