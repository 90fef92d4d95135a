#include "postproc/formats/pxml/mesh.hpp"

#include "kernel/bar/frame.hpp"

namespace steelpost::postproc::pxml {
namespace {

constexpr std::uint64_t kMostWires = 10'000;
constexpr double kOffPlaneMm = 0.05;

// Where the copies of one bar lie, along its direction of stagger.
struct Places {
  std::vector<double> offsets_mm;
  std::uint64_t allocated = 0;
};

void read_alloc(Node alloc, std::span<const BarEntry> bars, Document& document, std::vector<Places>& places,
                Remarks& remarks) {
  const auto index_of = [&](Node node) -> std::optional<std::size_t> {
    const std::int64_t index = text_of(node).empty() ? -1 : document.integer(node, -1e9, 1e9, remarks).value_or(-1);
    return index >= 0 && index < std::ssize(bars) ? std::optional(static_cast<std::size_t>(index)) : std::nullopt;
  };
  double start_mm = 0;
  const auto read_region = [&](Node region, std::string_view name) {
    if (!same_ignoring_case(name, "Region")) return document.pass_over(region, {}, remarks);
    struct {
      Node intervals, pitch, begin, end, bar;
    } field;
    document.read_fields(region,
                         {{"IntervalCount", &field.intervals},
                          {"Pitch", &field.pitch},
                          {"IncludeBegin", &field.begin},
                          {"IncludeEnd", &field.end},
                          {"RefIndex", &field.bar}},
                         remarks, [&](Node other, std::string_view) { document.pass_over(other, {}, remarks); });
    if (field.intervals.empty()) {
      remarks.error("MissingValue", document.line_of(region), {"has a Region with no IntervalCount. Add it."});
    }
    const std::int64_t intervals = document.integer(field.intervals, 0, kMostWires, remarks).value_or(0);
    const double pitch_mm = document.number(field.pitch, -kFarthestMm, kFarthestMm, remarks);
    const std::int64_t first = document.flag(field.begin, remarks) ? 0 : 1;
    const std::int64_t last = document.flag(field.end, remarks) ? intervals : intervals - 1;
    if (const std::optional<std::size_t> bar = index_of(field.bar)) {
      Places& own = places[*bar];
      own.allocated += static_cast<std::uint64_t>(std::max<std::int64_t>(0, last - first + 1));
      for (std::int64_t step = first; step <= last && own.offsets_mm.size() < bars[*bar].count; ++step) {
        own.offsets_mm.push_back(start_mm + static_cast<double>(step) * pitch_mm);
      }
    }
    start_mm += static_cast<double>(intervals) * pitch_mm;
  };
  Node guide;
  document.read_fields(alloc, {{"GuidingBar", &guide}}, remarks, read_region);
  if (index_of(guide)) {
    remarks.error("NotSupported", document.line_of(guide),
                  {"staggers wires along a GuidingBar; this version does not follow one. Export it without."});
  }
}

// The first reason why this version cannot weld the bar into a flat mesh.
bool refuse_wire(const BarEntry& entry, Remarks& remarks) {
  if (entry.is_bent()) {
    remarks.error("NotSupported", entry.line,
                  {"has bent wires; this version makes flat meshes only. Make it another way."});
  } else if (entry.weld_point_line != 0) {
    remarks.error("NotSupported", entry.weld_point_line,
                  {"gives its own WeldingPoints; this version welds every crossing. Remove them if that will do."});
  } else if (entry.not_to_be_made) {
    remarks.error("NotSupported", entry.line,
                  {"has a wire marked NoAutoProd; this version makes no mesh with a wire left out. Give that wire "
                   "ReinforcementType 8, or a Steel block of its own."});
  }
  return remarks.failed();
}

void add_wires(const BarEntry& entry, Places places, drivers::Mesh& mesh, Remarks& remarks) {
  if (places.allocated != 0 && places.allocated != entry.count) {
    remarks.warning(
        "AllocCount", entry.line,
        {"has ", entry.count, " pieces of a wire and ", places.allocated, " places for it, so ",
         places.allocated > entry.count ? "the last places stay empty" : "the rest lie at the bar's own X and Y",
         ". Check PieceCount."});
  }
  places.offsets_mm.resize(static_cast<std::size_t>(entry.count), 0);
  double length_mm = 0;
  for (const kernel::BarSegment& segment : entry.bar.segments) length_mm += segment.length.mm;
  const kernel::BarFrame frame = kernel::frame_of(entry.heading, entry.bar.segments);
  if (length_mm < 1) {
    remarks.error("MinBarLen", entry.line, {"has a wire of length ", kernel::Length{length_mm}, ". Correct it."});
  } else if (std::abs(frame.along.z) * length_mm > kOffPlaneMm) {
    remarks.error("NotSupported", entry.line,
                  {"has a wire that leaves the x-y plane; this version makes flat meshes only."});
  }
  for (const double offset_mm : places.offsets_mm) {
    const kernel::Point from = entry.at + kernel::Point{frame.stagger.x, frame.stagger.y} * offset_mm;
    mesh.wires.push_back({from, from + kernel::Point{frame.along.x, frame.along.y} * length_mm,
                          entry.height + kernel::Length{frame.stagger.z * offset_mm}, entry.bar.diameter,
                          entry.bar.grade, static_cast<int>(entry.layer), entry.line});
  }
}

}  // namespace

drivers::Mesh mesh_of(std::span<const BarEntry> bars, std::span<const Node> allocs, Document& document,
                      Remarks& remarks) {
  std::uint64_t wire_count = 0;
  std::array<bool, 2> has_set{};  // of the lower layers 1, 2 and 4, and of the upper ones 5 to 7
  for (const BarEntry& entry : bars) {
    wire_count += entry.count;
    if (entry.layer == kLooseLayer || entry.count == 0) continue;
    if (refuse_wire(entry, remarks)) return {};
    if (entry.layer > 0) has_set[entry.layer >= 5 ? 1 : 0] = true;
  }
  if (wire_count > kMostWires)
    remarks.error("TooLarge", 0, {"has ", wire_count, " wires; the limit is ", kMostWires, ". Split it."});
  if (has_set[0] && has_set[1]) {
    remarks.error("NotSupported", 0,
                  {"has both lower and upper layers, which are two meshes. Give each a Steel block of its own."});
  }
  if (remarks.failed()) return {};

  std::vector<Places> places(bars.size());
  for (const Node alloc : allocs) {
    if (!same_ignoring_case(attribute_of(alloc, "Type"), "Girder")) read_alloc(alloc, bars, document, places, remarks);
  }
  drivers::Mesh mesh;
  for (std::size_t index = 0; index < bars.size() && !remarks.failed(); ++index) {
    if (bars[index].layer != kLooseLayer && bars[index].count > 0)
      add_wires(bars[index], std::move(places[index]), mesh, remarks);
  }
  return remarks.failed() ? drivers::Mesh{} : mesh;
}

}  // namespace steelpost::postproc::pxml
