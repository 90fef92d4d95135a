#include <map>

#include "drivers/mesh_welder/planning.hpp"
#include "kernel/mesh/crossings.hpp"

namespace steelpost::drivers::welder {
namespace {

using kernel::kSkewMm;

// The axes of a double wire are a diameter apart, less some rounding or plus the ribs.
constexpr double kRoundingMm = 1;
constexpr double kOverRibs = 1.25;

// One of some parallel wires, measured along and across them.
struct Track {
  double at_mm = 0;
  double from_mm = 0;
  double to_mm = 0;
  std::uint32_t wire = 0;
  double middle_mm = 0;  // of the double wire that it is part of, or its own place

  friend auto operator<=>(const Track&, const Track&) = default;
};

// Calls `act` for each two that lie beside each other, less than `reach_mm` apart.
template <typename Act>
void each_neighbour(std::span<Track> tracks, double reach_mm, Act act) {
  for (std::size_t index = 0; index < tracks.size(); ++index) {
    Track& track = tracks[index];
    for (Track& other : tracks.subspan(index + 1)) {
      if (other.at_mm - track.at_mm >= reach_mm) break;
      const bool beside = other.from_mm < track.to_mm - kSkewMm && track.from_mm < other.to_mm - kSkewMm;
      if (beside && !act(track, other)) return;
    }
  }
}

void check_parallel_wires(const Task& task, std::span<Track> tracks, std::vector<Seat>& seats) {
  const std::vector<Wire>& wires = task.mesh.wires;
  const double least_mm = task.settings.least_spacing_mm;
  const double reach_mm = least_mm + task.settings.wire.most_diameter_mm * kOverRibs;
  const auto touching_mm = [&](Track& a, Track& b) { return (wires[a.wire].diameter + wires[b.wire].diameter).mm / 2; };
  const auto touch = [&](Track& a, Track& b) {
    const double apart_mm = b.at_mm - a.at_mm;
    return apart_mm >= touching_mm(a, b) - kRoundingMm && apart_mm <= touching_mm(a, b) * kOverRibs;
  };
  each_neighbour(tracks, reach_mm, [&](Track& a, Track& b) {
    if (!touch(a, b)) return b.at_mm - a.at_mm > touching_mm(a, b);
    a.middle_mm = b.middle_mm = (a.at_mm + b.at_mm) / 2;
    seats[a.wire].partner = b.wire;
    seats[b.wire].partner = a.wire;
    if (std::abs(a.from_mm - b.from_mm) <= kRoundingMm && std::abs(a.to_mm - b.to_mm) <= kRoundingMm)
      seats[b.wire].strand = seats[a.wire].strand;
    return true;
  });
  each_neighbour(tracks, reach_mm, [&](Track& a, Track& b) {
    const double apart_mm = std::abs(b.middle_mm - a.middle_mm);
    const bool overlap = b.at_mm - a.at_mm < touching_mm(a, b) - kRoundingMm;
    if (touch(a, b) || (!overlap && apart_mm >= least_mm - kSkewMm)) return true;
    const Wire& wire = wires[b.wire];
    const std::string both = words_for(wires[a.wire]) + " and " + words_for(wire);
    if (overlap) {
      const Length shared{std::min(a.to_mm, b.to_mm) - std::max(a.from_mm, b.from_mm)};
      task.remarks.error(
          "MinWireSpacing", wire.line,
          {"has ", both, " that lie in each other for ", shared, ". Move or shorten one, or order it loose."});
    } else {
      task.remarks.error("MinWireSpacing", wire.line,
                         {"has ", both, " that are ", Length{apart_mm}, " apart; ", task.machine.name, " needs ",
                          Length{least_mm}, ", or two that touch. Move one, or order it loose."});
    }
    const Wire& shorter = wire.length() < wires[a.wire].length() ? wire : wires[a.wire];
    const Wire& longer = &shorter == &wire ? wires[a.wire] : wire;
    const auto off_mm = [&](Point end) { return kernel::distance_to_segment(end, longer.from, longer.to); };
    task.remarks.at_point(off_mm(shorter.from) <= off_mm(shorter.to) ? shorter.from : shorter.to);
    return false;
  });
}

}  // namespace

void check_spacing(const Task& task, Layers& layers) {
  struct Set {
    Point direction;
    std::vector<Track> tracks;
  };
  constexpr double kStepDeg = 0.5;
  std::map<std::tuple<int, int, std::int64_t>, Set> sets;
  for (std::uint32_t index = 0; index < task.mesh.wires.size(); ++index) {
    const Wire& wire = task.mesh.wires[index];
    const Seat& seat = layers.seats[index];
    const std::int64_t step =
        kernel::nearest_integer((angle_between(layers.direction, wire.to - wire.from).deg + 360) / kStepDeg);
    const std::tuple key(int{seat.sheet}, int{seat.level}, step % kernel::nearest_integer(180 / kStepDeg));
    Set& set = sets.try_emplace(key, Set{unit(wire.to - wire.from), {}}).first->second;
    const double at_mm = cross(set.direction, (wire.from + wire.to) * 0.5);
    const double from_mm = dot(set.direction, wire.from);
    const double to_mm = dot(set.direction, wire.to);
    set.tracks.push_back({at_mm, std::min(from_mm, to_mm), std::max(from_mm, to_mm), index, at_mm});
  }
  for (auto& [key, set] : sets) {
    std::ranges::sort(set.tracks);
    check_parallel_wires(task, set.tracks, layers.seats);
  }
}

}  // namespace steelpost::drivers::welder
