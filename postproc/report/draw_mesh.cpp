#include <map>

#include "postproc/report/svg.hpp"

namespace steelpost::postproc {

std::string draw_mesh(const drivers::Mesh& mesh, const Outcome& outcome, std::string_view title) {
  constexpr Point kRoomPx{620, 330};
  constexpr Point kCornerPx{56, 28};
  kernel::Box box;
  for (const drivers::Wire& wire : mesh.wires) {
    box.include(wire.from);
    box.include(wire.to);
  }
  if (box.empty()) return {};
  const double scale = std::min(kRoomPx.x / std::max(box.size().x, 1.0), kRoomPx.y / std::max(box.size().y, 1.0));
  const Projection project = [&](Point point) {
    return kCornerPx + Point{point.x - box.low.x, box.high.y - point.y} * scale;
  };

  std::map<double, PathData> by_diameter;
  std::vector<std::pair<double, double>> columns;
  std::vector<std::pair<double, double>> rows;
  for (const drivers::Wire& wire : mesh.wires) {
    by_diameter[wire.diameter.mm].add({wire.from, wire.to}, project);
    if (std::abs(wire.to.x - wire.from.x) < std::abs(wire.to.y - wire.from.y)) {
      columns.emplace_back(project(wire.from).x, wire.from.x);
    } else {
      rows.emplace_back(project(wire.from).y, wire.from.y);
    }
  }
  Svg svg;
  std::string diameters;
  for (const auto& [diameter_mm, wires] : by_diameter) {
    svg.path("bar", wires, std::clamp(diameter_mm * 0.45, 2.0, 7.0));
    diameters += (diameters.empty() ? "Ø" : ", Ø") + figure(diameter_mm);
  }
  svg.formed(outcome.formed, drivers::Face::v, project);
  const Point far = project({box.high.x, box.low.y});
  svg.text({kCornerPx.x, 10}, diameters, Svg::Anchor::start, "note");
  svg.ordinates_below(far.y + 6, columns);
  svg.ordinates_left(kCornerPx.x - 6, rows);
  svg.dimension({kCornerPx.x, far.y + 46}, {far.x, far.y + 46}, box.size().x);
  svg.dimension({far.x + 16, kCornerPx.y}, {far.x + 16, far.y}, box.size().y);
  return svg.finish(far + Point{70, 66}, title);
}

}  // namespace steelpost::postproc
