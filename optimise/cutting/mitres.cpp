#include "optimise/cutting/mitres.hpp"

#include <algorithm>
#include <tuple>

namespace steelpost::optimise::cutting {
namespace {

// A little less than a driver allows, so that no rounding makes a shared cut of two.
constexpr std::int64_t kSamePlaneUm = 45;
constexpr std::size_t kMostFirstChoices = 8;

std::int64_t mismatch_um(const End& a, const End& b) {
  return std::abs(a.lean_y_um - b.lean_y_um) + std::abs(a.lean_z_um - b.lean_z_um);
}

std::int64_t overhang_um(const End& end) { return (mismatch_um(end, {}) + 1) / 2; }

// From the end of one piece's gap to the start of the next, in the middle of the section.
std::int64_t joint_um(const End& finish, const End& start) {
  const std::int64_t apart_um = mismatch_um(finish, start);
  const bool is_one_cut = apart_um <= kSamePlaneUm && finish.shares && start.shares;
  return (apart_um + 1) / 2 + (is_one_cut ? 0 : start.gap_um);
}

struct Option {
  std::size_t take = 0;
  std::uint32_t number = 0;
  const Way* way = nullptr;
  std::int64_t least_um = 0;  // of its kind
};

// Each piece is followed by the one that loses least behind it. Of equals, one that can follow itself comes first, as
// it leaves the choice as it was.
Arrangement chain(std::span<const Take> takes, std::span<const Option> options, const Option* first, Work& work) {
  std::vector<std::uint32_t> left;
  for (const Take take : takes) left.push_back(take.count);
  Arrangement made;
  const Way* last = nullptr;
  const auto taken_um = [](const Way* before, const Way& way) {
    return (before == nullptr ? overhang_um(way.start) : joint_um(before->finish, way.start)) + way.length_um +
           way.finish.gap_um;
  };
  const auto rank = [&](const Option& option) {
    const Way& way = *option.way;
    return std::tuple(left[option.take] == 0, taken_um(last, way) - option.least_um,
                      taken_um(&way, way) > option.least_um, option.number);
  };
  for (const Option* next = first;; next = nullptr) {
    if (next == nullptr) next = &*std::ranges::min_element(options, {}, rank);
    work.spend(40 + 15 * options.size());
    if (left[next->take] == 0) break;
    const Way& way = *next->way;
    const bool follows_itself = taken_um(&way, way) <= next->least_um + kSamePlaneUm;
    const std::uint32_t count = follows_itself ? left[next->take] : 1;
    made.length_um += taken_um(last, way) + (count - 1) * taken_um(&way, way);
    if (last != &way) made.runs.push_back({takes[next->take].kind, next->number, 0});
    made.runs.back().count += count;
    left[next->take] -= count;
    last = &way;
  }
  if (last != nullptr) made.length_um += overhang_um(last->finish);
  return made;
}

}  // namespace

std::int64_t least_taken_um(const Way& way) {
  return way.length_um + way.finish.gap_um + (way.start.shares ? 0 : way.start.gap_um);
}

std::int64_t most_taken_um(const Way& way) {
  return way.length_um + way.start.gap_um + way.finish.gap_um + overhang_um(way.start) + overhang_um(way.finish);
}

Arrangement arrange(std::span<const Kind> kinds, std::span<const Take> takes, std::int64_t enough_um, Work& work) {
  std::vector<Option> options;
  for (std::size_t take = 0; take < takes.size(); ++take) {
    const Kind& kind = kinds[takes[take].kind];
    for (std::uint32_t number = 0; number < kind.ways.size(); ++number)
      options.push_back({take, number, &kind.ways[number], kind.least_um});
  }
  Arrangement best = chain(takes, options, nullptr, work);
  if (options.size() == 1 || options.size() > kMostFirstChoices) return best;
  for (const Option& first : options) {
    if (best.length_um <= enough_um) break;
    Arrangement other = chain(takes, options, &first, work);
    if (other.length_um < best.length_um) best = std::move(other);
  }
  return best;
}

}  // namespace steelpost::optimise::cutting
