#pragma once

#include <optional>

#include "kernel/operation.hpp"

// The part system of DSTV NC: X along the part, Y across the height, Z across the flange width. A wall is one of the
// plates that a section is taken apart into. Each spans the whole height or width, and its view has the coordinates
// (x, q): q is Y in v and h, and Z in o and u.
namespace steelpost::kernel {

enum class SectionKind : std::uint8_t { round, plate, i_beam, channel, angle, box, lipped_channel, tee, tube, special };

struct Section {
  SectionKind kind = SectionKind::plate;
  Length height;
  Length width;
  Length flange;
  Length web;  // also a plate's thickness
};

// Its one wall v is its surface, unrolled: q is 0 at Y = 0, and rises through the front.
constexpr bool is_round(const Section& section) {
  return section.kind == SectionKind::tube || section.kind == SectionKind::round;
}

constexpr bool is_flange(Face face) { return face == Face::o || face == Face::u; }

// Where a wall lies across its own plane: in Z for v and h, in Y for o and u.
struct WallSpan {
  double low_mm = 0;
  double high_mm = 0;
  double width_mm = 0;  // in q

  [[nodiscard]] constexpr double thickness_mm() const { return high_mm - low_mm; }
};

// The wall that `face` looks at: a web is one wall from both sides. Empty for the edge of a plate.
std::optional<Face> wall_seen_from(const Section& section, Face face);
bool has_wall(const Section& section, Face face);
// A special section is taken apart as a channel is. A round bar's wall is as thick as the bar.
WallSpan span_of(const Section& section, Face wall);
// The (Y, Z) of a round section's surface at `q_mm`.
Point round_the_section(const Section& section, double q_mm);

}  // namespace steelpost::kernel
