#include <map>
#include <numbers>

#include "postproc/formats/pss/piece.hpp"

// Holes and signatures: each has a system on the surface, whose y points into the steel.
namespace steelpost::postproc::pss {
namespace {

using drivers::HoleKind;
using drivers::PartHole;
using kernel::SectionKind;

constexpr double kSquare = 0.99996;  // half a degree
constexpr double kOnSurfaceMm = 0.2;
constexpr std::size_t kMostHoles = 100'000;

struct Hit {
  Piece* piece = nullptr;
  Face wall = Face::v;
  std::optional<Face> face;  // that the ray comes from; empty for a side that no tool reaches
  Point at;
  double entry_mm = 0;  // along the ray
  double exit_mm = 0;
  bool is_square = true;

  [[nodiscard]] bool is_behind() const { return exit_mm < kOnSurfaceMm; }
  // A wall on whose surface the ray starts comes first, even if the ray leaves it.
  [[nodiscard]] double rank() const {
    return std::abs(entry_mm) < kOnSurfaceMm ? -Box::kFar : is_behind() ? -Box::kFar / 2 : entry_mm;
  }

 private:
  using Box = kernel::Box;
};

double round_q_mm(const kernel::Section& section, Vector point) {
  const double radius_mm = section.height.mm / 2;
  const double turn = kernel::arc_tangent(point.z - radius_mm, radius_mm - point.y).radians();
  return radius_mm * (turn < -1e-9 ? turn + 2 * std::numbers::pi : std::max(turn, 0.0));
}

Point in_view(const kernel::Section& section, Face wall, Vector point) {
  return {point.x, kernel::is_round(section) ? round_q_mm(section, point)
                   : kernel::is_flange(wall) ? point.z
                                             : point.y};
}

void hit_round(const Ray& ray, Piece& piece, std::vector<Hit>& hits) {
  const kernel::Section& section = piece.part.section;
  const double radius_mm = section.height.mm / 2;
  const Point from{ray.from.y - radius_mm, ray.from.z - radius_mm};
  const Point along{ray.along.y, ray.along.z};
  if (norm(along) < 1e-3) return;
  const double off_mm = cross(unit(along), from);
  if (std::abs(off_mm) >= radius_mm) return;
  const double entry_mm = (-dot(from, unit(along)) - std::sqrt(radius_mm * radius_mm - off_mm * off_mm)) / norm(along);
  hits.push_back({&piece, Face::v, Face::v, in_view(section, Face::v, ray.from + ray.along * entry_mm), entry_mm,
                  entry_mm + kernel::span_of(section, Face::v).thickness_mm(),
                  norm(along) > kSquare && std::abs(off_mm) < kOnSurfaceMm});
}

void hit_wall(const Ray& ray, Piece& piece, Face wall, std::vector<Hit>& hits) {
  const kernel::Section& section = piece.part.section;
  const bool is_flange = kernel::is_flange(wall);
  const double from_mm = is_flange ? ray.from.y : ray.from.z;
  const double slope = is_flange ? ray.along.y : ray.along.z;
  if (std::abs(slope) < 0.01) return;
  kernel::WallSpan span = kernel::span_of(section, wall);
  const Face face = is_flange ? (slope < 0 ? Face::o : Face::u) : (slope < 0 ? Face::v : Face::h);
  // Of a special section only the box is known.
  if (section.kind == SectionKind::special) span = {0, is_flange ? piece.size().x : piece.size().y, span.width_mm};
  const bool is_seen = kernel::wall_seen_from(section, face) == wall;
  if (section.kind == SectionKind::special && !is_seen) return;
  const double entry_mm = ((slope < 0 ? span.high_mm : span.low_mm) - from_mm) / slope;
  const Point at = in_view(section, wall, ray.from + ray.along * entry_mm);
  if (!kernel::Box{{}, {piece.part.length.mm, span.width_mm}}.grown(kOnSurfaceMm).meets({at, at})) return;
  hits.push_back({&piece, wall, is_seen ? std::optional(face) : std::nullopt, at, entry_mm,
                  entry_mm + span.thickness_mm() / std::abs(slope), std::abs(slope) > kSquare});
}

// The first wall that a ray of the member's system meets.
Hit first_hit(const Record& work, const Ray& ray, std::span<const Record> bends, std::span<Piece> pieces) {
  std::vector<Hit> hits;
  for (Piece& piece : pieces) {
    const Pose to_part = piece.in_member.inverse();
    Ray own{to_part.placed(ray.from), to_part.turned(ray.along)};
    if (!bends.empty()) own = unbent(own, bends, piece);
    if (kernel::is_round(piece.part.section)) {
      hit_round(own, piece, hits);
    } else {
      for (const drivers::Wall& wall : piece.part.walls) hit_wall(own, piece, wall.face, hits);
    }
  }
  std::erase_if(hits, [](const Hit& hit) { return hit.exit_mm < -kOnSurfaceMm; });
  const std::string place = drivers::sentence({"(", ray.from.x, "; ", ray.from.y, "; ", ray.from.z, ")"});
  if (hits.empty()) {
    work.fail("OffPart",
              {"meets no face from ", place, " of the member, along its own y. Check its points and system."});
  }
  const Hit& hit = *std::ranges::min_element(hits, {}, &Hit::rank);
  if (!hit.is_square) {
    work.fail("NotSupported", {"is not square to face ", kernel::name_of(hit.wall), " at ", place,
                               " of the member, and the tools work square only. Make it another way."});
  }
  return hit;
}

// The side from which work that does not go through is done.
Face side_of(const Record& work, const Hit& hit) {
  std::optional<Face> face = hit.face;
  if (hit.is_behind()) {
    work.fail("BadSystem", {"has its y pointing out of the steel, on face ", kernel::name_of(hit.wall),
                            ". Put KR on the other side of its x axis."});
  }
  if (face) return *face;
  work.fail("NotSupported", {"is on the inner side of wall ", kernel::name_of(hit.wall),
                             ", which no tool reaches. Move it, or make it by hand."});
}

Point tidy(Point point) {
  const auto rounded = [](double mm) { return static_cast<double>(kernel::nearest_integer(mm * 1e6)) / 1e6; };
  return {rounded(point.x), rounded(point.y)};
}

PartHole hole_at(const Record& record, const Hit& hit, Remarks& remarks) {
  const std::string_view type = record.choice(
      {3, "TYP"}, {"DRILLING", "TAPPING_RIGHT", "TAPPING_LEFT", "CENTRE_DRILLING", "COUNTERSINKING"}, "DRILLING");
  PartHole hole{.face = hit.wall, .hole = {tidy(hit.at)}, .line = record.line()};
  if (type != "CENTRE_DRILLING") hole.hole.diameter = record.size({4, "D"});
  const bool has_depth = type != "DRILLING" && type != "CENTRE_DRILLING" && record.number_or({5, "T"}, 0) != 0;
  const Length depth = has_depth ? record.size({5, "T"}) : Length{};
  const bool goes_through = !has_depth || depth.mm >= hit.exit_mm - hit.entry_mm;
  if (type == "CENTRE_DRILLING") {
    hole.kind = HoleKind::centre_mark;
  } else if (type == "COUNTERSINKING") {
    hole.cone = {record.number_or({6, "ALPHA_E"}, 0)};
    if (hole.cone.deg < 0 || hole.cone.deg > 180) {
      record.fail("BadEntity", {"has a cone of ", hole.cone, "; that is from 0° to 180°. Correct ALPHA_E."});
    }
    hole.kind = hole.cone.deg == 0 || hole.cone.deg == 180 ? HoleKind::counterbore : HoleKind::countersink;
    if (hole.kind == HoleKind::counterbore) hole.cone = {};
    hole.depth = has_depth || hole.kind == HoleKind::counterbore ? record.size({5, "T"}) : depth;
  } else if (type != "DRILLING") {
    hole.kind = type == "TAPPING_LEFT" ? HoleKind::left_thread : HoleKind::thread;
    if (!goes_through) hole.depth = depth;
  }
  const bool has_side = type != "DRILLING" && (!type.starts_with("TAPPING") || !goes_through);
  if (has_side) hole.face = side_of(record, hit);
  const bool is_warned = !remarks.list().empty() && remarks.list().back().line == record.line();
  if (hit.is_behind() && !is_warned) {
    remarks.warning("HoleReversed", record.line(),
                    {"has ", record.title(), " on face ", kernel::name_of(hit.wall),
                     " with its y pointing out of the steel. It is made through that wall: check its system."});
  }
  return hole;
}

// D is a countersink's mouth where a narrower hole is drilled at its place. Otherwise it is the hole under the cone.
void complete_countersinks(drivers::Part& part, Remarks& remarks) {
  using Place = std::tuple<std::optional<Face>, std::int64_t, std::int64_t>;
  const auto place_of = [&](const PartHole& hole) {
    return Place{kernel::wall_seen_from(part.section, hole.face), kernel::nearest_integer(hole.hole.at.x * 10),
                 kernel::nearest_integer(hole.hole.at.y * 10)};
  };
  const auto is_sunk = [](const PartHole& hole) {
    return hole.kind == HoleKind::countersink || hole.kind == HoleKind::counterbore;
  };
  if (std::ranges::none_of(part.holes, is_sunk)) return;
  std::map<Place, Length> bores;
  for (const PartHole& hole : part.holes) {
    if (!is_sunk(hole) && hole.kind != HoleKind::centre_mark) bores[place_of(hole)] = hole.hole.diameter;
  }
  std::vector<PartHole> all;
  std::uint32_t warned_line = 0;
  for (PartHole hole : part.holes) {
    const auto bore = bores.find(place_of(hole));
    if (hole.kind == HoleKind::counterbore && bore == bores.end()) hole.kind = HoleKind::blind;
    const double slope = hole.kind == HoleKind::countersink ? kernel::tangent(hole.cone * 0.5) : 0;
    if (slope > 0 && bore != bores.end() && bore->second < hole.hole.diameter) {
      if (hole.depth.mm == 0) hole.depth = (hole.hole.diameter - bore->second) * (0.5 / slope);
    } else if (slope > 0) {
      if (bore == bores.end()) all.push_back({*std::get<0>(place_of(hole)), hole.hole, {}, hole.line});
      const Length mouth = hole.hole.diameter + hole.depth * (2 * slope);
      if (std::exchange(warned_line, hole.line) != hole.line) {
        remarks.add(hole.depth.mm > 0 ? Severity::warning : Severity::error, "CountersinkSize", hole.line,
                    {"has a countersink with no narrower hole under it, so its D of ", hole.hole.diameter,
                     " is read as the hole, and its T gives a mouth of ", mouth, ". Check both against the drawing."});
      }
      hole.hole.diameter = mouth;
    }
    all.push_back(hole);
  }
  part.holes = std::move(all);
}

// The standard does not say that a signature's y points into the steel. It only draws it so.
Vector into_steel(const Record& signature, Vector from, std::span<Piece> pieces, Remarks& remarks) {
  const Vector y_axis = signature.system(4).y_axis;
  if (!first_hit(signature, {from, y_axis}, {}, pieces).is_behind()) return y_axis;
  if (remarks.list().empty() || remarks.list().back().line != signature.line()) {
    remarks.warning("Assumed", signature.line(),
                    {"has ", signature.title(), " with its y pointing out of the steel. It is marked on the face that ",
                     "it lies on, and a text reads along its x: check its system."});
  }
  return y_axis * -1;
}

void add_lines(const Record& signature, const Record& polyline, std::span<Piece> pieces, Remarks& remarks) {
  const Pose system = signature.system(4);
  const Contour path = path_of(polyline, remarks);
  const auto placed = [&](Point point) { return system.placed({point.x, 0, point.y}); };
  const Vector inwards = into_steel(signature, placed(path.front().from), pieces, remarks);
  const auto hit_at = [&](Point point) { return first_hit(signature, {placed(point), inwards}, {}, pieces); };
  const Hit first = hit_at(path.front().from);
  drivers::Scribe scribe{side_of(signature, first), {}, drivers::ScribeKind::powder, {}, signature.line()};
  // Each face shows the system as it is, but for o and h, whose numbers are mirrored.
  const bool is_mirrored = (scribe.face == Face::o || scribe.face == Face::h) == (dot(inwards, system.y_axis) > 0);
  Point from = tidy(first.at);
  for (const Edge& edge : path) {
    const Hit hit = hit_at(edge.to);
    if (hit.piece != first.piece || hit.face != first.face) {
      signature.fail("NotSupported", {"has a line that runs over two faces. Give each face a line of its own."});
    }
    scribe.path.push_back({from, tidy(hit.at), is_mirrored ? -edge.sweep : edge.sweep});
    from = scribe.path.back().to;
  }
  first.piece->part.scribes.push_back(std::move(scribe));
}

}  // namespace

void add_holes(std::span<const Record> holes, std::span<const Record> bends, std::span<Piece> pieces,
               Remarks& remarks) {
  std::size_t count = 0;
  for (const Record& record : holes) {
    const Pose system = record.system(7);
    const bool is_bent = record.choice({10, "STAT"}, {"STRAIGHT", "BENT"}, "STRAIGHT") == "BENT";
    std::vector<Vertex> pattern = record.vertices(kPoints);
    if (pattern.empty()) pattern.emplace_back();
    count += pattern.size() * (is_bent ? 1 + bends.size() * bends.size() : 1);
    if (count > kMostHoles) record.fail("TooLarge", {"takes the member past the limit of ", kMostHoles, " holes."});
    for (const Vertex& vertex : pattern) {
      const Hit hit =
          first_hit(record, {system.placed(vertex.at), system.y_axis}, bends.first(is_bent ? bends.size() : 0), pieces);
      hit.piece->part.holes.push_back(hole_at(record, hit, remarks));
    }
  }
  for (Piece& piece : pieces) complete_countersinks(piece.part, remarks);
}

void add_signature(const Record& signature, std::span<Piece> pieces, Remarks& remarks) {
  constexpr Attribute kMarker{3, "MARKER"};
  constexpr Attribute kHeight{2, "H"};
  if (signature.kind_of(kMarker) == step::Kind::reference) {
    const Record list = signature.follow(kMarker, {"POLYLINE_LIST", "POLYLINE"});
    for (const Record& polyline : list.is("POLYLINE") ? std::vector{list} : list.follow_all(kPolylines, {"POLYLINE"})) {
      add_lines(signature, polyline, pieces, remarks);
    }
    return;
  }
  const std::string text = signature.text(kMarker);
  if (text.empty()) return remarks.info("EmptyMark", signature.line(), {"has no text in ", signature.title(), "."});
  const Pose system = signature.system(4);
  const Hit hit =
      first_hit(signature, {system.origin, into_steel(signature, system.origin, pieces, remarks)}, {}, pieces);
  const Pose own = hit.piece->in_member.inverse() * system;
  // On a tube, q rises to the left of x as one looks at the surface.
  const Point reading = kernel::is_round(hit.piece->part.section)
                            ? Point{own.x_axis.x, -own.z_axis.x}
                            : in_view(hit.piece->part.section, hit.wall, own.x_axis);
  constexpr Length kUsualHeight{10};
  hit.piece->part.marks.push_back(
      {side_of(signature, hit), tidy(hit.at), kernel::arc_tangent(reading.y + 0.0, reading.x),
       signature.number_or(kHeight, 0) != 0 ? signature.size(kHeight) : kUsualHeight, text, signature.line()});
}

}  // namespace steelpost::postproc::pss
