#pragma once

#include "drivers/beam_line/heads.hpp"

namespace steelpost::drivers::beam {

// Where the bar and the head's cross axis stand for that point of a work. On a tube the second is along its surface.
Point axes_at(const Work& work, Point point);
Point axis_speeds_mm_s(const BeamRecipe& recipe);

// The part's x at the saw for the next cut that frees a piece, where equal pieces lie ahead of it.
std::int64_t next_cut_um(const BeamRecipe& recipe, std::int64_t due_um);

// Follows bar, heads and tools through one piece's work, for all the time that depends on its order.
class WorkClock {
 public:
  struct Time {
    double travel_s = 0;  // with tool changes and clamping
    double drilling_s = 0;

    [[nodiscard]] double all_s() const { return travel_s + drilling_s; }
  };

  explicit WorkClock(const BeamRecipe& recipe) : recipe_(recipe), speeds_mm_s_(axis_speeds_mm_s(recipe)) {}

  // The spindles begin empty, and keep their tools from one call to the next.
  Time time_of(std::span<const Work> works);

 private:
  void saw(std::int64_t cut_um);
  void drill(std::span<const Work> holes);
  void make(const Work& work);

  const BeamRecipe& recipe_;
  Point speeds_mm_s_;
  Time time_;
  double bar_mm_ = 0;
  std::array<double, 3> cross_mm_{};
  std::array<std::uint32_t, 3> tools_{};
  bool is_spinning_ = false;
};

}  // namespace steelpost::drivers::beam
