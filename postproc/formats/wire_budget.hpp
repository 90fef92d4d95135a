#pragma once

#include "drivers/shapes/mesh.hpp"
#include "postproc/order/order.hpp"

namespace steelpost::postproc {

// A pitch and a count give thousands of wires for a few bytes, so a small file could ask for any amount of memory.
// Each mesh brings more than a real one spends.
class WireBudget {
 public:
  // Before a mesh, or bars with places, are laid out. False, with an error, once the file has had too many.
  bool admits(Remarks& remarks) {
    if (left_ < 0) {
      remarks.error("TooLarge", 0,
                    {"comes after the file's limit of ", kFreeWires, " wires and places, with ", kWiresOfEach,
                     " more for each mesh. Split the file."});
      return false;
    }
    left_ += std::int64_t{kWiresOfEach};
    return true;
  }

  void spend(const Item& item) {
    if (const auto* mesh = item.workpiece.find<drivers::Mesh>()) left_ -= std::ssize(mesh->wires);
    left_ -= std::ssize(item.extras->stagger);
  }

 private:
  static constexpr std::uint32_t kFreeWires = 500'000;
  static constexpr std::uint32_t kWiresOfEach = 500;

  std::int64_t left_ = kFreeWires;
};

}  // namespace steelpost::postproc
