#include "drivers/mesh_welder/wiring.hpp"

#include "kernel/motion/profile.hpp"

namespace steelpost::drivers::welder {
namespace {

constexpr double kAcceleration = 7500;
constexpr double kJerk = 300'000;
constexpr std::int32_t kMostForceN = 100'000;
// Squeezing and holding at their longest, and room to spare.
constexpr double kMostClosedBesidesS = 10;

}  // namespace

Wiring::Wiring(Description blank, const Settings& settings) : machine(std::move(blank)) {
  lay_line = machine.add_tool("lay_line", {0.2, 0.2, 5});
  lay_cross = machine.add_tool("lay_cross", {0.05, 0.2, 5});
  eject = machine.add_tool("eject", {2, 1, 15});
  feed = machine.add(Axis{.name = "feed",
                          .endless = true,
                          .most = settings.most_length_mm + kRunOutMm + 1,
                          .speed = settings.feed_mm_s,
                          .acceleration = 4000,
                          .jerk = 100'000,
                          .needs_inputs = bit_of(lay_line.off) | bit_of(lay_cross.off) | bit_of(eject.off)});
  const double widest_mm = settings.most_width_mm + (settings.has_fixed_press() ? settings.press_pitch_mm : 0);
  line = add_cutter("line", norm(Point{settings.most_length_mm, widest_mm}), widest_mm);
  cross = add_cutter("cross", widest_mm, widest_mm);
  machine.axes[index_of(line.placer)].needs_inputs |= bit_of(lay_line.off);
  if (settings.lays_skew) {
    swivel = machine.add(Axis{.name = "swivel",
                              .rotary = true,
                              .least = -90,
                              .most = 90,
                              .speed = 90,
                              .acceleration = 360,
                              .jerk = 7200,
                              .needs_inputs = bit_of(lay_line.off),
                              // Its error grows along the wire.
                              .in_position = 0.001});
  }
  const kernel::Transformer transformer = settings.transformer();
  machine.figures = {{"electrode_width_mm", {2 * kElectrodeRadiusMm}},
                     {"min_heat_a2s_mm4", {settings.least_heat_a2s_mm4}},
                     {"supply_a", {settings.supply_a}},
                     {"transformer_ka2", {transformer.sheds_a2 / 1e6}},
                     {"duty_time_s", {settings.duty_time_s}}};
  const double longest_weld_s = settings.programs.longest_s() * kMostSharingHeat + tick_s();
  if (settings.has_fixed_press()) {
    add_fixed_press(settings, longest_weld_s);
  } else {
    add_travelling_heads(settings, longest_weld_s);
  }
}

Cutter Wiring::add_cutter(const std::string& name, double longest_mm, double widest_mm) {
  Cutter cutter;
  cutter.coil = machine.add_selector(name + "_coil", 1'000'000, 1.5);
  cutter.shear = machine.add_tool(name + "_shear", {0.1, 0.1, 5}, {.most = kCutAndCloseRow});
  cutter.level = machine.add_setting(name + "_level", 2);
  Axis axis{.speed = 2000, .acceleration = kAcceleration, .jerk = kJerk, .needs_inputs = bit_of(cutter.shear.off)};
  const auto add = [&](const char* suffix, bool endless, double most_mm) {
    axis.name = name + suffix;
    axis.endless = endless;
    axis.most = most_mm + 1;
    return machine.add(axis);
  };
  cutter.draw = add("_draw", true, longest_mm);
  cutter.placer = add("_placer", false, widest_mm);
  return cutter;
}

// Never feed with a head closed, and never fire an open one.
Head Wiring::add_press(const std::string& name, double most_fired_s, double most_closed_s) {
  Head head;
  head.press =
      machine.add_tool(name + "_press", {0.08, 0.1, most_closed_s + kMostClosedBesidesS}, {.most = kMostForceN});
  head.current = machine.add(Output{
      name + "_current_a",
      {.most = 150'000, .most_on_ticks = machine.ticks(most_fired_s + 0.1), .needs_inputs = bit_of(head.press.on)}});
  machine.axes[index_of(feed)].needs_inputs |= bit_of(head.press.off);
  return head;
}

void Wiring::add_travelling_heads(const Settings& settings, double longest_weld_s) {
  const double beam_mm = (settings.head_count - 1) * settings.head_gap_mm;
  for (int index = 0; index < settings.head_count; ++index) {
    const std::string name = "head" + std::to_string(index + 1);
    const double home_mm = index * settings.head_gap_mm;
    Head head = add_press(name, longest_weld_s, longest_weld_s * settings.head_count);
    // Each reaches the whole width, with the others beside the mesh.
    head.axis = machine.add(Axis{.name = name,
                                 .least = home_mm - beam_mm - 1,
                                 .most = home_mm + settings.most_width_mm + 1,
                                 .home = home_mm,
                                 .speed = settings.head_mm_s,
                                 .acceleration = kAcceleration,
                                 .jerk = kJerk,
                                 .needs_inputs = bit_of(head.press.off),
                                 // Its neighbour may come up to the very gap.
                                 .in_position = 0.005});
    // A thousandth less, for the rounding of setpoints.
    if (index > 0) machine.spacings.push_back({heads.back().axis, head.axis, settings.head_gap_mm - 0.001});
    heads.push_back(head);
  }
  machine.figures.push_back({"head_gap_mm", {settings.head_gap_mm}});
}

// The current passes from one group of electrodes to the next without a break.
void Wiring::add_fixed_press(const Settings& settings, double longest_weld_s) {
  heads.push_back(add_press("row", longest_weld_s * kMostGroups, longest_weld_s * kMostGroups));
  for (std::size_t first = 0; first < settings.electrode_count(); first += kElectrodesInBank) {
    const std::size_t count = std::min(kElectrodesInBank, settings.electrode_count() - first);
    banks.push_back(machine.add(Output{"electrodes" + std::to_string(banks.size() + 1), {.most = (1 << count) - 1}}));
  }
  machine.figures.push_back({"press_pitch_mm", {settings.press_pitch_mm}});
  machine.figures.push_back({"electrode_banks", {static_cast<double>(banks.size()), kElectrodesInBank}});
}

double Wiring::move_s(std::initializer_list<Way> ways) const {
  double longest = 0;
  for (const Way& way : ways) longest = std::max(longest, std::abs(way.distance));
  if (kernel::to_counts(longest) == 0) return 0;
  const double tick = tick_s();
  kernel::MotionLimits limits{kernel::Box::kFar, kernel::Box::kFar, kernel::Box::kFar};
  for (const Way& way : ways) {
    if (way.distance == 0) continue;
    const Axis& axis = machine.axes[index_of(way.axis)];
    const double scale = longest / std::abs(way.distance) * kernel::kCountsPerUnit * tick;
    limits = {std::min(limits.speed, axis.speed * scale),
              std::min(limits.acceleration, axis.acceleration * kernel::share::kPlannedAcceleration * scale * tick),
              std::min(limits.jerk, axis.jerk * kernel::share::kPlannedJerk * scale * tick * tick)};
  }
  return kernel::plan_rest_to_rest(longest * kernel::kCountsPerUnit, limits).value_or(kernel::Profile{}).ticks() * tick;
}

double Wiring::delay_s(InputId input) const { return machine.inputs[index_of(input)].spec.delay_ticks * tick_s(); }

}  // namespace steelpost::drivers::welder
