#include "sim/girder_welder/lattice.hpp"

#include "kernel/job/job_generated.h"
#include "kernel/math/space.hpp"

namespace steelpost::sim {
namespace {

using kernel::Vector;

constexpr int kChordsInBend = 4;
// A weld is the ordered one within this. One that is nearer than `kOnEndMm` to an end may count or not.
constexpr double kSameWeldMm = 10;
constexpr double kOnEndMm = 1;

// A taut wire from under one pin to over another, whose centres lie `run_mm` apart along the girder.
struct Taut {
  Taut(double run_mm, double slant_mm, double radius_mm) {
    const Point between{run_mm, slant_mm - 2 * radius_mm};
    straight_mm = std::sqrt(std::max(0.0, dot(between, between) - 4 * radius_mm * radius_mm));
    wrap = kernel::arc_tangent(between.y, between.x) + kernel::arc_tangent(2 * radius_mm, straight_mm);
  }

  double straight_mm = 0;
  kernel::Angle wrap;
};

// The left diagonal's centre line, with x from the girder's front.
std::vector<Vector> diagonal_of(const Lattice& lattice) {
  std::vector<Vector> line;
  for (const Wave& wave : lattice.waves) {
    const double slant_mm = distance(wave.foot, wave.head);
    const auto add = [&](double x_mm, double up_mm) {
      const Point across = wave.foot + (wave.head - wave.foot) * (up_mm > 0 ? up_mm / slant_mm : 0);
      line.push_back({x_mm - lattice.front_mm, across.x, across.y});
    };
    if (!wave.apex_mm) {
      add(wave.from_mm, 0);
      add(wave.to_mm, 0);
      continue;
    }
    const auto round_pin = [&](double x_mm, bool is_high, kernel::Angle from, kernel::Angle to) {
      for (int chord = 0; chord <= kChordsInBend; ++chord) {
        const auto [sine, cosine] = kernel::sine_cosine(from + (to - from) * (1.0 * chord / kChordsInBend));
        const double sag_mm = wave.radius_mm * (1 - cosine);
        add(x_mm + wave.radius_mm * sine, is_high ? slant_mm - sag_mm : sag_mm);
      }
    };
    const kernel::Angle rising = Taut(*wave.apex_mm - wave.from_mm, slant_mm, wave.radius_mm).wrap;
    const kernel::Angle falling = Taut(wave.to_mm - *wave.apex_mm, slant_mm, wave.radius_mm).wrap;
    round_pin(wave.from_mm, false, {}, rising);
    round_pin(*wave.apex_mm, true, -rising, {});
    round_pin(*wave.apex_mm, true, {}, falling);
    round_pin(wave.to_mm, false, -falling, {});
  }
  return line;
}

double distance_to_segment(Vector point, Vector from, Vector to) {
  const Vector along = to - from;
  const double square = dot(along, along);
  return norm(point - from - along * (square > 0 ? std::clamp(dot(point - from, along) / square, 0.0, 1.0) : 0));
}

// Of those of `points` that lie on the girder. Both lines run along x, so only a stretch of `line` can be nearest.
double farthest_from(const std::vector<Vector>& line, const std::vector<Vector>& points, double length_mm) {
  double most_mm = 0;
  std::size_t beside = 1;
  for (const Vector point : points) {
    if (point.x < 0 || point.x > length_mm) continue;
    while (beside + 1 < line.size() && line[beside].x < point.x) ++beside;
    double least_mm = kernel::Box::kFar;
    const auto look = [&](std::size_t end) {
      least_mm = std::min(least_mm, distance_to_segment(point, line[end - 1], line[end]));
    };
    look(beside);
    for (std::size_t end = beside + 1; end < line.size() && line[end - 1].x < point.x + least_mm; ++end) look(end);
    for (std::size_t end = beside - 1; end > 0 && line[end].x > point.x - least_mm; --end) look(end);
    most_mm = std::max(most_mm, least_mm);
  }
  return most_mm;
}

// From the order's own figures (PXML 3.11.3, 3.11.10 and 3.11.13.1).
Lattice lattice_of(const fb::GirderShape& shape, double length_mm) {
  Lattice lattice{0, length_mm, {shape.top_mm(), shape.bottom_mm(), shape.diagonal_mm()}};
  const double lowest_mm = -shape.bottom_mm() / 2 - shape.bottom_excess_mm();
  const double highest_mm = lowest_mm + shape.height_mm();
  const Wave blank{
      .radius_mm = shape.bend_radius_mm(),
      .foot = {shape.width_mm() / 2 - shape.bottom_mm() - shape.diagonal_mm() / 2, lowest_mm + shape.diagonal_mm() / 2},
      .head = {(shape.top_mm() + shape.diagonal_mm()) / 2, highest_mm - shape.diagonal_mm() / 2},
      .bottom_chord = {(shape.width_mm() - shape.bottom_mm()) / 2, 0},
      .top_chord = {0, highest_mm - shape.top_excess_mm() - shape.top_mm() / 2}};
  const auto add = [&](double from_mm, double to_mm, std::optional<double> apex_mm) {
    Wave& wave = lattice.waves.emplace_back(blank);
    wave.from_mm = from_mm;
    wave.to_mm = to_mm;
    wave.apex_mm = apex_mm;
    wave.welded = {apex_mm.has_value(), true, true};
  };
  const double first_mm = shape.sections()->Get(0)->from_mm();
  add(first_mm, first_mm, {});
  for (const fb::GirderSection* section : *shape.sections()) {
    const double from_mm = section->from_mm();
    const double to_mm = from_mm + section->length_mm();
    const double shift_mm = section->shift_mm() * (section->length_mm() - 4 * blank.radius_mm) / section->length_mm();
    const double before_mm = shift_mm > 0 ? section->flat_mm() : 0;
    const double after_mm = section->flat_mm() - before_mm;
    if (before_mm > 0) add(from_mm, from_mm + before_mm, {});
    add(from_mm + before_mm, to_mm - after_mm, (from_mm + to_mm) / 2 + shift_mm);
    if (after_mm > 0) add(to_mm - after_mm, to_mm, {});
  }
  return lattice;
}

// On one chord, as x and z, and as far as `past_mm` beyond the ends.
Polyline welds_of(const Lattice& lattice, std::size_t chord, double past_mm) {
  Polyline welds;
  for (const Wave& wave : lattice.waves) {
    const double x_mm = chord == 0 ? wave.apex_mm.value_or(0) : wave.to_mm;
    if (wave.welded[chord] && x_mm >= lattice.front_mm - past_mm && x_mm <= lattice.rear_mm + past_mm)
      welds.push_back({x_mm - lattice.front_mm, chord == 0 ? wave.top_chord.y : 0});
  }
  return welds;
}

// Each of `others` answers for one of `welds`. Both run along x.
std::size_t count_unmatched(const Polyline& welds, const Polyline& others) {
  std::size_t count = 0;
  auto other = others.begin();
  for (const Point weld : welds) {
    while (other != others.end() && other->x < weld.x - kSameWeldMm) ++other;
    if (other != others.end() && other->x <= weld.x + kSameWeldMm) {
      ++other;
    } else {
      ++count;
    }
  }
  return count;
}

Polyline side_view(const std::vector<Vector>& line, double length_mm) {
  Polyline view;
  for (std::size_t end = 1; end < line.size(); ++end) {
    const Vector from = line[end - 1];
    const Vector along = line[end] - from;
    if (line[end].x < 0 || from.x > length_mm) continue;
    const auto at_x = [&](double x_mm) { return Point{x_mm, from.z + along.z * (x_mm - from.x) / along.x}; };
    if (view.empty()) view.push_back(from.x < 0 ? at_x(0) : Point{from.x, from.z});
    view.push_back(line[end].x > length_mm ? at_x(length_mm) : Point{line[end].x, line[end].z});
  }
  return view;
}

}  // namespace

double Wave::wire_mm(double slant_mm) const {
  double sum_mm = 0;
  for (const double run_mm : {apex_mm.value_or(from_mm) - from_mm, to_mm - apex_mm.value_or(from_mm)}) {
    const Taut flank(run_mm, slant_mm, radius_mm);
    sum_mm += flank.straight_mm + 2 * radius_mm * flank.wrap.radians();
  }
  return sum_mm;
}

Measurement compare(const Lattice& formed, const fb::GirderShape& ordered, double length_mm) {
  if (formed.waves.empty()) return {.deviation_mm = length_mm, .defects = {"no girder came off the machine"}};
  const Lattice wanted = lattice_of(ordered, length_mm);
  const double formed_mm = formed.rear_mm - formed.front_mm;
  Measurement measurement{.deviation_mm = std::abs(formed_mm - length_mm)};
  for (const Wave& wave : formed.waves) {
    measurement.deviates_by(distance(wave.top_chord, wanted.waves.front().top_chord));
    measurement.deviates_by(distance(wave.bottom_chord, wanted.waves.front().bottom_chord));
  }
  const std::vector<Vector> formed_line = diagonal_of(formed);
  const std::vector<Vector> wanted_line = diagonal_of(wanted);
  measurement.deviates_by(farthest_from(wanted_line, formed_line, formed_mm));
  measurement.deviates_by(farthest_from(formed_line, wanted_line, length_mm));

  std::size_t missing = 0;
  std::size_t extra = 0;
  for (std::size_t chord = 0; chord < 3; ++chord) {
    if (std::abs(formed.diameters_mm[chord] - wanted.diameters_mm[chord]) > 0.05)
      measurement.defects.emplace_back("a wire has the wrong diameter");
    missing += count_unmatched(welds_of(wanted, chord, 0.01), welds_of(formed, chord, kOnEndMm));
    extra += count_unmatched(welds_of(formed, chord, -kOnEndMm), welds_of(wanted, chord, kOnEndMm));
    if (chord == 2) continue;
    for (const Point weld : welds_of(formed, chord, 0.01)) measurement.traces.push_back({.points = {weld}});
    const double z_mm = chord == 0 ? formed.waves.front().top_chord.y : 0;
    measurement.traces.push_back({.points = {{0, z_mm}, {formed_mm, z_mm}}});
  }
  measurement.traces.push_back({.points = side_view(formed_line, formed_mm)});
  measurement.count_defect(missing, "weld", "missing");
  measurement.count_defect(extra, "weld", "extra");
  return measurement;
}

}  // namespace steelpost::sim
