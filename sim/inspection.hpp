#pragma once

#include "sim/model.hpp"

namespace steelpost::fb {
struct Piece;
}

namespace steelpost::sim {

struct ItemResult {
  std::uint64_t formed = 0;
  std::uint64_t out_of_tolerance = 0;
  Measurement worst;
  std::vector<Stack> passed_on;  // every piece, where another machine goes on with them
};

// Measures each piece that the controller calls done, and keeps the worst of each item.
class Inspection {
 public:
  Inspection(const fb::Job& job, Model& model);

  // `piece` indexes the job's pieces. True where it is within tolerance.
  bool inspect(std::uint32_t piece);

  [[nodiscard]] std::vector<ItemResult>& items() { return items_; }

 private:
  const fb::Job& job_;
  Model& model_;
  std::vector<ItemResult> items_;
};

kernel::Placement placement_of(const fb::Piece& piece);
// Whether another machine works on the item after this job's.
bool goes_on(const fb::Item& item);

// False where an ordered shape, a piece's place or the stock holds a number that no steel can have.
bool geometry_is_sane(const fb::Job& job);

}  // namespace steelpost::sim
