#include "drivers/stock/cutting_plan.hpp"

#include <algorithm>

#include "drivers/rules/shop_rules.hpp"
#include "drivers/stock/cutting_check.hpp"
#include "drivers/stock/plan_context.hpp"
#include "drivers/stock/remnants_first.hpp"

namespace steelpost::drivers {
namespace {

namespace cutting = optimise::cutting;

// A job numbers its stock, and a shear line's `load` counts to 1,000.
constexpr std::size_t kMostRows = 500;
// Costs are tenths of a millimetre. Steel on hand counts for less, so that it goes first and is still not wasted.
constexpr double kCostPerMm = 10;
constexpr double kShareOnHand = 1.0 / 4;
constexpr double kShareOfRemnant = 1.0 / 32;

struct Candidate {
  std::vector<StockBar> bars;
  std::vector<CuttingLayout::Bar> laid;
  double used_mm = 0;
  // These three are of whole bars alone.
  double cost = 0;
  double steel_mm = 0;
  std::uint64_t count = 0;

  // At the same cost, shared mitres still save cuts.
  [[nodiscard]] bool beats(const Candidate& other) const {
    return cost < other.cost - 0.5 || (cost < other.cost + 0.5 && count <= other.count && used_mm < other.used_mm - 1);
  }
};

class Planner {
 public:
  Planner(const Driver& machine, const JobPlace& place, std::span<const Lot> lots, const BarRules& rules,
          const BarLine& line, const Yard& yard)
      : lots_(lots),
        rules_(rules),
        line_(line),
        yard_(yard),
        allowance_{machine.shop->effort, place.items_in_order},
        layout_{.machine = machine.name, .job = std::string(place.file), .material = lots.front().recipe->material} {
    line.describe(layout_);
    for (CuttingLayout::Shape& shape : layout_.shapes)
      shape.item = place.items.empty() ? shape.lot : place.items[shape.lot];
    find_kept_bars();
    find_rows();
    pose_problem();
  }

  // What `--no-optimise` gives.
  [[nodiscard]] Candidate in_file_order() const {
    std::vector<std::size_t> order = free_lots_;
    std::ranges::sort(order, {}, [&](std::size_t lot) { return layout_.shapes[lot].item; });
    return in_order(order);
  }

  Candidate best(Candidate plain) {
    if (allowance_.effort != optimise::Effort::none) {
      // Lots that have been sorted save changeovers, so their order stays unless it costs steel.
      if (!std::ranges::is_sorted(std::span(layout_.shapes).first(lots_.size()), {}, &CuttingLayout::Shape::item)) {
        Candidate sorted = in_order(free_lots_);
        if (!plain.beats(sorted)) plain = std::move(sorted);
      }
      const cutting::Plan plan = cutting::plan_cuts(problem_, allowance_);
      bound_ = plan.bound;
      Candidate found = measured(after_kept(bars_of(plan)));
      if (plan.bars.empty() || !found.beats(plain)) found = plain;
      if (!rows_.empty()) {
        use_up_remnants(found.bars, rows_, yard_, rules_, line_);
        found = measured(std::move(found.bars));
      }
      if (passes(found)) return found;
    }
    passes(plain);
    return plain;
  }

  CuttingLayout layout_of(Candidate& chosen) {
    // The bound is on whole bars, wherever they come from.
    for (std::size_t index = 0; index < rows_.size(); ++index) {
      const StockRow& row = yard_.rows[rows_[index]];
      problem_.stocks[index].cost = row.is_remnant ? 0 : kernel::nearest_integer(row.length.mm * kCostPerMm);
    }
    if (!rows_.empty() || bound_ == 0) bound_ = cutting::lower_bound(problem_, allowance_);
    layout_.bars = std::move(chosen.laid);
    layout_.steel_mm = chosen.steel_mm;
    // The optimiser rounds each size up by some micrometres, which can cost it a plan that fits to the last one.
    layout_.bound_mm = std::min(static_cast<double>(bound_) / kCostPerMm + measured(kept_).steel_mm, chosen.steel_mm);
    return std::move(layout_);
  }

 private:
  [[nodiscard]] std::int64_t room_um(double length_mm) const {
    return kernel::nearest_integer((length_mm + rules_.noise_mm - rules_.trim_mm - rules_.dead_zone_mm) * 1000);
  }

  [[nodiscard]] double cost_of(double length_mm, std::optional<std::size_t> row) const {
    return std::round(length_mm * kCostPerMm *
                      (!row                          ? 1
                       : yard_.rows[*row].is_remnant ? kShareOfRemnant
                                                     : kShareOnHand));
  }

  // A lot with bars of its own takes no part in the search.
  void find_kept_bars() {
    std::vector<bool> is_kept(lots_.size());
    const auto ordered = std::span(layout_.shapes).first(lots_.size());
    for (std::size_t row = 0; row < yard_.rows.size(); ++row) {
      for (const StockRow::Kept& kept : yard_.rows[row].kept) {
        const auto shape = std::ranges::find(ordered, kept.item, &CuttingLayout::Shape::item);
        if (shape == ordered.end()) continue;
        is_kept[shape->lot] = true;
        kept_.push_back({yard_.rows[row].length, {{shape->lot, kept.pieces_each}}, kept.bars, row});
      }
    }
    std::ranges::stable_sort(kept_, {}, [](const StockBar& bar) { return bar.shares.front().lot; });
    for (std::size_t lot = 0; lot < lots_.size(); ++lot) {
      if (!is_kept[lot]) free_lots_.push_back(lot);
    }
  }

  [[nodiscard]] std::vector<StockBar> after_kept(std::vector<StockBar> bars) const {
    bars.insert(bars.begin(), kept_.begin(), kept_.end());
    return bars;
  }

  // The plain plan of these lots.
  [[nodiscard]] Candidate in_order(std::span<const std::size_t> order) const {
    if (order.empty()) return measured(kept_);
    std::vector<Lot> sorted;
    sorted.reserve(order.size());
    for (const std::size_t lot : order) sorted.push_back(lots_[lot]);
    std::vector<StockBar> bars = line_.plain_plan(sorted);
    for (StockBar& bar : bars) {
      for (Share& share : bar.shares) share.lot = order[share.lot];
    }
    return measured(after_kept(from_yard(std::move(bars))));
  }

  // Remnants first, and the shortest first.
  void find_rows() {
    const double shortest_mm = std::ranges::min(layout_.shapes, {}, &CuttingLayout::Shape::length_mm).length_mm;
    for (std::size_t index = 0; index < yard_.rows.size(); ++index) {
      const StockRow& row = yard_.rows[index];
      if (row.width.mm > 0 || row.material != layout_.material) continue;
      layout_.has_stock_on_hand = true;
      if (row.count > 0 && room_um(row.length.mm) >= kernel::nearest_integer(shortest_mm * 1000))
        rows_.push_back(index);
    }
    std::ranges::stable_sort(rows_, {}, [&](std::size_t index) {
      return std::pair(!yard_.rows[index].is_remnant, yard_.rows[index].length.mm);
    });
    // The longest are of most use.
    if (rows_.size() > kMostRows) rows_.erase(rows_.begin(), rows_.end() - kMostRows);
  }

  void pose_problem() {
    problem_.most_open = rules_.most_open;
    problem_.pieces.resize(lots_.size());
    for (const std::size_t lot : free_lots_) problem_.pieces[lot].count = lots_[lot].count;
    for (std::size_t shape = 0; shape < layout_.shapes.size(); ++shape)
      problem_.pieces[layout_.shapes[shape].lot].ways.push_back(line_.way_of(shape));
    const auto add = [&](double length_mm, std::optional<std::size_t> row) {
      problem_.stocks.push_back({room_um(length_mm), static_cast<std::int64_t>(cost_of(length_mm, row)),
                                 row ? yard_.rows[*row].count : cutting::kUnlimited});
    };
    for (const std::size_t row : rows_) add(yard_.rows[row].length.mm, row);
    for (const double length_mm : rules_.lengths_mm) add(length_mm, std::nullopt);
  }

  [[nodiscard]] std::vector<StockBar> bars_of(const cutting::Plan& plan) const {
    const auto turned = std::span(layout_.shapes).subspan(lots_.size());
    std::vector<StockBar> bars;
    for (const cutting::Bar& planned : plan.bars) {
      StockBar& bar = bars.emplace_back(StockBar{.repeat = planned.repeat});
      if (planned.stock < rows_.size()) bar.row = rows_[planned.stock];
      bar.length = bar.row ? yard_.rows[*bar.row].length : Length{rules_.lengths_mm[planned.stock - rows_.size()]};
      for (const cutting::Run& run : planned.runs) {
        const auto first = std::ranges::lower_bound(turned, run.piece, {}, &CuttingLayout::Shape::lot) - turned.begin();
        bar.shares.push_back(
            {run.way == 0 ? run.piece : lots_.size() + static_cast<std::size_t>(first) + run.way - 1, run.count});
      }
    }
    return bars;
  }

  // Each bar is the first one on hand that holds its pieces, where there is one.
  [[nodiscard]] std::vector<StockBar> from_yard(std::vector<StockBar> bars) const {
    if (rows_.empty()) return bars;
    std::vector<std::uint64_t> left;
    left.reserve(rows_.size());
    for (const std::size_t row : rows_) left.push_back(yard_.rows[row].count);
    std::vector<StockBar> drawn;
    for (StockBar& bar : bars) {
      CuttingLayout::Bar laid;
      line_.lay(bar, laid);
      for (std::size_t index = 0; index < rows_.size() && bar.repeat > 0; ++index) {
        const Length length = yard_.rows[rows_[index]].length;
        if (left[index] == 0 || kernel::nearest_integer((laid.used_mm - rules_.trim_mm) * 1000) > room_um(length.mm))
          continue;
        const std::uint64_t count = std::min(left[index], bar.repeat);
        drawn.push_back({length, bar.shares, count, rows_[index]});
        left[index] -= count;
        bar.repeat -= count;
      }
      if (bar.repeat > 0) drawn.push_back(std::move(bar));
    }
    return drawn;
  }

  [[nodiscard]] Candidate measured(std::vector<StockBar> bars) const {
    Candidate candidate{std::move(bars)};
    for (const StockBar& bar : candidate.bars) {
      CuttingLayout::Bar& laid = candidate.laid.emplace_back(CuttingLayout::Bar{bar.length.mm, bar.repeat, bar.row});
      line_.lay(bar, laid);
      laid.leaves_remnant = laid.length_mm - laid.used_mm >= rules_.shortest_remnant_mm;
      const auto repeat = static_cast<double>(bar.repeat);
      candidate.used_mm += (laid.used_mm - rules_.trim_mm) * repeat;
      if (bar.row && yard_.rows[*bar.row].is_remnant) continue;
      candidate.cost += cost_of(bar.length.mm, bar.row) * repeat;
      candidate.steel_mm += bar.length.mm * repeat;
      candidate.count += bar.repeat;
    }
    return candidate;
  }

  bool passes(Candidate& candidate) {
    CuttingDemand demand{{}, rules_.lengths_mm, rules_.trim_mm, rules_.dead_zone_mm, rules_.most_open};
    for (const Lot& lot : lots_) demand.counts.push_back(lot.count);
    std::swap(layout_.bars, candidate.laid);
    const std::string fault = fault_of(layout_, demand, yard_);
    std::swap(layout_.bars, candidate.laid);
    if (!fault.empty()) layout_.fault += (layout_.fault.empty() ? "" : "; in the plain plan ") + fault;
    return fault.empty();
  }

  std::span<const Lot> lots_;
  const BarRules& rules_;
  const BarLine& line_;
  const Yard& yard_;
  cutting::Allowance allowance_;
  CuttingLayout layout_;
  std::vector<StockBar> kept_;
  std::vector<std::size_t> free_lots_;  // that have none of those
  std::vector<std::size_t> rows_;       // of the yard; they are the problem's first stocks
  cutting::Problem problem_;
  std::int64_t bound_ = 0;
};

// The length that no piece covers. Mitred pieces reach into each other's length, and that counts once.
double scrap_mm_of(const CuttingLayout::Bar& bar, const CuttingLayout& layout) {
  double scrap_mm = bar.length_mm;
  double covered_to_mm = 0;
  for (const CuttingLayout::Cut& cut : bar.cuts) {
    const double length_mm = layout.shapes[cut.shape].length_mm;
    const double overlap_mm = std::clamp(covered_to_mm - cut.front_mm, 0.0, length_mm);
    scrap_mm -= length_mm - overlap_mm + std::min(length_mm, cut.pitch_mm) * (cut.count - 1);
    covered_to_mm = std::max(covered_to_mm, cut.front_mm + cut.pitch_mm * (cut.count - 1) + length_mm);
  }
  return std::max(scrap_mm, 0.0);
}

// So that they are taken as any others.
void release_kept_bars(const CuttingLayout& layout, Yard& yard) {
  for (StockRow& row : yard.rows) {
    const auto is_own = [&](const StockRow::Kept& kept) {
      return std::ranges::count(layout.shapes, kept.item, &CuttingLayout::Shape::item) > 0;
    };
    for (const StockRow::Kept& kept : row.kept) row.count += is_own(kept) ? kept.bars : 0;
    std::erase_if(row.kept, is_own);
  }
}

std::string name_of(const std::string& material, const StockRow& row) {
  return material + " [" + row.id + (row.heat.empty() ? "]" : ", heat " + row.heat + "]");
}

}  // namespace

CuttingPlan plan_cutting(const Driver& machine, const JobPlace& place, std::span<const Lot> lots, const BarRules& rules,
                         const BarLine& line, PlanContext& context) {
  Yard& yard = context.yard;
  Planner planner(machine, place, lots, rules, line, yard);
  Candidate plain = planner.in_file_order();
  const double plain_mm = plain.steel_mm;
  Candidate chosen = planner.best(std::move(plain));
  const auto layout = std::make_shared<const CuttingLayout>(planner.layout_of(chosen));
  context.cutting_plans.push_back(layout);
  if (machine.shop->effort != optimise::Effort::none)
    context.add_saving({machine.name, "cutting", "mm", plain_mm, layout->steel_mm});

  release_kept_bars(*layout, yard);
  CuttingPlan plan{std::move(chosen.bars)};
  for (const CuttingLayout::Bar& bar : layout->bars) {
    const StockRow stock = bar.row ? yard.rows[*bar.row] : StockRow{};
    plan.names.push_back(bar.row ? name_of(layout->material, stock) : layout->material);
    if (bar.row) yard.take(*bar.row, bar.repeat);
    if (bar.leaves_remnant) {
      yard.remnants.push_back(
          {stock.id, layout->material, {std::floor(bar.length_mm - bar.used_mm)}, {}, bar.repeat, stock.heat, true});
    }
    const Length scrap{scrap_mm_of(bar, *layout) * static_cast<double>(bar.repeat)};
    plan.used.push_back({layout->material, {bar.length_mm}, {}, bar.repeat, scrap});
  }
  return plan;
}

Setting remnant_setting(double& shortest_mm) {
  return {"min_remnant_mm", "What is left of a bar is kept from this length up", &shortest_mm, 100, 100'000};
}

}  // namespace steelpost::drivers
