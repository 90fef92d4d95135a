#include "drivers/parts/tool_head.hpp"

namespace steelpost::drivers {
namespace {

// All assumed. Heights are above the steel.
constexpr double kApproachMm = 3;
constexpr double kPierceHeightMm = 5;
constexpr double kCutHeightMm = 2;
constexpr double kMarkHeightMm = 2;
constexpr double kProbeOvertravelMm = 2;
constexpr double kProbeMmS = 10;
constexpr double kArcS = 0.3;
constexpr double kLongestRunS = 4 * 3600;
constexpr double kMostRpm = 5000;
// A drill's point is this long, as a share of its diameter.
constexpr double kDrillPoint = 0.3;

std::int32_t thousandths(double value) { return static_cast<std::int32_t>(kernel::nearest_integer(value * 1000)); }

}  // namespace

GlyphWiring::GlyphWiring(Description& machine)
    : code(machine.add_setting("glyph", 0x10FFFF)),
      height_um(machine.add_setting("glyph_height_um", 1'000'000)),
      angle_mdeg(machine.add_setting("glyph_angle_mdeg", 360'000)) {}

ToolHead::ToolHead(Description& machine, const std::string& prefix, Axis cross_axis, Axis lift_axis)
    : drill(machine.add_selector(prefix + "drill_um", 200'000, 5)),
      spindle(machine.add_tool(prefix + "spindle_rpm", {0.8, 0.8, kLongestRunS},
                               {.most = static_cast<std::int32_t>(kMostRpm)})),
      torch(machine.add_tool(prefix + "torch", {kArcS, 0.1, kLongestRunS},
                             {.kind = kernel::OutputKind::paused_action,
                              .most = static_cast<std::int32_t>(kCutChart.size()),
                              .resume_ticks = machine.ticks(kArcS + 0.2)})),
      marker(machine.add_tool(prefix + "marker", {0.2, 0.1, 5})),
      touch(machine.add(Input{prefix + "touch", {}})) {
  cross_axis.name = prefix + cross_axis.name;
  cross_axis.needs_inputs |= bit_of(marker.off);
  cross_axis.homing_rank = 1;
  lift_axis.name = prefix + lift_axis.name;
  cross = machine.add(std::move(cross_axis));
  lift = machine.add(std::move(lift_axis));
}

void add_head_figures(Description& machine) {
  const auto column = [&](const char* name, double CutRow::* field) {
    Figure& figure = machine.figures.emplace_back(Figure{name, {}});
    for (const CutRow& row : kCutChart) figure.values.push_back(row.*field);
  };
  column("cut_thickness_mm", &CutRow::thickness_mm);
  column("cut_pierce_s", &CutRow::pierce_s);
  column("cut_kerf_mm", &CutRow::kerf_mm);
  machine.figures.push_back({"glyph_pitch", {kGlyphPitch}});
}

void HeadWriter::write(const Task& task, const Station& station) {
  if (!std::holds_alternative<Drilling>(task.work) || !program_.has_room()) program_.release(station.head->spindle);
  program_.rest_point();
  if (const auto* drilling = std::get_if<Drilling>(&task.work)) drill(*drilling, station);
  if (const auto* marking = std::get_if<Marking>(&task.work)) mark(*marking, station);
  if (const auto* burning = std::get_if<Burning>(&task.work)) burn(*burning, station);
}

void HeadWriter::approach(Point at, const Station& station) {
  const Point placed = station.placement.to_machine(at);
  program_.move({{station.along, placed.x}, {station.head->cross, placed.y}});
}

void HeadWriter::find_surface(Point at, const Station& station) {
  const AxisId lift = station.head->lift;
  approach(at, station);
  program_.move({{lift, station.surface_mm + kApproachMm}});
  program_.probe({lift, station.surface_mm - kProbeOvertravelMm}, station.head->touch, kProbeMmS);
  program_.move({{lift, station.clear_mm}});
}

void HeadWriter::put_away(const ToolHead& head) {
  program_.release(head.spindle);
  program_.rest_point();
  program_.select(head.drill, 0);
  for (const OutputId setting : {glyph_.code, glyph_.height_um, glyph_.angle_mdeg}) program_.set(setting, 0);
}

void HeadWriter::drill(const Drilling& drilling, const Station& station) {
  const ToolHead& head = *station.head;
  const std::int32_t drill_um = thousandths(drilling.diameter.mm);
  if (program_.value(head.drill.output) != drill_um) program_.release(head.spindle);
  program_.select(head.drill, drill_um);
  const double rpm =
      std::min(kMostRpm, settings_.cutting_speed_m_min * 1000 / (std::numbers::pi * drilling.diameter.mm));
  program_.engage(head.spindle, static_cast<std::int32_t>(rpm));
  approach(drilling.at, station);
  program_.move({{head.lift, station.surface_mm + kApproachMm}});
  program_.move({{head.lift, station.surface_mm - station.thickness.mm - kDrillPoint * drilling.diameter.mm - 1}},
                rpm / 60 * settings_.drill_feed_mm);
  program_.move({{head.lift, station.clear_mm}});
}

void HeadWriter::mark(const Marking& marking, const Station& station) {
  const ToolHead& head = *station.head;
  const kernel::Placement turn{{}, station.placement.x_axis, station.placement.y_axis};
  const Point reading = turn.to_machine(kernel::turned({1, 0}, marking.mark.angle));
  const double angle_deg = kernel::arc_tangent(reading.y, reading.x).deg;
  program_.set(glyph_.height_um, thousandths(marking.mark.height.mm));
  program_.set(glyph_.angle_mdeg, thousandths(angle_deg < 0 ? angle_deg + 360 : angle_deg));
  const std::vector<std::uint32_t> glyphs = glyphs_of(marking.mark.text);
  for (std::size_t index = 0; index < glyphs.size(); ++index) {
    if (glyphs[index] == ' ') continue;
    program_.rest_point();
    program_.set(glyph_.code, static_cast<std::int32_t>(glyphs[index]));
    approach(marking.glyph_at(index), station);
    program_.move({{head.lift, station.surface_mm + kMarkHeightMm}});
    program_.strike(head.marker);
  }
  program_.move({{head.lift, station.clear_mm}});
}

void HeadWriter::burn(const Burning& burning, const Station& station) {
  const ToolHead& head = *station.head;
  const CutRow& row = kCutChart[burning.chart_row];
  const kernel::Placement& placement = station.placement;
  for (const TorchPath& path : burning.paths) {
    program_.rest_point(Program::kUsualStepBytes + Program::kEdgeBytes * path.size());
    approach(path.front().from, station);
    program_.move({{head.lift, station.surface_mm + kPierceHeightMm}});
    {
      const Program::Stroke pierce(program_);
      program_.engage(head.torch, static_cast<std::int32_t>(burning.chart_row + 1));
      program_.dwell(row.pierce_s);
    }
    program_.move({{head.lift, station.surface_mm + kCutHeightMm}});
    TorchPath placed;
    for (const Edge& edge : path) {
      placed.push_back({placement.to_machine(edge.from), placement.to_machine(edge.to),
                        placement.upside_down() ? -edge.sweep : edge.sweep});
    }
    program_.contour(station.along, head.cross, placed, row.speed_mm_min / 60 * burning.speed_share);
    program_.settle();
    program_.release(head.torch);
    program_.move({{head.lift, station.clear_mm}});
  }
}

}  // namespace steelpost::drivers
