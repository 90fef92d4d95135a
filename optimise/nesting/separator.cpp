#include "optimise/nesting/separator.hpp"

namespace steelpost::optimise::nesting {
namespace {

constexpr int kStrikes = 3;
constexpr int kMostDescents = 6;
// Less of a gain than this is no progress.
constexpr double kProgress = 0.98;

// Lines tried far from an item's place, and how much worse than there one may be to be followed up.
constexpr int kFarLines = 3;
constexpr double kFarAllowance = 1.3;
// What a round multiplies a pair's weight by: without overlap, with the least, and with the worst.
constexpr double kDecay = 0.95;
constexpr double kLeastGrowth = 1.3;
constexpr double kMostGrowth = 2.5;

}  // namespace

// Large items are hard to find room for, so their overlaps count for more. The root prefers one deep overlap to
// many shallow ones.
double Separator::penalty(std::size_t index, std::size_t other, double depth) const {
  const double bulk = bulks_[index] * bulks_[other];
  return bulk * std::sqrt(bulk * (depth + 0.01 * bulk));
}

void Separator::measure(std::size_t index) {
  const std::size_t count = layout_.items.size();
  for (std::size_t other = 0; other < count; ++other) {
    const double depth = other == index ? 0 : field_.depth(layout_.items[index], layout_.items[other]);
    penalties_[index * count + other] = penalties_[other * count + index] =
        depth > 0 ? penalty(index, other, depth) : 0;
  }
}

double Separator::measure_all() {
  for (std::size_t index = 0; index < layout_.items.size(); ++index) measure(index);
  double total = 0;
  for (const double each : penalties_) total += each;
  return total;
}

// Tries each place at which the pose touches an item or a wall, on the level or upright line through `through`.
bool Separator::search_line(std::size_t index, Item through, bool along_x, Spot& best) {
  const Vec most = layout_.room - field_.pose(through).size;
  const Line line = along_x ? Line{{0, through.at.y}, {1, 0}} : Line{{through.at.x, 0}, {0, 1}};
  const double last = std::max(0.0, dot(most, line.along));
  const Cut& cut = field_.cut(through.pose, line, layout_.items, index);
  const double* weights = &weights_[index * layout_.items.size()];
  bool improved = false;
  const auto try_at = [&](double t) {
    const Vec at = line.at(t);
    const double enough = best.cost * kProgress;
    double cost = 0;
    for (const Cut::Obstacle& obstacle : cut.obstacles) {
      if (t <= obstacle.low || t >= obstacle.high) continue;
      const double depth = field_.depth_on_cut(obstacle, t, at - layout_.items[obstacle.item].at);
      if (depth > 0) cost += weights[obstacle.item] * penalty(index, obstacle.item, depth);
      if (cost >= enough) return;
    }
    best = {{through.pose, at}, cost};
    improved = true;
  };
  for (const double t : cut.contacts) {
    if (0 < t && t < last && best.cost > 0) try_at(t);
  }
  if (best.cost > 0) try_at(0);
  if (best.cost > 0) try_at(last);
  field_.work += (cut.contacts.size() + 2) * (4 + cut.obstacles.size());
  return improved;
}

// Along x and y in turn, until one of them gains nothing.
void Separator::descend(std::size_t index, Spot& spot, bool along_x) {
  for (int step = 0; step < kMostDescents && spot.cost > 0; ++step, along_x = !along_x) {
    if (!search_line(index, spot.item, along_x, spot)) break;
  }
}

// From random lines in random turns. The first passes through the item's own place.
Separator::Spot Separator::jump(std::size_t index, double most_cost) {
  const Item start = layout_.items[index];
  const Shape& shape = field_.shape(start);
  Spot far{start, most_cost};
  std::optional<bool> found_along_x;
  for (int line = 0; line < kFarLines && far.cost > 0; ++line) {
    const std::size_t pose = shape.first_pose + random_.below(shape.end_pose - shape.first_pose);
    if (!field_.fits(pose, layout_.room)) continue;
    const Vec size = field_.shapes.poses[pose].size;
    const Vec most = layout_.room - size;
    const Vec through = line == 0 ? start.at + (field_.pose(start).size - size) * random_.between(0, 1)
                                  : Vec{most.x * random_.between(-0.1, 1.1), most.y * random_.between(-0.1, 1.1)};
    const bool along_x = random_.below(2) == 0;
    if (search_line(index, field_.within({pose, through}, layout_.room), along_x, far)) found_along_x = along_x;
  }
  if (found_along_x) descend(index, far, !*found_along_x);
  return far;
}

void Separator::move(std::size_t index) {
  const std::size_t count = layout_.items.size();
  Spot best{layout_.items[index], 0};
  for (std::size_t pair = index * count; pair < (index + 1) * count; ++pair)
    best.cost += weights_[pair] * penalties_[pair];
  field_.work += count;
  if (best.cost == 0) return;
  const Item start = best.item;
  const bool along_x = random_.below(2) == 0;
  search_line(index, start, along_x, best);
  descend(index, best, !along_x);
  if (best.cost > 0) best = std::ranges::min(best, jump(index, best.cost * kFarAllowance), {}, &Spot::cost);
  if (best.item.pose == start.pose && best.item.at == start.at) return;
  layout_.items[index] = best.item;
  measure(index);
}

// Moves each item that overlaps, weighs the pairs anew, and returns the overlap that is left.
double Separator::run_round() {
  random_.shuffle(order_);
  for (const std::size_t index : order_) move(index);
  double total = 0;
  double worst = 0;
  for (const double each : penalties_) {
    total += each;
    worst = std::max(worst, each);
  }
  for (std::size_t pair = 0; pair < weights_.size(); ++pair) {
    const double factor =
        penalties_[pair] > 0 ? kLeastGrowth + (kMostGrowth - kLeastGrowth) * penalties_[pair] / worst : kDecay;
    weights_[pair] = std::clamp(weights_[pair] * factor, 1.0, 1e100);
  }
  field_.work += 2 * weights_.size();
  return total;
}

double Separator::separate(Layout& layout, int patience, std::uint64_t work_limit) {
  const std::size_t count = layout.items.size();
  layout_ = layout;
  bulks_.clear();
  order_.clear();
  for (const Item& item : layout.items) {
    order_.push_back(bulks_.size());
    bulks_.push_back(std::sqrt(std::sqrt(field_.shape(item).area)));
  }
  penalties_.assign(count * count, 0);
  weights_.assign(count * count, 1);
  double least = measure_all();
  for (int strikes = 0; strikes < kStrikes && least > 0 && field_.work < work_limit;) {
    const double before = least;
    for (int idle = 0; idle < patience && least > 0 && field_.work < work_limit; ++idle) {
      const double total = run_round();
      if (total >= least) continue;
      if (total < least * kProgress) idle = -1;
      least = total;
      layout = layout_;
    }
    strikes = least < before * kProgress ? 0 : strikes + 1;
    layout_ = layout;
    measure_all();
  }
  return least;
}

}  // namespace steelpost::optimise::nesting
