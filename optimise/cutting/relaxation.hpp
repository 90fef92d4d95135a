#pragma once

#include <memory>

#include "optimise/cutting/pricing.hpp"

class ClpSimplex;

namespace steelpost::optimise::cutting {

// The linear programme in which a pattern may be cut a fraction of a time, solved by column generation.
class Relaxation {
 public:
  struct Share {
    Pattern pattern;
    double times = 0;
  };
  struct Solution {
    std::vector<Share> shares;
    double bound = 0;     // proven, for plans without the barred patterns
    double expected = 0;  // the same, or more where no better pattern could be found but that is not proved
  };
  // It stops once its cost is down to `enough`, or its bound is above `hopeless`.
  struct Aim {
    double enough = 0;
    double hopeless = 0;
  };

  Relaxation(const Catalogue& catalogue, const Patterns& start, Work& work);
  Relaxation(const Relaxation&) = delete;
  Relaxation& operator=(const Relaxation&) = delete;
  ~Relaxation();

  Solution solve(const Rest& rest, std::span<const Pattern> barred, Aim aim);

 private:
  void add(const Patterns& patterns);
  void restrict_to(const Rest& rest, std::span<const Pattern> barred);
  void drop_idle();
  // Gives the bound that the present duals prove, and the patterns that would improve the solution.
  double price(const Rest& rest, std::span<const Pattern> barred, Patterns& found);

  const Catalogue& catalogue_;
  Work& work_;
  Pricer pricer_;
  std::unique_ptr<ClpSimplex> solver_;
  double unit_ = 1;               // of cost in the solver
  std::vector<int> supply_rows_;  // by stock; -1 for an unlimited one
  Patterns columns_;              // first each kind alone, so that there is always a solution
};

}  // namespace steelpost::optimise::cutting
