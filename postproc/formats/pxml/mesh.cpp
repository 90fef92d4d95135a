#include "postproc/formats/pxml/mesh.hpp"

#include "postproc/formats/pxml/alloc.hpp"
#include "postproc/order/layout.hpp"

namespace steelpost::postproc::pxml {
namespace {

constexpr double kOffPlaneMm = 0.05;

void add_wires(const BarEntry& entry, std::uint32_t line, drivers::Mesh& mesh, Remarks& remarks) {
  const kernel::Length length = entry.bar.segments.front().length;
  if (length.mm < 1) return remarks.error("MinBarLen", entry.line, {"has a wire of length ", length, ". Correct it."});
  const Polyline ends = centre_line(entry.bar.segments, Pose{entry.at} * Pose::about_z(entry.heading));
  for (std::size_t piece = 0; piece < entry.count; ++piece) {
    const Pose move = entry.extras.stagger.empty() ? Pose{} : entry.extras.stagger[piece];
    const Vector from = move.placed(ends.front());
    const Vector to = move.placed(ends.back());
    if (std::abs(to.z - from.z) > kOffPlaneMm) {
      return remarks.error("NotSupported", entry.line,
                           {"has a wire that leaves the x-y plane; this version makes flat meshes only."});
    }
    mesh.wires.push_back({{from.x, from.y},
                          {to.x, to.y},
                          {from.z},
                          entry.bar.diameter,
                          entry.bar.grade,
                          static_cast<int>(entry.layer),
                          line});
  }
}

}  // namespace

bool check_wires(std::span<const BarEntry> bars, Remarks& remarks) {
  std::uint64_t wire_count = 0;
  std::array<bool, 2> has_set{};  // of the lower layers 1, 2 and 4, and of the upper ones 5 to 7
  for (const BarEntry& entry : bars) {
    if (!entry.is_wire || entry.count == 0) continue;
    if (entry.remarks.failed()) return false;
    if (entry.is_bent()) {
      remarks.error("NotSupported", entry.line,
                    {"has bent wires; this version makes flat meshes only. Make it another way."});
      return false;
    }
    if (entry.weld_point_line != 0) {
      remarks.error("NotSupported", entry.weld_point_line,
                    {"gives its own WeldingPoints; this version welds every crossing. Remove them if that will do."});
      return false;
    }
    wire_count += entry.count;
    if (entry.layer > 0) has_set[entry.layer >= 5 ? 1 : 0] = true;
  }
  if (wire_count > kMostPlaces)
    remarks.error("TooLarge", 0, {"has ", wire_count, " wires; the limit is ", kMostPlaces, ". Split it."});
  if (has_set[0] && has_set[1]) {
    remarks.error("NotSupported", 0,
                  {"has both lower and upper layers, which are two meshes. Give each a Steel block of its own."});
  }
  return !remarks.failed();
}

drivers::Mesh mesh_of(std::span<const BarEntry> bars, std::uint32_t line, const Document& document, Remarks& remarks) {
  drivers::Mesh mesh;
  for (const BarEntry& entry : bars) {
    if (entry.is_wire && entry.count > 0 && !remarks.failed())
      add_wires(entry, document.line_beside(line, entry.line), mesh, remarks);
  }
  return mesh;
}

}  // namespace steelpost::postproc::pxml
