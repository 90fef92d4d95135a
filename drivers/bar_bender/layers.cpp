#include "drivers/bar_bender/layers.hpp"

namespace steelpost::drivers::bending {
namespace {

// A piece this much longer than its stock still counts as fitting.
constexpr double kNoiseMm = 0.02;

std::uint32_t fitting(double room_mm, Length piece) {
  return static_cast<std::uint32_t>(std::max(0.0, room_mm + kNoiseMm) / piece.mm);
}

void add_work(Layer& layer, std::size_t index, const Lot& lot, std::uint32_t cuts) {
  const std::uint32_t in_cycle = lot.recipe->pieces_at_once / layer.bars;
  if (cuts >= in_cycle) layer.work.push_back({index, in_cycle, cuts / in_cycle});
  if (cuts % in_cycle != 0) layer.work.push_back({index, cuts % in_cycle, 1});
}

// The shortest of those that leave the least steel for each piece.
double thriftiest_mm(std::span<const double> lengths_mm, Length piece) {
  const auto per_piece_mm = [&](double length_mm) {
    const std::uint32_t count = fitting(length_mm, piece);
    return count == 0 ? kernel::Box::kFar : length_mm / count;
  };
  return std::ranges::min(lengths_mm, {}, per_piece_mm);
}

}  // namespace

std::vector<Layer> fill_layers(std::span<const Lot> lots, std::vector<double> lengths_mm) {
  std::ranges::sort(lengths_mm);
  std::vector<Layer> layers;
  double used_mm = 0;  // of the last layer, while that is a single bar with room left
  const auto take_from_last = [&](std::size_t index, std::uint32_t left) {
    const Length piece = lots[index].recipe->length;
    const std::uint32_t cuts = std::min(left, fitting(lengths_mm.back() - used_mm, piece));
    add_work(layers.back(), index, lots[index], cuts);
    used_mm += cuts * piece.mm;
    layers.back().length = {*std::lower_bound(lengths_mm.begin(), lengths_mm.end() - 1, used_mm - kNoiseMm)};
    return cuts;
  };
  for (std::size_t index = 0; index < lots.size(); ++index) {
    const Recipe& recipe = *lots[index].recipe;
    std::uint32_t left = lots[index].count;
    if (used_mm > 0) left -= take_from_last(index, left);
    if (left == 0) continue;
    used_mm = 0;
    const double length_mm = thriftiest_mm(lengths_mm, recipe.length);
    const std::uint32_t cuts = fitting(length_mm, recipe.length);
    while (left >= cuts) {
      const std::uint32_t bars = std::min(recipe.pieces_at_once, left / cuts);
      Layer& layer = layers.emplace_back(Layer{{length_mm}, bars, {}, left / cuts / bars});
      add_work(layer, index, lots[index], cuts);
      left -= layer.repeat * bars * cuts;
    }
    if (left == 0) continue;
    layers.emplace_back();
    take_from_last(index, left);
  }
  return layers;
}

}  // namespace steelpost::drivers::bending
