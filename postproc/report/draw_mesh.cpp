#include <map>

#include "drivers/shapes/mesh.hpp"
#include "postproc/order/layout.hpp"
#include "postproc/report/svg.hpp"

namespace steelpost::postproc {
namespace {

constexpr Point kRoomPx{620, 330};

// From above, with the box's top left corner at the origin.
struct PlanView {
  PlanView(const kernel::Box& shown, Point room_px)
      : box(shown), scale(std::min(room_px.x / std::max(box.size().x, 1.0), room_px.y / std::max(box.size().y, 1.0))) {}

  Point operator()(Point point) const { return Point{point.x - box.low.x, box.high.y - point.y} * scale; }
  [[nodiscard]] Point size_px() const { return box.size() * scale; }

  kernel::Box box;
  double scale;
};

FlatLine from_above(std::span<const Vector> points) {
  FlatLine flat;
  for (const Vector point : points) flat.push_back({point.x, point.y});
  return flat;
}

kernel::Box box_of(const drivers::Mesh& mesh) {
  kernel::Box box;
  for (const drivers::Wire& wire : mesh.wires) {
    box.include(wire.from);
    box.include(wire.to);
  }
  return box;
}

kernel::Box box_of(const std::vector<SlabOutline>& outlines) {
  kernel::Box box;
  for (const SlabOutline& outline : outlines) {
    for (const Vector point : outline.points) box.include(Point{point.x, point.y});
  }
  return box;
}

void draw_outlines(const std::vector<SlabOutline>& outlines, const PlanView& view, Svg& svg) {
  using Kind = SlabOutline::Kind;
  for (const auto& [kind, style] :
       {std::pair(Kind::concrete, "concrete"), {Kind::cutout, "cutout"}, {Kind::mount_part, "mount"}}) {
    PathData path;
    for (const SlabOutline& outline : outlines) {
      if (outline.kind != kind || outline.points.empty()) continue;
      FlatLine closed = from_above(outline.points);
      closed.push_back(closed.front());
      path.add(closed, view);
    }
    svg.path(style, path);
  }
}

}  // namespace

std::string draw_mesh(const Item& item, const Outcome& outcome, std::string_view title) {
  const auto& mesh = item.workpiece.as<drivers::Mesh>();
  const kernel::Box wires = box_of(mesh);
  if (wires.empty()) return {};
  std::vector<SlabOutline> outlines = outlines_behind(item);
  kernel::Box box = wires;
  box.include(box_of(outlines));
  // A small mesh in a large slab is shown there in the slab's own drawing.
  if (norm(box.size()) > 3 * norm(wires.size())) {
    outlines.clear();
    box = wires;
  }
  const PlanView view(box, kRoomPx);

  std::map<double, PathData> by_diameter;
  std::vector<std::pair<double, double>> columns;
  std::vector<std::pair<double, double>> rows;
  for (const drivers::Wire& wire : mesh.wires) {
    by_diameter[wire.diameter.mm].add({wire.from, wire.to}, view);
    if (std::abs(wire.to.x - wire.from.x) < std::abs(wire.to.y - wire.from.y)) {
      columns.emplace_back(view(wire.from).x, wire.from.x);
    } else {
      rows.emplace_back(view(wire.from).y, wire.from.y);
    }
  }
  Svg svg;
  draw_outlines(outlines, view, svg);
  std::string diameters;
  for (const auto& [diameter_mm, path] : by_diameter) {
    svg.path("bar", path, std::clamp(diameter_mm * 0.45, 2.0, 7.0));
    diameters += (diameters.empty() ? "Ø" : ", Ø") + figure(diameter_mm);
  }
  svg.formed(outcome.formed, drivers::Face::v, view);
  const Point far = view.size_px();
  const Point first = view({wires.low.x, wires.high.y});
  const Point last = view({wires.high.x, wires.low.y});
  svg.text({0, -18}, diameters, Svg::Anchor::start, "note");
  svg.ordinates_below(far.y + 6, columns);
  svg.ordinates_left(-6, rows);
  svg.dimension({first.x, far.y + 46}, {last.x, far.y + 46}, wires.size().x);
  svg.dimension({far.x + 16, first.y}, {far.x + 16, last.y}, wires.size().y);
  return svg.finish_around({{-56, -28}, far + Point{70, 66}}, title);
}

std::string sketch_mesh(const drivers::Mesh& mesh, Point room_px, std::string_view title) {
  const kernel::Box box = box_of(mesh);
  if (box.empty()) return {};
  const PlanView view(box, room_px);
  PathData wires;
  for (const drivers::Wire& wire : mesh.wires) wires.add({wire.from, wire.to}, view);
  Svg svg;
  svg.path("bar", wires, 0.5);
  const Point far = view.size_px();
  svg.label({far.x / 2, far.y + 9}, figure(box.size().x));
  svg.label({far.x + 4, far.y / 2}, figure(box.size().y), Svg::Anchor::start);
  return svg.finish_around(kernel::Box{{}, far}.grown(1), title);
}

std::string draw_layout(const Layout& layout, const Order& order, std::string_view title) {
  constexpr std::size_t kMostLines = 5000;
  kernel::Box box = box_of(layout.outlines);
  std::vector<SlabOutline> concrete = layout.outlines;
  std::erase_if(concrete, [](const SlabOutline& outline) { return outline.kind != SlabOutline::Kind::concrete; });
  const kernel::Box slab = concrete.empty() ? box : box_of(concrete);
  std::vector<std::pair<const Item*, FlatLine>> lines;
  for (const std::size_t index : layout.items) {
    if (lines.size() > kMostLines) break;
    for (const auto& line : centre_lines_on_pallet(order.items[index])) {
      for (const Point point : lines.emplace_back(&order.items[index], from_above(line)).second) box.include(point);
    }
  }
  if (slab.empty()) return {};
  const PlanView view(box, {480, 260});
  PathData meshes;
  PathData bars;
  PathData not_made;
  for (const auto& [item, line] : std::span(lines).first(std::min(lines.size(), kMostLines)))
    (!item->is_to_be_made() ? not_made : item->kind == ItemKind::bar ? bars : meshes).add(line, view);

  Svg svg;
  draw_outlines(layout.outlines, view, svg);
  svg.path("wires", meshes);
  svg.path("loose", bars);
  svg.path("unmade", not_made);
  const Point far = view.size_px();
  const Point first = view({slab.low.x, slab.high.y});
  const Point last = view({slab.high.x, slab.low.y});
  svg.dimension({first.x, far.y + 12}, {last.x, far.y + 12}, slab.size().x);
  svg.dimension({far.x + 12, first.y}, {far.x + 12, last.y}, slab.size().y);
  if (lines.size() > kMostLines)
    svg.label({0, -10}, drivers::sentence({"Only the first ", kMostLines, " bars are drawn"}), Svg::Anchor::start,
              "note");
  return svg.finish_around({{-4, -4}, far + Point{64, 32}}, title);
}

}  // namespace steelpost::postproc
