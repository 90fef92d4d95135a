#include "sim/mesh_bender/cage.hpp"

#include <optional>

#include "kernel/job/job_generated.h"
#include "sim/bar/centre_line.hpp"
#include "sim/conversions.hpp"

namespace steelpost::sim {
namespace {

constexpr double kOnWireMm = 1;

Point from_above(const Cage::Node& node) { return {node.at.x, node.at.y}; }

void add_wire(Point from, Point to, const fb::BentMeshShape& ordered, Cage& cage) {
  std::optional<std::uint32_t> nearest;
  double least_mm2 = kernel::Box::kFar;
  bool is_reversed = false;
  for (std::uint32_t index = 0; index < cage.wires.size(); ++index) {
    if (!cage.wires[index].nodes.empty()) continue;
    const Point start = point_of(*ordered.wires()->Get(index)->flat_from());
    const Point end = point_of(*ordered.wires()->Get(index)->flat_to());
    const bool opposes = dot(to - from, end - start) < 0;
    const Point first = (opposes ? to : from) - start;
    const Point last = (opposes ? from : to) - end;
    if (dot(first, first) + dot(last, last) >= least_mm2) continue;
    least_mm2 = dot(first, first) + dot(last, last);
    nearest = index;
    is_reversed = opposes;
  }
  if (!nearest || distance(from, to) < kOnWireMm / 2) {
    ++cage.extra_wires;
    return;
  }
  if (is_reversed) std::swap(from, to);
  const fb::BentWire& wire = *ordered.wires()->Get(*nearest);
  const double height_mm = wire.flat_height_mm();
  cage.wires[*nearest] = {.nodes = {{0, {from.x, from.y, height_mm}}, {distance(from, to), {to.x, to.y, height_mm}}},
                          .diameter_mm = wire.shape()->diameter_mm(),
                          .stock = wire.stock()};
}

void add_weld(Point at, Cage& cage) {
  std::optional<std::pair<std::size_t, double>> first;
  for (std::size_t index = 0; index < cage.wires.size(); ++index) {
    Cage::Wire& wire = cage.wires[index];
    if (wire.nodes.empty()) continue;
    const Point from = from_above(wire.nodes[0]);
    const Point to = from_above(wire.nodes[1]);
    if (std::abs(cross(to - from, at - from)) > kOnWireMm * wire.nodes[1].along_mm) continue;
    if (kernel::distance_to_segment(at, from, to) > kOnWireMm) continue;
    const double along_mm = distance(from, at);
    if (!first) {
      first = {index, along_mm};
      continue;
    }
    wire.welds.push_back({along_mm, first->first, first->second});
    cage.wires[first->first].welds.push_back({first->second, index, along_mm});
  }
}

}  // namespace

std::vector<Trace> traces_of(const fb::MeshShape& sheet) {
  std::vector<Trace> traces;
  for (const fb::Wire* wire : *sheet.wires()) traces.push_back({0, {point_of(wire->from()), point_of(wire->to())}});
  for (const fb::Point* weld : *sheet.welds()) traces.push_back({0, {point_of(*weld)}});
  return traces;
}

Cage cage_from(const std::vector<Trace>& sheet, const fb::BentMeshShape& ordered) {
  Cage cage{.wires = std::vector<Cage::Wire>(ordered.wires()->size())};
  for (const Trace& trace : sheet) {
    if (trace.points.size() > 1) add_wire(trace.points.front(), trace.points.back(), ordered, cage);
  }
  for (const Trace& trace : sheet) {
    if (trace.points.size() == 1) add_weld(trace.points.front(), cage);
  }
  return cage;
}

Measurement compare(const Cage& cage, const fb::BentMeshShape& ordered) {
  Measurement measurement;
  std::size_t missing = 0;
  for (std::uint32_t index = 0; index < ordered.wires()->size(); ++index) {
    if (index >= cage.wires.size() || cage.wires[index].nodes.empty()) {
      ++missing;
      continue;
    }
    const fb::BentWire& wire = *ordered.wires()->Get(index);
    const CentreLine line = ordered_centre_line(*wire.shape());
    const auto wanted_at = [&](double along_mm) {
      const Vector own = line.point_at(along_mm);
      const Vector x = vector_of(*wire.x_axis());
      const Vector z = vector_of(*wire.z_axis());
      return vector_of(*wire.origin()) + x * own.x + cross(z, x) * own.y + z * own.z;
    };
    const std::vector<Cage::Node>& nodes = cage.wires[index].nodes;
    Trace& trace = measurement.traces.emplace_back();
    for (const Cage::Node& node : nodes) {
      measurement.deviates_by(norm(node.at - wanted_at(node.along_mm)));
      trace.points.push_back(from_above(node));
      trace.depths_mm.push_back(node.at.z);
    }
    measurement.deviates_by(norm(nodes.back().at - wanted_at(line.length_mm())));
  }
  measurement.count_defect(missing, "wire", "missing");
  measurement.count_defect(cage.extra_wires, "wire", "extra");
  return measurement;
}

}  // namespace steelpost::sim
