#include "kernel/fold/fold_order.hpp"

#include "kernel/fold/stroke.hpp"

namespace steelpost::kernel {
namespace {

// Enough to try every order of nine folds.
constexpr int kMostTries = 4096;

// The steel on the shorter side of a fold.
double flange_mm(const PlateToFold& plate, const FoldLine& fold) {
  double left_mm = 0;
  double right_mm = 0;
  for (const FlatSegment& edge : plate.outline) {
    left_mm = std::max(left_mm, fold.offset_mm(edge.from));
    right_mm = std::max(right_mm, -fold.offset_mm(edge.from));
  }
  return std::min(left_mm, right_mm);
}

// A fold through tabs on both sides of `later` lies on one line only until that is made. It goes first, and with it
// all that lies on those tabs.
FoldSet folds_before(std::span<const FoldLine> folds, const FoldLine& later) {
  FoldSet set = 0;
  for (const FoldLine& across : folds) {
    if (!later.parts(later.from + later.normal, across) || !later.parts(later.from - later.normal, across)) continue;
    for (std::size_t fold = 0; fold < folds.size(); ++fold) {
      if (&folds[fold] == &across || across.parts(later.middle, folds[fold])) set |= fold_bit(fold);
    }
  }
  return set;
}

FoldObstacle plan_step(const PlateToFold& plate, const PressShape& press, std::size_t fold, FoldSet made,
                       FoldStep& step) {
  const FoldStrokeCheck stroke(plate, press, fold, made);
  int neck = 0;
  if (const FoldObstacle obstacle = stroke.obstacle(0); obstacle != FoldObstacle::none) {
    if (obstacle != FoldObstacle::punch || press.gooseneck.mm == 0) return obstacle;
    neck = stroke.obstacle(1) == FoldObstacle::none ? 1 : -1;
    if (neck < 0 && stroke.obstacle(-1) != FoldObstacle::none) return obstacle;
  }
  const std::optional<FoldStep> gauged = stroke.gauge();
  if (!gauged) return FoldObstacle::no_gauge;
  step = *gauged;
  step.neck = step.back == plate.folds[fold].normal ? neck : -neck;
  return FoldObstacle::none;
}

}  // namespace

// Whether a stroke is free hangs on which folds are made, and not on their order. So no set of folds is tried twice.
FoldOrder find_fold_order(const PlateToFold& plate, const PressShape& press) {
  const std::size_t count = plate.folds.size();
  std::array<double, kMostFolds> flanges_mm{};
  std::array<FoldSet, kMostFolds> needed{};
  for (std::size_t fold = 0; fold < count; ++fold) {
    flanges_mm[fold] = flange_mm(plate, plate.folds[fold]);
    needed[fold] = folds_before(plate.folds, plate.folds[fold]);
  }
  FoldOrder order;
  FoldOrder failure{.obstacle = FoldObstacle::other_folds};
  std::array<bool, std::size_t{1} << kMostFolds> reached{};
  std::array<FoldSet, kMostFolds + 1> tried{};
  FoldSet made = 0;
  std::size_t depth = 0;
  const auto rank_of = [&](std::size_t fold) {
    const bool is_up = depth == 0 || plate.folds[order.steps[depth - 1].fold].angle.deg > 0;
    return flanges_mm[fold] + (depth > 0 && is_up != (plate.folds[fold].angle.deg > 0) ? 1e6 : 0);
  };
  for (int tries = 0; depth < count;) {
    std::size_t next = count;
    for (std::size_t fold = 0; fold < count; ++fold) {
      const bool is_open = ((made | tried[depth]) & fold_bit(fold)) == 0 && (needed[fold] & ~made) == 0 &&
                           !reached[made | fold_bit(fold)];
      if (is_open && (next == count || rank_of(fold) < rank_of(next) - 1e-6)) next = fold;
    }
    if (next == count || tries == kMostTries) {
      if (depth == 0) return failure;
      made ^= fold_bit(order.steps[--depth].fold);
      continue;
    }
    ++tries;
    tried[depth] |= fold_bit(next);
    const FoldObstacle obstacle = plan_step(plate, press, next, made, order.steps[depth]);
    if (obstacle == FoldObstacle::none) {
      ++depth;
      tried[depth] = 0;
      made |= fold_bit(next);
      reached[made] = true;
    } else if (failure.obstacle == FoldObstacle::other_folds || depth > failure.folds_before) {
      failure.obstacle = obstacle;
      failure.blocked = next;
      failure.folds_before = depth;
    }
  }
  return order;
}

}  // namespace steelpost::kernel
