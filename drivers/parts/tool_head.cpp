#include "drivers/parts/tool_head.hpp"

#include <utility>

#include "drivers/job/output_value.hpp"
#include "drivers/parts/travel.hpp"
#include "drivers/shapes/chords.hpp"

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
constexpr double kMarkerS = 0.04;
constexpr double kTiltDegS = 60;
constexpr double kLongestRunS = 4 * 3600;
constexpr double kChordErrorMm = 0.03;

// In the axes' units, and in lengths that fit a block. A turning tube has no arcs.
std::vector<Contour> in_axes(const Contour& path, const Station& station) {
  std::vector<Contour> lengths(1);
  const auto add = [&](Edge edge) {
    if (lengths.back().size() == Program::kMostContourEdges) lengths.emplace_back();
    edge.from.y *= station.cross_per_mm;
    edge.to.y *= station.cross_per_mm;
    lengths.back().push_back(edge);
  };
  for (const Edge& each : path) {
    const Edge edge = placed(each, station.placement);
    if (station.cross_per_mm == 1 || !edge.is_arc()) {
      add(edge);
      continue;
    }
    const int chords = chords_within(edge, kChordErrorMm);
    for (int chord = 0; chord < chords; ++chord) {
      add({edge.point_at(1.0 * chord / chords), edge.point_at((chord + 1.0) / chords), {}});
    }
  }
  return lengths;
}

std::size_t bytes_for(const Contour& path) { return Program::kUsualStepBytes + Program::kEdgeBytes * path.size(); }

}  // namespace

ToolHead::ToolHead(Description& machine, const std::string& prefix, Axis cross_axis, Axis lift_axis,
                   const HeadSettings& settings)
    : drill(machine.add_selector(prefix + "drill_um", 200'000, kChangerS)),
      form(machine.add_setting(prefix + "tool_form", 1800)),
      spindle(machine.add_tool(prefix + "spindle_rpm", {kSpindleRampS, kSpindleRampS, kLongestRunS},
                               {.most = whole(kMostRpm)})),
      torch(machine.add_tool(prefix + "torch", {kArcS, 0.1, kLongestRunS},
                             {.kind = kernel::OutputKind::paused_action,
                              .most = std::max(1, static_cast<std::int32_t>(settings.cut_chart().size())),
                              .resume_ticks = machine.ticks(kArcS + 0.2)})),
      tilt(machine.add_setting(prefix + "torch_tilt_mdeg", 360'000)),
      follow(machine.add_setting(prefix + "torch_follow_mm_min", 20'000)),
      marker(machine.add_tool(
          prefix + "marker", {kMarkerS, kMarkerS, kLongestRunS},
          {.kind = kernel::OutputKind::paused_action, .most = 2, .resume_ticks = machine.ticks(2 * kMarkerS)})),
      touch(machine.add(Input{prefix + "touch", {}})) {
  if (settings.has("punch")) {
    punch = machine.add_tool(prefix + "punch", {0.3, 0.3, 5});
    cross_axis.needs_inputs |= bit_of(punch->off);
  }
  cross_axis.name = prefix + cross_axis.name;
  cross_axis.homing_rank = 1;
  lift_axis.name = prefix + lift_axis.name;
  cross = machine.add(std::move(cross_axis));
  lift = machine.add(std::move(lift_axis));
}

void add_head_figures(Description& machine, const HeadSettings& settings) {
  std::vector<CutRow> chart = settings.cut_chart();
  // A figure is never empty, and this row cuts nothing.
  if (chart.empty()) chart.emplace_back();
  const auto column = [&](const char* name, auto field) {
    Figure& figure = machine.figures.emplace_back(Figure{name, {}});
    for (const CutRow& row : chart) figure.values.push_back(row.*field);
  };
  column("cut_thickness_mm", &CutRow::thickness_mm);
  column("cut_speed_mm_min", &CutRow::speed_mm_min);
  column("cut_pierce_s", &CutRow::pierce_s);
  column("cut_kerf_mm", &CutRow::kerf_mm);
  column("cut_is_plasma", &CutRow::is_plasma);
}

void HeadWriter::write(const Task& task, const Station& station) {
  if (!std::holds_alternative<Drilling>(task.work) || !program_.has_room()) program_.release(station.head->spindle);
  program_.rest_point();
  std::visit([&](const auto& each) { work(each, station); }, task.work);
}

void HeadWriter::approach(Point at, const Station& station, double speed_mm_min) {
  const Point to = station.placement.to_machine(at);
  program_.move({{station.along, to.x}, {station.cross, to.y * station.cross_per_mm}}, speed_mm_min / 60);
}

void HeadWriter::lift(double height_mm, const Station& station, double speed_mm_min) {
  program_.move({{station.head->lift, station.surface_mm + height_mm}}, speed_mm_min / 60);
}

void HeadWriter::trace(std::span<const Edge> path, const Station& station, double speed_mm_min) {
  // On a wide tube a degree is more than a millimetre, and the tool must not outrun its speed either way.
  program_.contour(station.along, station.cross, path, speed_mm_min / 60 * std::min(1.0, station.cross_per_mm));
  program_.settle();
}

void HeadWriter::find_surface(Point at, const Station& station) {
  approach(at, station);
  lift(kApproachMm, station);
  program_.probe({station.head->lift, station.surface_mm - kProbeOvertravelMm}, station.head->touch, kProbeMmS);
  program_.move({{station.head->lift, station.clear_mm}});
}

void HeadWriter::put_away(const ToolHead& head) {
  program_.release(head.spindle);
  program_.rest_point();
  program_.set(head.form, 0);
  program_.select(head.drill, 0);
}

void HeadWriter::change_tool(const ToolHead& head, Length diameter, std::int32_t form) {
  const std::int32_t diameter_um = micrometres(diameter);
  if (program_.value(head.drill.output) == diameter_um && program_.value(head.form) == form) return;
  program_.release(head.spindle);
  // The changer answers to the diameter, so another tool of the same size comes by way of none.
  if (program_.value(head.drill.output) == diameter_um) program_.select(head.drill, 0);
  program_.set(head.form, form);
  program_.select(head.drill, diameter_um);
}

void HeadWriter::ready(const Drilling& drilling, const ToolHead& head) {
  change_tool(head, drilling.diameter, drilling.form());
  program_.engage(head.spindle, whole(drilling.rpm));
}

void HeadWriter::plunge(const Drilling& drilling, const Station& station) {
  lift(kApproachMm, station);
  if (drilling.taps()) {
    // A hold or an override would tear the thread. The holder reverses the tap as it is drawn back.
    const Program::Stroke stroke(program_);
    program_.settle();
    lift(-drilling.plunge.mm, station, drilling.feed_mm_min);
    lift(kApproachMm, station, drilling.feed_mm_min);
  } else {
    lift(-drilling.plunge.mm, station, drilling.feed_mm_min);
  }
  if (drilling.travel != Point{}) {
    program_.settle();
    approach(drilling.at + drilling.travel, station, drilling.side_feed_mm_min());
    program_.settle();
  }
  program_.move({{station.head->lift, station.clear_mm}});
}

void HeadWriter::work(const Drilling& drilling, const Station& station) {
  ready(drilling, *station.head);
  approach(drilling.at, station);
  plunge(drilling, station);
}

void HeadWriter::work(const Punching& punching, const Station& station) {
  const ToolHead& head = *station.head;
  change_tool(head, punching.diameter, Punching::kForm);
  for (const Point at : punching.strokes) {
    program_.rest_point();
    approach(at, station);
    lift(kApproachMm, station);
    if (head.punch) program_.strike(*head.punch);
  }
  program_.move({{head.lift, station.clear_mm}});
}

void HeadWriter::work(const Marking& marking, const Station& station) {
  const ToolHead& head = *station.head;
  for (const Contour& stroke : marking.strokes) {
    for (const Contour& path : in_axes(stroke, station)) {
      program_.rest_point(bytes_for(path));
      program_.move({{station.along, path.front().from.x}, {station.cross, path.front().from.y}});
      lift(kMarkHeightMm, station);
      program_.engage(head.marker, marking.kind == ScribeKind::powder ? 2 : 1);
      trace(path, station, marking.speed_mm_min);
      program_.release(head.marker);
    }
  }
  program_.move({{head.lift, station.clear_mm}});
}

void HeadWriter::work(const Spotting& spotting, const Station& station) {
  approach(spotting.at, station);
  lift(kPierceHeightMm, station);
  {
    const Program::Stroke pulse(program_);
    program_.engage(station.head->torch, static_cast<std::int32_t>(spotting.chart_row + 1));
    program_.dwell(spotting.burn_s);
    program_.release(station.head->torch);
  }
  program_.move({{station.head->lift, station.clear_mm}});
}

void HeadWriter::light(Point at, const Burning& burning, const Station& station) {
  program_.rest_point();
  approach(at, station);
  lift(kPierceHeightMm, station);
  {
    const Program::Stroke pierce(program_);
    program_.engage(station.head->torch, static_cast<std::int32_t>(burning.chart_row + 1));
    program_.dwell(burning.row.pierce_s);
  }
  lift(kCutHeightMm, station);
}

void HeadWriter::light_again(const Burning& burning, const Station& station) {
  program_.release(station.head->torch);
  program_.end_block();
  program_.engage(station.head->torch, static_cast<std::int32_t>(burning.chart_row + 1));
}

void HeadWriter::follow(const Edge& edge, const Station& station, double speed_mm_min) {
  for (const Contour& path : in_axes({edge}, station)) trace(path, station, speed_mm_min);
}

void HeadWriter::work(const Burning& burning, const Station& station) {
  const ToolHead& head = *station.head;
  const double tilt_deg = station.placement.upside_down() ? -burning.tilt.deg : burning.tilt.deg;
  const auto tilt = [&](double to_deg) {
    program_.set(head.tilt, millidegrees({to_deg}));
    program_.dwell(std::abs(tilt_deg) / kTiltDegS);
  };
  for (const TorchPath& whole_path : burning.paths) {
    approach(whole_path.front().from, station);
    tilt(tilt_deg);
    double pierce_s = burning.row.pierce_s;
    for (const Contour& path : in_axes(whole_path, station)) {
      program_.rest_point(bytes_for(path));
      if (pierce_s > 0) lift(kPierceHeightMm, station);
      {
        const Program::Stroke pierce(program_);
        program_.engage(head.torch, static_cast<std::int32_t>(burning.chart_row + 1));
        // A path that outgrew its block is lit again over its own kerf.
        program_.dwell(std::exchange(pierce_s, 0));
      }
      lift(kCutHeightMm, station);
      program_.set(head.follow, whole(burning.follow_from_mm_min));
      trace(path, station, burning.speed_mm_min);
      program_.set(head.follow, 0);
      program_.release(head.torch);
    }
    program_.move({{head.lift, station.clear_mm}});
    tilt(0);
  }
}

}  // namespace steelpost::drivers
