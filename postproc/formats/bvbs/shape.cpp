#include "postproc/formats/bvbs/shape.hpp"

#include "postproc/formats/bvbs/polygon.hpp"
#include "postproc/formats/size_limits.hpp"

namespace steelpost::postproc::bvbs {
namespace {

constexpr double kMostArcDeg = 100'000;
constexpr double kMostTurns = 1000;
// Legs are rounded to whole millimetres, so one that is all bend may be this much too short.
constexpr double kRoundingMm = 1;

// "w30~90" turns the bar by 90 degrees about its axis, and then bends it by 30 (PXML 3.10.16.16).
struct Turn {
  Angle twist;
  Angle bend;
};

// A leg or an arc, and the bend after it.
struct Element {
  Length size;  // a leg's outer length, or an arc's inner radius
  bool is_arc = false;
  std::optional<Turn> arc;
  std::optional<Turn> after;

  [[nodiscard]] Angle bend() const { return after.value_or(Turn{}).bend; }
  [[nodiscard]] Length as_written() const { return is_arc ? size * arc->bend.magnitude().radians() : size; }
};

Turn turn_in(Field field, double most_deg, Remarks& remarks) {
  const std::size_t mark = std::min(field.value.find('~'), field.value.size());
  return {{number_in({field.letter, field.value.substr(std::min(mark + 1, field.value.size()))}, -360, 360, remarks)},
          {number_in({field.letter, field.value.substr(0, mark)}, -most_deg, most_deg, remarks)}};
}

// False where the element has its angles already. Some exporters add one more 0.
bool add_angle(Field field, Element& element, Remarks& remarks) {
  const bool is_arcs = element.is_arc && !element.arc;
  if (!is_arcs && element.after) return parse_number(field.value) == 0;
  (is_arcs ? element.arc : element.after) = turn_in(field, is_arcs ? kMostArcDeg : 360, remarks);
  return true;
}

void check_angles_given(std::span<const Element> elements, Remarks& remarks) {
  if (elements.empty()) remarks.error("MissingValue", 0, {"has no leg in its geometry. Export it again."});
  for (std::size_t index = 0; index < elements.size() && !remarks.failed(); ++index) {
    const Element& element = elements[index];
    const bool leg_follows = index + 1 < elements.size() && !elements[index + 1].is_arc;
    if (element.is_arc ? !element.arc || element.arc->bend.deg == 0 : !element.after && leg_follows) {
      remarks.error(
          "MissingValue", 0,
          {"has no angle w after its ", element.is_arc ? "radius" : "leg", " of ", element.size, ". Export it again."});
    }
  }
}

std::vector<Element> elements_of(std::span<const Field> fields, const Block& geometry, Remarks& remarks) {
  std::vector<Element> elements;
  for (const Field field : fields) {
    if (remarks.failed()) return {};
    if (field.letter == 'l' || field.letter == 'r') {
      const bool is_arc = field.letter == 'r';
      if (field.value.empty()) remarks.error("MissingValue", 0, {"has a leg or radius with no value. Give it."});
      elements.push_back({{number_in(field, is_arc ? 1 : 0, kFarthestMm, remarks)}, is_arc});
    } else if (field.letter == 'c') {
      remarks.error("NotSupported", 0,
                    {"is a stepped series in the old form (", field.text(),
                     " in its geometry), whose lengths are not known. Export one record for each length."});
    } else if (field.letter != 'w' || elements.empty() || !add_angle(field, elements.back(), remarks)) {
      refuse_field(field, geometry, remarks);
    }
  }
  if (elements.size() > kMostSegments)
    remarks.error("TooLarge", 0, {"has ", elements.size(), " legs; the limit is ", kMostSegments, ". Split it."});
  if (!remarks.failed()) check_angles_given(elements, remarks);
  return remarks.failed() ? std::vector<Element>{} : elements;
}

Length centre_line_length(const Element& leg, Angle before, Angle after, Tooling tooling, Remarks& remarks) {
  const Length least = set_back(before, tooling.radius()) + set_back(after, tooling.radius());
  const Length excess = outer_excess(before, tooling.diameter) + outer_excess(after, tooling.diameter);
  if ((least + excess - leg.size).mm > kRoundingMm && !remarks.failed()) {
    remarks.error("MinSegLen", 0,
                  {"has a leg of ", leg.size, ", and its bends take ", least + excess, " of it on a mandrel of ",
                   tooling.mandrel, ". Lengthen it, or give a smaller mandrel."});
  }
  return std::max(least, leg.size - excess);
}

Length arc_radius(const Element& arc, Tooling tooling) { return arc.size + tooling.diameter * 0.5; }

void add_arc(const Element& element, Angle twist, Tooling tooling, Segments& segments) {
  BarSegment arc{twist + element.arc->twist, element.arc->bend, arc_radius(element, tooling)};
  // Some exporters write each bend as an arc. No code asks for a mandrel above 20 diameters.
  arc.rolled = arc.bend.magnitude().deg > 180 || element.size > tooling.diameter * 10;
  segments.back().length = segments.back().length + set_back(arc);
  arc.length = set_back(arc);
  segments.push_back(arc);
}

void note_inner_radius(const Element& arc, Tooling tooling, const char* more, Remarks& remarks) {
  remarks.warning("Assumed", 0,
                  {"has a radius of ", arc.size, ", which is taken as the inner one: ", arc_radius(arc, tooling),
                   " along the centre line", more, ". Check it against the drawing."});
}

struct Zone {
  double turns = 0;
  Length pitch;
};

std::vector<Zone> zones_of(std::span<const Field> fields, const Block& geometry, Remarks& remarks) {
  std::vector<Zone> zones;
  for (std::size_t index = 0; index < fields.size(); ++index) {
    if (fields[index].letter != (index % 2 == 0 ? 'n' : 'g') || fields[index].value.empty())
      refuse_field(fields[index], geometry, remarks);
    if (index % 2 == 0 || remarks.failed()) continue;
    const Zone zone{number_in(fields[index - 1], 0, kMostTurns, remarks),
                    {number_in(fields[index], 0, kFarthestMm, remarks)}};
    if (zone.turns > 0) zones.push_back(zone);
  }
  if ((zones.empty() || fields.size() % 2 != 0) && !remarks.failed())
    remarks.error("MissingValue", 0, {"is a spiral without its turns n and their pitch g. Export it again."});
  if (zones.size() > kMostSegments)
    remarks.error("TooLarge", 0, {"has ", zones.size(), " zones; the limit is ", kMostSegments, ". Split it."});
  return zones;
}

// The legs of one turn, seen along the axis, from corner to corner.
std::vector<kernel::Point> sides_of(std::span<const Element> outline, Tooling tooling, Remarks& remarks) {
  const Length radius = tooling.mandrel.mm > 0 ? tooling.radius() : usual_radius(tooling.diameter);
  std::vector<kernel::Point> sides;
  Angle heading;
  Angle before = outline.back().bend();
  for (const Element& leg : outline) {
    Length side = centre_line_length(leg, before, leg.bend(), tooling, remarks);
    for (const Angle bend : {before, leg.bend()}) side = side + to_corner(bend, radius) - set_back(bend, radius);
    sides.push_back(kernel::turned({side.mm, 0}, heading));
    before = leg.bend();
    heading = heading + before;
  }
  return sides;
}

Segments wound(std::span<const kernel::Point> sides, std::span<const Zone> zones, Tooling tooling, Remarks& remarks) {
  double round_mm = 0;
  for (const kernel::Point side : sides) round_mm += kernel::norm(side);
  std::vector<Vector> legs;
  for (const Zone& zone : zones) {
    const double count = zone.turns * static_cast<double>(sides.size());
    if (std::abs(count - std::round(count)) > 0.01) {
      remarks.error("NotSupported", 0, {"has a zone of ", zone.turns, " turns, which ends inside a leg. Round it."});
    } else if (static_cast<double>(legs.size()) + count > kMostSegments) {
      remarks.error("TooLarge", 0, {"has more than ", kMostSegments, " legs, which is the limit. Split it."});
    }
    if (remarks.failed()) return {};
    for (std::int64_t leg = 0; leg < kernel::nearest_integer(count); ++leg) {
      const kernel::Point side = sides[legs.size() % sides.size()];
      legs.push_back({side.x, side.y, zone.pitch.mm * kernel::norm(side) / std::max(round_mm, kRoundingMm)});
    }
  }
  return segments_along(std::move(legs), 0, tooling, remarks);
}

}  // namespace

Shape plane_shape(const Block& geometry, Tooling tooling, Remarks& remarks) {
  std::vector<Element> elements = elements_of(geometry.fields, geometry, remarks);
  if (elements.empty()) return {};
  if (elements.back().bend().deg != 0) {
    remarks.warning("NotHonoured", 0,
                    {"ends in a bend of ", elements.back().bend(),
                     " with no leg after it, which is left out. Check that no leg is lost."});
    elements.back().after = Turn{};
  }
  Shape shape{Segments(1)};
  Segments& segments = shape.segments;
  Turn before;
  bool bends_beside_arc = false;
  for (std::size_t index = 0; index < elements.size(); ++index) {
    const Element& element = elements[index];
    shape.sum_of_legs = shape.sum_of_legs + element.as_written();
    const bool beside_arc =
        (index > 0 && elements[index - 1].is_arc) || (index + 1 < elements.size() && elements[index + 1].is_arc);
    if (before.bend.deg != 0) {
      segments.push_back({std::exchange(before.twist, {}), before.bend, tooling.radius()});
    }
    if (element.is_arc || (element.size.mm == 0 && beside_arc)) {
      bends_beside_arc = bends_beside_arc || before.bend.deg != 0 || element.bend().deg != 0;
      segments.back().length = segments.back().length + set_back(before.bend, tooling.radius());
      if (element.is_arc) add_arc(element, std::exchange(before.twist, {}), tooling, segments);
      segments.back().length = segments.back().length + set_back(element.bend(), tooling.radius());
    } else {
      segments.back().length =
          segments.back().length + centre_line_length(element, before.bend, element.bend(), tooling, remarks);
    }
    before = {before.twist + element.after.value_or(Turn{}).twist, element.bend()};
  }
  if (const auto arc = std::ranges::find_if(elements, &Element::is_arc); arc != elements.end())
    note_inner_radius(*arc, tooling, bends_beside_arc ? ". The bends beside an arc take nothing from it" : "", remarks);
  return shape;
}

Shape spiral_shape(const Block& geometry, Tooling tooling, Remarks& remarks) {
  const auto first_zone = std::ranges::find(geometry.fields, 'n', &Field::letter);
  const std::vector<Zone> zones = zones_of({first_zone, geometry.fields.end()}, geometry, remarks);
  const std::vector<Element> outline = elements_of({geometry.fields.begin(), first_zone}, geometry, remarks);
  if (remarks.failed()) return {};
  const bool is_round = outline.size() == 1 && outline[0].is_arc && outline[0].bend().deg == 0;
  Angle turn;
  Length round;
  for (const Element& element : outline) {
    turn = turn + (is_round ? element.arc->bend : element.bend());
    round = round + element.as_written();
    if ((element.is_arc && !is_round) || element.bend().magnitude().deg > 179 ||
        element.after.value_or(Turn{}).twist.deg != 0) {
      remarks.error("NotSupported", 0,
                    {"is a spiral whose turn is neither a circle nor a polygon of legs. Export it as one of those."});
      return {};
    }
  }
  if (std::abs(turn.magnitude().deg - 360) > 1) {
    remarks.error("BadValue", 0, {"is a spiral whose outline turns by ", turn, "; one turn is 360°. Correct it."});
    return {};
  }

  Shape shape;
  const double hand = turn.deg > 0 ? 1 : -1;
  for (const Zone& zone : zones) shape.sum_of_legs.mm += zone.turns * norm(kernel::Point{round.mm, zone.pitch.mm});
  if (is_round) {
    shape.segments.emplace_back();
    for (const Zone& zone : zones) {
      shape.segments.push_back({.bend = {360 * hand * zone.turns},
                                .radius = arc_radius(outline[0], tooling),
                                .rolled = true,
                                .pitch = zone.pitch * hand});
    }
    note_inner_radius(outline[0], tooling, "", remarks);
  } else {
    shape.segments = wound(sides_of(outline, tooling, remarks), zones, tooling, remarks);
  }
  if (remarks.failed()) return {};
  remarks.warning("Assumed", 0,
                  {"is taken as a ", hand > 0 ? "right" : "left",
                   "-handed spiral, by the sign of its angles; BVBS states no hand. Check it against the drawing."});
  return shape;
}

Shape shape_in_space(const Block& geometry, Tooling tooling, Remarks& remarks) {
  std::vector<Vector> legs;
  std::string letters = "xyz";  // those of the last vector
  bool whole = true;
  for (const Field field : geometry.fields) {
    if (field.letter < 'x') refuse_field(field, geometry, remarks);
    if (remarks.failed()) return {};
    if (letters.find(field.letter) != std::string::npos) {
      letters.clear();
      legs.emplace_back();
    }
    letters += field.letter;
    const double value = number_in(field, -kFarthestMm, kFarthestMm, remarks);
    (field.letter == 'x' ? legs.back().x : field.letter == 'y' ? legs.back().y : legs.back().z) = value;
    whole = whole && value == std::floor(value);
  }
  std::erase(legs, Vector{});
  if (legs.size() > kMostSegments)
    remarks.error("TooLarge", 0, {"has ", legs.size(), " legs; the limit is ", kMostSegments, ". Split it."});
  if (remarks.failed()) return {};

  Shape shape{segments_along(std::move(legs), whole ? kRoundingMm : kRoundingMm / 5, tooling, remarks)};
  for (std::size_t index = 0; index < shape.segments.size(); ++index) {
    const BarSegment& segment = shape.segments[index];
    shape.sum_of_legs = shape.sum_of_legs + segment.length;
    if (index > 0) shape.sum_of_legs = shape.sum_of_legs + outer_excess(segment.bend, tooling.diameter) * 2;
  }
  return shape;
}

}  // namespace steelpost::postproc::bvbs
