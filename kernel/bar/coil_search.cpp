#include "kernel/bar/search.hpp"

namespace steelpost::kernel {
namespace {

constexpr double kNever = 1e30;
// Of two ways that are equally fast, the one in the order's direction wins, and then the one that bends upwards.
constexpr double kReversingS = 1e-3;
constexpr double kDownwardsS = 1e-6;

constexpr int side_of(unsigned state) { return state == 0 ? 1 : -1; }

// How the part gets from one bend to the next: from which side, to which, and by the quick way or by the other.
// The other way twists the long way round; where there is no twist, it sinks a tool that could have stayed up.
struct Approach {
  unsigned from;
  unsigned to;
  bool other_way;

  static constexpr unsigned kCount = 8;
  static constexpr Approach numbered(unsigned number) { return {number & 1U, (number >> 1U) & 1U, number >= 4}; }
};

// A link's notes have a bit for each approach, and then one for forming with each side up.
constexpr std::uint16_t approach_bit(unsigned number) { return static_cast<std::uint16_t>(1U << number); }
constexpr std::uint16_t forming_bit(unsigned state) { return approach_bit(Approach::kCount + state); }

// All the ways from one end. What a bend meets depends only on which side is up, so they form a ladder.
class Ladder {
 public:
  Ladder(const Head& head, Cutter cutter, Chain chain, Sweeper& sweeper)
      : head_(head), cutter_(cutter), chain_(chain), bends_(chain.size() - 1), sweep_(head, chain, sweeper) {
    const Link& last = chain.back();
    if (last.leg.straight < cutter.least_last_leg && !chain[bends_ - 1].leg.rolled) {
      block_all({Obstacle::cutter_reach, last.leg.segment, last.leg.straight, cutter.least_last_leg});
    }
    for (std::size_t index = bends_; index-- > 0;) {
      Link& link = chain[index];
      if (const Blockage blockage = sweep_.check_reach(index); blockage.obstacle != Obstacle::none) block_all(blockage);
      const double feed_mm = link.leg.straight.mm + (link.leg.rolled ? 0 : link.arc_mm);
      fixed_s_ += head.feed.seconds(index == 0 ? feed_mm + cutter.to_mandrel.mm : feed_mm) + head.forming_seconds(link);
    }
    fixed_s_ += head.feed.seconds(feed_to_cut_mm());
    find_fastest();
  }

  // Of the fastest way that is not known to be blocked.
  [[nodiscard]] double seconds() const { return seconds_; }
  [[nodiscard]] const Blockage& blockage() const { return blockage_; }
  [[nodiscard]] std::size_t bends_made() const { return bends_made_; }

  // Sweeps that way, and writes its steps. Where it is blocked, the next fastest takes its place.
  bool try_fastest(std::span<BendStep> steps, bool from_last_leg) {
    unsigned state = last_state_;
    for (std::size_t index = bends_; index-- > 0;) {
      chain_[index].chosen_side = static_cast<std::uint8_t>(state);
      if (index > 0) state = Approach::numbered(chain_[index].best_approach[state]).from;
    }
    for (std::size_t index = 0; index < bends_; ++index) {
      if (!try_step(index, from_last_leg ? bends_ - 1 - index : index, steps[index])) return false;
    }
    return is_free(bends_, forming_bit(last_state_),
                   [&] { return sweep_.feed_to_cut(side_of(last_state_), feed_to_cut_mm()); });
  }

 private:
  [[nodiscard]] double feed_to_cut_mm() const { return (chain_.back().leg.straight - cutter_.to_mandrel).mm; }

  void block_all(const Blockage& blockage) {
    blockage_ = blockage;
    fixed_s_ = kNever;
  }

  [[nodiscard]] Angle twist_of(std::size_t index, Approach approach) const {
    double deg = chain_[index].leg.twist.deg;
    if (approach.from != approach.to) deg += deg > 0 ? -180 : 180;
    if (approach.other_way && deg != 0) deg += deg > 0 ? -360 : 360;
    return {deg};
  }

  [[nodiscard]] bool tool_stays_up(std::size_t index, Approach approach) const {
    const BarLeg& leg = chain_[index].leg;
    const BarLeg& before = chain_[index - 1].leg;
    return !approach.other_way && approach.from == approach.to && leg.twist.deg == 0 && !leg.rolled && !before.rolled &&
           leg.radius == before.radius && (leg.bend.deg > 0) == (before.bend.deg > 0);
  }

  [[nodiscard]] double twist_pace(std::size_t index) const {
    return head_.pace(head_.twist, chain_[index - 1].swing_mm);
  }

  [[nodiscard]] double approach_seconds(std::size_t index, Approach approach) const {
    if (tool_stays_up(index, approach)) return 0;
    const Angle twist = twist_of(index, approach);
    if (twist.deg == 0) return 2 * head_.tool_s;
    return head_.strands > 1 ? kNever : 2 * head_.tool_s + head_.twist.seconds(twist.deg) / twist_pace(index);
  }

  [[nodiscard]] double forming_cost_s(std::size_t index, unsigned state) const {
    const Link& link = chain_[index];
    if ((link.blocked & forming_bit(state)) != 0) return kNever;
    return link.leg.bend.deg * side_of(state) < 0 ? kDownwardsS : 0;
  }

  void find_fastest() {
    std::array best{forming_cost_s(0, 0), forming_cost_s(0, 1)};
    for (std::size_t index = 1; index < bends_; ++index) {
      Link& link = chain_[index];
      std::array next{kNever, kNever};
      // The other way is never faster, so it counts only once something is blocked.
      for (unsigned number = 0; number < (link.blocked == 0 ? 4 : Approach::kCount); ++number) {
        const Approach approach = Approach::numbered(number);
        if ((link.blocked & approach_bit(number)) != 0) continue;
        const double seconds = best[approach.from] + approach_seconds(index, approach);
        if (seconds >= next[approach.to]) continue;
        next[approach.to] = seconds;
        link.best_approach[approach.to] = static_cast<std::uint8_t>(number);
      }
      best = {next[0] + forming_cost_s(index, 0), next[1] + forming_cost_s(index, 1)};
    }
    best = {best[0] + forming_cost_s(bends_, 0), best[1] + forming_cost_s(bends_, 1)};
    last_state_ = best[1] < best[0] ? 1 : 0;
    seconds_ = fixed_s_ + best[last_state_];
  }

  template <typename Sweep>
  bool is_free(std::size_t index, std::uint16_t bit, Sweep sweep) {
    Link& link = chain_[index];
    if ((link.swept & bit) != 0) return true;
    link.swept |= bit;
    const Obstacle obstacle = sweep();
    if (obstacle == Obstacle::none) return true;
    link.blocked |= bit;
    if (index >= bends_made_) {
      bends_made_ = index + 1;
      blockage_ = {obstacle, chain_[std::min(index, bends_ - 1)].leg.bend_segment};
    }
    find_fastest();
    return false;
  }

  bool try_step(std::size_t index, std::size_t leg, BendStep& step) {
    const Link& link = chain_[index];
    const unsigned state = link.chosen_side;
    step = step_for(head_, link, leg, side_of(state));
    if (index > 0) {
      const unsigned number = link.best_approach[state];
      const Approach approach = Approach::numbered(number);
      step.tool_stays_up = tool_stays_up(index, approach);
      step.twist = twist_of(index, approach);
      step.twist_pace = twist_pace(index);
      const auto sweep_approach = [&] {
        const Obstacle obstacle = sweep_.feed(index, side_of(approach.from), step.tool_stays_up);
        return obstacle != Obstacle::none || step.twist.deg == 0 ? obstacle
                                                                 : sweep_.twist(index, side_of(state), step.twist);
      };
      if (!is_free(index, approach_bit(number), sweep_approach)) return false;
    }
    return is_free(index, forming_bit(state), [&] { return sweep_.form(index, side_of(state)); });
  }

  const Head& head_;
  Cutter cutter_;
  Chain chain_;
  std::size_t bends_;
  HeadSweep sweep_;
  double fixed_s_ = 0;
  double seconds_ = 0;
  unsigned last_state_ = 0;
  Blockage blockage_;
  std::size_t bends_made_ = 0;
};

}  // namespace

BendStep step_for(const Head& head, const Link& link, std::size_t leg, int side) {
  return {.leg = static_cast<std::uint32_t>(leg),
          .hand = static_cast<std::int8_t>(link.leg.bend.deg > 0 ? side : -side),
          .pace = head.pace(head.bend, link.swing_mm),
          .roll_mm_s = link.leg.rolled ? head.roll_speed_mm_s(link) : 0};
}

Way search_from_coil(BarWork work, const Head& head, Cutter cutter, SearchStorage storage) {
  const std::size_t count = work.legs.size();
  if (storage.links.size() < 2 * count || storage.steps.size() < count) return {.blockage = {Obstacle::undecided}};
  if (count == 1) return {.seconds = head.feed.seconds(work.legs[0].straight.mm)};
  const Chain forwards = storage.links.first(count);
  const Chain backwards = storage.links.subspan(count, count);
  lay_out(work.legs, work.loads, false, forwards);
  lay_out(work.legs, work.loads, true, backwards);

  Sweeper sweeper(head.give);
  Blockage blockage = HeadSweep(head, forwards, sweeper).check_itself();
  if (blockage.obstacle == Obstacle::none) {
    std::array ladders{Ladder(head, cutter, forwards, sweeper), Ladder(head, cutter, backwards, sweeper)};
    const auto steps = storage.steps.first(count - 1);
    while (std::min(ladders[0].seconds(), ladders[1].seconds()) < kNever && !sweeper.exhausted()) {
      const bool reversed = ladders[1].seconds() + kReversingS < ladders[0].seconds();
      Ladder& ladder = ladders[reversed ? 1 : 0];
      if (ladder.try_fastest(steps, reversed)) {
        return {.steps = steps, .from_first_leg = reversed ? 0 : steps.size(), .seconds = ladder.seconds()};
      }
    }
    blockage = ladders[ladders[1].bends_made() > ladders[0].bends_made() ? 1 : 0].blockage();
  }
  if (sweeper.exhausted() || blockage.obstacle == Obstacle::none) blockage.obstacle = Obstacle::undecided;
  return {.blockage = blockage};
}

}  // namespace steelpost::kernel
