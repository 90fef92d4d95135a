#include "drivers/plate_table/table_settings.hpp"

namespace steelpost::drivers::plates {

std::vector<Setting> StockPlate::settings() {
  return {{.key = "grade", .comment = "In any of its spellings", .field = &grade, .required = true},
          {"thicknesses_mm", "The plates of that grade", &thicknesses_mm, 0.5, 400, {}, true},
          {"sheets_mm", "Their sheets; empty for the machine's", &sheets_mm, 300, 30'000}};
}

std::vector<Setting> Settings::settings() {
  std::vector<Setting> all{
      {"sheets_mm", "The sheets, each as length and width", &sheets_mm, 300, 30'000},
      {"max_thickness_mm", "The thickest plate", &most_thickness_mm, 1, 300},
      {"margin_mm", "Left round a sheet's edge", &margin_mm, 1, 100},
      {"part_gap_mm", "Between one part's cuts and the next one's", &part_gap_mm, 1, 200},
      {"rotation",
       "Quarter turns, and whether a part drawn askew is laid straight",
       &rotation,
       0,
       0,
       {"straighten", "quarter", "none"}},
      {"grain_lock", "Each part's length stays along the sheet's, as it was rolled", &grain_lock},
      {"min_remnant_mm", "What is left of a sheet is kept if it is so long and so wide", &least_remnant_mm, 1, 30'000},
      {"travel_speed_mm_s", "The gantry's top speed", &travel_mm_s, 20, 2000},
      {"thickness_match_mm", "How far the stock may be from the ordered thickness", &thickness_match_mm, 0, 2},
      {"stock", "The plate that it has; none for every thickness and grade", &stock}};
  head.add_settings(all);
  return all;
}

std::vector<Point> Settings::usable(std::vector<Point> sheets) const {
  for (Point& size : sheets) size = size - Point{2 * margin_mm, 2 * margin_mm};
  return sheets;
}

Point Settings::largest_sheet() const {
  kernel::Box all{{}, {}};
  for (const Point sheet : sheets_mm) all.include(sheet);
  for (const StockPlate& row : stock.rows) {
    for (const Point sheet : row.sheets_mm) all.include(sheet);
  }
  return all.high;
}

bool Settings::takes_plate(Point size) const {
  const Point travel = largest_sheet();
  return std::min(size.x, size.y) > probe_point().x && size.x <= travel.x && size.y <= travel.y;
}

}  // namespace steelpost::drivers::plates
