#include "postproc/formats/pxml/welding.hpp"

#include <map>

#include "postproc/order/unroll.hpp"

namespace steelpost::postproc::pxml {
namespace {

using kernel::Length;
using kernel::Point;

constexpr std::size_t kMostPoints = 400'000;
// The cosine of the tilt up to which a mesh lies level.
constexpr double kLevel = 0.9999;

// The pieces of a bar that has no Alloc lie in one place. Two of those are a double wire.
void part_twins(drivers::Wire& first, drivers::Wire& second) {
  const Point aside = left_of(unit(first.to - first.from)) * (first.diameter.mm / 2);
  for (const auto end : {&drivers::Wire::from, &drivers::Wire::to}) {
    first.*end = first.*end - aside;
    second.*end = second.*end + aside;
  }
}

void add_points(std::span<const BarEntry> bars, std::uint32_t line, const Document& document, drivers::Mesh& mesh,
                Remarks& remarks) {
  std::size_t wire = 0;
  std::size_t points = 0;
  for (const BarEntry& entry : bars) {
    if (!entry.is_wire) continue;
    points += entry.count * entry.weld_points.size();
    if (points > kMostPoints)
      return remarks.error("TooLarge", 0,
                           {"has more than ", kMostPoints, " WeldingPoints, which is the limit. Split it."});
    for (std::size_t piece = 0; piece < entry.count; ++piece, ++wire) {
      for (drivers::WeldPoint point : entry.weld_points) {
        point.position = flat_position(mesh, wire, point.position);
        point.line = document.line_beside(line, point.line);
        mesh.wires[wire].points.push_back(std::move(point));
      }
    }
  }
}

void find_twins(drivers::Mesh& mesh, Remarks& remarks) {
  std::map<std::tuple<double, double, double, double, Length, Length, int>, std::vector<drivers::Wire*>> by_place;
  for (drivers::Wire& wire : mesh.wires)
    by_place[{wire.from.x, wire.from.y, wire.to.x, wire.to.y, wire.height, wire.diameter, wire.layer}].push_back(&wire);
  bool said = false;
  for (const auto& [place, same] : by_place) {
    if (same.size() != 2) continue;
    if (!std::exchange(said, true)) {
      remarks.warning("Assumed", 0,
                      {"has two equal wires in one place, first from ", same[0]->from, " to ", same[0]->to,
                       ". Each such pair is laid side by side, as a double wire. Check that neither is a repeat."});
      remarks.at_point(same[0]->from);
    }
    part_twins(*same[0], *same[1]);
  }
}

void read_density(const WeldingFields& fields, const Document& document, drivers::Mesh& mesh, Remarks& remarks) {
  const Node density = fields.density;
  const std::int64_t written = document.integer(density, 0, 1e9, remarks).value_or(0);
  mesh.density_percent = static_cast<int>(written % 1000);
  if (mesh.density_percent > 100) {
    remarks.error("BadValue", document.line_of(density),
                  {"has a WeldingDensity of ", mesh.density_percent, " %; the most is 100. Correct it."});
  } else if (written >= 1000) {
    remarks.info(
        "NotHonoured", document.line_of(density),
        {"has the code ", written / 1000, " in the thousands of its WeldingDensity, which is some plant's own."});
  }
  mesh.border_rows = static_cast<int>(document.integer(fields.border, 0, 10'000, remarks).value_or(0));
}

// Exporters write zeros where they have no wish, so only another value is a directive.
void read_turning(Node steel, Node turn, const Context& context, const Document& document, drivers::Mesh& mesh,
                  Remarks& remarks) {
  const auto is_given = [&](std::string_view name) { return parse_number(field_of(steel, name)).value_or(0) != 0; };
  const bool is_turned = is_given("ProdRotX") || is_given("ProdRotY") || is_given("ProdRotZ");
  const bool is_shifted = is_given("ProdY");
  const Pose& pose = context.in_production;
  const bool is_level = std::abs(pose.z_axis.z) > kLevel;
  const bool to_turn = document.flag(turn, remarks);
  drivers::Turning& turning = mesh.turning;
  turning.upside_down = to_turn != (is_level && pose.z_axis.z < 0);
  if (document.flag(child_of(steel, "StopOnTurningSide"), remarks) && to_turn) {
    remarks.info("NotHonoured", document.line_of(child_of(steel, "StopOnTurningSide")),
                 {"is welded the way up that ToTurn asks for, so it is not turned and has no turning side."});
  }
  if (!is_turned && !is_shifted) return;
  if (!is_level) {
    return remarks.warning("NotHonoured", 0,
                           {"is tilted by its production directives, and a mesh is welded level. It is turned as is "
                            "fastest: change its ProdRotX and ProdRotY."});
  }
  turning.feed = unit(Point{pose.x_axis.x, pose.y_axis.x});
  if (!is_shifted) return;
  turning.from_stop = Length{kernel::Box::kFar};
  for (const drivers::Wire& wire : mesh.wires) {
    for (const Point end : {wire.from, wire.to})
      turning.from_stop = std::min(*turning.from_stop, Length{pose.placed({end.x, end.y, 0}).y});
  }
}

}  // namespace

void read_welding(Node steel, const WeldingFields& fields, std::span<const BarEntry> bars, const Item& item,
                  const Document& document, drivers::Mesh& mesh, Remarks& remarks) {
  read_density(fields, document, mesh, remarks);
  if (remarks.failed()) return;
  add_points(bars, item.line, document, mesh, remarks);
  if (mesh.bent == nullptr) find_twins(mesh, remarks);
  read_turning(steel, fields.to_turn, *item.context, document, mesh, remarks);
}

Picking picking_of(Node mesh_type, const drivers::Mesh* mesh, const Document& document, Remarks& remarks) {
  Picking picking;
  if (mesh != nullptr && !mesh->wires.empty()) {
    const Point size = bounds_of(*mesh).size();
    picking.length = {std::max(size.x, size.y)};
    picking.width = {std::min(size.x, size.y)};
  }
  const std::string text = as_valid_utf8(text_of(mesh_type));
  for (std::size_t start = text.find('#'), end = 0; start != std::string::npos; start = end) {
    end = text.find('#', start + 1);
    const std::string_view detail = std::string_view(text).substr(start + 1, end - start - 1);
    const std::size_t colon = std::min(detail.find(':'), detail.size());
    const std::string_view key = trimmed(detail.substr(0, colon));
    const std::string_view value = trimmed(detail.substr(std::min(colon + 1, detail.size())));
    const bool is_size = same_ignoring_case(key, "Length") || same_ignoring_case(key, "Width");
    const double size_mm = is_size ? parse_number(value).value_or(-1) : -1;
    if (same_ignoring_case(key, "StandardSheet")) {
      picking.type = value;
    } else if (size_mm >= 0 && size_mm <= kFarthestMm) {
      (same_ignoring_case(key, "Length") ? picking.length : picking.width) = {size_mm};
    } else if (!detail.empty()) {
      remarks.info("NotHonoured", document.line_of(mesh_type),
                   {"has ", quoted(detail), " in its MeshType, which is not understood."});
    }
  }
  return picking;
}

}  // namespace steelpost::postproc::pxml
