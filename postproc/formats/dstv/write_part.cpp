#include "postproc/formats/dstv/write_part.hpp"

#include <numbers>

#include "postproc/formats/dstv/contours.hpp"
#include "postproc/formats/dstv/section.hpp"
#include "postproc/formats/dstv/writer.hpp"

namespace steelpost::postproc::dstv {
namespace {

using drivers::Contour;
using drivers::Edge;
using drivers::HoleKind;
using drivers::Part;

double rounded(double value, double steps = 1e4) {
  return static_cast<double>(kernel::nearest_integer(value * steps)) / steps;
}
Point rounded(Point point) { return {rounded(point.x), rounded(point.y)}; }
Vector rounded(Vector at, double steps = 1e4) {
  return {rounded(at.x, steps), rounded(at.y, steps), rounded(at.z, steps)};
}

Header header_of(const Part& part, const Heading& heading) {
  const kernel::Section& section = part.section;
  Header header;
  const std::string code(kProfileCodes[static_cast<std::size_t>(section.kind)]);
  header.text.values = {heading.order, heading.drawing, heading.mark, heading.mark, part.grade, part.profile, code};
  header.size.values = {part.length.mm,
                        section.height.mm,
                        section.width.mm,
                        section.flange.mm,
                        section.web.mm,
                        part.root_radius.mm,
                        part.stated_kg_per_m,
                        part.stated_m2_per_m,
                        part.start_mitre.web.deg,
                        part.finish_mitre.web.deg,
                        part.start_mitre.flange.deg,
                        part.finish_mitre.flange.deg};
  // Only a pipe that is written as a plate can have a torch's angles.
  if (!part.walls.empty() && part.walls.front().bevels_are_torch_angles) {
    header.text[Text::code] = "B";
    header.size[Size::height] = section.height.mm * std::numbers::pi;
    header.size[Size::flange_width] = header.size[Size::flange_thickness] = 0;
  }
  for (double& size : header.size.values) size = rounded(size);
  header.qualified[Qualified::system] = "steelpost";
  header.qualified[Qualified::mark_line] = "POSITIONSNR";
  header.qualified[Qualified::positioning] = "PRO-AUFTRAG";
  header.count = heading.count;
  if (part.saw_length.mm > 0) header.saw_length_mm = rounded(part.saw_length.mm);
  if (part.outer_radius.mm > 0) header.outer_radius_mm = rounded(part.outer_radius.mm);
  return header;
}

class Describer {
 public:
  explicit Describer(Document& document) : document_(document) {}

  void add_section(const std::vector<Contour>& contours) {
    for (const Contour& contour : contours)
      add_path(&contour == contours.data() ? PathKind::section_outer : PathKind::section_inner, {}, contour, {}, {});
  }

  template <typename Holder>
  void add_work(const Holder& holder, std::span<const drivers::Wall> walls, std::optional<std::uint32_t> plane) {
    for (const drivers::Wall& wall : walls) add_wall(wall, {wall.face, plane});
    for (const drivers::PartHole& hole : holder.holes) add_hole(hole, {hole.face, plane});
    for (const drivers::Mark& mark : holder.marks) {
      document_.marks.push_back({{},
                                 {mark.face, plane},
                                 rounded(mark.at),
                                 mark.reference,
                                 rounded(mark.angle.deg),
                                 rounded(mark.height.mm),
                                 std::array{'\0', 'r', 'z'}[static_cast<std::size_t>(mark.rule)],
                                 mark.text});
    }
    for (const drivers::Scribe& scribe : holder.scribes) {
      add_path(scribe.kind == drivers::ScribeKind::punched ? PathKind::punched : PathKind::powder, {scribe.face, plane},
               scribe.path, scribe.reference, {});
    }
  }

 private:
  void add_wall(const drivers::Wall& wall, const Level& level) {
    add_path(PathKind::outer, level, wall.outline, wall.reference, wall.bevels);
    for (const drivers::Opening& island : wall.islands)
      add_path(PathKind::outer, level, island.contour, island.reference, wall.bevels);
    for (const drivers::Opening& opening : wall.openings)
      add_path(PathKind::inner, level, opening.contour, opening.reference, wall.bevels);
  }

  // Outlines run anticlockwise as their viewer sees them, and the radii are the viewer's too.
  void add_path(PathKind kind, const Level& level, Contour contour, Reference reference,
                std::span<const drivers::Bevel> bevels) {
    if (contour.empty()) return;
    Path& path = document_.paths.emplace_back(Path{kind, level, {}});
    const bool mirrored = path.is_section() || is_mirrored(level.face);
    if (!path.is_scribe())
      kernel::orient(contour, (kind == PathKind::outer || kind == PathKind::section_outer) != mirrored);
    for (const Edge& edge : contour) {
      PathLine line{.at = rounded(edge.from), .reference = reference};
      if (edge.is_arc())
        line.radius_mm = rounded(std::copysign(edge.radius_mm(), mirrored ? -edge.sweep.deg : edge.sweep.deg));
      for (const drivers::Bevel& bevel : bevels) {
        if (is_same_point(bevel.edge.point_at(0.5), edge.point_at(0.5)))
          line.bevels.push_back({rounded(bevel.angle.deg), rounded(bevel.start_height.mm)});
      }
      path.lines.push_back(line);
      // An arc that is nearly half a circle would be read as one.
      const double sweep_deg = edge.sweep.magnitude().deg;
      if (!edge.is_arc() || std::abs(sweep_deg - 180) < 1e-6 ||
          (sweep_deg < 180 && distance(edge.from, edge.to) < 2 * (edge.radius_mm() - kSamePointMm))) {
        continue;
      }
      line.at = rounded(edge.point_at(0.5));
      path.lines.push_back(line);
    }
    path.lines.push_back({.at = rounded(contour.back().to), .reference = reference});
  }

  void add_hole(const drivers::PartHole& entry, const Level& level) {
    constexpr std::array kLetters{'\0', '\0', 'g', 'l', 's', 's', 'm'};
    const kernel::Hole& hole = entry.hole;
    const bool is_cone = entry.kind == HoleKind::countersink;
    document_.holes.push_back({{},
                               level,
                               rounded(hole.at),
                               entry.reference,
                               kLetters[static_cast<std::size_t>(entry.kind)],
                               rounded(hole.diameter.mm),
                               rounded(entry.depth.mm),
                               !hole.is_round(),
                               rounded(hole.stretch),
                               rounded(!hole.is_round() ? hole.angle.deg
                                       : is_cone        ? entry.cone.deg
                                                        : 0),
                               entry.process});
  }

  Document& document_;
};

Document document_of(const Part& part, const Heading& heading) {
  Document document{.header = header_of(part, heading)};
  Describer describer(document);
  describer.add_section(part.section_contours);
  std::vector<drivers::Wall> walls = part.walls;
  for (drivers::Wall& wall : walls) {
    // A bevel can only be written on a contour.
    const auto is_on_outline = [&](const drivers::Bevel& bevel) {
      return kernel::distance_mm(outline_by_header(part, wall.face), bevel.edge.from) < kSamePointMm;
    };
    if (wall.outline.empty() && std::ranges::any_of(wall.bevels, is_on_outline))
      wall.outline = outline_by_header(part, wall.face);
  }
  describer.add_work(part, walls, std::nullopt);
  for (const drivers::InclinedPlane& plane : part.planes) {
    const auto number = static_cast<std::uint32_t>(document.planes.size());
    const auto along = [&](Vector axis) { return rounded(plane.origin + axis * 100, 1e6); };
    document.planes.push_back({{}, number, {along({}), along(plane.x_axis), along(plane.y_axis)}});
    describer.add_work(plane, {&plane.wall, 1}, number);
  }
  for (const drivers::PlaneCut& cut : part.cuts)
    document.cuts.push_back({{}, rounded(cut.at), rounded(cut.outward, 1e8)});
  for (const drivers::Fold& fold : part.folds) {
    document.folds.push_back({{},
                              rounded(fold.from),
                              rounded(fold.to),
                              rounded(fold.angle.deg),
                              fold.inner_radius.mm > 0 ? std::optional(rounded(fold.inner_radius.mm)) : std::nullopt});
  }
  for (const drivers::CamberPoint& point : part.camber)
    document.camber.push_back({{}, point.face, rounded(Point{point.x.mm, point.offset.mm})});
  if (part.tolerance)
    document.tolerances.push_back({{}, rounded(part.tolerance->least.mm), rounded(part.tolerance->most.mm)});
  for (const drivers::PartInfo& info : part.info) {
    if (info.name.empty() && document.info.empty() && document.header.info.size() < kInfoLines) {
      document.header.info.push_back(info.text);
    } else {
      document.info.push_back({{}, info.name, info.text});
    }
  }
  return document;
}

}  // namespace

std::string nc_text_of(const Part& part, const Heading& heading) { return nc_text_of(document_of(part, heading)); }

}  // namespace steelpost::postproc::dstv
