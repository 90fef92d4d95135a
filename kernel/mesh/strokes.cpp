#include "kernel/mesh/strokes.hpp"

#include <algorithm>

namespace steelpost::kernel {

std::size_t strokes_needed(std::span<const double> welds_mm, const HeadBeam& beam) {
  constexpr double kNoiseMm = 1e-7;
  std::size_t strokes = (welds_mm.size() + beam.head_count - 1) / beam.head_count;
  // Welds nearer to each other than two heads can stand each need a stroke of their own.
  std::size_t first = 0;
  for (std::size_t last = 0; last < welds_mm.size(); ++last) {
    while (welds_mm[last] - welds_mm[first] >= beam.least_gap.mm - kNoiseMm) ++first;
    strokes = std::max(strokes, last - first + 1);
  }
  return strokes;
}

void place_heads(std::span<const double> welds_mm, const HeadBeam& beam, std::size_t strokes, std::size_t stroke,
                 std::span<double> heads_mm, std::span<std::size_t> weld_of_head) {
  for (std::size_t head = 0; head < beam.head_count; ++head) {
    const std::size_t weld = head * strokes + stroke;
    const bool works = weld < welds_mm.size();
    weld_of_head[head] = works ? weld : kIdleHead;
    // Idle heads are always the last ones, and the first head always works.
    heads_mm[head] = works ? welds_mm[weld] : std::max(heads_mm[head], heads_mm[head - 1] + beam.least_gap.mm);
  }
}

}  // namespace steelpost::kernel
