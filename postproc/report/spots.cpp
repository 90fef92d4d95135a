#include "postproc/report/spots.hpp"

#include "drivers/shapes/part.hpp"

namespace steelpost::postproc {

bool has_spot(const Item& item, const Finding& finding) {
  if (item.workpiece.is<drivers::Mesh>()) return finding.at.has_value();
  if (item.workpiece.is<drivers::Bar>()) return finding.segment.has_value();
  const auto* part = item.workpiece.find<drivers::Part>();
  // On the item's own line, a finding is about all of it.
  if (part == nullptr || finding.line == item.line) return false;
  const auto is_on_line = [&](const auto& work) { return work.line == finding.line; };
  return std::ranges::any_of(part->holes, is_on_line) || std::ranges::any_of(part->marks, is_on_line) ||
         std::ranges::any_of(part->folds, is_on_line);
}

void draw_spot(Point centre_px, std::size_t number, Severity severity, Svg& svg) {
  constexpr double kRingPx = 8;
  constexpr int kChords = 16;
  FlatLine ring;
  for (int chord = 0; chord <= kChords; ++chord)
    ring.push_back(centre_px + kernel::turned({kRingPx, 0}, {360.0 * chord / kChords}));
  PathData path;
  path.add(ring);
  svg.path(severity == Severity::error ? "spot bad" : "spot", path);
  // Round the ring, and then farther out, until it covers no other number.
  for (int step = 0; step < 4 * kChords; ++step) {
    const Point away = kernel::turned({2 * kRingPx + step, 0}, {-45.0 + 90 * step});
    if (svg.label(centre_px + away, std::to_string(number), Svg::Anchor::middle, "mark")) break;
  }
}

}  // namespace steelpost::postproc
