#include "postproc/report/draw_bent.hpp"

#include <map>

#include "drivers/shapes/bent_mesh.hpp"
#include "postproc/order/cage.hpp"
#include "postproc/order/layout.hpp"
#include "postproc/report/draw_bar.hpp"
#include "postproc/report/papers.hpp"

namespace steelpost::postproc {
namespace {

using drivers::sentence;

constexpr Point kRoomPx{620, 330};
constexpr BarStyle kWireStyle{{170, 70}, 2.5, 4};
constexpr std::size_t kMostShapes = 6;
constexpr std::size_t kMostLines = 3000;

// x goes to the right, y into the picture, and z up.
class SlantView {
 public:
  SlantView(std::span<const Polyline> lines, Point room_px) {
    for (const Polyline& line : lines) {
      for (const Vector point : line) {
        box_.include(seen(point));
        plan_.include(Point{point.x, point.y});
        heights_.include(Point{point.z, 0});
      }
    }
    scale_ = scale_to_fit(box_.size(), room_px);
  }

  [[nodiscard]] Point operator()(Vector point) const { return (seen(point) - box_.low) * scale_; }
  [[nodiscard]] kernel::Box drawn_px() const { return kernel::Box{{}, box_.size() * scale_}.grown(4); }

  void add(const Polyline& line, PathData& path) const {
    FlatLine flat;
    for (const Vector point : line) flat.push_back((*this)(point));
    path.add(flat);
  }

  // "2400 × 1200 × 85", between the centre lines.
  [[nodiscard]] std::string size_text(Units units = {}) const {
    const auto length = [&](double mm) { return units.length(units.inches ? mm : std::round(mm)); };
    return length(plan_.size().x) + " × " + length(plan_.size().y) + " × " + length(heights_.size().x);
  }

  static void draw_axes(Point at, Svg& svg) {
    PathData axes;
    for (const auto& [name, way] : {std::pair("x", Vector{1, 0, 0}), {"y", Vector{0, 1, 0}}, {"z", Vector{0, 0, 1}}}) {
      axes.line(at, at + seen(way) * 22);
      svg.label(at + seen(way) * 22 + unit(seen(way)) * 8, name, Svg::Anchor::middle, "note");
    }
    svg.path("rule", axes);
  }

 private:
  static Point seen(Vector point) {
    return {0.906 * point.x + 0.423 * point.y, 0.211 * point.x - 0.453 * point.y - 0.866 * point.z};
  }

  kernel::Box box_;
  kernel::Box plan_;
  kernel::Box heights_;
  double scale_ = 1;
};

std::string finish(Svg& svg, const SlantView& view, const std::string& caption, std::string_view title) {
  kernel::Box drawn = view.drawn_px();
  svg.label({0, drawn.high.y + 12}, caption + view.size_text() + " between centre lines", Svg::Anchor::start, "note");
  SlantView::draw_axes({-44, drawn.high.y - 8}, svg);
  drawn.include(Point{-48, 0});
  return svg.finish_around(drawn, title);
}

}  // namespace

bool is_bent_mesh(const Item& item) {
  return item.workpiece.is<drivers::Mesh>() && item.workpiece.as<drivers::Mesh>().bent != nullptr;
}

std::string draw_bent_mesh(const Item& item, const Outcome& outcome, std::string_view title) {
  const std::vector<Polyline> lines = centre_lines(item);
  const SlantView view(lines, kRoomPx);
  PathData ordered;
  for (const Polyline& line : lines) view.add(line, ordered);
  PathData formed;
  for (const FormedLine& wire : outcome.finished) {
    Polyline line;
    for (std::size_t index = 0; index < wire.depths_mm.size(); ++index)
      line.push_back({wire.points[index].x, wire.points[index].y, wire.depths_mm[index]});
    view.add(line, formed);
  }
  Svg svg;
  svg.path("bar", ordered, 2.5);
  svg.path("formed", formed);
  return finish(svg, view, "Bent: ", title);
}

std::string draw_wire_shapes(const drivers::Mesh& mesh) {
  std::map<std::string, std::pair<drivers::Bar, std::size_t>> shapes;
  for (std::size_t index = 0; index < mesh.wires.size(); ++index) {
    if (mesh.wires[index].bends.empty()) continue;
    const drivers::Bar bar{mesh.wires[index].diameter, {}, mesh.bent->wires[index].segments};
    const BarFigure drawn(bar);
    const std::string key = sentence({bar.diameter, drawn.mandrels_text(), drawn.shape_text(drawn.legs.size())});
    ++shapes.try_emplace(key, bar, 0).first->second.second;
  }
  std::vector<std::pair<drivers::Bar, std::size_t>> by_count;
  by_count.reserve(shapes.size());
  for (auto& [key, shape] : shapes) by_count.push_back(std::move(shape));
  std::ranges::stable_sort(by_count, std::greater{}, [](const auto& shape) { return shape.second; });
  std::string html = "<div class=\"shapes\">";
  for (const auto& [bar, count] : std::span(by_count).first(std::min(kMostShapes, by_count.size()))) {
    const BarFigure drawn(bar);
    html += sentence({"<div>", draw_bar(drawn, kWireStyle, {}, "A wire"), "<p class=\"muted\">", count, " × Ø",
                      bar.diameter.mm, ", mandrel ", drawn.mandrels_text(), "</p></div>"});
  }
  html += "</div>";
  if (by_count.size() > kMostShapes)
    html +=
        sentence({"<p class=\"muted\">Rarer shapes that are not drawn apart: ", by_count.size() - kMostShapes, "</p>"});
  return html;
}

std::string sketch_bent_mesh(const Item& item, Point room_px, std::string_view title, Units units) {
  const std::vector<Polyline> lines = centre_lines(item);
  const SlantView view(lines, room_px);
  PathData wires;
  for (const Polyline& line : lines) view.add(line, wires);
  Svg svg;
  svg.path("bar", wires, 0.5);
  const kernel::Box drawn = view.drawn_px();
  svg.label({drawn.high.x / 2, drawn.high.y + 6}, view.size_text(units));
  return svg.finish_around(drawn, title);
}

std::string draw_cage(const Order& order, std::size_t cage, std::string_view title) {
  std::vector<Polyline> lines;
  std::vector<const Item*> items;
  const std::vector<Placing> list = placing_list(order, cage);
  for (const Placing& placing : std::span(list).first(std::min(list.size(), kMostLines))) {
    const Item& item = order.items[placing.item];
    if (!item.workpiece.is<drivers::Bar>()) continue;
    lines.push_back(centre_line(item.workpiece.as<drivers::Bar>().segments, placing.start));
    items.push_back(&item);
  }
  if (lines.empty()) return {};
  const SlantView view(lines, kRoomPx);
  PathData made;
  PathData not_made;
  for (std::size_t index = 0; index < lines.size(); ++index)
    view.add(lines[index], items[index]->is_to_be_made() ? made : not_made);
  Svg svg;
  svg.path("loose", made);
  svg.path("unmade", not_made);
  for (std::size_t index = 0; index < lines.size(); ++index) {
    if (index > 0 && items[index] == items[index - 1]) continue;
    const Vector end = std::ranges::max(lines[index], {}, [&](Vector point) { return view(point).x; });
    svg.label(view(end) + Point{5, 0}, mark_of(*items[index]), Svg::Anchor::start, "mark");
  }
  return finish(svg, view, list.size() > kMostLines ? sentence({"The first ", kMostLines, " pieces: "}) : "", title);
}

std::string wires_text(const drivers::Mesh& mesh) {
  const auto bent = std::ranges::count_if(mesh.wires, [](const drivers::Wire& wire) { return !wire.bends.empty(); });
  return sentence({mesh.wires.size(), " wires", bent == 0 ? "" : sentence({", ", bent, " of them bent"})});
}

}  // namespace steelpost::postproc
