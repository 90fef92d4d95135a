#include "drivers/beam_line/saw_plan.hpp"

#include <algorithm>

#include "drivers/rules/shop_rules.hpp"

namespace steelpost::drivers::beam {

void SawRules::add_settings(std::vector<Setting>& settings) {
  settings.push_back(remnant_setting(shortest_remnant_mm));
  settings.push_back({"turn_parts", "Whether a part may lie turned on its bar, to share a mitre", &turns_parts});
}

SawLine::SawLine(std::span<const Lot> lots, std::vector<double> lengths_mm, const Settings& settings,
                 const SawRules& rules, const Driver& machine)
    : lots_(lots),
      settings_(settings),
      machine_(machine),
      rules_{std::move(lengths_mm), settings.trim_mm, settings.dead_zone_mm, rules.shortest_remnant_mm},
      shapes_(lots.begin(), lots.end()) {
  const bool turns = rules.turns_parts && machine.shop->effort != optimise::Effort::none &&
                     (lots.size() > 1 || lots.front().count > 1);
  kernel::Box sizes;
  for (std::size_t lot = 0; lot < lots.size(); ++lot) {
    const BeamRecipe& recipe = recipe_of(lots[lot]);
    sizes.include(Point{recipe.section.height.mm, recipe.section.width.mm});
    if (!turns) continue;
    for (TurnedPart& part : turned_ways(lots[lot].workpiece->as<Part>(), recipe, machine)) {
      shapes_.emplace_back(lots[lot]).recipe = part.recipe.get();
      turned_.push_back({lot, std::move(part)});
    }
  }
  least_size_ = sizes.low;
  most_size_ = sizes.high;
}

CuttingPlan SawLine::plan(const JobPlace& place, PlanContext& context) const {
  return plan_cutting(machine_, place, lots_, rules_, *this, context);
}

std::size_t SawLine::lot_of(std::size_t shape) const {
  return shape < lots_.size() ? shape : turned_[shape - lots_.size()].lot;
}

Turn SawLine::turn_of(std::size_t shape) const {
  return shape < lots_.size() ? Turn::none : turned_[shape - lots_.size()].part.turn;
}

std::uint32_t SawLine::ordered_operation(std::size_t shape, std::size_t operation) const {
  return shape < lots_.size() ? static_cast<std::uint32_t>(operation)
                              : turned_[shape - lots_.size()].part.operations[operation];
}

std::vector<StockBar> SawLine::plain_plan(std::span<const Lot> lots) const {
  return fill_stock_bars(lots, rules_.lengths_mm, settings_);
}

void SawLine::describe(CuttingLayout& layout) const {
  for (std::size_t shape = 0; shape < shapes_.size(); ++shape) {
    const BeamRecipe& recipe = recipe_of(shapes_[shape]);
    const auto described = [&](const SawnEnd& end) {
      const auto at = [&](double y_mm, double z_mm) { return end.cut.x_mm({y_mm, z_mm}) - recipe.front_mm(); };
      return CuttingLayout::SawnEnd{
          {at(0, 0), at(least_size_.x, 0), at(0, least_size_.y), at(least_size_.x, least_size_.y)},
          settings_.kerf_along(end.cut.mitre).mm,
          end.overreach.mm,
          end.is_burnt_off};
    };
    layout.shapes.push_back({.lot = lot_of(shape), .length_mm = recipe.length.mm, .turn = turn_of(shape)});
    layout.ends.push_back({described(recipe.start), described(recipe.finish)});
  }
}

// No figure is less than what `joint_between` then takes.
optimise::cutting::Way SawLine::way_of(std::size_t shape) const {
  constexpr std::int64_t kMitreRoundingUm = 3;
  const BeamRecipe& recipe = recipe_of(shapes_[shape]);
  const auto rounded_up = [](double mm) { return static_cast<std::int64_t>(std::ceil(mm * 1000 - 1e-3)); };
  const auto end_of = [&](const SawnEnd& end) {
    const double origin_mm = end.cut.x_at_origin.mm;
    const Length kerf = settings_.kerf_along(end.cut.mitre);
    const bool square = is_square(end.cut.mitre);
    return optimise::cutting::End{micrometres(end.cut.x_mm({most_size_.x, 0}) - origin_mm),
                                  micrometres(end.cut.x_mm({0, most_size_.y}) - origin_mm),
                                  rounded_up(std::max(kerf, end.overreach).mm) + (square ? 0 : kMitreRoundingUm),
                                  !end.is_burnt_off && end.overreach.mm <= kerf.mm * (square ? 1 : 0.99)};
  };
  const Point middle = most_size_ * 0.5;
  const std::int64_t length_um = rounded_up(recipe.finish.cut.x_mm(middle) - recipe.start.cut.x_mm(middle));
  return {std::max<std::int64_t>(length_um, 1), end_of(recipe.start), end_of(recipe.finish)};
}

void SawLine::lay(const StockBar& bar, CuttingLayout::Bar& laid) const {
  const auto from_front_mm = [&](std::int64_t um) { return rules_.trim_mm + static_cast<double>(um) / 1000; };
  const BeamRecipe* last = nullptr;
  std::int64_t front_um = 0;
  for (const Share& share : bar.shares) {
    const BeamRecipe& recipe = recipe_of(shapes_[share.lot]);
    if (last != nullptr) front_um += joint_between(*last, recipe).pitch_um;
    const std::int64_t pitch_um = share.count > 1 ? joint_between(recipe, recipe).pitch_um : 0;
    laid.cuts.push_back({static_cast<std::uint32_t>(share.lot), share.count, from_front_mm(front_um),
                         static_cast<double>(pitch_um) / 1000});
    front_um += (share.count - 1) * pitch_um;
    laid.used_mm = from_front_mm(front_um + micrometres(recipe.taken_mm()));
    last = &recipe;
  }
}

}  // namespace steelpost::drivers::beam
