#include "drivers/beam_line/work_time.hpp"

#include "drivers/parts/task_tour.hpp"
#include "drivers/parts/travel.hpp"

namespace steelpost::drivers::beam {

Point axes_at(const Work& work, Point point) {
  const Approach& approach = work.step().approach;
  return {point.x - behind_saw_mm(work.task(), *work.recipe->settings),
          approach.q_sign * point.y + approach.q_offset_mm};
}

Point axis_speeds_mm_s(const BeamRecipe& recipe) {
  if (!kernel::is_round(recipe.section)) return {kBarMmS, kSlideMmS};
  return {kBarMmS, kChuckDegS / 360 * kernel::span_of(recipe.section, Face::v).width_mm};
}

std::int64_t next_cut_um(const BeamRecipe& recipe, std::int64_t due_um) {
  const std::int64_t start_um = micrometres(recipe.blade_mm(recipe.start));
  const std::int64_t pitch_um = std::max<std::int64_t>(1, micrometres(recipe.blade_mm(recipe.finish)) - start_um);
  return due_um > start_um ? start_um + pitch_um : start_um - (start_um - due_um) / pitch_um * pitch_um;
}

WorkClock::Time WorkClock::time_of(std::span<const Work> works) {
  time_ = {};
  bar_mm_ = recipe_.front_mm() - recipe_.settings->marker_behind_mm;
  std::int64_t cut_um = next_cut_um(recipe_, works.front().step().due_um);
  for (auto work = works.begin(); work != works.end();) {
    if (work->step().due_um > cut_um) saw(std::exchange(cut_um, next_cut_um(recipe_, work->step().due_um)));
    const auto next =
        std::find_if(work + 1, works.end(), [&](const Work& other) { return !is_one_stop(*work, other); });
    if (work->hole() != nullptr) {
      drill({work, next});
    } else {
      make(*work);
    }
    work = next;
  }
  saw(cut_um);
  return time_;
}

void WorkClock::saw(std::int64_t cut_um) {
  const double cut_mm = static_cast<double>(cut_um) / 1000;
  time_.travel_s += travel_s({cut_mm - std::exchange(bar_mm_, cut_mm), 0}, speeds_mm_s_);
  if (std::exchange(is_spinning_, false)) time_.travel_s += kSpindleRampS;
  // The heads go home.
  time_.travel_s += travel_s({0, std::ranges::max(std::exchange(cross_mm_, {}))}, speeds_mm_s_);
}

void WorkClock::drill(std::span<const Work> holes) {
  const double bar_mm = axes_at(holes.front(), holes.front().hole()->at).x;
  double ready_s = travel_s({bar_mm - std::exchange(bar_mm_, bar_mm), 0}, speeds_mm_s_) + kClampS;
  for (const std::vector<const Work*>& round : rounds_of(holes)) {
    double plunge_s = 0;
    for (const Work* hole : round) {
      const Side head = hole->step().approach.head;
      const double cross_mm = axes_at(*hole, hole->hole()->at).y;
      double across_s = travel_s({0, cross_mm - std::exchange(cross_mm_[head], cross_mm)}, speeds_mm_s_);
      // The chuck turns before the bar is clamped.
      if (kernel::is_round(recipe_.section)) ready_s += std::exchange(across_s, 0);
      const bool changes = std::exchange(tools_[head], tool_of(hole->task())) != tool_of(hole->task());
      ready_s = std::max(ready_s, across_s + (changes ? kToolChangeS - (is_spinning_ ? 0 : kSpindleRampS) : 0));
      const Drilling& drilling = *hole->hole();
      const double fed_s = (drilling.plunge.mm + 3) * (drilling.taps() ? 120 : 60) / drilling.feed_mm_min;
      plunge_s = std::max(plunge_s, fed_s + 2 * travel_s({0, kClearanceMm}, {kBarMmS, kSlideMmS}));
    }
    time_.travel_s += std::exchange(ready_s, 0);
    time_.drilling_s += plunge_s;
    is_spinning_ = true;
  }
  time_.travel_s += kUnclampS;
}

void WorkClock::make(const Work& work) {
  const std::optional<Point> start = work.task().start();
  if (!start) return;
  const Side head = work.step().approach.head;
  if (std::exchange(is_spinning_, false)) time_.travel_s += kSpindleRampS;
  if (const std::uint32_t tool = tool_of(work.task()); tool != 0) {
    time_.travel_s += kSpindleRampS + (std::exchange(tools_[head], tool) != tool ? kChangerS : 0);
    is_spinning_ = true;
  }
  time_.travel_s += travel_s(axes_at(work, *start) - Point{bar_mm_, cross_mm_[head]}, speeds_mm_s_);
  const Point end = axes_at(work, end_of(work.task()));
  bar_mm_ = end.x;
  cross_mm_[head] = end.y;
}

}  // namespace steelpost::drivers::beam
