#include "drivers/plate_table/shelves.hpp"

#include <optional>
#include <tuple>

namespace steelpost::drivers::plates {
namespace {

using kernel::Point;

class Columns {
 public:
  Columns(Point sheet, double gap_mm, bool may_turn) : sheet_(sheet), gap_mm_(gap_mm), may_turn_(may_turn) {}

  std::optional<Place> place(std::size_t blank, Point size) {
    for (const Point corner : {next_, Point{column_end_mm_, 0}}) {
      for (const bool turned : {false, true}) {
        const Point end = corner + (turned ? Point{size.y, size.x} : size);
        if ((turned && !may_turn_) || end.x > sheet_.x || end.y > sheet_.y) continue;
        next_ = {corner.x, end.y + gap_mm_};
        column_end_mm_ = std::max(column_end_mm_, end.x + gap_mm_);
        return Place{blank, corner, turned};
      }
    }
    return std::nullopt;
  }

 private:
  Point sheet_;
  double gap_mm_;
  bool may_turn_;
  Point next_;
  double column_end_mm_ = 0;
};

}  // namespace

bool fits(Point blank, Point sheet, bool may_turn) {
  return (blank.x <= sheet.x && blank.y <= sheet.y) || (may_turn && blank.y <= sheet.x && blank.x <= sheet.y);
}

std::vector<Sheet> lay_out(std::vector<Blank> blanks, std::vector<Supply> supplies, double gap_mm, bool may_turn) {
  std::vector<Sheet> sheets;
  for (std::size_t first = 0; first < blanks.size();) {
    const auto supply = std::ranges::min_element(supplies, {}, [&](const Supply& each) {
      const bool serves = each.count > 0 && fits(blanks[first].size, each.size, may_turn);
      return std::tuple(!serves, each.rank, each.size.x * each.size.y);
    });
    Sheet& sheet = sheets.emplace_back(Sheet{.supply = static_cast<std::size_t>(supply - supplies.begin())});
    --supply->count;
    Columns columns(supply->size, gap_mm, may_turn);
    std::size_t next = first;
    while (next < blanks.size() && sheet.places.size() < kMostPlaces) {
      const std::optional<Place> place = columns.place(next, blanks[next].size);
      if (!place) break;
      sheet.places.push_back(*place);
      if (--blanks[next].count == 0) ++next;
    }
    if (next == first) {
      // A sheet full of one part is cut as often as that part fills it.
      const auto on_sheet = static_cast<std::uint32_t>(sheet.places.size());
      const auto again =
          static_cast<std::uint32_t>(std::min<std::uint64_t>(blanks[first].count / on_sheet, supply->count));
      sheet.repeat += again;
      supply->count -= again;
      blanks[first].count -= again * on_sheet;
      if (blanks[first].count == 0) ++next;
    }
    first = next;
  }
  return sheets;
}

}  // namespace steelpost::drivers::plates
