#pragma once

#include <span>

#include "optimise/cutting/cutting.hpp"

namespace steelpost::optimise::cutting {

// Counted in steps of about a nanosecond.
struct Work {
  std::int64_t left = 0;

  void spend(std::size_t steps) { left -= static_cast<std::int64_t>(steps); }
  [[nodiscard]] bool is_spent() const { return left <= 0; }
};

// Pieces that are cut alike.
struct Kind {
  std::int64_t least_um = 0;  // what one takes of a bar between the best neighbours
  std::int64_t most_um = 0;   // and between the worst
  std::span<const Way> ways;
  std::vector<std::size_t> pieces;
};

struct Take {
  std::uint32_t kind = 0;
  std::uint32_t count = 0;

  friend auto operator<=>(const Take&, const Take&) = default;
};

// What is cut from one bar, in no order yet.
struct Pattern {
  std::size_t stock = 0;
  std::vector<Take> takes;  // by rising kind
  std::uint64_t repeat = 1;
};

using Patterns = std::vector<Pattern>;

// What is still to be cut, and from what.
struct Rest {
  std::vector<std::uint64_t> wanted;  // by kind
  std::vector<std::uint64_t> supply;  // by stock

  // How often the pattern can be cut without a piece too many.
  [[nodiscard]] std::uint64_t allows(const Pattern& pattern) const;
  void cut(const Pattern& pattern);
};

// A problem as the searches see it. They add up least sizes, and ask `fits` whether the mitres allow that.
class Catalogue {
 public:
  // The problem must outlive it. Unless it `merges`, each piece is a kind of its own.
  Catalogue(const Problem& problem, bool merges);

  [[nodiscard]] const std::vector<Kind>& kinds() const { return kinds_; }  // the longest first
  [[nodiscard]] const std::vector<Stock>& stocks() const { return problem_.stocks; }
  [[nodiscard]] const Rest& all() const { return all_; }
  // Whether least sizes are the whole truth.
  [[nodiscard]] bool is_additive() const { return is_additive_; }
  // The least sizes on that stock come to no more than this.
  [[nodiscard]] std::int64_t room_um(std::size_t stock) const { return stocks()[stock].room_um + front_gap_um_; }
  [[nodiscard]] std::int64_t least_um(std::span<const Take> takes) const;
  [[nodiscard]] bool fits(std::span<const Take> takes, std::size_t stock, Work& work) const;
  // The order and the ways in which `fits` has laid them. Each run's `piece` is its kind.
  [[nodiscard]] std::vector<Run> arranged(std::span<const Take> takes) const;
  // The cheapest that holds them and of which there are `repeat`; the number of stocks where there is none.
  [[nodiscard]] std::size_t cheapest_stock(const Pattern& pattern, std::span<const std::uint64_t> supply,
                                           Work& work) const;
  [[nodiscard]] std::int64_t cost_of(std::span<const Pattern> patterns) const;
  // Every cost is a multiple of this.
  [[nodiscard]] std::int64_t cost_step() const { return cost_step_; }
  // The least that some bars can cost, from `cost` up.
  [[nodiscard]] std::int64_t rounded_up(double cost) const;

 private:
  void find_sums_of_costs();

  const Problem& problem_;
  std::vector<Kind> kinds_;
  Rest all_;
  bool is_additive_ = true;
  std::int64_t front_gap_um_ = 0;  // the most that a piece saves by lying first
  std::vector<std::size_t> by_cost_;
  std::int64_t cost_step_ = 0;
  std::vector<bool> is_sum_;  // by steps
};

// Equal patterns become one.
void merge_equal(Patterns& patterns);

}  // namespace steelpost::optimise::cutting
