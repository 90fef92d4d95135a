#include "kernel/fold/stroke.hpp"

#include <utility>

#include "kernel/fold/air_bend.hpp"

namespace steelpost::kernel {
namespace {

constexpr double kFarMm = 1e6;
constexpr double kSwingStepDeg = 4;
constexpr double kLeastFingerGapMm = 10;
constexpr double kLeastArcLeverMm = 20;
// The sine of the steepest edge that the fingers still hold.
constexpr double kMostSkew = 0.87;

// A solid whose sides lean out from a line on u = 0, and which is cut off at a width and at two heights.
struct Prism {
  double half_width_mm = 0;
  double low_mm = 0;
  double high_mm = 0;
  SineCosine flank{1, 0};

  // Whether a line in u and z comes nearer than `by_mm`. The line is cut back by each face in turn.
  [[nodiscard]] bool meets(Point from, Point to, double by_mm) const {
    double first = 0;
    double last = 1;
    const auto cut = [&](Point normal, double reach_mm) {
      const double start = dot(from, normal) - reach_mm - by_mm;
      const double end = dot(to, normal) - reach_mm - by_mm;
      if (start >= 0 && end >= 0) last = -1;
      if (start >= 0 && end < 0) first = std::max(first, start / (start - end));
      if (start < 0 && end >= 0) last = std::min(last, start / (start - end));
    };
    cut({0, 1}, high_mm);
    cut({0, -1}, -low_mm);
    for (const double side : {-1.0, 1.0}) {
      cut({side, 0}, half_width_mm);
      cut({side * flank.cosine, -flank.sine}, -flank.sine * low_mm);
    }
    return first < last;
  }
};

// A gooseneck is a straight punch that leans up to its shank, which stands `aside_mm` off the centre.
bool meets_punch(const Prism& punch, double aside_mm, const FlatSegment& line, double by_mm) {
  if (aside_mm == 0) return punch.meets(line.from, line.to, by_mm);
  Prism neck = punch;
  neck.high_mm = std::min(punch.high_mm, punch.low_mm + std::abs(aside_mm) / kNeckLean);
  const Prism shank{punch.half_width_mm, neck.high_mm, punch.high_mm};
  const auto upright = [&](Point point) {
    return point - Point{(point.y - punch.low_mm) * (aside_mm < 0 ? -kNeckLean : kNeckLean), 0};
  };
  return neck.meets(upright(line.from), upright(line.to), by_mm) ||
         shank.meets(line.from - Point{aside_mm, 0}, line.to - Point{aside_mm, 0}, by_mm);
}

// The part of a line that lies between two places along the die, in u and z.
std::optional<FlatSegment> part_between(Vector from, Vector to, double low_mm, double high_mm) {
  if (from.x > to.x) std::swap(from, to);
  if (to.x <= low_mm || from.x >= high_mm) return std::nullopt;
  const auto at = [&](double w_mm) { return from + (to - from) * ((w_mm - from.x) / (to.x - from.x)); };
  const Vector first = from.x < low_mm ? at(low_mm) : from;
  const Vector last = to.x > high_mm ? at(high_mm) : to;
  return FlatSegment{{first.y, first.z}, {last.y, last.z}};
}

// How the steel on one side of the die lies, at one moment of the stroke.
class Swing {
 public:
  Swing(const FoldLine& fold, const FoldTools& tools, Length thickness, double share)
      : tip_mm(punch_height(tools.loaded * share, fold.inner_radius, thickness, tools.die).mm),
        turn_(sine_cosine(tools.loaded * (share / 2))),
        zone_mm_(fold.half_zone.mm * share),
        outer_mm_((fold.inner_radius + thickness).mm),
        centre_mm_(tip_mm + fold.inner_radius.mm) {}

  [[nodiscard]] Point operator()(Point lying, double side) const {
    const Point arm{lying.x * side - zone_mm_, lying.y - outer_mm_};
    return {(arm.x * turn_.cosine - arm.y * turn_.sine) * side, centre_mm_ + arm.x * turn_.sine + arm.y * turn_.cosine};
  }

  double tip_mm;

 private:
  SineCosine turn_;
  double zone_mm_;
  double outer_mm_;
  double centre_mm_;
};

}  // namespace

FoldStrokeCheck::FoldStrokeCheck(const PlateToFold& plate, const PressShape& press, std::size_t fold, FoldSet made)
    : plate_(plate),
      press_(press),
      index_(fold),
      fold_(plate.folds[fold]),
      shape_(plate.folds, plate.thickness, fold_.middle, made),
      up_(fold_.angle.deg < 0 ? -1 : 1) {}

Vector FoldStrokeCheck::in_press(Point point, double z_mm, Point back) const {
  const Vector at = shape_.place(point, z_mm);
  const Point from_middle = Point{at.x, at.y} - (fold_.from + fold_.to) * 0.5;
  return {cross(from_middle, back) * up_, dot(from_middle, back), at.z * up_ + plate_.thickness.mm / 2};
}

FoldObstacle FoldStrokeCheck::obstacle(int neck) const {
  const FoldTools& tools = plate_.tools[index_];
  // The middle plane is watched. Steel that only lies on the die does not run into it.
  const double by_mm = plate_.thickness.mm * 0.49;
  const double half_punch_mm = punch_length(fold_).mm / 2;
  const Point shoulder{(tools.die + press_.die_wall).mm / 2, 0};
  const Prism wall{press_.die_wall.mm / 2, -press_.die_height.mm, 0};
  const Prism die{tools.die.mm / 2 + press_.die_wall.mm, wall.low_mm, 0};
  const Prism bed{press_.bed_thickness.mm / 2, -kFarMm, die.low_mm};
  const Prism floor{kFarMm, -kFarMm, -press_.floor_depth.mm};
  const SineCosine wedge = sine_cosine(press_.punch_angle * 0.5);
  const SineCosine wing = sine_cosine(tools.loaded * 0.5);
  if (neck != 0 && (kNeckLean + wedge.sine / wedge.cosine) * wing.sine > wing.cosine) return FoldObstacle::punch;
  const int moments = 1 + static_cast<int>(tools.loaded.deg / 2 / kSwingStepDeg);
  for (int moment = moments; moment >= 0; --moment) {
    const Swing swing(fold_, tools, plate_.thickness, 1.0 * moment / moments);
    const Prism punch{press_.punch_thickness.mm / 2, swing.tip_mm, swing.tip_mm + press_.punch_height.mm, wedge};
    const Prism ram{press_.ram_thickness.mm / 2, punch.high_mm, kFarMm};
    for (const FlatSegment& line : plate_.skeleton) {
      const Point middle = (line.from + line.to) * 0.5;
      const double side = fold_.offset_mm(middle) < 0 ? -1 : 1;
      if (fold_.offset_mm(middle) * side < fold_.half_zone.mm) continue;
      const Vector from = in_press(line.from, 0, fold_.normal);
      const Vector to = in_press(line.to, 0, fold_.normal);
      const Point first = swing({from.y, from.z}, side);
      const Point last = swing({to.y, to.z}, side);
      if (ram.meets(first, last, by_mm)) return FoldObstacle::ram;
      // What is still flat lies between punch and die, as it should.
      if (shape_.passed(middle) == 0) continue;
      if (const std::optional<FlatSegment> lying = part_between(from, to, -half_punch_mm, half_punch_mm)) {
        const FlatSegment swung{swing(lying->from, side), swing(lying->to, side)};
        if (meets_punch(punch, press_.gooseneck.mm * neck, swung, by_mm)) return FoldObstacle::punch;
        const auto meets_wall = [&](Point centre) { return wall.meets(swung.from - centre, swung.to - centre, 0); };
        if (moment == 0 ? die.meets(swung.from, swung.to, by_mm * 0.8)
                        : meets_wall(shoulder) || meets_wall(shoulder * -1))
          return FoldObstacle::die;
      }
      if (bed.meets(first, last, by_mm)) return FoldObstacle::bed;
      if (floor.meets(first, last, by_mm)) return FoldObstacle::floor;
    }
  }
  return FoldObstacle::none;
}

// The finger meets the rearmost steel of the plate's cross-section there: the edge itself, or a flange on the way.
std::optional<Vector> FoldStrokeCheck::touch(Point on_edge, Point back) const {
  const auto is_behind = [&](const FlatSegment& edge) {
    const double start = cross(back, edge.from - on_edge);
    const double end = cross(back, edge.to - on_edge);
    return (start > 0) != (end > 0) &&
           dot(edge.from + (edge.to - edge.from) * (start / (start - end)) - on_edge, back) > 1e-3;
  };
  if (std::ranges::any_of(plate_.outline, is_behind)) return std::nullopt;
  Vector rearmost{0, -kFarMm, 0};
  const auto look_at = [&](Point point) {
    for (const double z_mm : {-plate_.thickness.mm / 2, plate_.thickness.mm / 2}) {
      // An upright flange is met at its foot.
      const Vector at = in_press(point, z_mm, back);
      if (at.y > rearmost.y + (std::abs(at.z) < std::abs(rearmost.z) ? -1e-6 : 1e-6)) rearmost = at;
    }
  };
  look_at(on_edge);
  const FoldSet passed = shape_.passed(on_edge);
  for (std::size_t index = 0; index < plate_.folds.size(); ++index) {
    if ((passed & fold_bit(index)) == 0) continue;
    const FoldLine& fold = plate_.folds[index];
    if (std::abs(cross(fold.normal, back)) > 1e-4) return std::nullopt;
    const Point on_line = on_edge - fold.normal * fold.offset_mm(on_edge);
    const int steps = 1 + static_cast<int>(fold.angle.magnitude().deg);
    for (int step = 0; step <= steps; ++step) {
      const Point point = on_line + back * (fold.half_zone.mm * (2.0 * step / steps - 1));
      if (dot(point - on_edge, back) < 0) look_at(point);
    }
  }
  const bool in_reach = rearmost.y >= std::max(press_.least_gauge.mm, plate_.tools[index_].die.mm / 2) &&
                        rearmost.y <= press_.most_gauge.mm && std::abs(rearmost.z) <= press_.most_gauge_height.mm;
  return in_reach ? std::optional(rearmost) : std::nullopt;
}

std::optional<FoldStep> FoldStrokeCheck::gauge() const {
  std::optional<FoldStep> best;
  double least_cost = Box::kFar;
  for (const Edge& edge : plate_.gauge_edges) {
    if (edge.length_mm() < kLeastFingerGapMm) continue;
    const Point middle = edge.point_at(0.5);
    const Point back = fold_.offset_mm(middle) < 0 ? fold_.normal * -1 : fold_.normal;
    const auto skew_at = [&](double share) { return std::abs(dot(edge.direction_at(share), back)); };
    // An arc about a point on the fold's line turns freely between the fingers.
    if (edge.is_arc() && std::abs(fold_.offset_mm(edge.centre())) < kLeastArcLeverMm) continue;
    // Of five places along the edge, the outermost two that a finger reaches.
    Fingers fingers;
    std::size_t found = 0;
    for (const double share : {0.1, 0.3, 0.5, 0.7, 0.9}) {
      if (skew_at(share) > kMostSkew) continue;
      const std::optional<Vector> finger = touch(edge.point_at(share), back);
      if (finger) fingers[std::min<std::size_t>(found++, 1)] = *finger;
    }
    if (found < 2) continue;
    if (fingers[0].x > fingers[1].x) std::swap(fingers[0], fingers[1]);
    const double gap_mm = fingers[1].x - fingers[0].x;
    // A cut edge is truer than a folded one, and fingers far apart hold the plate squarer.
    const bool is_folded = shape_.passed(middle) != 0;
    const double cost = (edge.is_arc()       ? 8e6
                         : skew_at(0) > 1e-4 ? 4e6
                                             : 0) +
                        (is_folded ? 2e6 : 0) + fingers[0].y - 4 * gap_mm;
    if (gap_mm < kLeastFingerGapMm || cost >= least_cost) continue;
    least_cost = cost;
    best = {index_, back, fingers};
  }
  return best;
}

}  // namespace steelpost::kernel
