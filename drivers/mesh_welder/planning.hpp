#pragma once

#include "drivers/mesh_welder/settings.hpp"
#include "drivers/shapes/mesh.hpp"

// The steps that decide what is welded. They work in the order's coordinates, however the mesh is turned afterwards.
namespace steelpost::drivers::welder {

inline constexpr std::uint32_t kNone = ~std::uint32_t{0};

// What each step is given.
struct Task {
  const Mesh& mesh;
  const Settings& settings;
  const Driver& machine;
  Remarks& remarks;
};

// Where a wire lies among the others.
struct Seat {
  std::uint8_t sheet = 0;
  std::uint8_t level = 0;         // upwards; wires touch those of the next level
  std::uint32_t partner = kNone;  // the other half of a double wire
  std::uint32_t strand = 0;       // its own number, or its partner's where the two are alike and count as one
};

struct Layers {
  Point direction;  // most of the steel runs along this, or square to it
  std::vector<Seat> seats;
  std::vector<std::uint8_t> level_counts;  // of each sheet
};

Layers find_layers(const Task& task);
// Finds the double wires, and refuses others that lie too close.
void check_spacing(const Task& task, Layers& layers);

// Where an electrode closes: on one crossing, or on the two or four of double wires.
struct Spot {
  Point at;
  std::uint8_t sheet = 0;
  std::vector<Point> crossings;
  std::int32_t current_a = 0;
  double time_s = 0;
  std::int32_t force_n = 0;
  bool is_tack = false;  // with less heat than a full weld needs
};

std::vector<Spot> choose_welds(const Task& task, const Layers& layers);

// "a wire from (0, 50) to (700, 50)"
std::string words_for(const Wire& wire);
// Calls `say(index, more)` for the first few of `count` things. `more` ends the last one's sentence with the rest.
void say_first_few(std::size_t count, const std::function<void(std::size_t, const std::string&)>& say);

}  // namespace steelpost::drivers::welder
