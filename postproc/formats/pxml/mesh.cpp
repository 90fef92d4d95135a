#include "postproc/formats/pxml/mesh.hpp"

#include "postproc/formats/pxml/alloc.hpp"
#include "postproc/formats/pxml/shape.hpp"
#include "postproc/order/drawn_wires.hpp"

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

// A mesh that stays flat has its twins parted in its sheet.
void part_twins(std::span<DrawnWire> wires, Remarks& remarks) {
  std::size_t segments = 0;
  for (const DrawnWire& wire : wires) segments += wire.segments.size();
  if (std::ranges::all_of(wires, is_straight) || segments > kMostBentSegments) return;
  const DrawnWire* first = part_bent_twins(wires);
  if (first == nullptr) return;
  remarks.warning("Assumed", first->wire.line,
                  {"has two equal wires in one place. Each such pair is laid side by side, as a double wire. Check "
                   "that neither is a repeat."});
}

std::optional<drivers::Mesh> turn_level(std::span<const DrawnWire> wires, Item& item, drivers::BendingTool wanted_tool,
                                        Remarks& remarks) {
  for (const Pose& plane : sheet_planes(wires, item.context->in_production)) {
    std::vector<DrawnWire> turned(wires.begin(), wires.end());
    for (DrawnWire& wire : turned) wire.start = plane.inverse() * wire.start;
    Remarks said;
    drivers::Mesh mesh = unroll(turned, said, wanted_tool);
    if (said.failed()) continue;
    const auto words = [](Vector way) { return drivers::sentence({"(", way.x, ", ", way.y, ", ", way.z, ")"}); };
    remarks.info("TurnedLevel", 0,
                 {"is not drawn level, and is turned to be welded. Its drawing and its welds have x along ",
                  words(plane.x_axis), " and y along ", words(plane.y_axis), " of its Steel block."});
    append(remarks, said);
    Context context = *item.context;
    context.in_slab = context.in_slab * plane;
    context.in_production = context.in_production * plane;
    item.context = Shared(std::move(context));
    return mesh;
  }
  return std::nullopt;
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

drivers::Mesh mesh_of(std::span<const BarEntry> bars, Item& item, drivers::BendingTool wanted_tool,
                      const Document& document, Remarks& remarks) {
  std::vector<DrawnWire> wires;
  for (const BarEntry& entry : bars) {
    if (entry.is_wire && entry.count > 0 && !remarks.failed())
      add_wires(entry, document.line_beside(item.line, entry.line), wires, remarks);
  }
  if (remarks.failed()) return {};
  part_twins(wires, remarks);
  Remarks as_drawn;
  drivers::Mesh mesh = unroll(wires, as_drawn, wanted_tool);
  if (as_drawn.failed() && std::string_view(as_drawn.list().back().code) == "OffSheet") {
    if (std::optional<drivers::Mesh> level = turn_level(wires, item, wanted_tool, remarks)) return std::move(*level);
  }
  append(remarks, as_drawn);
  return mesh;
}

}  // namespace steelpost::postproc::pxml
