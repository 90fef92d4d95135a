#include <set>

#include "drivers/job/output_value.hpp"
#include "drivers/mesh_welder/joints.hpp"

namespace steelpost::drivers::welder {
namespace {

// EN 10080, for a double wire's diameter over that of the single wire that it crosses.
constexpr double kLeastTwinRatio = 0.7;
constexpr double kMostTwinRatio = 1.25;
constexpr double kNoise = 1e-9;

class Programmer {
 public:
  Programmer(const Task& task, const Layers& layers, const Joints& found)
      : task_(task), settings_(task.settings), layers_(layers), joints_(found.joints) {}

  Spot spot_for(const Site& site) {
    // The joint that needs the most heat sets the program, and any may ask for another.
    Joint joint =
        joints_[*std::ranges::max_element(site.joints, {}, [&](auto each) { return pair_of(joints_[each]); })];
    Spot spot{.at = site.at, .sheet = joint.sheet};
    for (const std::uint32_t index : site.joints) {
      const Joint& each = joints_[index];
      spot.crossings.push_back(each.crossing.at);
      joint.output_percent = std::max(joint.output_percent, each.output_percent);
      if (joint.program == 0) joint.program = each.program;
      if (joint.forced == nullptr) joint.forced = each.forced;
      check_ratio(each);
      if (bend_near(task_, each).wire != nullptr) near_bends_.push_back(&each);
    }
    const WeldProgram* program = program_for(joint);
    if (program == nullptr) return spot;
    // The output is a share of the heat, which goes with the square of the current.
    const double share = joint.output_percent > 0 ? joint.output_percent / 100 : 1;
    spot.current_a = whole(program->current_a * std::sqrt(share));
    spot.time_s = program->time_s * site.sharing_heat;
    spot.force_n = whole(program->force_n);
    check_heat(joint, program->time_s, spot);
    return spot;
  }

  void warn_of_bends() {
    if (near_bends_.empty()) return;
    const Joint& joint =
        **std::ranges::min_element(near_bends_, {}, [&](auto* each) { return bend_near(task_, *each).apart; });
    const auto [wire, apart] = bend_near(task_, joint);
    const std::size_t more = near_bends_.size() - 1;
    task_.remarks.warning("WeldNearBend", wire->line,
                          {"has a weld at ", joint.crossing.at, " that is ", apart, " from a bend of ",
                           words_for(*wire), "; it should be ", wire->diameter * settings_.weld_to_bend_diameters,
                           more > 0 ? sentence({". ", more, more == 1 ? " more is" : " more are", " too near"}) : "",
                           ". Move the crossing wire, or forbid the weld by a WeldingPoint."});
    task_.remarks.at_point(joint.crossing.at);
  }

 private:
  [[nodiscard]] const Wire& wire_of(const Joint& joint, std::size_t side) const {
    return task_.mesh.wires[joint.crossing.wires[side]];
  }

  // The thinner diameter first.
  [[nodiscard]] std::pair<Length, Length> pair_of(const Joint& joint) const {
    return std::minmax(wire_of(joint, 0).diameter, wire_of(joint, 1).diameter);
  }

  // Once for each code and pair of diameters, at the first such weld.
  void say(Severity severity, const char* code, const Joint& joint, Words words) {
    const auto [thinner, thicker] = pair_of(joint);
    if (!said_.emplace(code, severity, thinner, thicker).second) return;
    const bool is_points_fault = joint.forced != nullptr && (joint.output_percent > 0 || joint.program != 0);
    task_.remarks.add(severity, code, is_points_fault ? joint.forced->line : wire_of(joint, 1).line,
                      {"welds ", thinner, " to ", thicker, ", first at ", joint.crossing.at, sentence(words)});
    task_.remarks.at_point(joint.crossing.at);
  }

  void check_ratio(const Joint& joint) {
    const auto is_double = [&](std::size_t side) { return layers_.seats[joint.crossing.wires[side]].partner != kNone; };
    if (is_double(0) != is_double(1)) {
      const std::size_t twin = is_double(0) ? 0 : 1;
      const double ratio = wire_of(joint, twin).diameter.mm / wire_of(joint, 1 - twin).diameter.mm;
      if (ratio >= kLeastTwinRatio - kNoise && ratio <= kMostTwinRatio + kNoise) return;
      say(Severity::warning, "DiameterRatio", joint,
          {". The double wire is ", ratio, " of the single one, and should be ", kLeastTwinRatio, " to ",
           kMostTwinRatio, ". Test such a weld, or change a diameter."});
      return;
    }
    const auto [thinner, thicker] = pair_of(joint);
    if (thinner.mm / thicker.mm >= settings_.least_diameter_ratio - kNoise) return;
    say(Severity::warning, "DiameterRatio", joint,
        {". The thinner wire is ", thinner.mm / thicker.mm, " of the thicker, and should be at least ",
         settings_.least_diameter_ratio, ". Test such a weld, or change a diameter."});
  }

  const WeldProgram* program_for(const Joint& joint) {
    const auto [thinner, thicker] = pair_of(joint);
    if (joint.program != 0) {
      if (const WeldProgram* program = settings_.programs.program_for(thinner, thicker, joint.program)) return program;
      say(Severity::warning, "NotHonoured", joint,
          {", and asks for the program ", joint.program, ", which ", task_.machine.name,
           " does not have for them. It gets the usual one: add that program to the welds in the plant file."});
    }
    const WeldProgram* program = settings_.programs.program_for(thinner, thicker, 0);
    if (program == nullptr) {
      say(Severity::error, "NoWeldProgram", joint,
          {"; ", task_.machine.name, " has no current and time for that pair. Add it to the welds in the plant file."});
    }
    return program;
  }

  void check_heat(const Joint& joint, double time_each_s, Spot& spot) {
    const double square_a2 = static_cast<double>(spot.current_a) * spot.current_a;
    const double thinner_mm = pair_of(joint).first.mm;
    const double share =
        square_a2 * time_each_s / (settings_.least_heat_a2s_mm4 * thinner_mm * thinner_mm * thinner_mm * thinner_mm);
    spot.is_tack = share < 1;
    if (spot.is_tack) {
      const bool holds = share >= kTackShare;
      say(holds ? Severity::warning : Severity::error, "WeakWeld", joint,
          {", with ", std::floor(share * 100), " % of the heat that a full weld needs, which ",
           holds ? "only tacks them" : "does not join them",
           ". Raise the WeldingOutput, or the plant's current or time."});
    }
    if (spot.current_a > settings_.supply_a) {
      say(Severity::error, "MaxWeldCurrent", joint,
          {", with ", spot.current_a, " A; the supply of ", task_.machine.name, " gives ", settings_.supply_a,
           " A. Weld it with less current for longer, or on another machine."});
    }
    // The job's times are whole ticks.
    const double most_s = settings_.transformer().holds_a2s / square_a2;
    if (spot.time_s + task_.machine.tick_us / 1e6 > most_s) {
      say(Severity::error, "MaxWeldCurrent", joint,
          {", with ", spot.current_a, " A for ", spot.time_s, " s; a transformer of ", task_.machine.name,
           " bears that for ", most_s, " s. Weld it on another machine."});
    }
  }

  const Task& task_;
  const Settings& settings_;
  const Layers& layers_;
  const std::vector<Joint>& joints_;
  std::set<std::tuple<std::string_view, Severity, Length, Length>> said_;
  std::vector<const Joint*> near_bends_;
};

}  // namespace

std::vector<Spot> program_welds(const Task& task, const Layers& layers, const Joints& found,
                                const std::vector<bool>& welded) {
  Programmer programmer(task, layers, found);
  std::vector<Spot> spots;
  for (std::size_t site = 0; site < found.sites.size(); ++site) {
    if (welded[site]) spots.push_back(programmer.spot_for(found.sites[site]));
  }
  programmer.warn_of_bends();
  return spots;
}

}  // namespace steelpost::drivers::welder
