#include "postproc/report/bar_figure.hpp"

#include <absl/strings/str_join.h>

#include <set>

#include "postproc/report/svg.hpp"

namespace steelpost::postproc {
namespace {

using kernel::Angle;
using kernel::BarLeg;

constexpr double kChordDeg = 6;
constexpr double kMostChords = 4000;

// What a bend adds to the outer dimension of each leg beside it.
double outer_mm(const BarLeg& leg, kernel::Length diameter) {
  if (leg.rolled) return 0;
  return (leg.radius.mm + diameter.mm / 2) * kernel::tangent(std::min(leg.bend.magnitude(), Angle{90}) * 0.5);
}

// From the start of a leg's bend to where it has turned through `angle`: a screw motion about the axis of its helix.
Pose through_bend(const BarLeg& leg, Angle angle) {
  const double side = leg.bend.deg < 0 ? -1 : 1;
  const Pose lean =
      Pose::about_z(leg.pitch.mm == 0 ? Angle{} : kernel::arc_tangent(leg.rise_mm() * side, leg.radius.mm));
  const Pose on_axis = Pose{{0, 0, leg.radius.mm * side}} * lean;
  Pose screw = Pose::about_y(-angle);
  screw.origin.y = -leg.rise_mm() * angle.radians();
  return on_axis * screw * on_axis.inverse();
}

std::vector<bool> rolled_turns(const drivers::Recipe& recipe) {
  std::vector<bool> rolled;
  for (const kernel::Operation& operation : recipe.operations) {
    const bool rolls = operation.kind == kernel::OperationKind::roll;
    if (rolls || operation.kind == kernel::OperationKind::bend) rolled.push_back(rolls);
  }
  return rolled;
}

Angle torsion_between(const BarLeg& before, const BarLeg& leg) {
  const double deg = leg.twist.deg + ((before.bend.deg < 0) == (leg.bend.deg < 0) ? 0 : 180);
  return {deg > 180 ? deg - 360 : deg};
}

// The turns of a square spiral are said once: how many parts make a round, and how many rounds follow each other.
std::pair<std::size_t, std::size_t> repeats_at_start(std::span<const std::string> parts) {
  constexpr std::size_t kLongestRound = 8;
  constexpr std::size_t kLeastRounds = 3;
  for (std::size_t period = 1; period <= kLongestRound; ++period) {
    std::size_t end = period;
    while (end < parts.size() && parts[end] == parts[end - period]) ++end;
    if (end / period >= kLeastRounds) return {period, end / period};
  }
  return {1, 1};
}

}  // namespace

BarFigure::BarFigure(const drivers::Bar& bar, std::span<const ManualWork> manual_work, const drivers::Recipe* recipe,
                     Units shown_in)
    : units(shown_in), diameter(bar.diameter) {
  for (const ManualWork& work : manual_work) {
    if (work.place == ManualWork::Place::start) at_start = name_of(work.kind);
    if (work.place == ManualWork::Place::finish) at_finish = name_of(work.kind);
    if (work.place == ManualWork::Place::along && at_start.empty()) at_start = "start";
  }
  const std::vector<bool> rolled = recipe == nullptr ? std::vector<bool>() : rolled_turns(*recipe);
  std::vector<BarLeg> storage(bar.segments.size());
  Pose frame;
  centre_line.push_back({});
  for (const BarLeg& expanded : kernel::expand_bar(bar.segments, storage).legs) {
    Leg leg{expanded};
    leg.rolled = leg.rolled || (legs.size() < rolled.size() && rolled[legs.size()]);
    leg.start = frame;
    leg.outer_mm = (legs.empty() ? 0 : outer_mm(legs.back(), diameter)) + leg.straight.mm + outer_mm(leg, diameter);
    if (!legs.empty() && leg.bend.deg != 0) leg.torsion = torsion_between(legs.back(), leg);
    in_space = in_space || leg.twist.deg != 0 || leg.pitch.mm != 0;
    if (leg.straight.mm > 0) centre_line.push_back(leg.end());

    const Pose before = frame * Pose{{leg.straight.mm, 0, 0}} * Pose::about_x(leg.twist);
    const int chords = static_cast<int>(std::min(kMostChords, std::ceil(leg.bend.magnitude().deg / kChordDeg)));
    for (int chord = 1; chord <= chords && leg.radius.mm > 0; ++chord)
      centre_line.push_back(before.placed(through_bend(leg, leg.bend * (1.0 * chord / chords)).origin));
    const Pose middle = before * through_bend(leg, leg.bend * 0.5);
    leg.bend_middle = middle.origin;
    leg.bend_outwards = middle.z_axis * (leg.bend.deg < 0 ? 1 : -1);
    frame = before * through_bend(leg, leg.bend);
    legs.push_back(leg);
  }
}

double BarFigure::sum_of_legs_mm() const {
  double sum_mm = 0;
  for (const Leg& leg : legs) sum_mm += leg.outer_mm + (leg.rolled ? leg.arc().mm : 0);
  return sum_mm;
}

std::string BarFigure::shape_text(std::size_t most_legs) const {
  std::vector<std::string> parts;
  for (const Leg& leg : legs) {
    std::string& part = parts.emplace_back(leg.outer_mm > 0 || leg.torsion.deg != 0 ? leg_text(leg) : "");
    if (leg.bend.deg == 0) continue;
    const std::string side = in_space ? "" : leg.bend.deg < 0 ? "−" : "+";
    part += part.empty() ? "" : " | ";
    part += leg.rolled ? "arc" + side + " " + arc_text(leg, units) : side + figure(leg.bend.magnitude().deg) + "°";
  }
  if (!parts.empty() && parts.back().empty()) parts.pop_back();

  std::string text;
  std::size_t next = 0;
  for (std::size_t shown = 0; next < parts.size() && shown < most_legs;) {
    const auto [period, times] = repeats_at_start(std::span(parts).subspan(next));
    const std::string round = absl::StrJoin(std::span(parts).subspan(next, period), " | ");
    text += drivers::sentence(
        {text.empty() ? "" : " | ", times == 1 ? round : drivers::sentence({times, " × [", round, "]"})});
    next += period * times;
    shown += period;
  }
  return next < parts.size() ? drivers::sentence({text, " | … ", legs.size(), " legs in all"}) : text;
}

std::string BarFigure::leg_text(const Leg& leg) const {
  std::string length = units.length(leg.outer_mm);
  if (!in_space || leg.torsion.magnitude().deg < 0.05) return length;
  const char* hand = leg.torsion.magnitude().deg > 179.95 ? "" : leg.torsion.deg > 0 ? " right" : " left";
  return length + " (" + figure(leg.torsion.magnitude().deg) + "°" + hand + ")";
}

std::string BarFigure::mandrels_text() const {
  std::set<double> mandrels_mm;
  for (const Leg& leg : legs) {
    if (!leg.rolled && leg.radius.mm > 0) mandrels_mm.insert(std::round(20 * leg.radius.mm - 10 * diameter.mm) / 10);
  }
  std::string text;
  for (const double mandrel_mm : mandrels_mm) text += (text.empty() ? "" : ", ") + units.length(mandrel_mm);
  return text;
}

const drivers::Bar* bar_of(const Item& item, const Outcome& outcome) {
  const drivers::Bar* made = outcome.recipe == nullptr ? nullptr : outcome.recipe->bar_as_made();
  return made != nullptr ? made : item.workpiece.find<drivers::Bar>();
}

std::string arc_text(const BarLeg& leg, Units units) {
  const std::string radius = "R" + units.length(leg.radius.mm) + ", ";
  if (leg.pitch.mm == 0) return radius + figure(leg.bend.magnitude().deg) + "°";
  return drivers::sentence({radius, leg.bend.magnitude().deg / 360, " turns, pitch ",
                            units.length(std::abs(leg.pitch.mm)), leg.pitch.mm > 0 ? ", right-hand" : ", left-hand"});
}

}  // namespace steelpost::postproc
