#include "postproc/formats/pxml/mesh.hpp"

#include "postproc/formats/pxml/alloc.hpp"
#include "postproc/formats/pxml/shape.hpp"
#include "postproc/order/unroll.hpp"

namespace steelpost::postproc::pxml {
namespace {

void add_wires(const BarEntry& entry, std::uint32_t line, std::vector<DrawnWire>& wires, Remarks& remarks) {
  kernel::Length length;
  for (const kernel::BarSegment& segment : entry.bar.segments) length = length + theoretical_length(segment);
  if (length.mm < 1) return remarks.error("MinBarLen", entry.line, {"has a wire of length ", length, ". Correct it."});
  const drivers::Wire wire{
      .diameter = entry.bar.diameter, .grade = entry.bar.grade, .layer = static_cast<int>(entry.layer), .line = line};
  for (std::size_t piece = 0; piece < entry.count; ++piece) {
    const Pose move = entry.extras.stagger.empty() ? Pose{} : entry.extras.stagger[piece];
    wires.push_back({wire, entry.bar.segments, move * Pose{entry.at} * Pose::about_z(entry.heading),
                     entry.marked_segment, entry.is_schematic});
  }
}

}  // namespace

bool check_wires(std::span<const BarEntry> bars, Remarks& remarks) {
  std::uint64_t wire_count = 0;
  for (const BarEntry& entry : bars) {
    if (!entry.is_wire || entry.count == 0) continue;
    if (entry.remarks.failed()) return false;
    wire_count += entry.count;
  }
  if (wire_count > kMostPlaces)
    remarks.error("TooLarge", 0, {"has ", wire_count, " wires; the limit is ", kMostPlaces, ". Split it."});
  return !remarks.failed();
}

drivers::Mesh mesh_of(std::span<const BarEntry> bars, std::uint32_t line, drivers::BendingTool wanted_tool,
                      const Document& document, Remarks& remarks) {
  std::vector<DrawnWire> wires;
  for (const BarEntry& entry : bars) {
    if (entry.is_wire && entry.count > 0 && !remarks.failed())
      add_wires(entry, document.line_beside(line, entry.line), wires, remarks);
  }
  return remarks.failed() ? drivers::Mesh{} : unroll(wires, remarks, wanted_tool);
}

}  // namespace steelpost::postproc::pxml
