#include "postproc/formats/bvbs/bends.hpp"

namespace steelpost::postproc::bvbs {

Length cut_length(Segments segments, Length diameter) {
  for (BarSegment& segment : segments) {
    if (segment.radius.mm == 0) segment.radius = usual_radius(diameter);
  }
  Length total;
  for (std::size_t index = 0; index < segments.size(); ++index) {
    const BarSegment& segment = segments[index];
    const double mm_per_radian = norm(kernel::Point{segment.radius.mm, segment.pitch.mm / (2 * std::numbers::pi)});
    total.mm += std::max(0.0, straight_of(segments, index).mm);
    if (index > 0) total.mm += mm_per_radian * segment.bend.magnitude().radians();
  }
  return total;
}

}  // namespace steelpost::postproc::bvbs
