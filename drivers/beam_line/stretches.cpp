#include "drivers/beam_line/stretches.hpp"

#include <algorithm>

namespace steelpost::drivers::beam {
namespace {

// A fault scraps what is under way, so of short parts no more are begun than this.
constexpr std::size_t kMostUnderWay = 8;

struct Piece {
  std::size_t lot = 0;
  std::int64_t front_um = 0;
  bool saws_start = false;
  std::size_t steps_done = 0;
};

std::vector<Piece> pieces_on(const StockBar& bar, std::span<const Lot> lots) {
  std::vector<Piece> pieces;
  for (const Share& share : bar.shares) {
    const BeamRecipe& recipe = recipe_of(lots[share.lot]);
    for (std::uint32_t count = 0; count < share.count; ++count) {
      if (pieces.empty()) {
        // The trim has left the front square.
        pieces.push_back({share.lot, 0, !is_square(recipe.start.cut.mitre)});
        continue;
      }
      const Joint joint = joint_between(recipe_of(lots[pieces.back().lot]), recipe);
      pieces.push_back({share.lot, pieces.back().front_um + joint.pitch_um, !joint.shares_cut});
    }
  }
  return pieces;
}

}  // namespace

std::vector<Stretch> stretches_of(const StockBar& bar, std::span<const Lot> lots) {
  std::vector<Piece> pieces = pieces_on(bar, lots);
  std::vector<Stretch> stretches;
  for (std::size_t first = 0; first < pieces.size(); ++first) {
    const BeamRecipe& sawn = recipe_of(lots[pieces[first].lot]);
    const std::int64_t cut_um = micrometres(sawn.blade_mm(sawn.finish)) - micrometres(sawn.front_mm());
    Stretch& stretch = stretches.emplace_back();
    stretch.saws_start = pieces[first].saws_start;
    stretch.pitch_um =
        first + 1 < pieces.size() ? pieces[first + 1].front_um - pieces[first].front_um : micrometres(sawn.taken_mm());
    for (std::size_t index = first; index < std::min(pieces.size(), first + kMostUnderWay); ++index) {
      Piece& piece = pieces[index];
      const BeamRecipe& recipe = recipe_of(lots[piece.lot]);
      const std::int64_t origin_um = piece.front_um - pieces[first].front_um - micrometres(recipe.front_mm());
      const auto due = std::ranges::upper_bound(recipe.steps, cut_um - origin_um, {}, &Step::due_um);
      const std::size_t end = std::max(piece.steps_done, static_cast<std::size_t>(due - recipe.steps.begin()));
      stretch.portions.push_back({piece.lot, origin_um, piece.steps_done, end});
      if (piece.steps_done > 0) stretch.under_way = stretch.portions.size();
      piece.steps_done = end;
    }
    while (stretch.portions.size() > 1 && stretch.portions.back().end_step == 0) stretch.portions.pop_back();
  }
  return stretches;
}

}  // namespace steelpost::drivers::beam
