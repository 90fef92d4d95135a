#pragma once

#include "drivers/plate_table/sheet_plan.hpp"

namespace steelpost::drivers::plates {

// A tool is at work from here to there, and travels between such visits.
struct Visit {
  Point start;
  Point end;
};

std::vector<Visit> visits_of(const Task& task);
// The task with that one of its visits alone.
Task one_visit(Task task, std::size_t visit);

double length_of_way_mm(const std::vector<Point>& way);

// The parts of a sheet that have been cut free. One may have tipped up, so the head goes round them.
class FreedParts {
 public:
  explicit FreedParts(Point sheet_size);

  void add(const PlacedPart& part);
  // The corners of a way that passes over none; no corners where the straight line does not. Neither end lies on a
  // freed part, but it may lie in its kerf.
  [[nodiscard]] std::vector<Point> detour(Point from, Point to) const;
  // The same to the sheet's corner, or along its edge where that has fewer corners.
  [[nodiscard]] std::vector<Point> detour_home(Point from) const;

 private:
  // The middle of the kerf round a part. No other part comes within the gap of it, so there is always a way along it.
  struct Fence {
    std::vector<Point> corners;  // the last is the first again
    kernel::Box box;
  };
  struct Crossing {
    const Fence* fence = nullptr;
    double enters = 0;  // as shares of the way
    double leaves = 0;
  };

  [[nodiscard]] std::size_t band_of(double x_mm) const;
  [[nodiscard]] std::optional<Crossing> first_crossing(Point from, Point to) const;
  [[nodiscard]] bool is_clear(Point from, Point to) const { return !first_crossing(from, to); }
  [[nodiscard]] std::vector<Point> straightened(const std::vector<Point>& way) const;

  Point sheet_size_;
  std::vector<Fence> fences_;
  std::vector<std::vector<std::size_t>> bands_;  // the fences that reach into each strip across the sheet
};

}  // namespace steelpost::drivers::plates
