#include "postproc/order/layout.hpp"

namespace steelpost::postproc {
namespace {

using kernel::Angle;

constexpr double kChordDeg = 7.5;
constexpr int kMostChords = 5000;

Polyline placed(Polyline line, const Pose& pose) {
  for (Vector& point : line) point = pose.placed(point);
  return line;
}

std::vector<SlabOutline> placed(std::vector<SlabOutline> outlines, const Pose& pose) {
  for (SlabOutline& outline : outlines) outline.points = placed(std::move(outline.points), pose);
  return outlines;
}

double set_back_mm(const kernel::BarSegment& segment) {
  return segment.rolled ? 0 : segment.radius.mm * kernel::tangent(std::min(segment.bend.magnitude(), Angle{90}) * 0.5);
}

// Leaves `frame` at the arc's end. A spiral's axis leans against the frame's y, so that it starts along x.
void add_arc(const kernel::BarSegment& segment, Pose& frame, Polyline& line) {
  const double side = segment.bend.deg < 0 ? -1 : 1;
  const double rise_mm_per_radian = segment.pitch.mm / (2 * std::numbers::pi);
  const Pose lean = Pose::about_z(kernel::arc_tangent(rise_mm_per_radian * side, segment.radius.mm));
  const Pose coil = frame * lean;
  const int chords = std::min(kMostChords, 1 + static_cast<int>(segment.bend.magnitude().deg / kChordDeg));
  for (int chord = 1; chord <= chords; ++chord) {
    const Angle angle = segment.bend * (static_cast<double>(chord) / chords);
    const auto [sine, cosine] = kernel::sine_cosine(angle.magnitude());
    line.push_back(coil.placed(
        {segment.radius.mm * sine, -rise_mm_per_radian * angle.radians(), side * segment.radius.mm * (1 - cosine)}));
  }
  frame = turned_by(coil, {}, segment.bend) * lean.inverse();
  frame.origin = line.back();
}

}  // namespace

Pose turned_by(const Pose& frame, Angle twist, Angle bend) {
  return frame * Pose::about_x(twist) * Pose::about_y(-bend);
}

Polyline centre_line(std::span<const kernel::BarSegment> segments, const Pose& start) {
  Polyline line{start.origin};
  Pose frame = start;
  for (std::size_t index = 0; index < segments.size(); ++index) {
    const kernel::BarSegment& segment = segments[index];
    const bool has_arc = index > 0 && segment.radius.mm > 0 && segment.bend.deg != 0;
    frame = turned_by(frame, segment.twist, has_arc ? Angle{} : segment.bend);
    if (has_arc) add_arc(segment, frame, line);
    const double straight_mm = segment.length.mm - (has_arc ? set_back_mm(segment) : 0) -
                               (index + 1 < segments.size() ? set_back_mm(segments[index + 1]) : 0);
    if (straight_mm <= 0) continue;
    frame.origin = frame.placed({straight_mm, 0, 0});
    line.push_back(frame.origin);
  }
  return line;
}

std::vector<Polyline> centre_lines(const Item& item) {
  std::vector<Polyline> lines;
  if (const auto* mesh = std::get_if<drivers::Mesh>(&item.workpiece)) {
    for (const drivers::Wire& wire : mesh->wires)
      lines.push_back({{wire.from.x, wire.from.y, wire.height.mm}, {wire.to.x, wire.to.y, wire.height.mm}});
  } else if (const auto* bar = std::get_if<drivers::Bar>(&item.workpiece)) {
    const Polyline line = centre_line(bar->segments, Pose{item.at} * Pose::about_z(item.heading));
    for (const Pose& move : item.extras->stagger) lines.push_back(placed(line, move));
    if (lines.empty()) lines.push_back(line);
  }
  return lines;
}

std::vector<SlabOutline> outlines_behind(const Item& item) {
  return placed(item.context->slab->outlines, item.context->in_slab.inverse());
}

std::vector<Layout> layouts_of(const Order& order) {
  std::vector<Layout> layouts;
  const Slab* last = nullptr;
  for (std::size_t index = 0; index < order.items.size(); ++index) {
    const Slab& slab = *order.items[index].context->slab;
    if (slab.outlines.empty()) continue;
    if (&slab != last) layouts.push_back({placed(slab.outlines, slab.on_pallet), {}});
    layouts.back().items.push_back(index);
    last = &slab;
  }
  return layouts;
}

std::vector<Polyline> centre_lines_on_pallet(const Item& item) {
  std::vector<Polyline> lines = centre_lines(item);
  const Pose on_pallet = item.context->slab->on_pallet * item.context->in_slab;
  for (Polyline& line : lines) line = placed(std::move(line), on_pallet);
  return lines;
}

}  // namespace steelpost::postproc
