#pragma once

#include <cstdint>
#include <string>
#include <variant>
#include <vector>

namespace steelpost::postproc {

// What an order needs besides the work of its machines, for the people who buy, weld and paint.
struct ShopList {
  enum class Kind : std::uint8_t { bolts, welds, coatings };
  using Cell = std::variant<std::monostate, std::string, double>;

  struct Row {
    std::vector<Cell> cells;
    std::uint32_t line = 0;  // of the first entity that it counts
  };

  Kind kind = Kind::bolts;
  std::string source;
  std::vector<const char*> columns;  // the same in all lists of a kind
  std::vector<Row> rows;
};

}  // namespace steelpost::postproc
