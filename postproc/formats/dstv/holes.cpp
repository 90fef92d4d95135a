#include "postproc/formats/dstv/holes.hpp"

#include <numbers>
#include <numeric>

#include "postproc/formats/dstv/section.hpp"

namespace steelpost::postproc::dstv {
namespace {

using drivers::HoleKind;
using drivers::Part;
using drivers::PartHole;
using drivers::Remarks;
using kernel::Length;
using kernel::SectionKind;

constexpr double kDepthSlackMm = 0.05;

HoleKind kind_of(const HoleLine& line) {
  switch (line.kind) {
    case 'g': return HoleKind::thread;
    case 'l': return HoleKind::left_thread;
    case 'm': return HoleKind::centre_mark;
    case 's': return !line.is_slot && line.angle_deg != 0 ? HoleKind::countersink : HoleKind::counterbore;
    default: return line.depth_mm == 0 ? HoleKind::through : HoleKind::blind;
  }
}

// Null for a sound one.
const char* fault_of(const PartHole& entry) {
  const kernel::Hole& hole = entry.hole;
  if (entry.kind == HoleKind::centre_mark) return hole.is_round() ? nullptr : "a centre mark cannot be a slot";
  if (hole.diameter.mm < 0 || hole.diameter.mm + std::min(std::abs(hole.stretch.x), std::abs(hole.stretch.y)) < 0.1)
    return "correct its diameter";
  if (entry.depth.mm < 0) return "its depth must be above 0";
  if (entry.kind == HoleKind::counterbore && entry.depth.mm == 0) return "a countersink needs a depth or an angle";
  if (entry.cone.deg < 0 || entry.cone.deg >= 180) return "its cone's angle must be between 0 and 180°";
  const bool is_thread = entry.kind == HoleKind::thread || entry.kind == HoleKind::left_thread;
  return is_thread && !hole.is_round() ? "a thread cannot be a slot" : nullptr;
}

Face opposite_of(Face face) {
  return face == Face::v ? Face::h : face == Face::h ? Face::v : face == Face::o ? Face::u : Face::o;
}

// The hole in the far wall, where the depth reaches that.
std::optional<PartHole> settle_depth(const kernel::Section& section, PartHole& hole, Remarks& remarks) {
  const std::optional<Face> wall = kernel::wall_seen_from(section, hole.face);
  if (!wall || hole.kind == HoleKind::countersink) return std::nullopt;
  const double across_mm = kernel::is_flange(hole.face) ? section.height.mm : section.width.mm;
  const double thickness_mm =
      section.kind == SectionKind::round ? across_mm : kernel::span_of(section, *wall).thickness_mm();
  if (hole.depth.mm < thickness_mm - kDepthSlackMm) return std::nullopt;
  const Length depth = std::exchange(hole.depth, {});
  if (hole.kind == HoleKind::blind || hole.kind == HoleKind::counterbore) hole.kind = HoleKind::through;
  const bool is_tube = section.kind == SectionKind::tube;
  const bool has_far_wall =
      is_tube || (!is_round(section) && kernel::wall_seen_from(section, opposite_of(hole.face)) != wall);
  if (!has_far_wall || depth.mm <= across_mm - thickness_mm + kDepthSlackMm) return std::nullopt;
  if (depth.mm < across_mm - kDepthSlackMm) {
    remarks.error(
        "NotSupported", hole.line,
        {"has a hole at ", hole.hole.at, " that is ", depth, " deep, and so ends within the far wall. Make it ",
         Length{across_mm}, " deep to go through both, or give each wall its own."});
    return std::nullopt;
  }
  PartHole far = hole;
  if (is_tube) {
    const double half_mm = std::numbers::pi * across_mm / 2;
    far.hole.at.y += far.hole.at.y < half_mm ? half_mm : -half_mm;
    far.hole.stretch.y = -far.hole.stretch.y;
    far.hole.angle = -far.hole.angle;
  } else {
    far.face = opposite_of(hole.face);
  }
  return far;
}

void drop_repeated(Part& part, Remarks& remarks) {
  std::vector<PartHole>& holes = part.holes;
  const auto key_of = [&](std::size_t index) {
    const PartHole& entry = holes[index];
    const kernel::Hole& hole = entry.hole;
    const bool has_side = entry.depth.mm != 0 || entry.kind >= HoleKind::countersink;
    return std::tuple(hole.at.x, hole.at.y,
                      has_side ? entry.face : kernel::wall_seen_from(part.section, entry.face).value_or(entry.face),
                      entry.kind, hole.diameter.mm, hole.stretch.x, hole.stretch.y, hole.angle.deg, entry.depth.mm,
                      entry.cone.deg);
  };
  std::vector<std::size_t> sorted(holes.size());
  std::iota(sorted.begin(), sorted.end(), 0U);
  std::ranges::sort(sorted, [&](std::size_t a, std::size_t b) {
    const Point first = holes[a].hole.at;
    const Point second = holes[b].hole.at;
    if (first != second) return first.x != second.x ? first.x < second.x : first.y < second.y;
    return std::pair(key_of(a), a) < std::pair(key_of(b), b);
  });
  std::vector<std::size_t> repeats;
  std::size_t kept = sorted.front();
  for (const std::size_t index : std::span(sorted).subspan(1)) {
    if (holes[index].hole.at != holes[kept].hole.at || key_of(index) != key_of(kept)) {
      kept = index;
      continue;
    }
    repeats.push_back(index);
    const PartHole& repeat = holes[index];
    if (holes[kept].process == drivers::HoleProcess::any) holes[kept].process = repeat.process;
    if (repeat.process == drivers::HoleProcess::any || repeat.process == holes[kept].process) {
      remarks.info("RepeatedHole", repeat.line, {"lists the hole at ", repeat.hole.at, " twice; it is made once."});
    } else {
      remarks.error("BadValue", repeat.line,
                    {"lists the hole at ", repeat.hole.at, " twice, each with its own process. Keep one."});
    }
  }
  std::ranges::sort(repeats, std::greater());
  for (const std::size_t index : repeats) holes.erase(holes.begin() + static_cast<std::ptrdiff_t>(index));
}

}  // namespace

std::optional<PartHole> hole_of(const HoleLine& line, Remarks& remarks) {
  PartHole hole{line.level.face, {line.at, {line.diameter_mm}, line.stretch, {}}, line.process, line.origin.line};
  hole.kind = kind_of(line);
  hole.depth = {line.depth_mm};
  (line.is_slot ? hole.hole.angle : hole.cone) = {line.angle_deg};
  hole.reference = line.reference;
  if (hole.kind == HoleKind::centre_mark) hole.hole.diameter = hole.depth = {};
  const char* fault = fault_of(hole);
  if (fault == nullptr) return hole;
  remarks.error("BadValue", hole.line, {"has a hole of ", hole.hole.diameter, " at ", line.at, ": ", fault, "."});
  return std::nullopt;
}

void settle_holes(Part& part, Remarks& remarks) {
  for (std::size_t index = 0; index < part.holes.size(); ++index) {
    if (part.holes[index].depth.mm == 0) continue;
    if (const std::optional<PartHole> far = settle_depth(part.section, part.holes[index], remarks))
      part.holes.push_back(*far);
  }
  if (part.holes.size() > 1) drop_repeated(part, remarks);
}

}  // namespace steelpost::postproc::dstv
