#include "kernel/bar/head.hpp"

namespace steelpost::kernel {
namespace {

// So much straight steel reaches past the pin at the end of a bend.
constexpr double kPinOverlapMm = 1;
// Two parts of a bar spring past each other where this many diameters lie between them (assumed).
constexpr double kPassingDiameters = 25;
// Plane steel that turns less than this in all cannot come back to its own line.
constexpr double kReturningDeg = 170;
constexpr double kChordDeg = 10;

double hand_of(const Link& link, int side) { return link.leg.bend.deg > 0 ? side : -side; }

// A chain's curves are numbered from the free end: each leg's straight, then its arc.
Curve curve_of(Chain chain, std::size_t number) {
  return number % 2 == 0 ? chain[number / 2].straight() : chain[number / 2].arc();
}

// Half the gap clear of the bar, on its circle about `centre`.
Point parked_pin(Point centre, Point touching, Pin pin) {
  const double across_mm = centre.y - touching.y + pin.gap.mm / 2;
  return {std::sqrt(dot(touching - centre, touching - centre) - across_mm * across_mm), centre.y - across_mm};
}

}  // namespace

double AxisPace::seconds(double distance) const {
  distance = std::abs(distance);
  const double ramp_s = speed / acceleration;
  return distance >= speed * ramp_s ? distance / speed + ramp_s : 2 * std::sqrt(distance / acceleration);
}

double Head::pace(const AxisPace& axis, double swing_mm) const {
  return std::min(1.0, swing_mm_s / (Angle{axis.speed}.radians() * swing_mm));
}

double Head::roll_speed_mm_s(const Link& link) const {
  return std::min(roll_mm_s, swing_mm_s * link.leg.radius.mm / (link.swing_mm + link.leg.radius.mm));
}

double Head::forming_seconds(const Link& link) const {
  if (link.leg.rolled) return link.arc_mm / roll_speed_mm_s(link) + 4 * tool_s;
  return bend.seconds(link.load.loaded.deg) * (1 + 1 / pace(bend, link.swing_mm));
}

// Where the bar lies when a motion begins.
struct HeadSweep::View {
  const BarPose& pose;
  double side;
  double ahead_mm;    // of `pose` from the station
  double station_mm;  // along the bar from the free end
  bool plane;

  [[nodiscard]] Vector direction(Vector a) const {
    return {-dot(a, pose.x), side * dot(a, pose.z), side * dot(a, pose.y)};
  }
  [[nodiscard]] Curve of(Curve curve) const {
    curve.start = direction(curve.start - pose.origin) + Vector{ahead_mm, 0, 0};
    curve.along = direction(curve.along);
    curve.inward = direction(curve.inward);
    curve.lead_mm += station_mm;
    return curve;
  }
};

HeadSweep::View HeadSweep::view(const BarPose& pose, std::size_t index, int side, double ahead_mm) const {
  return {pose, static_cast<double>(side), ahead_mm, chain_[index].along_mm + ahead_mm, chain_[index].plane};
}

bool HeadSweep::hits(const View& view, std::size_t curves, const Motion& motion, const Solid& solid) {
  const bool stands = solid.shape != Solid::Shape::half_space;
  const double passing_mm = view.plane && stands ? head_.give.lead_over_mm(solid.top_mm) : Box::kFar;
  for (std::size_t number = curves; number-- > 0;) {
    const Link& link = chain_[number / 2];
    const double nearest_mm = view.station_mm - link.along_mm - (number % 2 == 0 ? 0 : link.arc_mm);
    if (nearest_mm + solid.spare_lead_mm >= passing_mm) return false;
    const Curve curve = curve_of(chain_, number);
    if (curve.length_mm > 0 && sweeper_.hits(view.of(curve), motion, solid)) return true;
  }
  return false;
}

Solid HeadSweep::incoming_bar() const {
  const double diameter_mm = head_.diameter.mm;
  return {.name = Obstacle::incoming_bar,
          .from = {-Box::kFar, -diameter_mm},
          .to = {0, diameter_mm},
          .top_mm = diameter_mm * head_.strands,
          .bottom_mm = -diameter_mm,
          .least_lead_mm = 2 * diameter_mm};
}

// `from` and `to` are for a bend towards positive y.
Solid HeadSweep::tool(Obstacle name, std::size_t index, int side, Point from, Point to) const {
  const double hand = hand_of(chain_[index], side);
  return {
      .name = name,
      .shape = Solid::Shape::capsule,
      .from = {from.x, from.y * hand},
      .to = {to.x, to.y * hand},
      .radius_mm = name == Obstacle::pin ? (head_.pin.diameter + head_.diameter).mm / 2 : chain_[index].leg.radius.mm,
      .top_mm = head_.tool_height.mm,
      .bottom_mm = -head_.diameter.mm};
}

// Of the bends before `index` that are too near the station to be lifted over everything.
double HeadSweep::turning_nearby_deg(std::size_t index) const {
  const double passing_mm = head_.give.lead_over_mm(std::max(head_.housing.top_mm, head_.diameter.mm * head_.strands));
  double turning_deg = 0;
  for (std::size_t earlier = index; earlier-- > 0;) {
    const Link& link = chain_[earlier];
    if (chain_[index].along_mm - link.along_mm - link.arc_mm >= passing_mm) break;
    turning_deg += link.leg.bend.magnitude().deg;
  }
  return turning_deg;
}

// The cheap bounds come first. `turning_deg` bounds how far the steel near the station turns from x.
Obstacle HeadSweep::surroundings(const View& view, std::size_t curves, const Motion& motion, double swing_mm,
                                 double turning_deg) {
  const Solid& boundary = head_.boundary;
  const double falls_mm = view.plane ? swing_mm * std::abs(boundary.outward.y) : swing_mm;
  if (falls_mm > boundary.radius_mm && hits(view, curves, motion, boundary)) return boundary.name;
  if (!view.plane && head_.table.name != Obstacle::none && hits(view, curves, motion, head_.table)) {
    return Obstacle::table;
  }
  if (head_.housing.name != Obstacle::none && (!view.plane || turning_deg > 90) &&
      hits(view, curves, motion, head_.housing)) {
    return Obstacle::cutter_housing;
  }
  const bool returns = !view.plane || turning_deg > kReturningDeg;
  return returns && hits(view, curves, motion, incoming_bar()) ? Obstacle::incoming_bar : Obstacle::none;
}

Blockage HeadSweep::check_reach(std::size_t index) const {
  const Link& link = chain_[index];
  if (link.leg.rolled) return {};
  // Under load the arc is longer by the springback, and takes that from the straight before it.
  const Length needed = link.load.pin_reach + Length{kPinOverlapMm} +
                        link.leg.radius * std::max(0.0, (link.load.loaded - link.leg.bend.magnitude()).radians());
  const bool after_roll = index > 0 && chain_[index - 1].leg.rolled;
  if (link.leg.straight.mm + (after_roll ? chain_[index - 1].arc_mm : 0) >= needed.mm) return {};
  return {Obstacle::pin_reach, link.leg.segment, link.leg.straight, needed};
}

Obstacle HeadSweep::feed(std::size_t index, int side, bool tool_up) {
  const Link& link = chain_[index];
  const Link& before = chain_[index - 1];
  const BarPose pose = link.pose.twisted(-link.leg.twist);
  View from = view(pose, index, side, -link.leg.straight.mm);
  from.plane = before.plane;
  const double feed_mm = link.leg.straight.mm + (link.leg.rolled ? 0 : link.arc_mm);
  const Motion motion{.slide_mm = feed_mm, .fed_mm = feed_mm};
  const double turning_deg = before.leg.bend.magnitude().deg + turning_nearby_deg(index - 1);
  const Obstacle obstacle = surroundings(from, 2 * index, motion, 0, turning_deg);
  if (obstacle != Obstacle::none || !tool_up) return obstacle;

  // The last bend and its leg slide off the mandrel.
  const std::size_t beyond = 2 * index - 2;
  const Point centre{0, before.leg.radius.mm};
  const Point touching{before.load.pin_reach.mm, -(head_.pin.diameter + head_.diameter).mm / 2};
  const Point parked = parked_pin(centre, touching, head_.pin);
  if (hits(from, beyond, motion, tool(Obstacle::mandrel, index - 1, side, centre, centre))) return Obstacle::mandrel;
  return hits(from, beyond, motion, tool(Obstacle::pin, index - 1, side, parked, parked)) ? Obstacle::pin
                                                                                          : Obstacle::none;
}

Obstacle HeadSweep::twist(std::size_t index, int side, Angle twist) {
  const Link& link = chain_[index];
  View to = view(link.pose, index, side, link.leg.rolled ? 0 : link.arc_mm);
  to.plane = false;
  return surroundings(to, 2 * index, {.axis = {1, 0, 0}, .turn = -twist}, link.swing_mm, 0);
}

// A bend winds its arc off the free side. A roll pushes the part along the arc's own curve.
Motion HeadSweep::forming(std::size_t index, int side) const {
  const Link& link = chain_[index];
  const double hand = hand_of(link, side);
  const Vector centre{0, hand * link.leg.radius.mm, 0};
  if (!link.leg.rolled) {
    return {-link.leg.radius.mm * link.load.loaded.radians(), centre, {0, 0, hand}, link.load.loaded};
  }
  const Angle angle = link.leg.bend.magnitude();
  const Vector axis = Vector{link.leg.rise_mm(), 0, centre.y} * (angle.radians() / link.arc_mm);
  return {0, centre, axis, angle, link.leg.rise_mm() * angle.radians(), link.arc_mm};
}

Obstacle HeadSweep::form(std::size_t index, int side) {
  const Link& link = chain_[index];
  const bool rolled = link.leg.rolled;
  const double turning_deg = (rolled ? link.leg.bend.magnitude() : link.load.loaded).deg + turning_nearby_deg(index);
  const Obstacle obstacle = surroundings(view(link.pose, index, side, rolled ? 0 : link.arc_mm), 2 * index + 1,
                                         forming(index, side), link.swing_mm, turning_deg);
  if (obstacle != Obstacle::none) return obstacle;
  if (!rolled) return tools(index, side);
  // Each point of the arc takes the path of the one before it, so the finished arc shows them all.
  const Link& next = chain_[index + 1];
  const BarPose pose = next.pose.twisted(-next.leg.twist);
  View finished = view(pose, index + 1, side, -next.leg.straight.mm);
  finished.plane = link.plane;
  return surroundings(finished, 2 * index + 2, {}, link.swing_mm, turning_deg);
}

// Seen from the turning disc the tools stand still, and the part slides towards them.
Obstacle HeadSweep::tools(std::size_t index, int side) {
  const Link& link = chain_[index];
  // The pin may push on an arc.
  const std::size_t beyond = index > 0 && chain_[index - 1].leg.rolled ? 2 * index - 1 : 2 * index;
  const double nearest_mm = link.leg.straight.mm + link.arc_mm;
  if (beyond == 0 || (link.plane && nearest_mm >= head_.give.lead_over_mm(head_.tool_height.mm))) {
    return Obstacle::none;
  }
  const Point centre{0, link.leg.radius.mm};
  const Point touching{link.load.pin_reach.mm, -(head_.pin.diameter + head_.diameter).mm / 2};
  const Point parked = parked_pin(centre, touching, head_.pin);
  const View straight = view(link.pose, index, side, link.arc_mm);
  const Motion winding{.slide_mm = forming(index, side).slide_mm};
  if (hits(straight, beyond, winding, tool(Obstacle::mandrel, index, side, centre, centre))) return Obstacle::mandrel;
  const Solid pin = tool(Obstacle::pin, index, side, parked, touching);
  if (hits(straight, beyond, winding, pin)) return Obstacle::pin;
  // Seen from the pin on its way back, the bent part goes on round the mandrel.
  View bent = view(link.pose, index, side, 0);
  bent.station_mm += link.arc_mm;
  Motion returning = forming(index, side);
  returning.slide_mm = 0;
  return hits(bent, beyond, returning, pin) ? Obstacle::pin : Obstacle::none;
}

Obstacle HeadSweep::feed_to_cut(int side, double feed_mm) {
  const std::size_t index = chain_.size() - 1;
  const Link& last = chain_[index];
  const View from = view(last.pose, index, side, -last.leg.straight.mm);
  const Motion motion{.slide_mm = feed_mm, .fed_mm = std::max(feed_mm, 0.0)};
  if (feed_mm >= 0) {
    return surroundings(from, 2 * index, motion, 0,
                        chain_[index - 1].leg.bend.magnitude().deg + turning_nearby_deg(index - 1));
  }
  if (!from.plane && hits(from, 2 * index, motion, head_.table)) return Obstacle::table;
  return hits(from, 2 * index, motion, head_.housing) ? Obstacle::cutter_housing : Obstacle::none;
}

Obstacle HeadSweep::form_beside(std::size_t index, int side, Chain other, std::size_t other_count) {
  const Link& link = chain_[index];
  const View from = view(link.pose, index, side, link.leg.rolled ? 0 : link.arc_mm);
  // The clamped leg lies on the x axis of both heads, which face away from each other.
  const Link& clamped = other[other_count];
  const View from_clamp{clamped.pose, static_cast<double>(side), 0, 0, true};
  const double behind_mm = chain_.back().along_mm - clamped.along_mm - from.station_mm;
  const auto place = [&](Vector point) { return Point{-point.x - behind_mm, point.y}; };
  // While the head rolls, it travels towards the other end.
  Motion motion = forming(index, side);
  motion.drift_mm = link.leg.rolled ? -link.arc_mm : 0;
  Solid chord{.name = Obstacle::other_end,
              .shape = Solid::Shape::capsule,
              .top_mm = head_.diameter.mm * head_.strands,
              .spare_lead_mm = clamped.leg.straight.mm};
  for (std::size_t number = 0; number < 2 * other_count; ++number) {
    const Curve curve = from_clamp.of(curve_of(other, number));
    const double deg = number % 2 == 0 ? 0 : other[number / 2].leg.bend.magnitude().deg;
    const int chords = 1 + static_cast<int>(deg / kChordDeg);
    chord.radius_mm = head_.diameter.mm + curve.radius_mm * (1 - sine_cosine({deg / chords / 2}).cosine);
    for (int step = 0; step < chords; ++step) {
      chord.from = place(curve.at(curve.length_mm * step / chords));
      chord.to = place(curve.at(curve.length_mm * (step + 1) / chords));
      if (hits(from, 2 * index + 1, motion, chord)) return Obstacle::other_end;
    }
  }
  return Obstacle::none;
}

Blockage HeadSweep::check_itself() {
  const double diameter_mm = head_.diameter.mm;
  const double passing_mm = head_.give.most_mm >= diameter_mm ? kPassingDiameters * diameter_mm : Box::kFar;
  for (std::size_t last = 0; last + 1 < chain_.size(); ++last) {
    const BarLeg& leg = chain_[last].leg;
    const Blockage here{Obstacle::itself, leg.bend_segment};
    // Two turns of a ring lie side by side. A third finds no room.
    if (leg.bend.magnitude().deg > 720 && std::abs(leg.pitch.mm) < diameter_mm - Sweeper::kPlayMm) return here;
    // A loop needs half a turn, within the length that cannot pass.
    double turning_deg = 0;
    for (std::size_t first = last + 1; first-- > 0;) {
      const Link& link = chain_[first];
      if (chain_[last].along_mm - link.along_mm - link.arc_mm >= passing_mm) break;
      turning_deg += link.leg.bend.magnitude().deg;
      if (turning_deg <= 180) continue;
      for (const std::size_t outer : {2 * first, 2 * first + 1}) {
        for (const std::size_t inner : {2 * last + 1, 2 * last + 2}) {
          if (sweeper_.touch(curve_of(chain_, outer), curve_of(chain_, inner), diameter_mm, passing_mm)) return here;
        }
      }
    }
  }
  return {};
}

}  // namespace steelpost::kernel
