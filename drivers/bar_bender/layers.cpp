#include "drivers/bar_bender/layers.hpp"

namespace steelpost::drivers::bending {
namespace {

std::uint32_t fitting(double room_mm, Length piece) {
  return static_cast<std::uint32_t>(std::max(0.0, room_mm + ShearLine::kNoiseMm) / piece.mm);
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

std::vector<Layer> layers_of(const StockBar& bar, std::span<const Lot> lots) {
  std::uint64_t together = bar.repeat;
  for (const Share& share : bar.shares)
    together = std::min<std::uint64_t>(together, lots[share.lot].recipe->pieces_at_once);
  std::vector<Layer> layers;
  for (std::uint64_t left = bar.repeat; left > 0; left %= together) {
    together = std::min(together, left);
    Layer& layer = layers.emplace_back(
        Layer{bar.length, static_cast<std::uint32_t>(together), {}, static_cast<std::uint32_t>(left / together)});
    for (const Share& share : bar.shares) add_work(layer, share.lot, lots[share.lot], share.count);
  }
  return layers;
}

ShearLine::ShearLine(std::span<const Lot> lots, std::vector<double> lengths_mm)
    : lots_(lots), lengths_mm_(std::move(lengths_mm)) {
  std::ranges::sort(lengths_mm_);
}

std::vector<StockBar> ShearLine::plain_plan(std::span<const Lot> lots) const {
  std::vector<StockBar> bars;
  double used_mm = 0;  // of the last bar, while that is a single one with room left
  const auto take_from_last = [&](std::size_t index, std::uint32_t left) {
    const Length piece = lots[index].recipe->length;
    const std::uint32_t cuts = std::min(left, fitting(lengths_mm_.back() - used_mm, piece));
    if (cuts > 0) bars.back().shares.push_back({index, cuts});
    used_mm += cuts * piece.mm;
    bars.back().length = {*std::lower_bound(lengths_mm_.begin(), lengths_mm_.end() - 1, used_mm - kNoiseMm)};
    return cuts;
  };
  for (std::size_t index = 0; index < lots.size(); ++index) {
    const Length piece = lots[index].recipe->length;
    std::uint32_t left = lots[index].count;
    if (used_mm > 0) left -= take_from_last(index, left);
    if (left == 0) continue;
    used_mm = 0;
    const double length_mm = thriftiest_mm(lengths_mm_, piece);
    // A piece that needs a bar from the yard is also planned without one, for its time alone.
    const std::uint32_t cuts = std::max(1U, fitting(length_mm, piece));
    if (left >= cuts) bars.push_back({{length_mm}, {{index, cuts}}, left / cuts});
    if (left % cuts == 0) continue;
    bars.emplace_back();
    take_from_last(index, left % cuts);
  }
  return bars;
}

void ShearLine::describe(CuttingLayout& layout) const {
  for (std::size_t lot = 0; lot < lots_.size(); ++lot)
    layout.shapes.push_back({.lot = lot, .length_mm = lots_[lot].recipe->length.mm});
}

optimise::cutting::Way ShearLine::way_of(std::size_t shape) const {
  return {static_cast<std::int64_t>(std::ceil(lots_[shape].recipe->length.mm * 1000 - 1e-3))};
}

void ShearLine::lay(const StockBar& bar, CuttingLayout::Bar& laid) const {
  for (const Share& share : bar.shares) {
    const double length_mm = lots_[share.lot].recipe->length.mm;
    laid.cuts.push_back({static_cast<std::uint32_t>(share.lot), share.count, laid.used_mm, length_mm});
    laid.used_mm += length_mm * share.count;
  }
}

}  // namespace steelpost::drivers::bending
