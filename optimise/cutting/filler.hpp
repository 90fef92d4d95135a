#pragma once

#include "optimise/cutting/catalogue.hpp"
#include "optimise/random.hpp"

namespace steelpost::optimise::cutting {

struct Demand {
  std::uint32_t kind = 0;
  std::uint64_t count = 0;
};

// Makes a plan bar by bar: the longest piece that is left, with the others that fill a bar best for its cost.
class Filler {
 public:
  struct Style {
    std::size_t tries = 30;     // for each bar and stock
    std::size_t most_open = 0;  // it then looks only at so many of the demands, as they come
    Random* noise = nullptr;
  };

  Filler(const Catalogue& catalogue, Work& work);

  // No kind stands twice in `demands`. The patterns are in the order of making, and are taken from `supply`.
  Patterns pack(std::span<const Demand> demands, std::vector<std::uint64_t>& supply, const Style& style);
  Patterns pack(Rest rest, const Style& style);

 private:
  struct Open {
    std::uint32_t kind = 0;
    std::int64_t size_um = 0;
    std::uint64_t left = 0;
  };
  struct Fill {
    std::size_t stock = 0;
    std::vector<Take> takes;
    std::int64_t filled_um = 0;
  };

  [[nodiscard]] std::size_t first_within(std::size_t from, std::int64_t size_um) const;
  [[nodiscard]] std::vector<Open>::iterator find(std::uint32_t kind);
  void fill(std::size_t stock, std::size_t first, std::size_t tries);
  Pattern best_bar(std::span<const std::uint64_t> supply, const Style& style);

  const Catalogue& catalogue_;
  Work& work_;
  std::vector<std::size_t> unlimited_;
  std::vector<std::size_t> limited_;  // the cheapest for its length last
  std::vector<std::size_t> on_hand_;  // those of them that may still be of use
  std::vector<Open> open_;            // the longest first
  std::vector<Take> takes_;
  std::vector<std::size_t> places_;  // of `takes_` in `open_`
  Fill fill_;
  Fill best_;
};

// Takes a few bars apart and packs them again, as long as the work lasts, or until the plan costs `bound`.
void repack(const Catalogue& catalogue, Patterns& plan, std::int64_t bound, Random& random, Work& work);

}  // namespace steelpost::optimise::cutting
