#include "postproc/formats/bvbs/drawing.hpp"
#include "postproc/formats/bvbs/polygon.hpp"
#include "postproc/formats/decimal.hpp"

namespace steelpost::postproc::bvbs {
namespace {

constexpr double kSameMm = 0.01;
constexpr double kLargestMandrelMm = 400;

bool same(Length a, Length b) { return std::abs(a.mm - b.mm) < kSameMm; }

// Every segment after the first bends, the first bend sets the plane, and no twist is above 90 degrees.
Segments tidied(const Segments& segments) {
  Segments tidy{{.length = segments[0].length}};
  Angle twist;
  bool upside_down = false;
  for (BarSegment segment : std::span(segments).subspan(1)) {
    twist = twist + segment.twist;
    if (segment.bend.magnitude().deg < kNoiseDeg) {
      tidy.back().length = tidy.back().length + segment.length;
      continue;
    }
    if (tidy.size() == 1) twist = {};
    const std::int64_t half_turns = kernel::nearest_integer(twist.deg / 180);
    upside_down = upside_down != (half_turns % 2 != 0);
    segment.twist = {twist.deg - 180 * static_cast<double>(half_turns)};
    if (segment.twist.magnitude().deg < kNoiseDeg) segment.twist = {};
    if (upside_down) segment.bend = -segment.bend;
    tidy.push_back(segment);
    twist = {};
  }
  return tidy;
}

class BarDrawer {
 public:
  BarDrawer(const drivers::Bar& bar, Remarks& remarks)
      : segments_(tidied(bar.segments)),
        bends_(std::span(segments_).subspan(1)),
        diameter_(bar.diameter),
        remarks_(remarks) {}

  Drawing draw() {
    drawing_.blocks = "G";
    drawing_.is_straight = bends_.empty();
    if (any([](const BarSegment& bend) { return bend.stretch_per_radian.mm != 0; })) {
      remarks_.warning("NotConverted", 0,
                       {"gives a stretch in its bends, which BVBS cannot hold. Set that at the machine."});
    }
    if (any([](const BarSegment& bend) { return bend.pitch.mm != 0; })) {
      draw_spiral();
    } else if (any([](const BarSegment& bend) { return bend.twist.deg != 0; })) {
      draw_in_space();
    } else {
      draw_plane();
    }
    drawing_.weight_kg = drivers::wire_weight_kg(diameter_, cut_length(segments_, diameter_));
    return drawing_;
  }

 private:
  template <typename Holds>
  [[nodiscard]] bool any(Holds holds) const {
    return std::ranges::any_of(bends_, holds);
  }

  [[nodiscard]] Length straight(std::size_t index) const { return std::max(Length{}, straight_of(segments_, index)); }
  [[nodiscard]] Length inner_radius(const BarSegment& arc) const { return arc.radius - diameter_ * 0.5; }

  [[nodiscard]] bool fits_a_mandrel(const BarSegment& bend) const {
    return !bend.rolled && bend.bend.magnitude().deg <= (bend.radius.mm > 0 ? 180.5 : 360) &&
           inner_radius(bend).mm * 2 <= std::max(kLargestMandrelMm, 20 * diameter_.mm) + kSameMm;
  }

  void set_mandrel(Length radius) {
    if (radius.mm == 0) return;
    drawing_.mandrel = radius * 2 - diameter_;
    if (drawing_.mandrel.mm < 1) refuse(drivers::sentence({"a bend of radius ", radius, " leaves no mandrel"}));
  }

  void refuse(std::string_view why) {
    remarks_.error("NotConverted", 0, {"has no BVBS record: ", why, ". Hand it over as PXML."});
  }

  // The header has one mandrel, for the tightest bends. Each other bend is written as an arc.
  void draw_plane() {
    std::optional<Length> tightest;
    for (const BarSegment& bend : bends_) {
      if (fits_a_mandrel(bend)) tightest = std::min(bend.radius, tightest.value_or(bend.radius));
    }
    set_mandrel(tightest.value_or(Length{}));
    const auto is_arc = [&](std::size_t index) {
      return index > 0 && index < segments_.size() &&
             !(fits_a_mandrel(segments_[index]) && same(segments_[index].radius, *tightest));
    };
    const auto bend_at = [&](std::size_t index) {
      return index > 0 && index < segments_.size() && !is_arc(index) ? segments_[index].bend : Angle{};
    };
    for (std::size_t index = 0; index < segments_.size(); ++index) {
      const BarSegment& segment = segments_[index];
      if (is_arc(index)) {
        if (inner_radius(segment).mm < 1) refuse("it has an arc without a radius");
        // An arc's angle is its length, and on a wide one a hundredth of a degree is millimetres.
        drawing_.blocks += field('r', inner_radius(segment)) + "w" + decimal(segment.bend.deg, 4) + "@w0@";
        drawing_.length = drawing_.length + inner_radius(segment) * segment.bend.magnitude().radians();
      }
      Length leg = straight(index);
      const bool touches_a_bend = bend_at(index).deg != 0 || bend_at(index + 1).deg != 0;
      if (leg.mm < kSameMm && !touches_a_bend && !bends_.empty()) continue;
      for (const Angle bend : {bend_at(index), bend_at(index + 1)})
        leg = leg + set_back(bend, tightest.value_or(Length{})) + outer_excess(bend, diameter_);
      drawing_.blocks += field('l', leg) + field('w', bend_at(index + 1));
      drawing_.length = drawing_.length + leg;
    }
  }

  void draw_in_space() {
    drawing_.type = RecordType::bar_in_space;
    const bool is_sharp = any([](const BarSegment& bend) { return bend.bend.magnitude().deg > 90 + kNoiseDeg; });
    const bool is_open = !any([](const BarSegment& bend) { return bend.radius.mm > 0; });
    if (is_open && is_sharp) {
      for (BarSegment& bend : bends_) bend.radius = usual_radius(diameter_);
      remarks_.warning("Assumed", 0,
                       {"has no mandrel, and BVBS needs one for a bend past 90° in space; ",
                        bends_[0].radius * 2 - diameter_, " is written. Give one if that is not meant."});
    }
    if (any([&](const BarSegment& bend) { return bend.rolled || !same(bend.radius, bends_[0].radius); }))
      return refuse("a bar in space can have only one radius there, and no arc");
    if (any([](const BarSegment& bend) { return bend.bend.magnitude().deg > 360; }))
      return refuse("a bar in space can have no bend past 360° there");
    set_mandrel(bends_[0].radius);

    // Corners are rounded, and not legs, so that errors do not add up along the bar.
    const auto tenths = [](double mm) { return static_cast<double>(kernel::nearest_integer(mm * 10)) / 10; };
    Vector corner;
    Vector written;
    for (const Vector leg : polygon_of(segments_)) {
      corner = corner + leg;
      const Vector step = Vector{tenths(corner.x), tenths(corner.y), tenths(corner.z)} - written;
      if (norm(step) < kSameMm) return refuse("it has a leg of no length between bends without a radius");
      drawing_.blocks += field('x', Length{step.x}) + field('y', Length{step.y}) + field('z', Length{step.z});
      written = written + step;
    }
    for (std::size_t index = 0; index < segments_.size(); ++index) {
      const BarSegment& segment = segments_[index];
      drawing_.length =
          drawing_.length + straight(index) + (set_back(segment) + outer_excess(segment.bend, diameter_)) * 2;
    }
  }

  void draw_spiral() {
    drawing_.type = RecordType::spiral;
    const BarSegment& first = bends_[0];
    const bool left_handed = any([](const BarSegment& zone) { return zone.pitch.mm < 0; });
    for (std::size_t index = 0; index < segments_.size(); ++index) {
      const BarSegment& zone = segments_[index];
      const bool goes_on = zone.rolled && zone.twist.deg == 0 && same(zone.radius, first.radius) &&
                           zone.bend.deg * first.bend.deg > 0 && !(left_handed && zone.pitch.mm > 0);
      if (straight(index).mm > kSameMm || (index > 0 && !goes_on))
        return refuse("a spiral there has one radius and one hand, and no legs or hooks");
    }
    drawing_.blocks += field('r', inner_radius(first)) + field('w', Angle{left_handed ? -360.0 : 360.0});
    for (const BarSegment& zone : bends_) {
      const double turns = zone.bend.magnitude().deg / 360;
      drawing_.blocks += "n" + decimal(turns, 5) + "@g" + decimal(std::abs(zone.pitch.mm), 2) + "@";
      drawing_.length.mm += turns * norm(kernel::Point{2 * std::numbers::pi * inner_radius(first).mm, zone.pitch.mm});
    }
  }

  Segments segments_;
  std::span<BarSegment> bends_;
  Length diameter_;
  Remarks& remarks_;
  Drawing drawing_;
};

}  // namespace

Drawing drawing_of(const drivers::Bar& bar, Remarks& remarks) { return BarDrawer(bar, remarks).draw(); }

std::string field(char letter, Length length) { return letter + decimal(length.mm, 1) + '@'; }
std::string field(char letter, Angle angle) { return letter + decimal(angle.deg, 2) + '@'; }

}  // namespace steelpost::postproc::bvbs
