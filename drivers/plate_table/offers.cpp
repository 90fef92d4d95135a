#include "drivers/plate_table/offers.hpp"

namespace steelpost::drivers::plates {

std::vector<Offer> offers_for(const PlateRecipe& recipe, const Settings& settings, const Yard& yard) {
  using Source = optimise::nesting::Plate::Source;
  std::vector<Offer> offers;
  for (std::size_t index = 0; index < yard.rows.size(); ++index) {
    const auto& row = yard.rows[index];
    if (row.count == 0 || row.material != recipe.material || !settings.takes_plate({row.length.mm, row.width.mm}))
      continue;
    offers.push_back(
        {{{row.length.mm, row.width.mm}, row.is_remnant ? Source::remnant : Source::on_hand, row.count}, index});
  }
  for (const Point size : recipe.sheets_mm) offers.push_back({{{size.x, size.y}}});
  return offers;
}

}  // namespace steelpost::drivers::plates
