#pragma once

#include "drivers/mesh_welder/planning.hpp"
#include "kernel/mesh/crossings.hpp"

namespace steelpost::drivers::welder {

// Where two wires touch. The first is the lower one.
struct Joint {
  kernel::Crossing crossing;
  std::uint8_t sheet = 0;
  bool weldable = true;
  std::uint32_t site = kNone;
  // Joints that an electrode cannot weld apart have one leader, and are welded all or none.
  std::uint32_t leader = 0;
  const WeldPoint* forced = nullptr;
  const WeldPoint* forbidden = nullptr;
  double output_percent = 0;
  int program = 0;
};

// A place for an electrode.
struct Site {
  Point at;
  std::vector<std::uint32_t> joints;
  int sharing_heat = 1;  // these, and others that lie under its face
};

struct Joints {
  std::vector<Joint> joints;
  std::vector<Site> sites;
};

Joints find_joints(const Task& task, const Layers& layers);
// Gives each of the wires' weld points to its joint.
void apply_weld_points(const Task& task, std::span<Joint> joints);
// Current, time and force for the sites that are `welded`, and the warnings about them.
std::vector<Spot> program_welds(const Task& task, const Layers& layers, const Joints& found,
                                const std::vector<bool>& welded);

// From the joint to the nearest bend of either wire that is too close for it.
struct NearBend {
  const Wire* wire = nullptr;  // null where none is
  Length apart;
};

NearBend bend_near(const Task& task, const Joint& joint);

}  // namespace steelpost::drivers::welder
