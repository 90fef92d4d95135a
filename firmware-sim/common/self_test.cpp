#include "firmware-sim/common/self_test.hpp"

#include <bit>
#include <utility>

#include "kernel/bar/frame.hpp"
#include "kernel/bar/search.hpp"
#include "kernel/bar/springback.hpp"
#include "kernel/girder/pattern.hpp"
#include "kernel/mesh/strokes.hpp"
#include "kernel/mesh/weld_choice.hpp"
#include "kernel/motion/look_ahead.hpp"
#include "kernel/part/end_cut.hpp"
#include "kernel/part/hole.hpp"
#include "kernel/part/kerf.hpp"

namespace steelpost::firmware {
namespace {

using namespace kernel;

constexpr int kRounds = 500;
constexpr std::size_t kSegments = 5;

// Draws the inputs, and takes the results. Braces fix the order of draws; a call's arguments would not.
class Trial {
 public:
  double draw(double least, double most) {
    state_ = state_ * 6364136223846793005ULL + 1442695040888963407ULL;
    return least + (most - least) * static_cast<double>(static_cast<std::uint32_t>(state_ >> 32)) / 4294967296.0;
  }

  template <typename... Values>
  void take(Values... values) {
    ((hash_ =
          std::rotl((hash_ ^ std::bit_cast<std::uint64_t>(static_cast<double>(values))) * 0x9E3779B97F4A7C15ULL, 29)),
     ...);
  }

  [[nodiscard]] std::array<char, 19> line_end() const {
    std::array<char, 19> text{' '};
    for (std::size_t digit = 0; digit < 16; ++digit) text[16 - digit] = "0123456789abcdef"[(hash_ >> (4 * digit)) & 15];
    text[17] = '\n';
    return text;
  }

 private:
  std::uint64_t state_ = 1;
  std::uint64_t hash_ = 0;
};

void try_trigonometry(Trial& trial) {
  const SineCosine turned = sine_cosine({trial.draw(-720, 720)});
  trial.take(turned.sine, turned.cosine, arc_tangent(turned.sine, trial.draw(-9, 9)).deg, arc_sine(turned.cosine).deg);
  trial.take(cube_root(trial.draw(0, 1e9)));
}

void search_ways(std::span<const BarLeg> legs, Trial& trial) {
  std::array<BendLoad, kSegments> loads;
  for (std::size_t leg = 0; leg + 1 < legs.size(); ++leg) {
    const double kept = kept_share({8}, legs[leg].radius, 0.003);
    loads[leg] = {legs[leg].bend.magnitude() * (1 / kept), legs[leg].radius};
    trial.take(kept);
  }
  const Head head{.diameter = {8},
                  .pin = {{20}, {6}},
                  .tool_height = {30},
                  .boundary = {Obstacle::floor, Solid::Shape::half_space, {}, {}, 900, 0, 0, {0, 1, 0}},
                  .feed = {1000, 5000},
                  .bend = {1000, 10'000},
                  .twist = {180, 1000},
                  .swing_mm_s = 6000};
  std::array<Link, 2 * kSegments> links;
  std::array<BendStep, kSegments> steps;
  const Way way = search_from_coil({legs, std::span(loads).first(legs.size())}, head, {{150}, {20}}, {links, steps});
  trial.take(way.seconds, way.blockage.obstacle, way.blockage.segment);
  for (const BendStep& step : way.steps) trial.take(step.leg, step.hand, step.twist.deg, step.pace);
}

void try_bars(Trial& trial) {
  std::array<BarSegment, kSegments> segments;
  for (BarSegment& segment : segments) {
    segment = {{trial.draw(-180, 180)}, {trial.draw(20, 150)}, {trial.draw(15, 60)}, {trial.draw(150, 900)}};
  }
  std::array<BarLeg, kSegments> legs;
  const BarExpansion bar = expand_bar(segments, legs);
  for (const BarLeg& leg : bar.legs) trial.take(leg.straight.mm, leg.bend.deg);
  search_ways(bar.legs, trial);
  const BarFrame frame = frame_of({trial.draw(0, 360)}, segments);
  trial.take(bar.cut_length.mm, frame.along.x, frame.along.y, frame.along.z, frame.stagger.x, frame.stagger.z);
}

void try_meshes(Trial& trial) {
  constexpr std::uint32_t kWires = 5;
  constexpr std::size_t kMost = std::size_t{kWires} * kWires;
  std::array<FlatWire, kWires> lines;
  std::array<FlatWire, kWires> crosses;
  std::array<double, kWires> row_mm{};
  for (std::uint32_t wire = 0; wire < kWires; ++wire) {
    row_mm[wire] = 400 * wire + trial.draw(0, 350);
    lines[wire] = {{trial.draw(0, 1500), row_mm[wire]}, {trial.draw(2000, 4000), row_mm[wire]}, wire};
    crosses[wire] = {{trial.draw(0, 4000), 0}, {trial.draw(0, 4000), trial.draw(1000, 2000)}, kWires + wire};
  }
  std::array<Crossing, kMost> crossings;
  std::array<Candidate, kMost> storage;
  const std::span candidates = std::span(storage).first(find_crossings(lines, {1, 0}, crosses, crossings));
  for (std::size_t index = 0; index < candidates.size(); ++index) candidates[index].crossing = crossings[index];
  std::array<std::uint32_t, 2 * kMost> scratch{};
  weld_pattern(candidates, {30, 0}, scratch);
  std::array<Hold, std::size_t{2} * kWires> holds;
  brace(candidates, holds);
  for (const Candidate& candidate : candidates) {
    if (candidate.welded) trial.take(candidate.crossing.at.x, candidate.crossing.at.y);
  }
  const HeadBeam beam{3, {250}};
  std::array<double, 3> heads_mm{0, 250, 500};
  std::array<std::size_t, std::size_t{3} * kWires> entries{};
  const std::span table = std::span(entries).first(3 * strokes_needed(row_mm, beam));
  share_row(row_mm, beam, {true, {4000}}, table);
  move_heads(row_mm, beam, table, {}, heads_mm);
  trial.take(heads_mm[0], heads_mm[1], heads_mm[2]);
}

void try_parts(Trial& trial) {
  HoleEdges storage;
  const std::span<Edge> outline = outline_of(
      {{trial.draw(0, 900), 45}, {trial.draw(8, 40)}, {trial.draw(1, 50), trial.draw(1, 20)}, {trial.draw(0, 180)}},
      storage);
  std::array<TorchEdge, kerf_storage_needed(8)> path;
  for (const TorchEdge& torch : offset_by_kerf(outline, {trial.draw(1, 4)}, {0.4}, path).path) {
    trial.take(torch.edge.to.x, torch.edge.to.y, torch.edge.length_mm());
  }
  const std::array walls{WallOutline{Face::v, outline}};
  const EndCut cut = best_end_cut({SectionKind::angle, {90}, {90}, {9}, {9}}, walls, End::start, {}, {{60}, {60}});
  trial.take(area_mm2(outline), cut.x_at_origin.mm, cut.mitre.web.deg);
}

void try_girders(Trial& trial) {
  const GirderProfile profile{{trial.draw(70, 400)}, {80}, {}, {}, {10}, {6}, {6}, {15}};
  const std::array sections{LatticeSection{{trial.draw(180, 220)}, {trial.draw(-90, -50)}, {trial.draw(0, 40)}}};
  std::array<LaidSection, 1> laid;
  trial.take(lay_sections({sections, {trial.draw(-500, 500)}, {}}, {1000}, laid));
  FoldStrokes strokes;
  const FoldStroke peak = strokes_of(laid[0], profile, strokes).front();
  trial.take(peak.apex.mm, peak.wire.mm, diagonal_wire(laid[0], profile, {}, {1000}).mm);
}

void try_motion(Trial& trial) {
  std::array<Stretch, 3> stretches;
  for (Stretch& stretch : stretches) stretch = {trial.draw(1e6, 1e8), {3e4, 1600, 60}, trial.draw(0, 3e4)};
  trial.take(plan_contour(stretches));
  for (const Stretch& stretch : stretches) trial.take(stretch.exit_speed, stretch.profile.ticks());
}

}  // namespace

void print_self_test(void (*print)(const char* text)) {
  const std::array<std::pair<const char*, void (*)(Trial&)>, 6> parts{{{"trigonometry", try_trigonometry},
                                                                       {"bars", try_bars},
                                                                       {"meshes", try_meshes},
                                                                       {"girders", try_girders},
                                                                       {"parts", try_parts},
                                                                       {"motion", try_motion}}};
  for (const auto& [name, try_once] : parts) {
    Trial trial;
    for (int round = 0; round < kRounds; ++round) try_once(trial);
    print(name);
    print(trial.line_end().data());
  }
}

}  // namespace steelpost::firmware
