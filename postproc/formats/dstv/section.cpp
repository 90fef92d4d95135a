#include "postproc/formats/dstv/section.hpp"

#include <numbers>

#include "postproc/formats/dstv/contours.hpp"
#include "postproc/formats/dstv/profile_name.hpp"

namespace steelpost::postproc::dstv {
namespace {

using drivers::Contour;
using drivers::Edge;
using drivers::Part;
using drivers::Remarks;
using kernel::Box;
using kernel::End;
using kernel::Length;
using kernel::SectionKind;

constexpr double kLeastMm = 0.1;

bool has_body(const kernel::Section& section) {
  if (section.kind == SectionKind::round) return true;
  if (section.kind == SectionKind::special) return section.width.mm >= kLeastMm;
  if (section.web.mm < kLeastMm) return false;
  if (section.kind == SectionKind::plate) return true;
  if (section.kind == SectionKind::tube) return 2 * section.web.mm < section.height.mm;
  if (section.flange.mm < kLeastMm) return false;
  if (section.kind == SectionKind::tee) return section.flange < section.width && section.web < section.height;
  const double flanges = section.kind == SectionKind::angle ? 1 : 2;
  const double webs = section.kind == SectionKind::box ? 2 : 1;
  return flanges * section.flange.mm < section.height.mm && webs * section.web.mm < section.width.mm;
}

// Exporters fill the fields that a section has no use for with all sorts.
void settle_sizes(Part& part) {
  kernel::Section& section = part.section;
  if (section.kind == SectionKind::plate && is_pipe(part)) {
    section.kind = SectionKind::tube;
    section.height.mm /= std::numbers::pi;
    // They were for a square metre.
    part.stated_kg_per_m = part.stated_m2_per_m = 0;
  }
  if (section.kind == SectionKind::plate) section.width = section.flange = {};
  if (section.kind == SectionKind::round) section.web = {};
  if (section.kind == SectionKind::tube && section.web.mm == 0) section.web = section.flange;
  if (!is_round(section)) return;
  section.width = section.height;
  section.flange = section.web;
}

void add_section_contours(const Document& document, Part& part, Remarks& remarks) {
  std::vector<Contour>& contours = part.section_contours;
  std::uint32_t outline_line = 0;
  for (const PathKind kind : {PathKind::section_outer, PathKind::section_inner}) {
    for (const Path& path : document.paths) {
      if (path.kind != kind) continue;
      const std::uint32_t line = path.lines.front().origin.line;
      Contour contour = trace(path, negates_radii(document, path), remarks).edges;
      if (contour.empty()) return;
      const auto is_within = [&](const Edge& edge) { return kernel::encloses(contours.front(), edge.from); };
      if (kind == PathKind::section_outer ? !contours.empty()
                                          : contours.empty() || !std::ranges::all_of(contour, is_within)) {
        remarks.error("BadContour", line,
                      {"has a section (block PR) that is not one outline with its hollows inside. Correct it."});
        return;
      }
      kernel::orient(contour, contours.empty());
      if (contours.empty()) outline_line = line;
      contours.push_back(std::move(contour));
    }
  }
  if (contours.empty()) return;
  const Box box = kernel::bounds_of(contours.front());
  // The header's flange width is one flange's, so a special section has only its height compared.
  const double off_mm = std::abs(box.size().x - part.section.height.mm);
  if (off_mm > kSizeSlackMm) {
    const bool is_other_scale = off_mm > 0.1 * part.section.height.mm;
    remarks.add(
        is_other_scale ? drivers::Severity::error : drivers::Severity::warning, "SizeDiffers", outline_line,
        {"is ", part.section.height, " high by its header, but ", Length{box.size().x}, " by its section (block PR). ",
         is_other_scale ? "One of them is at another scale: correct it." : "The section holds; check the export."});
  }
  if (part.section.kind != SectionKind::special) {
    if (part.section.kind == SectionKind::plate || std::abs(box.size().y - part.section.width.mm) <= kSizeSlackMm)
      return;
    remarks.warning("SizeDiffers", outline_line,
                    {"is ", part.section.width, " wide by its header, but ", Length{box.size().y},
                     " by its section (block PR). The header holds, since only the code SO is made from PR."});
    return;
  }
  if (std::max(std::abs(box.low.x), std::abs(box.low.y)) > kSizeSlackMm) {
    remarks.error("BadContour", outline_line,
                  {"has a section (block PR) that starts at ", box.low,
                   ", so it is not clear where its work lies. Draw it from (0, 0)."});
  }
  part.section.height = {box.high.x};
  part.section.width = {box.high.y};
}

// How far the walls that have a contour reach between the header's two cuts.
double drawn_length_by_header_mm(const Part& part) {
  Box bounds;
  for (const drivers::Wall& wall : part.walls) {
    if (!wall.outline.empty()) bounds.include(kernel::bounds_of(outline_by_header(part, wall.face)));
  }
  return bounds.size().x;
}

void compare_plate_mitres(const Part& part, Remarks& remarks) {
  const drivers::Wall& wall = part.walls.front();
  for (const End end : {End::start, End::finish}) {
    const kernel::Angle stated = (end == End::start ? part.start_mitre : part.finish_mitre).web;
    if (stated.deg == 0) continue;
    const bool rises = (kernel::area_mm2(wall.outline) > 0) == (end == End::finish);
    const bool is_drawn = std::ranges::any_of(wall.outline, [&](const Edge& edge) {
      const Point run = edge.to - edge.from;
      return !edge.is_arc() && run.y != 0 && (run.y > 0) == rises &&
             (kernel::arc_tangent(-run.x / run.y, 1) - stated).magnitude().deg <= 0.1;
    });
    if (is_drawn) continue;
    remarks.warning("MitreDiffers", wall.line,
                    {"has a mitre of ", stated, " at its ", end == End::start ? "start" : "end",
                     " in the header, but no such edge in its contour. The contour holds."});
  }
}

}  // namespace

Part bare_part(const Document& document, Remarks& remarks) {
  const Header& header = document.header;
  const auto& size = header.size;
  Part part;
  part.section.kind = static_cast<SectionKind>(place_of(header.text[Text::code], kProfileCodes).value_or(0));
  part.section.height = {size[Size::height]};
  part.section.width = {size[Size::flange_width]};
  part.section.flange = {size[Size::flange_thickness]};
  part.section.web = {size[Size::web_thickness]};
  part.profile = text_or_empty(header.text[Text::profile]);
  part.grade = text_or_empty(header.text[Text::grade]);
  part.length = {size[Size::length]};
  part.start_mitre = {{size[Size::web_start]}, {size[Size::flange_start]}};
  part.finish_mitre = {{size[Size::web_end]}, {size[Size::flange_end]}};
  part.stated_kg_per_m = size[Size::weight];
  part.stated_m2_per_m = size[Size::surface];
  part.root_radius = {size[Size::radius]};
  part.outer_radius = {header.outer_radius_mm.value_or(0)};
  part.saw_length = {header.saw_length_mm.value_or(0)};
  settle_sizes(part);
  add_section_contours(document, part, remarks);

  const kernel::Section& section = part.section;
  if (part.length.mm < kLeastMm || section.height.mm < kLeastMm || !has_body(section)) {
    remarks.error("BadHeader", header.code_line,
                  {"has a length of ", part.length, ", a height of ", section.height, ", a flange of ",
                   section.width.mm, " × ", section.flange, " and a web of ", section.web, ", which is no ",
                   header.text[Text::code], " profile. Correct the header."});
    return part;
  }
  compare_name_with_sizes(part, header.code_line, remarks);
  part.walls.reserve(section.kind == SectionKind::plate ? 1 : 4);
  for (const Face face : {Face::v, Face::o, Face::u, Face::h}) {
    if (kernel::has_wall(section, face)) part.walls.push_back({.face = face});
  }
  return part;
}

Contour outline_by_header(const Part& part, Face wall) {
  const kernel::Section& section = part.section;
  const kernel::EndCut start = kernel::cut_through_tip(section, End::start, part.start_mitre, {});
  const kernel::EndCut finish = kernel::cut_through_tip(section, End::finish, part.finish_mitre, part.length);
  const auto corner = [&](const kernel::EndCut& cut, double q_mm) {
    return Point{cut.x_mm(section, wall, q_mm), q_mm};
  };
  const double width_mm = kernel::span_of(section, wall).width_mm;
  const std::array at{corner(start, 0), corner(finish, 0), corner(finish, width_mm), corner(start, width_mm)};
  return {{at[0], at[1], {}}, {at[1], at[2], {}}, {at[2], at[3], {}}, {at[3], at[0], {}}};
}

void compare_with_header(Part& part, Remarks& remarks) {
  Box bounds;
  for (const drivers::Wall& wall : part.walls) {
    // A wall without a contour has the header's length, so a shorter contour is only a cope.
    if (wall.outline.empty() && wall.face == Face::v) return;
    bounds.include(kernel::bounds_of(wall.outline));
    for (const drivers::Opening& island : wall.islands) bounds.include(kernel::bounds_of(island.contour));
  }
  const auto is_length = [&](double mm) { return std::abs(mm - part.length.mm) <= kSizeSlackMm; };
  const bool is_plate = part.section.kind == SectionKind::plate;
  if (is_plate) compare_plate_mitres(part, remarks);
  if (is_length(bounds.size().x)) {
    if (!is_plate || std::abs(bounds.size().y - part.section.height.mm) <= kSizeSlackMm) return;
    remarks.warning("SizeDiffers", part.walls.front().line,
                    {"is ", part.section.height, " wide by its header, but ", Length{bounds.size().y},
                     " by its contour. The contour holds; check the export."});
    return;
  }
  // A mitre's tip may lie on a wall without a contour.
  if (!is_plate && !is_round(part.section) &&
      std::abs(bounds.size().x - drawn_length_by_header_mm(part)) <= kSizeSlackMm) {
    return;
  }
  // One exporter swaps a plate's length and width.
  if (is_plate && is_length(bounds.size().y)) return;
  remarks.warning("SizeDiffers", part.walls.front().line,
                  {"is ", part.length, " long by its header, but ", Length{bounds.size().x},
                   " by its contours. The contours hold; check the export."});
  part.length = {bounds.size().x};
}

}  // namespace steelpost::postproc::dstv
