#include "kernel/part/section.hpp"

namespace steelpost::kernel {

std::optional<Face> wall_seen_from(const Section& section, Face face) {
  if (section.kind == SectionKind::box) return face;
  if (!is_flange(face)) return Face::v;
  if (section.kind == SectionKind::angle) return Face::u;
  if (section.kind == SectionKind::i_beam || section.kind == SectionKind::channel) return face;
  return std::nullopt;
}

bool has_wall(const Section& section, Face face) { return wall_seen_from(section, face) == face; }

WallSpan span_of(const Section& section, Face wall) {
  const double height = section.height.mm;
  const double width = section.width.mm;
  const double web = section.web.mm;
  if (wall == Face::u) return {0, section.flange.mm, width};
  if (wall == Face::o) return {height - section.flange.mm, height, width};
  if (section.kind == SectionKind::i_beam) return {(width - web) / 2, (width + web) / 2, height};
  if (section.kind == SectionKind::box && wall == Face::v) return {width - web, width, height};
  return {0, web, height};
}

}  // namespace steelpost::kernel
