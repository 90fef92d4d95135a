#include "postproc/assembly/strips.hpp"

#include <algorithm>
#include <numbers>

namespace steelpost::postproc::solid {
namespace {

using drivers::Part;
using kernel::Angle;
using kernel::Section;
using kernel::SectionKind;

constexpr int kFilletChords = 12;
// A tapered flange is given by its mean thickness, and its toe is thinner by up to this share of the section's width.
constexpr double kTaperShare = 0.04;

// From a round section's axis, in (Y, Z).
Point radial(Angle angle) { return turned(Point{-1, 0}, -angle); }

bool is_tapered(const Part& part) {
  const std::string& name = part.profile;
  if (part.section.kind == SectionKind::channel) return !name.starts_with("UPE") && !name.starts_with("PFC");
  return part.section.kind == SectionKind::i_beam && name.starts_with('I') && !name.starts_with("IPE") &&
         !name.starts_with("IPB");
}

Polygon shape_of(const Part& part, const drivers::Wall& wall) {
  const kernel::WallSpan span = kernel::span_of(part.section, wall.face);
  kernel::Box box{{0, span.low_mm}, {span.width_mm, span.high_mm}};
  // A plate is as large as its contour, whatever its header says.
  if (part.section.kind == SectionKind::plate && !wall.outline.empty()) {
    const kernel::Box drawn = kernel::bounds_of(wall.outline);
    box = {{drawn.low.y, span.low_mm}, {drawn.high.y, span.high_mm}};
  }
  return rectangle(kernel::is_flange(wall.face) ? kernel::Box{{box.low.y, box.low.x}, {box.high.y, box.high.x}} : box);
}

std::vector<Strip> round_strips(const Part& part, int count) {
  const double radius = part.section.height.mm / 2;
  const bool is_hollow = part.section.kind == SectionKind::tube && part.section.web.mm < radius;
  const bool is_shaped = std::ranges::any_of(
      part.walls, [](const drivers::Wall& wall) { return !wall.outline.empty() || !wall.openings.empty(); });
  const Point axis{radius, radius};
  const double step_mm = 2 * std::numbers::pi * radius / count;
  std::vector<Strip> strips;
  Polygon whole;
  for (int index = 0; index < count; ++index) {
    const Point first = radial({360.0 * index / count});
    const Point last = radial({360.0 * (index + 1) / count});
    const double inner = radius - part.section.web.mm;
    Strip strip{Face::v, {axis + first * radius, axis + last * radius, is_hollow ? axis + last * inner : axis}};
    if (is_hollow) strip.shape.push_back(axis + first * inner);
    whole.push_back(strip.shape.front());
    strip.shape = anticlockwise(std::move(strip.shape));
    strip.view = view_of(part, Face::v, step_mm * (index + 0.5));
    // A contour holds for the outer surface, and files seldom say how the cut goes on through the wall.
    strip.slack_mm = is_shaped && is_hollow ? part.section.web.mm : 0;
    strips.push_back(std::move(strip));
  }
  if (!is_hollow && !is_shaped) return {{Face::v, anticlockwise(std::move(whole)), view_of(part, Face::v)}};
  return strips;
}

// A piece belongs to the flange that it lies in, or else to the web.
std::vector<Strip> drawn_strips(const Part& part) {
  std::vector<Polygon> rings;
  rings.reserve(part.section_contours.size());
  for (const drivers::Contour& contour : part.section_contours) rings.push_back(ring_of(contour));
  std::vector<Strip> strips;
  for (Polygon& piece : trapezoids_of(rings)) {
    Face face = Face::v;
    for (const drivers::Wall& wall : part.walls) {
      if (kernel::is_flange(wall.face) && area_mm2(common(piece, shape_of(part, wall))) > 0.9 * area_mm2(piece))
        face = wall.face;
    }
    strips.push_back({face, std::move(piece), view_of(part, face)});
  }
  return strips;
}

std::vector<Strip> wall_strips(const Part& part) {
  std::vector<Strip> strips;
  for (const drivers::Wall& wall : part.walls) {
    if (!kernel::is_flange(wall.face)) continue;
    strips.push_back({wall.face, shape_of(part, wall), view_of(part, wall.face)});
    strips.back().slack_mm = is_tapered(part) ? kTaperShare * part.section.width.mm : 0;
  }
  const std::size_t flanges = strips.size();
  for (const drivers::Wall& wall : part.walls) {
    if (kernel::is_flange(wall.face)) continue;
    const View view = view_of(part, wall.face);
    std::vector<Polygon> clear{shape_of(part, wall)};
    for (std::size_t flange = 0; flange < flanges; ++flange) {
      Polygon corner = common(shape_of(part, wall), strips[flange].shape);
      std::vector<Polygon> rest;
      for (Polygon& piece : clear) subtract(std::move(piece), strips[flange].shape, rest);
      clear = std::move(rest);
      if (!corner.empty()) strips.push_back({wall.face, std::move(corner), view, true});
    }
    for (Polygon& piece : clear) strips.push_back({wall.face, std::move(piece), view});
  }
  return strips;
}

// `side` says in which quarter round the corner it lies.
void add_fillet(const Strip& like, Point corner, Point side, double radius_mm, std::vector<Strip>& strips) {
  const auto on_arc = [&](int chord) {
    const Point out = turned(Point{1, 0}, Angle{90.0 * chord / kFilletChords});
    return corner + Point{side.x * (1 - out.x), side.y * (1 - out.y)} * radius_mm;
  };
  for (int chord = 0; chord < kFilletChords; ++chord)
    strips.emplace_back(like).shape = anticlockwise({corner, on_arc(chord), on_arc(chord + 1)});
}

void add_fillets(const Part& part, double radius_mm, std::vector<Strip>& strips) {
  const Section& section = part.section;
  for (const Face web : {Face::v, Face::h}) {
    for (const Face flange : {Face::o, Face::u}) {
      if (!kernel::has_wall(section, web) || !kernel::has_wall(section, flange)) continue;
      const kernel::WallSpan in_y = kernel::span_of(section, flange);
      const kernel::WallSpan in_z = kernel::span_of(section, web);
      for (const Point side : {Point{1, 1}, Point{1, -1}, Point{-1, 1}, Point{-1, -1}}) {
        const Point corner{side.x > 0 ? in_y.high_mm : in_y.low_mm, side.y > 0 ? in_z.high_mm : in_z.low_mm};
        const Point reach = corner + side * radius_mm;
        if (reach.x > 0 && reach.x < section.height.mm && reach.y > 0 && reach.y < section.width.mm)
          add_fillet({web, {}, view_of(part, web), false, flange}, corner, side, radius_mm, strips);
      }
    }
  }
}

void round_corners(const Section& section, double radius_mm, std::vector<Strip>& strips) {
  for (int chord = 0; chord < 4 * kFilletChords; ++chord) {
    const Point out = turned(Point{1, 0}, Angle{90.0 * (chord + 0.5) / kFilletChords});
    const Point centre{out.x > 0 ? section.height.mm - radius_mm : radius_mm,
                       out.y > 0 ? section.width.mm - radius_mm : radius_mm};
    for (Strip& strip : strips) strip.shape = clipped(strip.shape, out, dot(out, centre) + radius_mm);
  }
}

// EN 10056 rounds an angle's toes with half its root radius.
void round_toes(const Section& section, double radius_mm, std::vector<Strip>& strips) {
  for (Strip& strip : strips) {
    const Point toe = kernel::is_flange(strip.face) ? Point{section.flange.mm, section.width.mm}
                                                    : Point{section.height.mm, section.web.mm};
    for (int chord = 0; chord < kFilletChords; ++chord) {
      const Point out = turned(Point{1, 0}, Angle{90.0 * (chord + 0.5) / kFilletChords});
      strip.shape = clipped(strip.shape, out, dot(out, toe - Point{radius_mm, radius_mm}) + radius_mm);
    }
  }
}

}  // namespace

View view_of(const Part& part, Face face, double q_mm) {
  const Section& section = part.section;
  if (is_round(section)) {
    const double radius = section.height.mm / 2;
    const Point out = radial(Angle::from_radians(q_mm / radius));
    const Vector outward{0, out.x, out.y};
    const Vector along{0, out.y, -out.x};
    return {{Vector{0, radius, radius} + outward * radius - along * q_mm, {1, 0, 0}, along, outward},
            section.kind == SectionKind::tube ? section.web.mm : 2 * radius};
  }
  const kernel::WallSpan span = kernel::span_of(section, kernel::wall_seen_from(section, face).value_or(Face::v));
  const bool is_high = face == Face::v || face == Face::o;
  const Vector across = kernel::is_flange(face) ? Vector{0, 1, 0} : Vector{0, 0, 1};
  return {{across * (is_high ? span.high_mm : span.low_mm),
           {1, 0, 0},
           {0, across.z, across.y},
           across * (is_high ? 1 : -1)},
          span.thickness_mm()};
}

std::vector<Strip> strips_of(const Part& part, bool with_radii) {
  if (is_round(part.section)) return round_strips(part, with_radii ? 2 * kRoundFacets : kRoundFacets);
  if (!part.section_contours.empty()) return drawn_strips(part);
  std::vector<Strip> strips = wall_strips(part);
  if (!with_radii) return strips;
  // A box's one radius is its outer one.
  const bool is_box = part.section.kind == SectionKind::box;
  const bool has_both = part.outer_radius.mm > 0 && part.root_radius.mm > 0;
  const double outer_mm = is_box ? std::max(part.outer_radius.mm, part.root_radius.mm) : 0;
  const double inner_mm = is_box && !has_both ? outer_mm - part.section.web.mm : part.root_radius.mm;
  if (part.section.kind == SectionKind::angle && inner_mm > 0)
    round_toes(part.section, std::min({inner_mm / 2, part.section.web.mm, part.section.flange.mm}), strips);
  if (inner_mm > 0) add_fillets(part, inner_mm, strips);
  if (outer_mm > 0) round_corners(part.section, outer_mm, strips);
  return strips;
}

}  // namespace steelpost::postproc::solid
