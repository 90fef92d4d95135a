#include "drivers/plate_table/shelves.hpp"

#include <optional>

namespace steelpost::drivers::plates {
namespace {

using kernel::Point;

// Bounds a job's size where parts are tiny.
constexpr std::size_t kMostPlaces = 2000;

class Columns {
 public:
  Columns(Point sheet, double gap_mm) : sheet_(sheet), gap_mm_(gap_mm) {}

  std::optional<Place> place(std::size_t blank, Point size) {
    for (const Point corner : {next_, Point{column_end_mm_, 0}}) {
      for (const bool turned : {false, true}) {
        const Point end = corner + (turned ? Point{size.y, size.x} : size);
        if (end.x > sheet_.x || end.y > sheet_.y) continue;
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
  Point next_;
  double column_end_mm_ = 0;
};

}  // namespace

bool fits(Point blank, Point sheet) {
  return (blank.x <= sheet.x && blank.y <= sheet.y) || (blank.y <= sheet.x && blank.x <= sheet.y);
}

std::vector<Sheet> lay_out(std::vector<Blank> blanks, std::span<const Point> sizes, double gap_mm) {
  std::vector<Sheet> sheets;
  for (std::size_t first = 0; first < blanks.size();) {
    const auto area_if_it_fits = [&](Point size) {
      return fits(blanks[first].size, size) ? size.x * size.y : kernel::Box::kFar;
    };
    Sheet& sheet = sheets.emplace_back(Sheet{.size = *std::ranges::min_element(sizes, {}, area_if_it_fits)});
    Columns columns(sheet.size, gap_mm);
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
      sheet.repeat += blanks[first].count / on_sheet;
      blanks[first].count %= on_sheet;
      if (blanks[first].count == 0) ++next;
    }
    first = next;
  }
  return sheets;
}

}  // namespace steelpost::drivers::plates
