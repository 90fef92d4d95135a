#include "drivers/beam_line/stock_bars.hpp"

#include <algorithm>

namespace steelpost::drivers::beam {

Joint joint_between(const BeamRecipe& first, const BeamRecipe& second) {
  // One cut serves both where it is this near to each part's own plane.
  constexpr double kSamePlaneMm = 0.05;
  const kernel::EndCut& finish = first.finish.cut;
  const kernel::EndCut& start = second.start.cut;
  const kernel::Section& section = first.section;
  double least_mm = kernel::Box::kFar;
  double most_mm = -kernel::Box::kFar;
  for (const double y_mm : {0.0, section.height.mm}) {
    for (const double z_mm : {0.0, section.width.mm}) {
      const double apart_mm = finish.x_mm({y_mm, z_mm}) - start.x_mm({y_mm, z_mm});
      least_mm = std::min(least_mm, apart_mm);
      most_mm = std::max(most_mm, apart_mm);
    }
  }
  const Length kerf = first.settings->kerf_along(finish.mitre);
  const Length overreach = std::max(first.finish.overreach, second.start.overreach);
  const bool shares_cut = most_mm - least_mm <= kSamePlaneMm && overreach <= kerf && !first.finish.is_burnt_off &&
                          !second.start.is_burnt_off;
  // Scrap that the torch has been through is sawn off, so each part's tools need room of their own in it.
  const Length gap = shares_cut ? kerf
                                : std::max(kerf, first.finish.overreach) +
                                      std::max(first.settings->kerf_along(start.mitre), second.start.overreach);
  return {shares_cut, micrometres(most_mm + gap.mm + second.front_mm() - first.front_mm())};
}

std::vector<StockBar> fill_stock_bars(std::span<const Lot> lots, std::vector<double> lengths_mm,
                                      const Settings& settings) {
  std::ranges::sort(lengths_mm);
  const std::int64_t room_um = micrometres(settings.usable_mm(lengths_mm.back()));
  std::vector<StockBar> bars;
  std::size_t lot = 0;
  std::uint32_t left = lots.front().count;
  while (lot < lots.size()) {
    StockBar& bar = bars.emplace_back();
    const BeamRecipe* last = nullptr;
    std::int64_t last_front_um = 0;
    while (lot < lots.size()) {
      const BeamRecipe& recipe = recipe_of(lots[lot]);
      const std::int64_t front_um = last == nullptr ? 0 : last_front_um + joint_between(*last, recipe).pitch_um;
      const std::int64_t spare_um = room_um - front_um - micrometres(recipe.taken_mm());
      if (spare_um < 0 && last != nullptr) break;
      const std::int64_t pitch_um = joint_between(recipe, recipe).pitch_um;
      const auto count = static_cast<std::uint32_t>(std::clamp<std::int64_t>(1 + spare_um / pitch_um, 1, left));
      bar.shares.push_back({lot, count});
      last = &recipe;
      last_front_um = front_um + (count - 1) * pitch_um;
      left -= count;
      const bool bar_is_full = left > 0;
      if (bar_is_full && bar.shares.size() == 1) {
        bar.repeat += left / count;
        left %= count;
      }
      if (left == 0 && ++lot < lots.size()) left = lots[lot].count;
      if (bar_is_full) break;
    }
    const std::int64_t used_um = last_front_um + micrometres(recipe_of(lots[bar.shares.back().lot]).taken_mm());
    const auto holds = [&](double length_mm) { return micrometres(settings.usable_mm(length_mm)) >= used_um; };
    bar.length = {*std::find_if(lengths_mm.begin(), lengths_mm.end() - 1, holds)};
  }
  return bars;
}

}  // namespace steelpost::drivers::beam
