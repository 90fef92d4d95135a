#include "sim/part/details.hpp"

#include <span>

#include "kernel/job/job_generated.h"
#include "sim/conversions.hpp"

namespace steelpost::sim {
namespace {

// What is farther than this from its place is not off, but missing.
constexpr double kLostMm = 3;
constexpr double kPitchShare = 0.02;

Point shift_of(const DetailScope& scope, fb::Face face, fb::Reference reference) {
  return {0, scope.shifts_mm.at(static_cast<std::size_t>(face)).at(static_cast<std::size_t>(reference))};
}

Details within(const Details& all, const DetailScope& scope) {
  const auto holds = [&](Point a, Point b) {
    return (a.x + b.x) / 2 >= scope.from_x_mm && (a.x + b.x) / 2 <= scope.to_x_mm;
  };
  const auto holds_path = [&](const auto& each) { return holds(bounds_of(each.path).low, bounds_of(each.path).high); };
  Details own;
  std::ranges::copy_if(all.scratches, std::back_inserter(own.scratches), holds_path);
  std::ranges::copy_if(all.slants, std::back_inserter(own.slants), holds_path);
  std::ranges::copy_if(all.recesses, std::back_inserter(own.recesses),
                       [&](const Recess& recess) { return holds(recess.from, recess.to); });
  return own;
}

// Counts the lines of `from` that `to` does not have, and lets the others deviate.
std::size_t unmatched(const std::vector<Scratch>& from, const std::vector<Scratch>& to, Measurement& measurement) {
  std::vector<kernel::Box> boxes;
  boxes.reserve(to.size());
  for (const Scratch& other : to) boxes.push_back(bounds_of(other.path).grown(kLostMm));
  std::size_t count = 0;
  for (const Scratch& line : from) {
    double most_mm = 0;
    along(line.path, [&](Point point) {
      double least_mm = kernel::Box::kFar;
      for (std::size_t index = 0; index < to.size() && least_mm > most_mm; ++index) {
        const Scratch& other = to[index];
        if (other.side != line.side || other.is_powder != line.is_powder || !boxes[index].meets({point, point}))
          continue;
        least_mm = std::min(least_mm, distance_to_line(point, other.path));
      }
      most_mm = std::max(most_mm, least_mm);
    });
    if (most_mm > kLostMm) {
      ++count;
    } else {
      measurement.deviates_by(most_mm);
    }
  }
  return count;
}

void compare_marks(const std::vector<Scratch>& formed, const fb::PartShape& part, const DetailScope& scope,
                   Measurement& measurement) {
  std::vector<Scratch> ordered;
  for (const fb::Line* line : *part.lines()) {
    Scratch& scratch = ordered.emplace_back(Scratch{static_cast<std::uint8_t>(line->face()), line->powder(), {}});
    double sweep_deg = 0;
    for (const fb::Vertex* vertex : *line->vertices()) {
      const Point at = point_of(vertex->at()) + shift_of(scope, line->face(), line->reference());
      append_edge(scratch.path.empty() ? at : scratch.path.back(), at, sweep_deg, scratch.path);
      sweep_deg = vertex->sweep_deg();
    }
  }
  measurement.count_defect(unmatched(ordered, formed, measurement), "mark", "missing");
  measurement.count_defect(unmatched(formed, ordered, measurement), "mark", "extra");
  for (const Scratch& scratch : formed) measurement.traces.push_back({scratch.side, scratch.path});
}

double apart_mm(const Recess& formed, const fb::Recess& ordered, Point shift) {
  if (formed.side != static_cast<std::uint8_t>(ordered.face()) ||
      static_cast<int>(formed.form) != static_cast<int>(ordered.form()) ||
      std::abs(formed.cone_deg - ordered.cone_deg()) > 1 ||
      std::abs(formed.pitch_mm - ordered.pitch_mm()) > kPitchShare * ordered.pitch_mm()) {
    return kernel::Box::kFar;
  }
  const double off_mm = std::max(distance(formed.from, point_of(ordered.from()) + shift),
                                 distance(formed.to, point_of(ordered.to()) + shift));
  return std::max(off_mm + std::abs(formed.diameter_mm - ordered.diameter_mm()) / 2,
                  std::abs(formed.depth_mm - ordered.depth_mm()));
}

void compare_recesses(std::vector<Recess> formed, const fb::PartShape& part, const DetailScope& scope,
                      Measurement& measurement) {
  const auto is_thread = [](const Recess& recess) { return recess.form >= Recess::Form::thread; };
  std::array<std::size_t, 2> missing{};
  for (const fb::Recess* ordered : *part.recesses()) {
    const Point shift = shift_of(scope, ordered->face(), ordered->reference());
    const auto apart = [&](const Recess& recess) { return apart_mm(recess, *ordered, shift); };
    const auto nearest = std::ranges::min_element(formed, {}, apart);
    if (nearest == formed.end() || apart(*nearest) > kLostMm) {
      ++missing[ordered->form() >= fb::RecessForm::thread ? 1 : 0];
      continue;
    }
    measurement.deviates_by(apart(*nearest));
    formed.erase(nearest);
  }
  const auto extra_threads = static_cast<std::size_t>(std::ranges::count_if(formed, is_thread));
  measurement.count_defect(missing[0], "sunk hole", "missing");
  measurement.count_defect(formed.size() - extra_threads, "sunk hole", "extra");
  measurement.count_defect(missing[1], "thread", "missing");
  measurement.count_defect(extra_threads, "thread", "extra");
}

}  // namespace

void append_edge(Point from, Point to, double sweep_deg, Polyline& points) {
  constexpr double kChordErrorMm = 0.005;
  const Point chord = to - from;
  const double half_rad = sweep_deg * std::numbers::pi / 360;
  const int steps = 1 + static_cast<int>(std::sqrt(norm(chord) * std::abs(half_rad) / (2 * kChordErrorMm)));
  // The chord to a point on the arc is turned from the whole chord by half the sweep that is still to come.
  for (int step = 1; step < steps; ++step) {
    const double done_rad = half_rad * step / steps;
    const double turn_rad = done_rad - half_rad;
    points.push_back(from + (chord * std::cos(turn_rad) + left_of(chord) * std::sin(turn_rad)) *
                                (std::sin(done_rad) / std::sin(half_rad)));
  }
  points.push_back(to);
}

double distance_to_line(Point point, const Polyline& line) {
  double least_mm = distance(point, line.front());
  for (std::size_t index = 1; index < line.size(); ++index) {
    least_mm = std::min(least_mm, kernel::distance_to_segment(point, line[index - 1], line[index]));
  }
  return least_mm;
}

void compare_details(const Details& all, const fb::PartShape& ordered, const kernel::Placement& placement,
                     Measurement& measurement, const DetailScope& scope) {
  Details formed = within(all, scope);
  // A piece that lies upside down shows the tools its opposite face: v and h, or o and u.
  const auto place = [&](std::uint8_t& side, std::span<Point> points) {
    if (placement.upside_down()) side = static_cast<std::uint8_t>(3 - side);
    for (Point& point : points) point = placement.to_piece(point);
  };
  for (Scratch& scratch : formed.scratches) place(scratch.side, scratch.path);
  for (Recess& recess : formed.recesses) {
    place(recess.side, {&recess.from, 1});
    recess.to = placement.to_piece(recess.to);
  }
  for (Slant& slant : formed.slants) {
    place(slant.side, slant.path);
    if (placement.upside_down()) slant.tilt_deg = -slant.tilt_deg;
    // A wall's bevels all have its outline's reference edge.
    const auto is_of_wall = [&](const fb::Slope* slope) {
      return static_cast<std::uint8_t>(slope->face()) == slant.wall;
    };
    const auto slope = std::find_if(ordered.slopes()->begin(), ordered.slopes()->end(), is_of_wall);
    if (slope == ordered.slopes()->end()) continue;
    for (Point& point : slant.path) point = point - shift_of(scope, slope->face(), slope->reference());
  }
  compare_marks(formed.scratches, ordered, scope, measurement);
  compare_recesses(std::move(formed.recesses), ordered, scope, measurement);
  compare_slopes(formed.slants, ordered, measurement);
}

}  // namespace steelpost::sim
