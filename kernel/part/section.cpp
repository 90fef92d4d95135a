#include "kernel/part/section.hpp"

namespace steelpost::kernel {

std::optional<Face> wall_seen_from(const Section& section, Face face) {
  if (section.kind == SectionKind::box) return face;
  if (!is_flange(face)) return Face::v;
  if (section.kind == SectionKind::plate || is_round(section)) return std::nullopt;
  if (section.kind == SectionKind::angle) return Face::u;
  return section.kind == SectionKind::tee ? Face::o : face;
}

bool has_wall(const Section& section, Face face) { return wall_seen_from(section, face) == face; }

WallSpan span_of(const Section& section, Face wall) {
  const double height = section.height.mm;
  const double width = section.width.mm;
  const double web = section.web.mm;
  if (is_round(section)) return {0, section.kind == SectionKind::tube ? web : height, std::numbers::pi * height};
  if (section.kind == SectionKind::tee) {
    return is_flange(wall) ? WallSpan{(height - web) / 2, (height + web) / 2, width}
                           : WallSpan{0, section.flange.mm, height};
  }
  if (wall == Face::u) return {0, section.flange.mm, width};
  if (wall == Face::o) return {height - section.flange.mm, height, width};
  if (section.kind == SectionKind::i_beam) return {(width - web) / 2, (width + web) / 2, height};
  if (section.kind == SectionKind::box && wall == Face::v) return {width - web, width, height};
  return {0, web, height};
}

Point round_the_section(const Section& section, double q_mm) {
  const double radius_mm = section.height.mm / 2;
  const SineCosine turn = sine_cosine(Angle::from_radians(q_mm / radius_mm));
  return Point{1 - turn.cosine, 1 + turn.sine} * radius_mm;
}

}  // namespace steelpost::kernel
