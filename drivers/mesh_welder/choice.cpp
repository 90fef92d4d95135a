#include <set>

#include "drivers/mesh_welder/joints.hpp"
#include "kernel/mesh/weld_choice.hpp"

namespace steelpost::drivers::welder {
namespace {

using kernel::Candidate;
using kernel::Hold;

// What holds for all the joints of one leader.
struct Wishes {
  const WeldPoint* forced = nullptr;
  bool barred = false;
  bool reluctant = false;
};

std::vector<Wishes> wishes_of(const Task& task, std::span<const Joint> joints) {
  std::vector<Wishes> all(joints.size());
  for (const Joint& joint : joints) {
    Wishes& wishes = all[joint.leader];
    if (joint.forced != nullptr) wishes.forced = joint.forced;
    wishes.barred = wishes.barred || joint.forbidden != nullptr || !joint.weldable;
    wishes.reluctant = wishes.reluctant || bend_near(task, joint).wire != nullptr;
  }
  for (std::size_t leader = 0; leader < all.size(); ++leader) {
    if (all[leader].forced == nullptr || !all[leader].barred) continue;
    task.remarks.error("WeldPointsDiffer", all[leader].forced->line,
                       {"asks for a weld at ", joints[leader].crossing.at,
                        ", where the same electrode would close on a crossing that must not be welded. Remove one of "
                        "the WeldingPoints."});
    task.remarks.at_point(joints[leader].crossing.at);
    break;
  }
  return all;
}

void check_bodies(const Task& task, const Layers& layers, std::span<const Hold> holds) {
  const std::vector<Wire>& wires = task.mesh.wires;
  const auto body_of = [&](std::size_t wire) { return holds[layers.seats[wire].strand].body; };
  std::vector<std::size_t> sizes(wires.size());
  std::array<std::uint32_t, 2> largest{kNone, kNone};
  for (std::size_t wire = 0; wire < wires.size(); ++wire) {
    std::uint32_t& body = largest[layers.seats[wire].sheet];
    ++sizes[body_of(wire)];
    if (body == kNone || sizes[body_of(wire)] > sizes[body]) body = body_of(wire);
  }
  std::vector<std::size_t> loose;
  std::set<std::uint32_t> seen;
  for (std::size_t wire = 0; wire < wires.size(); ++wire) {
    if (body_of(wire) != largest[layers.seats[wire].sheet] && seen.insert(body_of(wire)).second) loose.push_back(wire);
  }
  say_first_few(loose.size(), [&](std::size_t index, const std::string& more) {
    const Wire& wire = wires[loose[index]];
    const std::size_t size = sizes[body_of(loose[index])];
    task.remarks.error(
        "LooseWire", wire.line,
        {"has ", words_for(wire), size > 1 ? sentence({", in a part of ", size, " wires,"}) : "",
         " that no weld joins to the rest, so it would drop out. Lengthen it, or order it loose.", more});
    task.remarks.at_point((wire.from + wire.to) * 0.5);
  });
}

void check_hinges(const Task& task, std::span<const Candidate> candidates, std::span<const Hold> holds) {
  std::vector<std::size_t> welds(holds.size());
  for (const Candidate& candidate : candidates) {
    for (const std::uint32_t wire : candidate.crossing.wires) welds[wire] += candidate.welded ? 1 : 0;
  }
  std::vector<const kernel::Crossing*> hinges;
  for (const Hold& hold : holds) {
    if (hold.hinge != Hold::kNone) hinges.push_back(&candidates[hold.hinge].crossing);
  }
  say_first_few(hinges.size(), [&](std::size_t index, const std::string& more) {
    const auto [lower, upper] = hinges[index]->wires;
    const std::uint32_t number = welds[lower] <= welds[upper] ? lower : upper;
    const Wire& wire = task.mesh.wires[number];
    task.remarks.warning("SingleWeld", wire.line,
                         {"has ", words_for(wire), " that hangs on one weld, at ", hinges[index]->at,
                          welds[number] > 1 ? ", with the wires that it carries," : ",",
                          " and may turn. Give it a second crossing, or handle it with care.", more});
    task.remarks.at_point(hinges[index]->at);
  });
}

}  // namespace

std::vector<Spot> choose_welds(const Task& task, const Layers& layers) {
  Joints found = find_joints(task, layers);
  if (task.remarks.failed()) return {};
  apply_weld_points(task, found.joints);
  const std::vector<Wishes> wishes = wishes_of(task, found.joints);
  if (task.remarks.failed()) return {};

  // A double wire is one wire here, so that its two welds at one crossing count as one.
  std::vector<Candidate> candidates;
  std::vector<std::uint32_t> leaders;
  std::set<std::array<std::uint32_t, 2>> of_doubles;
  for (const Joint& joint : found.joints) {
    const Wishes& wish = wishes[joint.leader];
    Candidate candidate{joint.crossing, wish.forced != nullptr, wish.reluctant};
    bool is_double = false;
    for (std::size_t side = 0; side < 2; ++side) {
      std::uint32_t& number = candidate.crossing.wires[side];
      is_double = is_double || layers.seats[number].partner != kNone;
      if (layers.seats[number].strand == number) continue;
      number = layers.seats[number].strand;
      const Wire& strand = task.mesh.wires[number];
      candidate.crossing.along_mm[side] = dot(joint.crossing.at - strand.from, unit(strand.to - strand.from));
    }
    if (wish.barred || (is_double && !of_doubles.insert(candidate.crossing.wires).second)) continue;
    candidates.push_back(candidate);
    leaders.push_back(joint.leader);
  }

  const Mesh& mesh = task.mesh;
  std::vector<std::uint32_t> scratch(2 * candidates.size());
  kernel::weld_pattern(candidates,
                       {mesh.density_percent > 0 ? mesh.density_percent : task.settings.density_percent,
                        mesh.border_rows > 0 ? mesh.border_rows : task.settings.border_rows},
                       scratch);
  std::vector<Hold> holds(mesh.wires.size());
  kernel::brace(candidates, holds);
  check_bodies(task, layers, holds);
  if (task.remarks.failed()) return {};
  check_hinges(task, candidates, holds);

  std::vector<bool> by_leader(found.joints.size());
  for (std::size_t index = 0; index < candidates.size(); ++index) {
    if (candidates[index].welded) by_leader[leaders[index]] = true;
  }
  std::vector<bool> welded;
  for (const Site& site : found.sites) welded.push_back(by_leader[found.joints[site.joints.front()].leader]);
  return program_welds(task, layers, found, welded);
}

}  // namespace steelpost::drivers::welder
