#include <map>

#include "drivers/shapes/mesh.hpp"
#include "postproc/formats/bvbs/draw_profile.hpp"
#include "postproc/formats/bvbs/drawing.hpp"
#include "postproc/formats/decimal.hpp"

namespace steelpost::postproc::bvbs {
namespace {

using drivers::Wire;
using kernel::Point;

constexpr double kSkewMm = 0.05;

bool along_y(const Wire& wire) { return std::abs(wire.to.y - wire.from.y) > std::abs(wire.to.x - wire.from.x); }
std::int64_t tenths(double mm) { return kernel::nearest_integer(mm * 10); }
Length from_tenths(std::int64_t count) { return {static_cast<double>(count) / 10}; }

// Wires that differ only in where they lie across their direction, in tenths of a millimetre.
struct Family {
  bool along_x = false;
  double diameter_mm = 0;
  std::int64_t start = 0;
  std::int64_t length = 0;

  friend auto operator<=>(const Family&, const Family&) = default;
};

// "e250,2;100,1@"
std::string pitches_of(const std::vector<std::int64_t>& places) {
  std::string runs;
  for (std::size_t first = 1, end = 1; first < places.size(); first = end) {
    const std::int64_t pitch = places[first] - places[first - 1];
    while (end < places.size() && places[end] - places[end - 1] == pitch) ++end;
    runs += (runs.empty() ? "e" : ";") + decimal(from_tenths(pitch).mm, 1) + "," + std::to_string(end - first);
  }
  return runs.empty() ? runs : runs + "@";
}

// What keeps the wires from being two layers of one grade, square to each other.
const char* obstacle_in(const std::vector<Wire>& wires) {
  std::array<kernel::Box, 2> heights_and_sizes{};
  int typed = 0;
  for (const Wire& wire : wires) {
    const Point run = wire.to - wire.from;
    if (std::min(std::abs(run.x), std::abs(run.y)) > kSkewMm) return "its wires must run along x or y";
    if (wire.layer > 0 && typed > 0 && (wire.layer >= 5) != (typed >= 5)) return "its wires must be one sheet";
    typed = std::max(typed, wire.layer);
    if (wire.grade != wires[0].grade) return "its wires must be of one grade";
    heights_and_sizes[along_y(wire) ? 1 : 0].include(Point{wire.height.mm, wire.diameter.mm});
  }
  const auto in_two_layers = [](const kernel::Box& set) { return !set.empty() && set.size().x > set.high.y + 1; };
  return std::ranges::any_of(heights_and_sizes, in_two_layers) ? "its wires must lie in two layers" : nullptr;
}

// As the mesh welder takes it: by height, then by layer, and else the wires along x.
bool x_wires_are_lower(const std::vector<Wire>& wires) {
  std::array<Point, 2> sums{};
  std::array<double, 2> counts{};
  for (const Wire& wire : wires) {
    const std::size_t set = along_y(wire) ? 1 : 0;
    sums[set] = sums[set] + Point{wire.height.mm, static_cast<double>(wire.layer)};
    ++counts[set];
  }
  if (counts[0] == 0 || counts[1] == 0) return false;
  const Point rise = sums[1] * (1 / counts[1]) - sums[0] * (1 / counts[0]);
  return std::abs(rise.x) > kSkewMm ? rise.x > 0 : rise.y >= 0;
}

}  // namespace

Drawing drawing_of(const drivers::Mesh& mesh, Remarks& remarks) {
  Drawing drawing{.type = RecordType::mesh};
  if (const char* obstacle = mesh.wires.empty() ? "it must have wires" : obstacle_in(mesh.wires)) {
    remarks.error("NotConverted", 0, {"has no BVBS record, for which ", obstacle, ". Hand it over as PXML."});
    return drawing;
  }
  const drivers::Turning& turning = mesh.turning;
  if (mesh.density_percent % 100 != 0 || turning.upside_down || turning.feed ||
      std::ranges::any_of(mesh.wires, [](const Wire& wire) { return !wire.points.empty(); })) {
    remarks.warning("NotConverted", 0,
                    {"is written without its welding density, weld points and turning, which BVBS cannot hold. Hand "
                     "it over as PXML."});
  }
  std::vector<Wire> wires = mesh.wires;
  const bool turn = x_wires_are_lower(wires);
  kernel::Box bounds;
  for (Wire& wire : wires) {
    for (Point* end : {&wire.from, &wire.to}) {
      if (turn) *end = kernel::left_of(*end);
      bounds.include(*end);
    }
  }
  if (mesh.bent != nullptr) draw_profile(wires, *mesh.bent, bounds, drawing, remarks);
  if (remarks.failed()) return drawing;
  remarks.info("Assumed", 0,
               {"is written with its lower wires as Y", turn ? ", for which it is turned by 90°" : "",
                "; BVBS does not say which lie on top."});

  std::map<Family, std::vector<std::int64_t>> places;
  for (const Wire& wire : wires) {
    const Point start = Point{std::min(wire.from.x, wire.to.x), std::min(wire.from.y, wire.to.y)} - bounds.low;
    const Length length{kernel::distance(wire.from, wire.to)};
    const bool is_y = along_y(wire);
    places[{!is_y, wire.diameter.mm, tenths(is_y ? start.y : start.x), tenths(length.mm)}].push_back(
        tenths(is_y ? start.x : start.y));
    drawing.weight_kg += drivers::wire_weight_kg(wire.diameter, length);
  }
  for (auto& [family, across] : places) {
    std::ranges::sort(across);
    drawing.blocks += (family.along_x ? "Xd" : "Yd") + decimal(family.diameter_mm, 3) + "@" +
                      field('x', from_tenths(family.along_x ? family.start : across[0])) +
                      field('y', from_tenths(family.along_x ? across[0] : family.start)) +
                      field('l', from_tenths(family.length)) + pitches_of(across);
  }
  drawing.length = {bounds.size().y};
  drawing.width = {bounds.size().x};
  return drawing;
}

}  // namespace steelpost::postproc::bvbs
