#pragma once

#include "drivers/stock/yard.hpp"
#include "postproc/order/order.hpp"

namespace steelpost::postproc {

inline constexpr std::uintmax_t kMostStockBytes = 16 << 20;

// A list of the bars, plates and remnants on hand.
struct StockFile {
  std::string name;
  std::vector<drivers::StockRow> rows;  // no two with the same id
  std::vector<std::uint32_t> lines;     // one for each row
};

// CSV, as docs/cutting.md describes it. A row that cannot be read is left out, with an error in `order`.
// A row's `material` is its section and grade as the file spells them: "HE 400 B S355", "12 mm B500B", "PL10 S235".
StockFile read_stock(const std::string& name, std::string bytes, Order& order, const std::string& code_page = {});

}  // namespace steelpost::postproc
