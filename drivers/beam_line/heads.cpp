#include "drivers/beam_line/heads.hpp"

#include <algorithm>
#include <numeric>

namespace steelpost::drivers::beam {
namespace {

using kernel::Box;
using kernel::Section;
using kernel::SectionKind;

// All assumed. A bar that is farther off its size than the probe's range is the wrong bar.
constexpr double kProbeRangeMm = 5;
constexpr double kProbeMmS = 10;
constexpr double kProbeAtMm = 100;
constexpr double kBetweenDrillsMm = 10;

constexpr std::size_t kBarLane = 3;
constexpr std::size_t kRoundBytes = 2 * Program::kUsualStepBytes;

Program::Shares gauged_sizes(const Section& section) {
  return {section.height.mm, section.width.mm, kernel::span_of(section, Face::v).high_mm};
}

// All that a drill fills, in (Y, Z).
Box room_for(const Work& hole) {
  const Approach& approach = hole.step().approach;
  const double cross_mm = approach.q_sign * hole.hole()->at.y + approach.q_offset_mm;
  const double radius_mm = hole.hole()->diameter.mm / 2;
  Box room;
  for (const Point corner : {Point{cross_mm - radius_mm, approach.surface_mm - hole.hole()->plunge.mm},
                             Point{cross_mm + radius_mm, approach.clear_mm}}) {
    room.include(approach.head == kTop ? corner : Point{approach.head == kSideO ? corner.y : -corner.y, corner.x});
  }
  return room.grown(kBetweenDrillsMm / 2);
}

}  // namespace

bool is_one_stop(const Work& a, const Work& b) {
  if (a.hole() == nullptr || b.hole() == nullptr || a.step().approach.turn != b.step().approach.turn) return false;
  return a.origin_um + micrometres(a.hole()->at.x) == b.origin_um + micrometres(b.hole()->at.x) &&
         (!kernel::is_round(a.recipe->section) || a.hole()->at.y == b.hole()->at.y);
}

std::vector<std::vector<const Work*>> rounds_of(std::span<const Work> holes) {
  std::array<std::vector<const Work*>, 3> queues;
  for (auto hole = holes.rbegin(); hole != holes.rend(); ++hole) queues[hole->step().approach.head].push_back(&*hole);
  std::vector<std::vector<const Work*>> rounds;
  for (std::size_t left = holes.size(); left > 0; left -= rounds.back().size()) {
    std::vector<const Work*>& round = rounds.emplace_back();
    for (std::vector<const Work*>& queue : queues) {
      const auto is_in_the_way = [&](const Work* other) { return room_for(*other).meets(room_for(*queue.back())); };
      if (queue.empty() || std::ranges::any_of(round, is_in_the_way)) continue;
      round.push_back(queue.back());
      queue.pop_back();
    }
  }
  return rounds;
}

void Heads::probe() {
  const Section& section = stock_.section;
  const double height_mm = section.height.mm;
  const double width_mm = section.width.mm;
  is_parked_ = false;
  program_.move({{wiring_.bar, kProbeAtMm - settings_.drills_behind_mm}});
  if (kernel::is_round(section)) {
    probe(kTop, height_mm / 2, width_mm, kWidthGauge);
  } else if (!stock_.corners.empty()) {
    // The middle of its highest side that faces up.
    Point at{0, -Box::kFar};
    for (std::size_t index = 1; index < stock_.corners.size(); ++index) {
      const Point from = stock_.corners[index - 1];
      const Point to = stock_.corners[index];
      if (to.x > from.x && from.y + to.y > 2 * at.y) at = (from + to) * 0.5;
      if (to == stock_.corners.front()) break;
    }
    probe(kTop, at.x, at.y, kWidthGauge);
  } else {
    const bool is_tee = section.kind == SectionKind::tee;
    const kernel::WallSpan web = kernel::span_of(section, Face::v);
    const bool has_flange_o = !is_tee && section.kind != SectionKind::angle;
    probe(kSideO, has_flange_o ? width_mm / 2 : web.high_mm / 2, height_mm, kHeightGauge);
    trim(wiring_.heads[kTop].cross, {0.5});
    probe(kTop, is_tee ? height_mm / 8 : height_mm / 2, web.high_mm, kWebGauge);
    if (!is_tee) trim(wiring_.heads[kTop].cross, {});
    probe(kTop, is_tee ? height_mm / 2 : section.flange.mm / 2, width_mm, kWidthGauge);
  }
  park();
}

void Heads::probe(Side side, double cross_mm, double surface_mm, Gauge gauge) {
  const ToolHead& head = wiring_.heads[side];
  // The head trails its setpoint, and the controller hears of the touch a tick later.
  const double late_mm = kProbeMmS * (kAxisLagS + wiring_.machine.tick_us / 2e6);
  program_.move({{head.cross, cross_mm}});
  program_.move({{head.lift, surface_mm + kProbeRangeMm}});
  program_.settle();
  program_.probe({head.lift, surface_mm - kProbeRangeMm}, head.touch, kProbeMmS);
  program_.gauge(gauge, surface_mm - late_mm);
  program_.move({{head.lift, (side == kTop ? stock_.section.width : stock_.section.height).mm + kClearanceMm}});
}

Station Heads::station_for(const Work& work) const {
  const Approach& approach = work.step().approach;
  // The gauges count from the stock's size, which may be a rounding away from the part's.
  Program::Shares rounding = gauged_sizes(stock_.section);
  std::ranges::transform(rounding, gauged_sizes(work.recipe->section), rounding.begin(), std::minus());
  const auto rounded = [&](const Program::Shares& shares) {
    return std::inner_product(shares.begin(), shares.end(), rounding.begin(), 0.0);
  };
  const Point origin{static_cast<double>(work.origin_um) / 1000 - behind_saw_mm(work.task(), settings_),
                     approach.q_offset_mm + rounded(approach.cross_trim)};
  Station station{&wiring_.heads[approach.head],
                  wiring_.bar,
                  {origin, {1, 0}, {0, approach.q_sign}},
                  approach.surface_mm + rounded(approach.lift_trim),
                  approach.clear_mm};
  if (kernel::is_round(stock_.section)) {
    station.cross = wiring_.chuck;
    station.cross_per_mm = 360 / kernel::span_of(work.recipe->section, Face::v).width_mm;
    station.surface_mm = stock_.section.height.mm;
  }
  return station;
}

void Heads::trim(AxisId axis, const Program::Shares& shares) {
  if (std::exchange(trims_[index_of(axis)], shares) != shares) program_.trim(axis, shares);
}

void Heads::trim_for(const Work& work) {
  const Approach& approach = work.step().approach;
  const ToolHead& head = wiring_.heads[approach.head];
  trim(head.cross, approach.cross_trim);
  trim(head.lift, approach.lift_trim);
  if (kernel::is_round(stock_.section)) program_.move({{head.cross, stock_.section.height.mm / 2}});
}

void Heads::turn_for(const Work& work) {
  const Angle turn = work.step().approach.turn;
  if (turn != turn_) {
    withdraw();
    program_.move({{wiring_.chuck, turn.deg}});
    program_.settle();
    turn_ = turn;
  }
  is_parked_ = false;
}

void Heads::drill(std::span<const Work> holes) {
  turn_for(holes.front());
  for (const std::vector<const Work*>& round : rounds_of(holes)) {
    if (!program_.has_room(kRoundBytes)) {
      program_.release(wiring_.clamp);
      stop_spindles();
      program_.end_block();
    }
    drill_together(round);
  }
  program_.release(wiring_.clamp);
}

// The heads change tools and take their places while the bar travels and is clamped.
void Heads::drill_together(std::span<const Work* const> holes) {
  const bool turns = kernel::is_round(stock_.section);
  const auto on_lane_of = [&](const Work& hole) {
    program_.on_lane(hole.step().approach.head);
    program_.for_operation(hole.operation);
  };
  program_.meet();
  if (program_.value(wiring_.clamp.output) == 0) {
    const Station station = station_for(*holes.front());
    const Point at = station.placement.to_machine(holes.front()->hole()->at);
    program_.on_lane(kBarLane);
    program_.for_operation(holes.front()->operation);
    program_.move({{wiring_.bar, at.x}});
    if (turns) program_.move({{wiring_.chuck, at.y * station.cross_per_mm}});
    program_.engage(wiring_.clamp);
  }
  for (const Work* hole : holes) {
    const Station station = station_for(*hole);
    on_lane_of(*hole);
    trim_for(*hole);
    if (!turns) program_.move({{station.cross, station.placement.to_machine(hole->hole()->at).y}});
    program_.move({{station.head->lift, station.clear_mm}});
    writer_.ready(*hole->hole(), *station.head);
  }
  program_.meet();
  for (const Work* hole : holes) {
    on_lane_of(*hole);
    writer_.plunge(*hole->hole(), station_for(*hole));
  }
  program_.meet();
  program_.on_lane(0);
}

void Heads::make(const Work& work) {
  if (!work.task().start()) return;
  stop_spindles();
  program_.rest_point();
  program_.for_operation(work.operation);
  turn_for(work);
  trim_for(work);
  if (work.step().leans.empty()) {
    writer_.write(work.task(), station_for(work));
  } else {
    burn_leaning(std::get<Burning>(work.task().work), work.step().leans, station_for(work));
  }
}

// The cut stops at each corner, and the torch takes its next lean there. It slows as its way through the wall grows.
void Heads::burn_leaning(const Burning& burning, std::span<const Angle> leans, const Station& station) {
  auto lean = leans.begin();
  for (const TorchPath& path : burning.paths) {
    writer_.light(path.front().from, burning, station);
    for (const Edge& edge : path) {
      if (!program_.has_room()) writer_.light_again(burning, station);
      program_.move({{wiring_.lean, lean->deg}});
      writer_.follow(edge, station, burning.speed_mm_min * kernel::sine_cosine(*lean++).cosine);
    }
    program_.release(station.head->torch);
    program_.move({{station.head->lift, station.clear_mm}, {wiring_.lean, 0}});
  }
}

void Heads::stop_spindles() {
  std::vector<InputId> stopping;
  for (const ToolHead& head : wiring_.heads) {
    if (program_.value(head.spindle.output) != 0) stopping.push_back(head.spindle.off);
    program_.set(head.spindle.output, 0);
  }
  for (const InputId stopped : stopping) program_.wait(stopped);
}

void Heads::withdraw() {
  if (std::exchange(is_parked_, true)) return;
  stop_spindles();
  program_.rest_point();
  program_.meet();
  for (std::size_t side = 0; side < wiring_.heads.size(); ++side) {
    program_.on_lane(side);
    for (const AxisId axis : {wiring_.heads[side].lift, wiring_.heads[side].cross}) {
      program_.move({wiring_.home(axis)});
      trim(axis, {});
    }
  }
  program_.meet();
  program_.on_lane(0);
}

void Heads::park() {
  withdraw();
  program_.move({wiring_.home(wiring_.chuck)});
  turn_ = {};
}

void Heads::take(const Tools& tools) {
  if (tools == this->tools()) return;
  program_.rest_point();
  program_.meet();
  for (std::size_t side = 0; side < wiring_.heads.size(); ++side) {
    program_.on_lane(side);
    writer_.change_tool(wiring_.heads[side], {tools[side].diameter_um / 1000.0}, tools[side].form);
  }
  program_.meet();
  program_.on_lane(0);
}

Heads::Tools Heads::tools() const {
  Tools held;
  std::ranges::transform(wiring_.heads, held.begin(), [&](const ToolHead& head) {
    return Held{program_.value(head.drill.output), program_.value(head.form)};
  });
  return held;
}

}  // namespace steelpost::drivers::beam
