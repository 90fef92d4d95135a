#include "postproc/report/draw_mesh.hpp"

#include <map>
#include <set>

#include "drivers/job/mesh_shape.hpp"
#include "drivers/shapes/mesh.hpp"
#include "postproc/report/spots.hpp"

namespace steelpost::postproc {
namespace {

constexpr Point kRoomPx{620, 330};

FlatLine from_above(std::span<const Vector> points) {
  FlatLine flat;
  for (const Vector point : points) flat.push_back({point.x, point.y});
  return flat;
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

// Returns the words that explain them.
std::string draw_wires(const drivers::Mesh& mesh, const Outcome& outcome, const PlanView& view, double most_px,
                       Svg& svg) {
  const drivers::MeshShape* made = outcome.recipe != nullptr ? outcome.recipe->mesh_as_made() : nullptr;
  std::map<std::pair<bool, double>, PathData> paths;  // the second sheet's lie on top
  std::set<double> diameters_mm;
  PathData arcs;
  for (std::size_t index = 0; index < mesh.wires.size(); ++index) {
    const drivers::Wire& wire = mesh.wires[index];
    paths[{made != nullptr && made->wires[index].sheet > 0, wire.diameter.mm}].add({wire.from, wire.to}, view);
    diameters_mm.insert(wire.diameter.mm);
    for (const drivers::Stretch& bend : wire.bends) arcs.add({wire.point_at(bend.from), wire.point_at(bend.to)}, view);
  }
  for (const auto& [sort, path] : paths)
    svg.path(sort.first ? "second" : "bar", path, std::min(most_px, std::clamp(sort.second * 0.45, 2.0, 7.0)));
  svg.path("arcs", arcs, std::min(2.5 * most_px, 8.0));
  std::string words;
  for (const double diameter_mm : diameters_mm) words += (words.empty() ? "Ø" : ", Ø") + figure(diameter_mm);
  if (paths.rbegin()->first.first) words += " · the upper sheet is green";
  return words + (arcs.text().empty() ? "" : " · unrolled, with its bends in blue");
}

// The simulator's, where there are any. Returns how many that were planned are not among them.
std::size_t draw_welds(const Outcome& outcome, const PlanView& view, double dot_px, Svg& svg) {
  constexpr double kCellMm = 10;
  const auto cell_of = [](Point at) { return std::pair(std::lround(at.x / kCellMm), std::lround(at.y / kCellMm)); };
  PathData wires;
  PathData welds;
  std::set<std::pair<long, long>> welded;
  for (const FormedLine& line : outcome.formed) {
    (line.points.size() == 1 ? welds : wires).add(line.points, view);
    if (line.points.size() != 1) continue;
    for (const Point corner : {Point{-1, -1}, Point{-1, 1}, Point{1, -1}, Point{1, 1}})
      welded.insert(cell_of(line.points.front() + corner * (kCellMm / 2)));
  }
  PathData lost;
  std::size_t lost_count = 0;
  const drivers::MeshShape* made = outcome.recipe != nullptr ? outcome.recipe->mesh_as_made() : nullptr;
  for (const Point at : made != nullptr ? std::span(made->welds) : std::span<const Point>()) {
    if (welded.contains(cell_of(at))) continue;
    (outcome.formed.empty() ? welds : lost).add({at}, view);
    lost_count += outcome.formed.empty() ? 0 : 1;
  }
  svg.path("formed", wires);
  svg.path("fused", welds, dot_px);
  svg.path("lost", lost, dot_px + 3);
  return lost_count;
}

void mark_places(Findings findings, const PlanView& view, Svg& svg) {
  std::size_t number = 0;
  for (const Finding* finding : findings) {
    if (finding->at) draw_spot(view(*finding->at), ++number, finding->severity, svg);
  }
}

}  // namespace

std::string draw_mesh(const Item& item, const Outcome& outcome, std::span<const Finding* const> findings,
                      std::string_view title) {
  const auto& mesh = item.workpiece.as<drivers::Mesh>();
  const kernel::Box wires = bounds_of(mesh);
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

  std::vector<std::pair<double, double>> columns;
  std::vector<std::pair<double, double>> rows;
  for (const drivers::Wire& wire : mesh.wires) {
    if (std::abs(wire.to.x - wire.from.x) < 1) columns.emplace_back(view(wire.from).x, wire.from.x);
    if (std::abs(wire.to.y - wire.from.y) < 1) rows.emplace_back(view(wire.from).y, wire.from.y);
  }
  // Lines and dots shrink in a dense mesh, so that they stay apart.
  const double pitch_px = (wires.size().x + wires.size().y) * view.scale / static_cast<double>(mesh.wires.size());
  Svg svg;
  draw_outlines(outlines, view, svg);
  std::string key = draw_wires(mesh, outcome, view, std::max(0.5, pitch_px / 3), svg);
  if (draw_welds(outcome, view, std::clamp(pitch_px / 2, 1.0, 4.5), svg) > 0) key += " · missing welds are red";
  const Point far = view.size_px();
  const Point first = view({wires.low.x, wires.high.y});
  const Point last = view({wires.high.x, wires.low.y});
  svg.label({0, -24}, key, Svg::Anchor::start, "note");
  svg.ordinates_below(far.y + 6, columns);
  svg.ordinates_left(-6, rows);
  svg.dimension({first.x, far.y + 46}, {last.x, far.y + 46}, wires.size().x);
  svg.dimension({far.x + 16, first.y}, {far.x + 16, last.y}, wires.size().y);
  mark_places(findings, view, svg);
  return svg.finish_around({{-56, -28}, far + Point{70, 66}}, title);
}

std::string sketch_mesh(const drivers::Mesh& mesh, Point room_px, std::string_view title, Units units) {
  const kernel::Box box = bounds_of(mesh);
  if (box.empty()) return {};
  const PlanView view(box, room_px);
  PathData wires;
  for (const drivers::Wire& wire : mesh.wires) wires.add({wire.from, wire.to}, view);
  Svg svg;
  svg.path("bar", wires, 0.5);
  const Point far = view.size_px();
  svg.label({far.x / 2, far.y + 9}, units.length(box.size().x));
  svg.label({far.x + 4, far.y / 2}, units.length(box.size().y), Svg::Anchor::start);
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
