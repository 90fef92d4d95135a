#include "postproc/formats/bvbs/bent_mesh.hpp"

#include "postproc/formats/bvbs/bends.hpp"
#include "postproc/order/layout.hpp"
#include "postproc/order/unroll.hpp"

namespace steelpost::postproc::bvbs {
namespace {

using drivers::Wire;
using kernel::Point;

constexpr double kRoundingMm = 1;
constexpr std::size_t kMostLegs = 50;

// A straight part of the sheet's profile, and the bend before it. Places count along the flat sheet.
struct Leg {
  Angle bend;
  double from_mm = 0;
  double to_mm = 0;
  Pose start;  // at `from_mm`, along x
};

std::vector<Leg> legs_as_written(const Block& geometry, Remarks& remarks) {
  std::vector<Leg> legs;
  Angle bend;
  bool leg_is_due = true;
  // Its first field is the axis, with the first leg's own field as its value.
  std::vector<Field> fields = geometry.fields;
  const std::string_view first = fields.front().value;
  if (first.empty()) {
    fields.erase(fields.begin());
  } else {
    fields.front() = {first.front(), first.substr(1)};
  }
  for (const Field field : fields) {
    if (field.letter == 'l' && leg_is_due && !field.value.empty()) {
      const double from_mm = legs.empty() ? 0 : legs.back().to_mm;
      if (legs.empty() || bend.deg != 0) legs.push_back({bend, from_mm});
      legs.back().to_mm = from_mm + number_in(field, 1, kFarthestMm, remarks);
      bend = {};
      leg_is_due = false;
    } else if (field.letter == 'w' && !legs.empty() && (!leg_is_due || parse_number(field.value) == 0)) {
      if (!std::exchange(leg_is_due, true)) bend = {number_in(field, -180, 180, remarks)};
    } else {
      refuse_field(field, geometry, remarks);
    }
    if (remarks.failed()) return {};
  }
  if (legs.empty()) remarks.error("MissingValue", 0, {"has no leg in its geometry. Export it again."});
  if (legs.size() > kMostLegs)
    remarks.error("TooLarge", 0, {"has ", legs.size(), " legs; the limit for a mesh is ", kMostLegs, ". Split it."});
  if (!remarks.failed() && bend.deg != 0) {
    remarks.error("MissingValue", 0, {"ends in a bend of ", bend, " with no leg after it. Export it again."});
  }
  return legs;
}

class Folder {
 public:
  Folder(std::vector<Leg> legs, bool along_y, Length radius, Length height, Remarks& remarks)
      : legs_(std::move(legs)),
        way_(along_y ? Point{0, 1} : Point{1, 0}),
        radius_(radius),
        height_(height),
        remarks_(remarks) {
    main_ = static_cast<std::size_t>(
        std::ranges::max_element(legs_, {}, [](const Leg& leg) { return leg.to_mm - leg.from_mm; }) - legs_.begin());
    for (std::size_t index = 1; index < legs_.size(); ++index) {
      const double half_arc_mm = radius.mm * legs_[index].bend.magnitude().radians() / 2;
      legs_[index - 1].to_mm -= half_arc_mm;
      legs_[index].from_mm += half_arc_mm;
    }
    for (std::size_t index = 0; index < legs_.size() && !remarks.failed(); ++index) {
      const Leg& leg = legs_[index];
      if (leg.to_mm < leg.from_mm) {
        remarks.error("MinSegLen", 0,
                      {"has a leg that is ", Length{leg.from_mm - leg.to_mm},
                       " too short for its bends. Lengthen it, or give a smaller mandrel."});
      }
      if (index + 1 == legs_.size()) break;
      legs_[index + 1].start = along_arc(leg.start * Pose{{leg.to_mm - leg.from_mm, 0, 0}},
                                         {.bend = legs_[index + 1].bend, .radius = radius}, 1);
    }
    // The longest leg stays where it lies in the flat sheet.
    const Pose to_sheet = Pose::about_z({along_y ? 90.0 : 0.0}) * Pose{{legs_[main_].from_mm, 0, height.mm}} *
                          legs_[main_].start.inverse();
    for (Leg& leg : legs_) leg.start = to_sheet * leg.start;
  }

  DrawnWire fold(const Wire& wire) {
    const double from_mm = dot(wire.from, way_);
    const double to_mm = dot(wire.to, way_);
    const std::size_t first = leg_at(from_mm, wire);
    const std::size_t last = leg_at(to_mm, wire);
    const bool is_bent_way = to_mm > from_mm;
    const Vector on_leg{from_mm - legs_[first].from_mm, cross(way_, wire.from),
                        is_bent_way ? 0 : (wire.height - height_).mm};
    DrawnWire drawn{
        .wire = wire,
        .start = legs_[first].start * Pose{on_leg} * Pose::about_z(angle_between(way_, wire.to - wire.from))};
    if (first == last) {
      drawn.segments = {{.length = wire.length()}};
      return drawn;
    }
    for (std::size_t index = first; index <= last; ++index) {
      const Leg& leg = legs_[index];
      BarSegment segment{.length = {(index == last ? to_mm : leg.to_mm) - (index == first ? from_mm : leg.from_mm)}};
      if (index > first)
        segment = {.bend = leg.bend, .radius = radius_, .length = segment.length + set_back(leg.bend, radius_)};
      if (index < last) segment.length = segment.length + set_back(legs_[index + 1].bend, radius_);
      if (index == main_) drawn.main_segment = drawn.segments.size();
      drawn.segments.push_back(segment);
    }
    return drawn;
  }

 private:
  std::size_t leg_at(double at_mm, const Wire& wire) {
    std::size_t index = 0;
    while (index + 1 < legs_.size() && at_mm > legs_[index].to_mm) ++index;
    if (index > 0 && at_mm < legs_[index].from_mm && !remarks_.failed()) {
      remarks_.error(
          "DistCBar", 0,
          {"has a wire from ", wire.from, " to ", wire.to, " that lies or ends inside a bend, which runs from ",
           legs_[index - 1].to_mm, " to ", Length{legs_[index].from_mm}, " of the flat sheet. Move it."});
    }
    return index;
  }

  std::vector<Leg> legs_;
  Point way_;
  Length radius_;
  Length height_;  // of the bent wires' axes
  Remarks& remarks_;
  std::size_t main_ = 0;
};

}  // namespace

drivers::Mesh bent_mesh_of(const drivers::Mesh& flat, const Block& geometry, Length mandrel, Remarks& remarks) {
  const char axis = geometry.fields.empty() ? '\0' : geometry.fields.front().letter;
  if (axis != 'x' && axis != 'y') {
    remarks.error("BadRecord", 0, {"has a geometry that does not say which wires are bent. Begin it with Gx or Gy."});
    return {};
  }
  std::vector<Leg> legs = legs_as_written(geometry, remarks);
  if (remarks.failed()) return {};
  if (legs.size() == 1) return flat;
  const bool along_y = axis == 'y';
  const double reach_mm = along_y ? bounds_of(flat).high.y : bounds_of(flat).high.x;
  if (reach_mm > legs.back().to_mm + kRoundingMm) {
    remarks.error("BadValue", 0,
                  {"has legs that add up to ", Length{legs.back().to_mm}, ", and wires that reach ", Length{reach_mm},
                   " along them. Correct either."});
    return {};
  }
  // One beam bends them all, so they share a radius and a height.
  Length thickest;
  for (const Wire& wire : flat.wires) {
    if (wire.layer == (along_y ? 1 : 2)) thickest = std::max(thickest, wire.diameter);
    if (wire.layer <= 2 || remarks.failed()) continue;
    remarks.error("NotSupported", 0, {"is bent, and has skew wires, which cannot follow the bends. Order them loose."});
  }
  const Length radius = mandrel.mm > 0 ? (mandrel + thickest) * 0.5 : usual_radius(thickest);
  Length gain;
  for (const Leg& leg : legs)
    gain = std::max(gain, set_back(leg.bend, radius + thickest * 0.5) - radius * (leg.bend.magnitude().radians() / 2));
  Folder folder(std::move(legs), along_y, radius, thickest * (along_y ? -0.5 : 0.5), remarks);
  std::vector<DrawnWire> wires;
  for (std::size_t index = 0; index < flat.wires.size() && !remarks.failed(); ++index)
    wires.push_back(folder.fold(flat.wires[index]));
  if (remarks.failed()) return {};
  remarks.warning("Assumed", 0,
                  {"is welded as its wires are given, and bent about the ends of its legs on that flat sheet, upwards "
                   "where w is positive. Outside, a leg then gains up to ",
                   Length{std::round(gain.mm * 10) / 10}, " at each bend. Check it against the drawing."});
  return unroll(wires, remarks);
}

}  // namespace steelpost::postproc::bvbs
