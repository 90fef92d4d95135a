#include "kernel/bar/search.hpp"

namespace steelpost::kernel {
namespace {

constexpr double kNever = 1e30;
// Of two ways that are equally fast, the one that clamps the longer leg wins.
constexpr double kShorterLegSPerMm = 1e-7;

// A link's notes have a bit for its bend with each side up. The first end's also have one for clamping their leg.
constexpr std::uint16_t forming_bit(int side) { return side > 0 ? 1 : 2; }
constexpr std::uint16_t kClampTried = 4;

class ClampSearch {
 public:
  ClampSearch(const Head& head, Clamp clamp, std::array<Chain, 2> ends)
      : head_(head), clamp_(clamp), ends_(ends), bends_(ends[0].size() - 1), sweeper_(head.give) {
    for (const Chain chain : ends) {
      double seconds = 0;
      for (std::size_t index = 0; index <= bends_; ++index) {
        Link& link = chain[index];
        link.seconds = seconds;
        if (index == bends_) break;
        seconds += head.feed.seconds(link.leg.straight.mm + (link.leg.rolled ? 0 : link.arc_mm)) + 2 * head.tool_s +
                   head.forming_seconds(link);
      }
    }
  }

  Way run(std::span<BendStep> steps) {
    blockage_ = sweep(0).check_itself();
    if (blockage_.obstacle != Obstacle::none) return refusal();
    for (std::size_t round = 0; round <= bends_ && !sweeper_.exhausted(); ++round) {
      const std::size_t leg = fastest_untried();
      ends_[0][leg].swept |= kClampTried;
      if (!can_clamp(leg)) continue;
      for (const int side : {upward_side(), -upward_side()}) {
        if (!is_free(0, leg, side) || !is_free(1, bends_ - leg, side) || !ends_pass(leg, side)) continue;
        for (std::size_t index = 0; index < bends_; ++index) {
          steps[index] = index < leg ? step_for(head_, ends_[0][index], index, side)
                                     : step_for(head_, ends_[1][index - leg], bends_ - 1 - (index - leg), side);
        }
        return {{}, steps.first(bends_), leg, at_once(leg), last_leg_first_, seconds(leg)};
      }
    }
    return refusal();
  }

 private:
  HeadSweep sweep(std::size_t end) { return {head_, ends_[end], sweeper_}; }
  [[nodiscard]] int upward_side() const { return ends_[0][0].leg.bend.deg > 0 ? 1 : -1; }
  [[nodiscard]] bool has_two_heads(std::size_t leg) const { return leg > 0 && leg < bends_; }

  [[nodiscard]] Way refusal() const {
    return {.blockage = sweeper_.exhausted() ? Blockage{Obstacle::undecided, blockage_.segment} : blockage_};
  }

  // Each end is lifted over all that the other has on the table, or the two cannot reach each other.
  [[nodiscard]] bool at_once(std::size_t leg) const {
    if (!has_two_heads(leg) || ends_[0][leg].leg.straight < clamp_.least_between_heads) return false;
    double tools_mm = 0;
    std::array swings_mm{0.0, 0.0};
    for (const std::size_t end : {0U, 1U}) {
      for (const Link& link : ends_[end].first(end == 0 ? leg : bends_ - leg)) {
        const double pin_mm = (link.load.pin_reach + head_.pin.diameter + head_.diameter).mm;
        if (!link.leg.rolled) tools_mm = std::max(tools_mm, link.leg.radius.mm + pin_mm + head_.pin.gap.mm);
        swings_mm[end] = std::max(swings_mm[end], link.swing_mm);
      }
    }
    const double between_mm = ends_[0][leg].leg.straight.mm - tools_mm;
    return between_mm >= std::min(head_.give.lead_over_mm(head_.tool_height.mm), swings_mm[0] + swings_mm[1]);
  }

  [[nodiscard]] double seconds(std::size_t leg) const {
    const double first_s = ends_[0][leg].seconds;
    const double last_s = ends_[1][bends_ - leg].seconds;
    return at_once(leg) ? std::max(first_s, last_s) : first_s + last_s;
  }

  [[nodiscard]] std::size_t fastest_untried() const {
    std::size_t fastest = 0;
    double least_s = kNever;
    for (std::size_t leg = 0; leg <= bends_; ++leg) {
      const Link& link = ends_[0][leg];
      if ((link.swept & kClampTried) != 0) continue;
      const double cost_s = seconds(leg) - link.leg.straight.mm * kShorterLegSPerMm;
      if (cost_s >= least_s) continue;
      least_s = cost_s;
      fastest = leg;
    }
    return fastest;
  }

  void note(const Blockage& blockage, std::size_t progress) {
    if (blockage_.obstacle != Obstacle::none && progress <= progress_) return;
    blockage_ = blockage;
    progress_ = progress;
  }

  bool can_clamp(std::size_t leg) {
    const BarLeg& held = ends_[0][leg].leg;
    // The rolls themselves hold an arc that runs to the bar's end.
    const bool rolls_hold = ends_[leg == 0 ? 0 : 1][0].leg.rolled;
    const Length needed = has_two_heads(leg) ? clamp_.least_between_heads : rolls_hold ? Length{} : clamp_.least_leg;
    if (held.straight >= needed) return true;
    if (!has_two_heads(leg)) note({Obstacle::clamp_reach, held.segment, held.straight, needed}, 0);
    return false;
  }

  bool is_free(std::size_t end, std::size_t count, int side) {
    const std::uint16_t bit = forming_bit(side);
    for (std::size_t index = 0; index < count; ++index) {
      Link& link = ends_[end][index];
      if ((link.swept & bit) == 0) {
        link.swept |= bit;
        Blockage blockage = sweep(end).check_reach(index);
        if (blockage.obstacle == Obstacle::none) {
          const Obstacle on_the_way = index > 0 ? sweep(end).feed(index, side, false) : Obstacle::none;
          blockage = {on_the_way != Obstacle::none ? on_the_way : sweep(end).form(index, side), link.leg.bend_segment};
        }
        if (blockage.obstacle == Obstacle::none) continue;
        link.blocked |= bit;
        note(blockage, index + 1);
      }
      if ((link.blocked & bit) != 0) return false;
    }
    return true;
  }

  // One end is finished first, and lies there while the other is made.
  bool ends_pass(std::size_t leg, int side) {
    last_leg_first_ = false;
    if (!has_two_heads(leg) || at_once(leg)) return true;
    const std::array counts{leg, bends_ - leg};
    for (const std::size_t second : {1U, 0U}) {
      last_leg_first_ = second == 0;
      std::size_t index = 0;
      while (index < counts[second] &&
             sweep(second).form_beside(index, side, ends_[1 - second], counts[1 - second]) == Obstacle::none) {
        ++index;
      }
      if (index == counts[second]) return true;
      note({Obstacle::other_end, ends_[second][index].leg.bend_segment}, counts[1 - second] + index + 1);
    }
    return false;
  }

  const Head& head_;
  Clamp clamp_;
  std::array<Chain, 2> ends_;  // from the first leg, and from the last
  std::size_t bends_;
  Sweeper sweeper_;
  bool last_leg_first_ = false;
  Blockage blockage_;
  std::size_t progress_ = 0;
};

}  // namespace

Way search_clamped(BarWork work, const Head& head, Clamp clamp, SearchStorage storage) {
  const std::size_t count = work.legs.size();
  if (storage.links.size() < 2 * count || storage.steps.size() < count) return {.blockage = {Obstacle::undecided}};
  if (count == 1) return {};
  const std::array ends{storage.links.first(count), storage.links.subspan(count, count)};
  lay_out(work.legs, work.loads, false, ends[0]);
  lay_out(work.legs, work.loads, true, ends[1]);
  return ClampSearch(head, clamp, ends).run(storage.steps);
}

}  // namespace steelpost::kernel
