#include "postproc/formats/pss/piece.hpp"

namespace steelpost::postproc::pss {
namespace {

constexpr Attribute kSection{2, "CS"};
constexpr Attribute kMaterial{3, "MAT"};
constexpr Attribute kLength{7, "LTYP"};
constexpr double kStraightMm = 0.1;
constexpr std::size_t kMostCutouts = 1'000;

// The first polyline is the outline, and closed ones after it are openings.
void give_outline(std::span<const Record> lines, Piece& piece, Remarks& remarks) {
  drivers::Wall& wall = piece.part.walls.front();
  piece.in_member.origin.z = 0;
  for (const Record& line : lines) {
    Contour ring = ring_of(line, remarks);
    for (Edge& edge : ring) edge = {{edge.from.x, -edge.from.y}, {edge.to.x, -edge.to.y}, -edge.sweep};
    kernel::reverse(ring);
    if (wall.outline.empty()) {
      wall.outline = std::move(ring);
      wall.line = line.line();
    } else {
      wall.openings.push_back({std::move(ring), line.line()});
    }
  }
  const kernel::Box box = kernel::bounds_of(wall.outline);
  piece.start_at(box.low);
  piece.part.length = {box.size().x};
  piece.part.section.height = {box.size().y};
}

// The system in which a straight centre line runs along x from the origin.
Pose straight_line(const Record& line, Length& length) {
  const std::vector<Vector> points = chords_of(line);
  length = length_of(line);
  if (length.mm < 0.01) line.fail("BadContour", {"gives the member no length. Export the model again."});
  const Vector chord = points.back() - points.front();
  double off_mm = 0;
  for (const Vector point : points) {
    const Vector out = point - points.front();
    off_mm = std::max(off_mm, norm(chord) < kStraightMm ? norm(out) : norm(cross(out, chord)) / norm(chord));
  }
  if (off_mm > kStraightMm || length.mm > norm(chord) + kStraightMm) {
    line.fail("CurvedMember", {"is a curved centre line, ", length, " long and up to ", Length{off_mm},
                               " off straight. No machine here curves a section: have it rolled elsewhere."});
  }
  const Vector x_axis = chord * (1 / norm(chord));
  const Vector z_axis = cross(x_axis, {0, 1, 0});
  if (norm(z_axis) < 1e-3)
    line.fail("BadContour", {"runs along y, which leaves the section's turn open. Lay it along x."});
  return {points.front(), x_axis, cross(z_axis, x_axis) * (1 / norm(z_axis)), z_axis * (1 / norm(z_axis))};
}

bool is_outline(const Record& line, const Piece& plate) {
  const std::vector<Vertex> vertices = line.vertices(kPoints);
  return vertices.size() > 2 && (plate.lacks_width || norm(vertices.front().at - vertices.back().at) < kStraightMm);
}

void give_length(const Record& member, std::span<Piece> pieces, Remarks& remarks) {
  Length length;
  Pose line_in_member;
  if (member.kind_of(kLength) == step::Kind::reference) {
    const Record list = member.follow(kLength, {"POLYLINE_LIST", "POLYLINE"});
    const std::vector<Record> lines =
        list.is("POLYLINE") ? std::vector{list} : list.follow_all(kPolylines, {"POLYLINE"});
    if (lines.empty()) list.fail("BadEntity", {"is empty, so the member has no length. Export the model again."});
    if (pieces.size() == 1 && pieces[0].is_plate() && is_outline(lines[0], pieces[0])) {
      return give_outline(lines, pieces[0], remarks);
    }
    line_in_member = straight_line(lines[0], length);
  } else {
    length = member.size(kLength);
  }
  for (Piece& piece : pieces) {
    if (piece.lacks_width) {
      member.fail("BadSection", {"is a plate with neither a width nor an outline. Give its CROSS_SECTION a B."});
    }
    piece.part.length = length;
    if (piece.in_member.x_axis.x < 0) piece.in_member.origin.x = length.mm;
    piece.in_member = line_in_member * piece.in_member;
  }
}

struct Work {
  std::vector<Record> cutouts, holes, signatures, bends;
};

Work work_of(const Record& member) {
  Work work;
  std::set<std::uint64_t> listed;
  for (const Record& each : member.follow_all({4, "PR"}, {"CUTOUT", "HOLE", "SIGNATURE", "COLD_BEND"})) {
    if (!listed.insert(each.id()).second) continue;
    (each.is("CUTOUT")      ? work.cutouts
     : each.is("HOLE")      ? work.holes
     : each.is("SIGNATURE") ? work.signatures
                            : work.bends)
        .push_back(each);
  }
  if (const std::size_t count = std::max(work.cutouts.size(), work.bends.size()); count > kMostCutouts) {
    member.fail("TooLarge", {"has ", count, " cutouts or bends; the limit is ", kMostCutouts, "."});
  }
  return work;
}

// Whether all the work that needs one side of a plate needs its back.
bool is_worked_from_behind(const drivers::Part& part) {
  std::set<Face> faces;
  for (const drivers::PartHole& hole : part.holes) {
    if (hole.kind != drivers::HoleKind::through) faces.insert(hole.face);
  }
  for (const drivers::Mark& mark : part.marks) faces.insert(mark.face);
  for (const drivers::Scribe& scribe : part.scribes) faces.insert(scribe.face);
  return faces == std::set{Face::h};
}

void turn_over(Piece& plate) {
  const Point size = plate.size();
  plate.in_member = plate.in_member * Pose{{0, size.x, size.y}, {1, 0, 0}, {0, -1, 0}, {0, 0, -1}};
  const auto mirror = [&](Contour& ring) {
    for (Edge& edge : ring) edge = {{edge.from.x, size.x - edge.from.y}, {edge.to.x, size.x - edge.to.y}, -edge.sweep};
    kernel::reverse(ring);
  };
  mirror(plate.part.walls.front().outline);
  for (drivers::Opening& opening : plate.part.walls.front().openings) mirror(opening.contour);
}

void apply(const Work& work, std::span<Piece> pieces, Remarks& remarks) {
  cut(work.cutouts, pieces, remarks);
  for (const Record& bend : work.bends) {
    if (pieces.size() > 1 || !pieces[0].is_plate()) {
      bend.fail("NotSupported", {"bends a section, and the machines fold plates only. Make it another way."});
    }
    add_fold(bend, pieces[0]);
  }
  add_holes(work.holes, work.bends, pieces, remarks);
  for (const Record& signature : work.signatures) add_signature(signature, pieces, remarks);
}

double surface_mm2(const Piece& piece) {
  const drivers::Part& part = piece.part;
  if (!piece.is_plate())
    return piece.girth_mm * part.length.mm + 2 * part.stated_kg_per_m / 1000 / drivers::kSteelKgPerMm3;
  const Contour& outline = part.walls.front().outline;
  const Point size = piece.size();
  if (outline.empty()) return 2 * (part.length.mm * size.x + (part.length.mm + size.x) * size.y);
  return 2 * std::abs(kernel::area_mm2(outline)) + kernel::length_mm(outline) * size.y;
}

}  // namespace

void Piece::start_at(Point corner) {
  in_member.origin = in_member.placed({corner.x, corner.y, 0});
  // Arithmetic leaves noise far below this, which would set an edge off the section's own.
  const auto moved = [&](Point point) {
    constexpr double kStepsPerMm = 1e6;
    const auto rounded = [](double mm) {
      return static_cast<double>(kernel::nearest_integer(mm * kStepsPerMm)) / kStepsPerMm;
    };
    return Point{rounded(point.x - corner.x), rounded(point.y - corner.y)};
  };
  const auto move = [&](std::span<Edge> edges) {
    for (Edge& edge : edges) edge = {moved(edge.from), moved(edge.to), edge.sweep};
  };
  for (drivers::Wall& wall : part.walls) {
    move(wall.outline);
    for (drivers::Opening& opening : wall.openings) move(opening.contour);
    for (drivers::Opening& island : wall.islands) move(island.contour);
    for (drivers::Bevel& bevel : wall.bevels) move({&bevel.edge, 1});
  }
}

MemberShape shape_of(const Record& member, std::span<const SectionRow> own_rows, Remarks& remarks) {
  MemberShape shape;
  if (!member.has(kSection) && !member.has(kMaterial) && !member.has(kLength)) return shape;
  shape.pieces = pieces_of(member.follow(kSection, {"CROSS_SECTION"}), own_rows, remarks);
  const std::string grade = member.has(kMaterial) ? member.follow(kMaterial, {"MATERIAL"}).text({2, "BEZ"}) : "";
  if (grade.empty()) remarks.warning("NoGrade", 0, {"names no material. Check which steel is meant."});
  for (Piece& piece : shape.pieces) {
    if (piece.part.grade.empty()) piece.part.grade = grade;
    const auto [height_mm, width_mm] = piece.size();
    for (const Vector corner : {Vector{}, {0, height_mm, 0}, {0, 0, width_mm}, {0, height_mm, width_mm}}) {
      shape.section.include(Point{piece.in_member.placed(corner).y, piece.in_member.placed(corner).z});
    }
  }
  give_length(member, shape.pieces, remarks);

  if (drivers::Part& part = shape.pieces[0].part; shape.pieces.size() == 1 && part.stated_kg_per_m == 0) {
    part.stated_kg_per_m = std::max(0.0, member.number_or({8, "G"}, 0)) * 1000 / part.length.mm;
  }

  const Work work = work_of(member);
  std::optional<Piece> blank;
  if (shape.pieces.size() == 1 && shape.pieces[0].is_plate()) blank = shape.pieces[0];
  apply(work, shape.pieces, remarks);
  if (blank && is_worked_from_behind(shape.pieces[0].part)) {
    Remarks repeated;
    turn_over(*blank);
    shape.pieces = {std::move(*blank)};
    apply(work, shape.pieces, repeated);
  }
  for (const Piece& piece : shape.pieces) shape.surface_mm2 += surface_mm2(piece);
  if (member.number_or({10, "U"}, 0) > 0) shape.surface_mm2 = member.number({10, "U"});
  return shape;
}

}  // namespace steelpost::postproc::pss
