#pragma once

#include "postproc/plan/routing.hpp"

namespace steelpost::postproc {

// Chooses the machines that go on with a piece after its first, as a bender does after a welder.
class LaterStages {
 public:
  explicit LaterStages(const Plant& plant);

  // Whether the order's machine is one that would finish the item.
  [[nodiscard]] bool is_wanted_by(const Item& item) const;
  // `assignment` has its first stage. Of each kind that the item needs, it gets the machine with the fewest warnings,
  // and then the least work. Where a kind has none that can, it is left empty, and the remarks say why.
  Remarks add_to(Assignment& assignment, const Item& item);

 private:
  bool add_stage(std::string_view kind, Assignment& assignment, const Item& item, Remarks& remarks);

  const Plant& plant_;
  std::vector<std::unique_ptr<drivers::Driver>> kinds_;  // also those that the plant lacks
  std::vector<double> loads_s_;
};

}  // namespace steelpost::postproc
