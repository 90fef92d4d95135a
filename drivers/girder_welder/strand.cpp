#include "drivers/girder_welder/strand.hpp"

#include "kernel/girder/pattern.hpp"

namespace steelpost::drivers::girder {
namespace {

using kernel::LaidSection;
using kernel::to_counts;

class StrandBuilder {
 public:
  explicit StrandBuilder(const Settings& settings) : settings_(settings) { strand_.stops.emplace_back(); }

  // While the second girder of a lot passes the shear, the welder must still be within that lot. That girder then
  // stands for all that are left out.
  void add_lot(std::size_t index, const Lot& lot, JobItem item) {
    const auto& recipe = static_cast<const GirderRecipe&>(*lot.recipe);
    const double ahead = (settings_.shear_distance_mm + 2 * settings_.most_period_mm) / recipe.length.mm;
    const std::uint32_t laid = std::min(lot.count, 3 + static_cast<std::uint32_t>(ahead));
    for (std::uint32_t piece = 0; piece < laid; ++piece)
      add_girder({.lot = index, .repeat = piece == 1 ? lot.count - laid + 1 : 1}, recipe, item);
  }

  Strand finish() {
    add_scrap(end() - cut_, last_->sections.back().section, *last_);
    strand_.scrap.mm += kernel::to_units(strand_.pieces.front().front + end() - cut_);
    strand_.length = strand_.length + strand_.scrap;
    return std::move(strand_);
  }

 private:
  [[nodiscard]] std::int64_t end() const { return strand_.stops.back().at; }

  void add_stop(const GirderRecipe::Stroke& stroke, std::int64_t origin, std::uint32_t first_operation) {
    const auto in_job = [&](std::uint32_t own) { return own == kernel::kNoOperation ? own : first_operation + own; };
    const kernel::FoldStroke& fold = stroke.fold;
    strand_.stops.push_back({origin + to_counts(fold.to.mm), fold.wire,
                             fold.is_flat ? std::nullopt : std::optional(fold.to - fold.apex), in_job(stroke.top_weld),
                             in_job(stroke.bottom_welds)});
  }

  // The shear cuts off no sliver, so whole sections lengthen scrap that is too short.
  void add_scrap(std::int64_t scrap, const kernel::LatticeSection& section, const GirderRecipe& recipe) {
    for (; scrap < to_counts(settings_.least_scrap_mm); scrap += to_counts(section.length.mm)) {
      kernel::FoldStrokes storage;
      const std::int64_t origin = end();
      for (const kernel::FoldStroke& fold : strokes_of({{}, section}, recipe.profile, storage))
        add_stop({fold}, origin, 0);
    }
  }

  void add_girder(StrandPiece piece, const GirderRecipe& recipe, JobItem item) {
    const LaidSection& first = recipe.sections.front();
    const std::int64_t head = to_counts(-first.from.mm);
    const std::int64_t tail = end() - cut_;
    const std::int64_t near = to_counts(2 * kernel::kOnEnd.mm);
    const bool shares_section = last_ != nullptr && last_->sections.back().section == first.section &&
                                std::abs(tail - to_counts(first.to().mm)) <= near;
    const bool shares_cut = shares_section || (last_ != nullptr && tail + head <= near);
    if (!shares_cut) add_scrap(tail + head, first.section, recipe);

    const std::int64_t origin = shares_section ? end() - to_counts(first.to().mm) : end() + head;
    for (const GirderRecipe::Stroke& stroke : recipe.strokes) {
      if (!shares_section || stroke.fold.to > first.to()) add_stop(stroke, origin, item.first_operation);
    }
    piece.front = shares_cut ? cut_ : origin;
    piece.last_cut = last_ != nullptr ? cut_ : piece.front;
    piece.rear = cut_ = origin + to_counts(recipe.length.mm);
    strand_.length = strand_.length + recipe.length * piece.repeat;
    strand_.scrap.mm += kernel::to_units(piece.front - piece.last_cut) * piece.repeat;
    strand_.pieces.push_back(piece);
    last_ = &recipe;
  }

  const Settings& settings_;
  Strand strand_;
  const GirderRecipe* last_ = nullptr;
  std::int64_t cut_ = 0;
};

}  // namespace

Strand lay_strand(std::span<const Lot> lots, std::span<const JobItem> items, const Settings& settings) {
  StrandBuilder builder(settings);
  for (std::size_t index = 0; index < lots.size(); ++index) builder.add_lot(index, lots[index], items[index]);
  return builder.finish();
}

}  // namespace steelpost::drivers::girder
