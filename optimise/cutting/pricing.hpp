#pragma once

#include "optimise/cutting/catalogue.hpp"

namespace steelpost::optimise::cutting {

// Finds the patterns that are worth more than their bar, for given values of the pieces: a knapsack for each stock.
// A table on a grid, with sizes rounded down, bounds what any room can hold. It guides a search on the true sizes.
class Pricer {
 public:
  struct Result {
    Patterns patterns;
    std::vector<double> most;  // by stock: no pattern is worth more, whether it was found or not
  };

  Pricer(const Catalogue& catalogue, Work& work);

  // `values` are by kind, and `prices` by stock. No pattern has more than `rest` allows, or is one of `barred`.
  Result price(std::span<const double> values, std::span<const double> prices, const Rest& rest,
               std::span<const Pattern> barred);

 private:
  struct Item {
    std::uint32_t kind = 0;
    std::int64_t size_um = 0;
    std::int64_t most = 0;
    double value = 0;
  };
  // The patterns on one stock whose longest piece is `item`.
  struct Family {
    std::size_t stock = 0;
    std::size_t item = 0;
    double most = 0;
  };

  void fill_table();
  [[nodiscard]] double most_in(std::size_t first_item, std::int64_t room_um) const {
    return table_[first_item * cells_ + static_cast<std::size_t>(room_um / cell_um_)];
  }
  [[nodiscard]] std::int64_t fitting(std::size_t item, std::int64_t room_um) const;
  [[nodiscard]] std::vector<Family> families(std::span<const double> prices, const Rest& rest);
  // The best one that it finds above `least`, or none. It lowers `family.most` to what it has proved.
  std::vector<Take> search(Family& family, double least, std::size_t most_steps, std::span<const Pattern> barred);

  const Catalogue& catalogue_;
  Work& work_;
  std::int64_t longest_um_ = 1;
  std::int64_t cell_um_ = 1;
  std::size_t cells_ = 0;
  std::vector<Item> items_;
  std::vector<double> table_;
};

}  // namespace steelpost::optimise::cutting
