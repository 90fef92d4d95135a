#include "postproc/formats/dstv/part.hpp"

#include "postproc/formats/dstv/contours.hpp"
#include "postproc/formats/dstv/cuts.hpp"
#include "postproc/formats/dstv/holes.hpp"
#include "postproc/formats/dstv/planes.hpp"
#include "postproc/formats/dstv/section.hpp"
#include "postproc/formats/dstv/tubes.hpp"
#include "postproc/formats/text.hpp"

namespace steelpost::postproc::dstv {
namespace {

using drivers::Contour;
using drivers::Part;
using drivers::PartHole;
using drivers::Remarks;
using drivers::Wall;
using kernel::Length;

constexpr std::size_t kMostGlyphs = 80;
constexpr std::size_t kMostIslands = 100;
constexpr double kUsualMarkHeightMm = 10;

class Builder {
 public:
  Builder(const Document& document, Part& part, Remarks& remarks)
      : document_(document), part_(part), remarks_(remarks) {}

  void add_work() {
    if (!document_.planes.empty()) add_planes();
    part_.holes.reserve(document_.holes.size());
    for (const HoleLine& line : document_.holes) add_hole(line);
    for (const Path& path : document_.paths) {
      if (!path.is_section()) add_path(path);
    }
    for (const MarkLine& line : document_.marks) add_mark(line);
    std::erase_if(part_.planes, [](const drivers::InclinedPlane& plane) {
      return plane.holes.empty() && plane.marks.empty() && plane.scribes.empty() && plane.wall.outline.empty() &&
             plane.wall.openings.empty();
    });
  }

 private:
  // Where a level's work goes: to a plane of its own, or to a face.
  struct Target {
    drivers::InclinedPlane* plane = nullptr;
    const InFace* moved = nullptr;
    Face face = Face::v;
  };

  void add_planes() {
    std::vector<bool> has_depths(document_.planes.size());
    for (const HoleLine& hole : document_.holes) {
      if (hole.level.plane && hole.depth_mm != 0) has_depths[*hole.level.plane] = true;
    }
    for (const PlaneDefinition& definition : document_.planes) {
      part_.planes.push_back(plane_of(definition, remarks_));
      in_faces_.push_back(face_under(part_.planes.back(), part_.section, has_depths[in_faces_.size()]));
    }
  }

  Target target_of(const Level& level) {
    if (!level.plane) return {.face = level.face};
    const std::optional<InFace>& in_face = in_faces_[*level.plane];
    return in_face ? Target{.moved = &*in_face, .face = in_face->face} : Target{.plane = &part_.planes[*level.plane]};
  }

  bool has_steel(const Target& target, const char* work, std::uint32_t line) {
    if (target.plane != nullptr || is_round(part_.section) || kernel::wall_seen_from(part_.section, target.face))
      return true;
    remarks_.error("NotSupported", line,
                   {"has ", work, " on face ", kernel::name_of(target.face),
                    ", the plate's edge, which no machine here works. Make it another way."});
    return false;
  }

  std::vector<PartHole>& holes_of(const Target& target) {
    return target.plane != nullptr ? target.plane->holes : part_.holes;
  }

  void add_hole(const HoleLine& line) {
    std::optional<PartHole> hole = hole_of(line, remarks_);
    const Target target = target_of(line.level);
    if (!hole || !has_steel(target, "a hole", hole->line)) return;
    if (is_mirrored(hole->face) && !hole->hole.is_round() && std::fmod(line.angle_deg, 180) != 0) {
      remarks_.warning(
          "SlotSense", hole->line,
          {"has a slot turned by ", hole->hole.angle, " on face ", kernel::name_of(hole->face),
           ". The standard leaves the sense open there; it is turned from x towards y. Check the drawing."});
    }
    if (target.moved != nullptr) target.moved->place(*hole);
    holes_of(target).push_back(*hole);
  }

  void add_path(const Path& path) {
    const Target target = target_of(path.level);
    const PathLine& first = path.lines.front();
    if (!has_steel(target, path.is_scribe() ? "a scribed line" : "a contour", first.origin.line)) return;
    Traced traced = trace(path, negates_radii(document_, path), remarks_);
    if (target.moved != nullptr) {
      for (drivers::Edge& edge : traced.edges) target.moved->place(edge);
      for (drivers::Bevel& bevel : traced.bevels) target.moved->place(bevel.edge);
    }
    if (path.is_scribe()) {
      add_scribe(path, std::move(traced.edges), target);
    } else if (!traced.edges.empty()) {
      add_contour(path, std::move(traced), target);
    }
  }

  void add_scribe(const Path& path, Contour edges, const Target& target) {
    const PathLine& first = path.lines.front();
    const auto kind = path.kind == PathKind::punched ? drivers::ScribeKind::punched : drivers::ScribeKind::powder;
    if (!edges.empty()) {
      (target.plane != nullptr ? target.plane->scribes : part_.scribes)
          .push_back({target.face, std::move(edges), kind, first.reference, first.origin.line});
    } else if (!remarks_.failed()) {
      // Edition 8 forbids a single point here, and older files have them.
      add_hole({first.origin, path.level, first.at, first.reference, 'm'});
    }
  }

  void add_contour(const Path& path, Traced traced, const Target& target) {
    const PathLine& first = path.lines.front();
    drivers::Opening drawn{std::move(traced.edges), first.origin.line, first.reference};
    if (path.kind == PathKind::inner && traced.bevels.empty() && is_circle(drawn.contour)) {
      const drivers::Edge& arc = drawn.contour.front();
      holes_of(target).push_back({.face = target.face,
                                  .hole = {arc.centre(), {2 * arc.radius_mm()}},
                                  .line = drawn.line,
                                  .reference = drawn.reference});
      return;
    }
    if (target.plane == nullptr && is_round(part_.section) && target.face != Face::v) {
      remarks_.error("NotSupported", drawn.line,
                     {"has a contour on face ", kernel::name_of(target.face), ". Give it on v, unrolled."});
      return;
    }
    const Face face = kernel::wall_seen_from(part_.section, target.face).value_or(Face::v);
    Wall& wall = target.plane != nullptr ? target.plane->wall : *std::ranges::find(part_.walls, face, &Wall::face);
    if (path.kind == PathKind::inner) {
      wall.openings.push_back(std::move(drawn));
    } else {
      add_outline(std::move(drawn), wall);
    }
    const Length thickness{kernel::span_of(part_.section, face).thickness_mm()};
    const std::size_t known = wall.bevels.size();
    for (drivers::Bevel bevel : traced.bevels) {
      // Seen from the wall's other side.
      if (target.face != face) bevel = {bevel.edge, -bevel.angle, thickness - bevel.start_height, bevel.line};
      if (bevel.angle.magnitude().deg >= 90) {
        remarks_.error("BadValue", bevel.line, {"has a bevel of ", bevel.angle, "; it must be under 90°. Correct it."});
      } else if (path.kind == PathKind::inner || !is_among(bevel, std::span(wall.bevels).first(known))) {
        wall.bevels.push_back(bevel);
      }
    }
  }

  // A web's outline may be listed from both sides.
  static bool is_among(const drivers::Bevel& bevel, std::span<const drivers::Bevel> known) {
    return std::ranges::any_of(known, [&](const drivers::Bevel& other) {
      return other.angle == bevel.angle && is_same_point(other.edge.point_at(0.5), bevel.edge.point_at(0.5));
    });
  }

  void add_outline(drivers::Opening drawn, Wall& wall) {
    if (wall.outline.empty()) {
      wall.outline = std::move(drawn.contour);
      wall.line = drawn.line;
      wall.reference = drawn.reference;
      return;
    }
    const auto any_piece = [&](auto relation) {
      return relation(wall.outline, drawn.contour) ||
             std::ranges::any_of(
                 wall.islands, [&](const drivers::Opening& island) { return relation(island.contour, drawn.contour); });
    };
    if (any_piece(same_outline)) return;
    if (wall.islands.size() == kMostIslands) {
      remarks_.error("TooLarge", drawn.line,
                     {"has more than ", kMostIslands, " outer contours on one face. Split it."});
    } else if (any_piece(overlap)) {
      remarks_.error(
          "BadContour", drawn.line,
          {"has a second outer contour for face ", kernel::name_of(wall.face),
           " that overlaps the first and differs from it. Keep one, or make a cut-out an inner contour (IK)."});
    } else {
      wall.islands.push_back(std::move(drawn));
    }
  }

  void add_mark(const MarkLine& line) {
    using drivers::MarkRule;
    const Target target = target_of(line.level);
    const MarkRule rule = line.flag == 'z'   ? MarkRule::exact
                          : line.flag == 'r' ? MarkRule::turns_with_part
                                             : MarkRule::free;
    drivers::Mark mark{target.face, line.at,          {line.angle_deg}, {line.height_mm},
                       line.text,   line.origin.line, line.reference,   rule};
    if (target.moved != nullptr) target.moved->place(mark);
    std::ranges::replace_if(mark.text, [](char each) { return static_cast<unsigned char>(each) < ' '; }, ' ');
    // A plate may lie with its back up.
    const bool is_out_of_reach = part_.section.kind == kernel::SectionKind::plate
                                     ? kernel::is_flange(mark.face)
                                     : mark.face != Face::v && is_round(part_.section);
    if (mark.height.mm < 0 || mark.height.mm > 500 ||
        (mark.text.size() > kMostGlyphs && drivers::glyphs_of(mark.text).size() > kMostGlyphs)) {
      remarks_.error("BadValue", mark.line,
                     {"has the mark ", quoted(mark.text), ", ", mark.height, " high; the limits are ", kMostGlyphs,
                      " characters and 500 mm."});
    } else if (mark.text.empty()) {
      remarks_.warning("MarkLeftOut", mark.line, {"has a mark without any text, so none is struck."});
    } else if (rule == MarkRule::exact && is_out_of_reach) {
      remarks_.warning("MarkLeftOut", mark.line,
                       {"has the mark ", quoted(mark.text),
                        " on a face that the marker cannot reach. Its flag z says to leave it out then."});
    } else {
      if (mark.height.mm == 0) {
        mark.height = {kUsualMarkHeightMm};
        remarks_.info("MarkHeight", mark.line, {"has a mark of no height, which is struck ", mark.height, " high."});
      }
      if (is_out_of_reach && !is_round(part_.section)) move_to_front(mark);
      (target.plane != nullptr ? target.plane->marks : part_.marks).push_back(std::move(mark));
    }
  }

  // Tekla writes a plate's text on face o, beside the plate.
  void move_to_front(drivers::Mark& mark) {
    const Contour& outline = part_.walls.front().outline;
    const kernel::Box box =
        outline.empty() ? kernel::Box{{}, {part_.length.mm, part_.section.height.mm}} : kernel::bounds_of(outline);
    mark.at.y = std::max(box.low.y, (box.low.y + box.high.y - mark.height.mm) / 2);
    remarks_.warning("MarkMoved", mark.line,
                     {"has the mark ", quoted(mark.text), " on face ", kernel::name_of(mark.face),
                      ", which the marker cannot reach on a plate. It is struck on face v at ", mark.at, "."});
    mark.face = Face::v;
  }

  const Document& document_;
  Part& part_;
  Remarks& remarks_;
  std::vector<std::optional<InFace>> in_faces_;  // as the document's planes
};

void add_shaping(const Document& document, Part& part, Remarks& remarks) {
  for (const CutLine& cut : document.cuts) {
    if (norm(cut.outward) < 1e-6) {
      remarks.error("BadValue", cut.origin.line, {"has a special cut (block SC) without a direction. Correct it."});
    } else {
      part.cuts.push_back({cut.at, cut.outward * (1 / norm(cut.outward)), cut.origin.line});
    }
  }
  for (const FoldLine& fold : document.folds) {
    if (is_same_point(fold.from, fold.to) || std::abs(fold.angle_deg) > 180 || fold.radius_mm.value_or(0) < 0) {
      remarks.error("BadValue", fold.origin.line,
                    {"has a fold of ", kernel::Angle{fold.angle_deg}, " from ", fold.from, " to ", fold.to,
                     ". It needs two points, at most 180°, and no radius below 0."});
    } else if (fold.angle_deg != 0) {
      part.folds.push_back({fold.from, fold.to, {fold.angle_deg}, {fold.radius_mm.value_or(0)}, fold.origin.line});
    }
  }
  // A camber of nothing but zeros is none.
  if (std::ranges::any_of(document.camber, [](const CamberLine& line) { return line.at.y != 0; })) {
    for (const CamberLine& line : document.camber)
      part.camber.push_back({line.face, {line.at.x}, {line.at.y}, line.origin.line});
  }
  for (const ToleranceLine& line : document.tolerances) {
    // The standard's text and its figure give the two in opposite orders.
    const auto [least_mm, most_mm] = std::minmax(line.least_mm, line.most_mm);
    if (part.tolerance && (part.tolerance->least.mm != least_mm || part.tolerance->most.mm != most_mm))
      remarks.error("BadValue", line.origin.line, {"has a second tolerance (block TO) that differs. Keep one."});
    part.tolerance = {{least_mm}, {most_mm}, line.origin.line};
  }
}

}  // namespace

Part part_of(const Document& document, Remarks& remarks) {
  Part part = bare_part(document, remarks);
  if (part.walls.empty()) return part;
  Builder(document, part, remarks).add_work();
  add_shaping(document, part, remarks);
  for (const std::string& text : document.header.info) {
    if (!text.empty() && text != "-") part.info.push_back({"", text});
  }
  for (const InfoLine& line : document.info) part.info.push_back({line.name, line.text});
  if (document.stray_process_line != 0) {
    remarks.error(
        "BadLine", document.stray_process_line,
        {"asks for a process (FERTIGUNGSART) that follows no hole. Put it right after its hole's line in BO."});
  }
  if (remarks.failed()) return part;
  if (is_round(part.section)) settle_tube(part, document.header.text[Text::code] == "B", remarks);
  settle_holes(part, remarks);
  if (!part.cuts.empty()) resolve_cuts(part, remarks);
  compare_with_header(part, remarks);
  return part;
}

}  // namespace steelpost::postproc::dstv
