#pragma once

#include "drivers/beam_line/wiring.hpp"

namespace steelpost::drivers::beam {

// A step of one piece, at its place on the bar.
struct Work {
  const BeamRecipe* recipe = nullptr;
  std::size_t index = 0;  // of its task and its step
  std::int64_t origin_um = 0;
  std::uint32_t operation = 0;

  [[nodiscard]] const Task& task() const { return recipe->tasks[index]; }
  [[nodiscard]] const Step& step() const { return recipe->steps[index]; }
  // Null unless it is a hole that is made with the bar clamped.
  [[nodiscard]] const Drilling* hole() const {
    const auto* drilling = std::get_if<Drilling>(&task().work);
    return drilling != nullptr && drilling->travel == Point{} ? drilling : nullptr;
  }
};

// Whether the bar stands for the two holes in the same way.
bool is_one_stop(const Work& a, const Work& b);
// Of the holes of one stop. Each spindle takes its own in the order given, and they work at once where they cannot
// meet.
std::vector<std::vector<const Work*>> rounds_of(std::span<const Work> holes);

// Writes what the three heads, the chuck and the clamp do on one stock.
class Heads {
 public:
  // What a spindle holds.
  struct Held {
    std::int32_t diameter_um = 0;
    std::int32_t form = 0;

    friend bool operator==(Held, Held) = default;
  };
  using Tools = std::array<Held, 3>;

  Heads(const BarStock& stock, const Settings& settings, const Wiring& wiring, Program& program)
      : stock_(stock), settings_(settings), wiring_(wiring), program_(program), writer_(program) {}

  // On a new bar, whose front is at 0.
  void probe();
  // Holes of one stop.
  void drill(std::span<const Work> holes);
  // Any other work.
  void make(const Work& work);
  // Takes the heads home and turns the bar upright. The spindles keep their tools.
  void park();
  [[nodiscard]] Tools tools() const;
  void take(const Tools& tools);

 private:
  [[nodiscard]] Station station_for(const Work& work) const;
  void probe(Side side, double cross_mm, double surface_mm, Gauge gauge);
  void trim(AxisId axis, const Program::Shares& shares);
  void trim_for(const Work& work);
  void turn_for(const Work& work);
  void drill_together(std::span<const Work* const> holes);
  void burn_leaning(const Burning& burning, std::span<const Angle> leans, const Station& station);
  void stop_spindles();
  void withdraw();

  const BarStock& stock_;
  const Settings& settings_;
  const Wiring& wiring_;
  Program& program_;
  HeadWriter writer_;
  std::array<Program::Shares, kernel::kMaxAxes> trims_{};
  Angle turn_;
  bool is_parked_ = true;
};

}  // namespace steelpost::drivers::beam
