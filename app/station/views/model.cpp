#include "app/station/views/model.hpp"

#include <cmath>

#include "postproc/order/layout.hpp"

namespace steelpost::station {
namespace {

using kernel::Vector;

constexpr std::size_t kMostPoints = 150'000;

Json& add_point(Json& list, Vector point) {
  for (const double mm : {point.x, point.y, point.z}) list.add(std::round(mm * 100) / 100);
  return list;
}

Json json_of(Vector vector) { return Json::list().add(vector.x).add(vector.y).add(vector.z); }

Json json_of(const std::vector<Model::Path>& paths) {
  Json list = Json::list();
  for (const Model::Path& path : paths) {
    Json points = Json::list();
    for (const Vector point : path.points) add_point(points, point);
    list.add(Json::object().set("points_mm", points).set("operation", path.operation));
  }
  return list;
}

}  // namespace

Json Model::json() const {
  std::size_t points = 2 * rods.size() + welds.size();
  for (const std::vector<Path>* paths : {&faces, &holes, &lines}) {
    for (const Path& path : *paths) points += path.points.size();
  }
  if (points == 0 || points > kMostPoints) return {};
  Json rod_rows = Json::list();
  for (const Rod& each : rods) {
    Json row = Json::list();
    add_point(add_point(row, each.rod.from), each.rod.to).add(2 * each.rod.radius_mm);
    rod_rows.add(row.add(each.operation).add(each.hinge));
  }
  Json weld_rows = Json::list();
  for (const Weld& weld : welds) {
    Json row = Json::list();
    weld_rows.add(add_point(row, weld.at).add(weld.operation).add(weld.hinge));
  }
  Json hinge_rows = Json::list();
  for (const auto& [flap, operation, parent] : hinges) {
    hinge_rows.add(Json::object()
                       .set("origin_mm", json_of(flap.origin))
                       .set("outward", json_of(flap.outward))
                       .set("inward", json_of(flap.inward))
                       .set("radius_mm", flap.radius.mm)
                       .set("angle_deg", flap.angle.deg)
                       .set("operation", operation)
                       .set("parent", parent));
  }
  return Json::object()
      .set("rods", rod_rows)
      .set("welds", weld_rows)
      .set("faces", json_of(faces))
      .set("holes", json_of(holes))
      .set("lines", json_of(lines))
      .set("hinges", hinge_rows);
}

Model model_of(const postproc::Item& item, const postproc::Assignment& assignment) {
  if (item.workpiece.is<drivers::Mesh>()) return model_of_mesh(item, assignment);
  if (item.workpiece.is<drivers::Girder>()) return model_of_girder(item, assignment);
  if (const auto* part = item.workpiece.find<drivers::Part>()) return model_of_part(*part, assignment);
  Model model;
  if (const auto* bar = item.workpiece.find<drivers::Bar>(); bar != nullptr && assignment.recipe == nullptr) {
    const postproc::Polyline line = postproc::centre_line(bar->segments);
    for (std::size_t end = 1; end < line.size(); ++end)
      model.rods.push_back({{line[end - 1], line[end], bar->diameter.mm / 2}});
  }
  return model;
}

}  // namespace steelpost::station
