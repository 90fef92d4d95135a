#include "drivers/beam_line/wiring.hpp"

#include "drivers/parts/travel.hpp"

namespace steelpost::drivers::beam {
namespace {

constexpr double kParkedMm = 100;
constexpr double kBarOverrunMm = 10'000;
constexpr double kMostTrimMm = 10;

Axis slide(const char* name, double least, double most, double home, double trim) {
  return {.name = name,
          .least = least - trim,
          .most = most + trim,
          .home = home,
          .speed = kSlideMmS,
          .acceleration = kSlideMmS2,
          .jerk = kSlideMmS3,
          .trim = trim};
}

Axis swivel(const char* name, double most, double speed) {
  return {.name = name,
          .rotary = true,
          .least = -most,
          .most = most,
          .speed = speed,
          .acceleration = 10 * speed,
          .jerk = 120'000,
          .homing_rank = 1};
}

ToolHead add_head(Description& machine, const char* prefix, Side side, const Settings& settings) {
  const double across_mm = side == kTop ? settings.most_height_mm : settings.most_width_mm;
  const double depth_mm = side == kTop ? settings.most_width_mm : settings.most_height_mm;
  const double home_mm = parked_mm(side, settings);
  return {machine, prefix, slide("cross", -kOverrunMm, across_mm + kOverrunMm, 0, kMostTrimMm),
          slide("lift", home_mm - depth_mm - kOverrunMm, home_mm, home_mm, kMostTrimMm), settings.head};
}

}  // namespace

double parked_mm(Side head, const Settings& settings) {
  return kParkedMm + (head == kTop ? settings.most_width_mm : head == kSideO ? settings.most_height_mm : 0);
}

double behind_saw_mm(const Task& task, const Settings& settings) {
  if (std::holds_alternative<Drilling>(task.work)) return settings.drills_behind_mm;
  return std::holds_alternative<Marking>(task.work) ? settings.marker_behind_mm : settings.torch_behind_mm;
}

Wiring::Wiring(Description blank, const Settings& settings)
    : machine(std::move(blank)),
      load(machine.add_tool("load", {20, 2, 300}, {.most = 1'000'000})),
      clamp(machine.add_tool("clamp", {kClampS, kUnclampS})),
      blade(machine.add_tool("blade", {1, 1, 4 * 3600}, {.needs_inputs = bit_of(clamp.on)})),
      bar(machine.add(Axis{.name = "bar",
                           .endless = true,
                           .least = -kBarOverrunMm,
                           .most = settings.most_length_mm + kBarOverrunMm,
                           .speed = kBarMmS,
                           .acceleration = kSlideMmS2,
                           .jerk = kSlideMmS3,
                           .needs_inputs = bit_of(load.off) | bit_of(clamp.off)})),
      chuck(machine.add(swivel("chuck", 720, kChuckDegS))),
      swing(machine.add(swivel("saw_swing", settings.most_web_mitre_deg, 30))),
      tilt(machine.add(swivel("saw_tilt", settings.most_flange_mitre_deg, 30))),
      saw(machine.add(slide("saw_lift", -kClearanceMm, parked_mm(kTop, settings), parked_mm(kTop, settings), 0))),
      heads{add_head(machine, "top_", kTop, settings), add_head(machine, "o_", kSideO, settings),
            add_head(machine, "u_", kSideU, settings)},
      lean(machine.add(swivel("top_torch_lean", settings.head.most_bevel_deg, 180))) {
  machine.axes[index_of(chuck)].needs_inputs = bit_of(clamp.off);
  for (const AxisId axis : {swing, tilt}) machine.axes[index_of(axis)].needs_inputs = bit_of(blade.off);
  add_head_figures(machine, settings.head);
  machine.figures.insert(machine.figures.end(), {{"saw_kerf_mm", {settings.kerf_mm}},
                                                 {"dead_zone_mm", {settings.dead_zone_mm}},
                                                 {"torch_behind_saw_mm", {settings.torch_behind_mm}},
                                                 {"drills_behind_saw_mm", {settings.drills_behind_mm}},
                                                 {"marker_behind_saw_mm", {settings.marker_behind_mm}}});
}

}  // namespace steelpost::drivers::beam
