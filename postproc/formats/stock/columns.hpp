#pragma once

#include <array>

#include "postproc/formats/stock/csv.hpp"

namespace steelpost::postproc::stock {

enum Field : std::uint8_t {
  kSection,
  kGrade,
  kMaterial,  // either of those two, or both
  kDiameter,
  kThickness,
  kLength,
  kWidth,
  kCount,
  kHeat,
  kId,
  kRemnant,
  kKind,
  kFields
};

struct Column {
  std::size_t place = 0;
  std::string heading;
  double unit_mm = 1;
};

// What the headings of a stock file mean.
struct Columns {
  explicit Columns(const csv::Record& headings);

  [[nodiscard]] bool has(Field field) const { return by_field[field].has_value(); }
  [[nodiscard]] bool name_stock() const {
    return has(kLength) && (has(kSection) || has(kMaterial) || has(kDiameter) || has(kThickness));
  }

  std::array<std::optional<Column>, kFields> by_field;
  std::vector<std::string> unknown;
  std::string doubled;  // a heading that means the same as an earlier one
};

// In small letters and digits alone, and with "ae" for "ä".
std::string plain_word(std::string_view text);
// The millimetres in "mm", "m", "ft" and the like, as `plain_word` spells them.
std::optional<double> unit_mm(std::string_view word);

}  // namespace steelpost::postproc::stock
