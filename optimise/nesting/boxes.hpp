#pragma once

#include <array>

#include "optimise/nesting/search.hpp"

namespace steelpost::optimise::nesting {

// The quick first layout. It packs boxes into the largest free rectangles (Jylänki's MaxRects), and a box holds one
// piece or two equal ones that lie into each other.
class BoxPacker {
 public:
  explicit BoxPacker(Field& field) : field_(field), blocks_(field.shapes.of_part.size()) {}

  // The best of several rules. Only the first is tried once the field's work has reached `work_limit`.
  Filling pack(Vec room, const Demand& demand, std::uint64_t work_limit);

  struct Block {
    Vec size;
    std::vector<Item> items;
  };
  enum class Rule : std::uint8_t { nearest_end, tightest_fit, lying, standing };

 private:
  // The closest pair in all its turns, and the closest one of other sides.
  using Pairs = std::array<std::vector<Block>, 2>;
  struct Blocks {
    std::vector<Block> singles;
    std::optional<Pairs> pairs;  // found when they are first needed
  };

  const std::vector<Block>& singles_of(std::size_t part);
  const Pairs& pairs_of(std::size_t part);
  Filling pack_by(Rule rule, std::optional<std::size_t> pairing, Vec room, const Demand& demand);

  Field& field_;
  std::vector<Blocks> blocks_;
};

// It holds more, or the same in less length.
bool is_better(const Layout& layout, const Layout& other, const Field& field);

}  // namespace steelpost::optimise::nesting
