#include "postproc/order/layout.hpp"

#include <map>

#include "drivers/shapes/girder.hpp"
#include "postproc/order/unroll.hpp"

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

// For each piece of a staggered bar or girder, or else one for all.
std::vector<Polyline> staggered(const Polyline& line, const Item& item) {
  if (item.extras->stagger.empty()) return {line};
  std::vector<Polyline> lines;
  lines.reserve(item.extras->stagger.size());
  for (const Pose& move : item.extras->stagger) lines.push_back(placed(line, move));
  return lines;
}

}  // namespace

Pose turned_by(const Pose& frame, Angle twist, Angle bend) {
  return frame * Pose::about_x(twist) * Pose::about_y(-bend);
}

kernel::Length set_back(const kernel::BarSegment& segment) {
  return segment.radius * (segment.rolled ? 0 : kernel::tangent(std::min(segment.bend.magnitude(), Angle{90}) * 0.5));
}

Pose along_arc(const Pose& frame, const kernel::BarSegment& segment, double share) {
  const double side = segment.bend.deg < 0 ? -1 : 1;
  const double radius_mm = segment.radius.mm;
  const double rise_mm_per_radian = segment.pitch.mm / (2 * std::numbers::pi);
  // A spiral's axis leans against the frame's y, so that it starts along x.
  const Pose lean = Pose::about_z(kernel::arc_tangent(rise_mm_per_radian * side, radius_mm));
  const Angle angle = segment.bend * share;
  const auto [sine, cosine] = kernel::sine_cosine(angle.magnitude());
  const Pose end{{radius_mm * sine, -rise_mm_per_radian * angle.radians(), side * radius_mm * (1 - cosine)}};
  return frame * lean * turned_by(end, {}, angle) * lean.inverse();
}

Polyline centre_line(std::span<const kernel::BarSegment> segments, const Pose& start) {
  Polyline line{start.origin};
  Pose frame = start;
  for (std::size_t index = 0; index < segments.size(); ++index) {
    const kernel::BarSegment& segment = segments[index];
    const bool has_arc = index > 0 && segment.radius.mm > 0 && segment.bend.deg != 0;
    frame = turned_by(frame, segment.twist, has_arc ? Angle{} : segment.bend);
    kernel::Length straight = segment.length;
    if (has_arc) {
      const int chords = std::min(kMostChords, 1 + static_cast<int>(segment.bend.magnitude().deg / kChordDeg));
      for (int chord = 1; chord <= chords; ++chord)
        line.push_back(along_arc(frame, segment, static_cast<double>(chord) / chords).origin);
      frame = along_arc(frame, segment, 1);
      straight = straight - set_back(segment);
    }
    if (index + 1 < segments.size()) straight = straight - set_back(segments[index + 1]);
    if (straight.mm <= 0) continue;
    frame.origin = frame.placed({straight.mm, 0, 0});
    line.push_back(frame.origin);
  }
  return line;
}

std::vector<Polyline> centre_lines(const Item& item) {
  const Pose start = Pose{item.at} * Pose::about_z(item.heading);
  if (const auto* bar = item.workpiece.find<drivers::Bar>()) return staggered(centre_line(bar->segments, start), item);
  if (const auto* girder = item.workpiece.find<drivers::Girder>())
    return staggered(placed(Polyline{{}, {girder->length.mm, 0, 0}}, start), item);
  std::vector<Polyline> lines;
  const auto* mesh = item.workpiece.find<drivers::Mesh>();
  if (mesh == nullptr) return lines;
  if (mesh->bent != nullptr) {
    for (const drivers::BentWire& wire : mesh->bent->wires) lines.push_back(centre_line(wire.segments, start_of(wire)));
  } else {
    for (const drivers::Wire& wire : mesh->wires)
      lines.push_back({{wire.from.x, wire.from.y, wire.height.mm}, {wire.to.x, wire.to.y, wire.height.mm}});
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

std::vector<Element> elements_of(const Order& order) {
  std::vector<Element> elements;
  std::vector<Layout> layouts = layouts_of(order);
  auto layout = layouts.begin();
  std::map<std::array<std::string_view, 3>, std::size_t> places;
  for (std::size_t index = 0; index < order.items.size(); ++index) {
    const Item& item = order.items[index];
    const Slab& slab = *item.context->slab;
    if (!item.context->slab.is_set() || (item.element.empty() && slab.outlines.empty())) continue;
    const std::array<std::string_view, 3> key{item.source, item.order, item.element.empty() ? slab.id : item.element};
    const std::size_t place = places.try_emplace(key, elements.size()).first->second;
    elements.resize(places.size());
    elements[place].items.push_back(index);
    if (layout != layouts.end() && layout->items.front() == index)
      elements[place].slabs.push_back(std::move(*layout++));
  }
  return elements;
}

std::vector<Polyline> centre_lines_on_pallet(const Item& item) {
  std::vector<Polyline> lines = centre_lines(item);
  const Pose on_pallet = item.context->slab->on_pallet * item.context->in_slab;
  for (Polyline& line : lines) line = placed(std::move(line), on_pallet);
  return lines;
}

}  // namespace steelpost::postproc
