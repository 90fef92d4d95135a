#include "drivers/stock/cutting_check.hpp"

#include <algorithm>
#include <map>

#include "drivers/remarks.hpp"

namespace steelpost::drivers {
namespace {

using Bar = CuttingLayout::Bar;
using Cut = CuttingLayout::Cut;
using Ends = CuttingLayout::Ends;
using SawnEnd = CuttingLayout::SawnEnd;

constexpr double kRoundingMm = 0.025;
constexpr double kOnePlaneMm = 0.06;

double clear_mm(const SawnEnd& end) { return std::max(end.kerf_mm, end.reach_mm); }

Ends ends_of(const CuttingLayout& layout, const Cut& cut) {
  if (!layout.ends.empty()) return layout.ends[cut.shape];
  Ends square;
  square.finish.corners_mm.fill(layout.shapes[cut.shape].length_mm);
  return square;
}

// Either one kerf lies between the two all round, or each has its own room. Their pieces' fronts are `apart_mm` apart.
bool keep_clear(const SawnEnd& finish, const SawnEnd& start, double apart_mm) {
  std::array<double, 4> gaps_mm{};
  for (std::size_t corner = 0; corner < gaps_mm.size(); ++corner)
    gaps_mm[corner] = apart_mm + start.corners_mm[corner] - finish.corners_mm[corner];
  const auto [least_mm, most_mm] = std::ranges::minmax(gaps_mm);
  const bool is_one_cut = least_mm >= finish.kerf_mm - kRoundingMm && most_mm <= finish.kerf_mm + kOnePlaneMm &&
                          !finish.is_burnt_off && !start.is_burnt_off &&
                          std::max(finish.reach_mm, start.reach_mm) <= finish.kerf_mm + kRoundingMm;
  return is_one_cut || least_mm >= clear_mm(finish) + clear_mm(start) - kRoundingMm;
}

const char* fault_on(const Bar& bar, const CuttingLayout& layout, const CuttingDemand& demand) {
  if (bar.cuts.empty() || bar.repeat == 0) return "is empty";
  std::optional<SawnEnd> last;
  double last_front_mm = 0;
  for (const Cut& cut : bar.cuts) {
    if (cut.count == 0 || cut.shape >= layout.shapes.size()) return "has a cut of no piece";
    const Ends ends = ends_of(layout, cut);
    if (cut.front_mm + std::ranges::min(ends.start.corners_mm) < demand.trim_mm - kRoundingMm)
      return "has a piece in its trim";
    if ((last && !keep_clear(*last, ends.start, cut.front_mm - last_front_mm)) ||
        (cut.count > 1 && !keep_clear(ends.finish, ends.start, cut.pitch_mm))) {
      return "has two pieces too near each other";
    }
    last = ends.finish;
    last_front_mm = cut.front_mm + cut.pitch_mm * (cut.count - 1);
    const double end_mm = last_front_mm + std::ranges::max(ends.finish.corners_mm) + clear_mm(ends.finish);
    if (end_mm > bar.length_mm - demand.dead_zone_mm + kRoundingMm) return "is too short for its pieces";
  }
  return nullptr;
}

const char* fault_of_stock(const Bar& bar, const CuttingLayout& layout, const CuttingDemand& demand, const Yard& yard,
                           std::map<std::size_t, std::uint64_t>& taken) {
  if (!bar.row)
    return std::ranges::count(demand.lengths_mm, bar.length_mm) > 0 ? nullptr : "has a length that cannot be had";
  if (*bar.row >= yard.rows.size()) return "is not on hand";
  const StockRow& row = yard.rows[*bar.row];
  if (row.length.mm != bar.length_mm || row.width.mm != 0 || row.material != layout.material)
    return "is not the stock that it is taken for";
  taken[*bar.row] += bar.repeat;
  std::uint64_t on_hand = row.count;
  for (const StockRow::Kept& kept : row.kept) {
    if (std::ranges::count(layout.shapes, kept.item, &CuttingLayout::Shape::item) > 0) on_hand += kept.bars;
  }
  return taken[*bar.row] > on_hand ? "is taken more often than it is on hand" : nullptr;
}

}  // namespace

std::string fault_of(const CuttingLayout& layout, const CuttingDemand& demand, const Yard& yard) {
  std::map<std::size_t, std::uint64_t> taken;
  std::vector<std::uint64_t> made(demand.counts.size());
  std::size_t open = 0;
  for (std::size_t index = 0; index < layout.bars.size(); ++index) {
    const Bar& bar = layout.bars[index];
    const char* fault = fault_on(bar, layout, demand);
    if (fault == nullptr) fault = fault_of_stock(bar, layout, demand, yard, taken);
    if (fault != nullptr) return sentence({"bar ", index + 1, " ", fault});
    // No lot is finished before the last repeat, so all before it count as one.
    for (const std::uint64_t times : {bar.repeat - 1, std::uint64_t{1}}) {
      for (const Cut& cut : bar.cuts) {
        const std::size_t lot = layout.shapes[cut.shape].lot;
        if (times > 0 && made[lot] == 0) ++open;
        if (demand.most_open > 0 && open > demand.most_open)
          return sentence({"bar ", index + 1, " needs ", open, " open bundles"});
        made[lot] += times * cut.count;
        if (times > 0 && made[lot] == demand.counts[lot]) --open;
      }
    }
  }
  const auto [cut, wanted] = std::ranges::mismatch(made, demand.counts);
  if (cut == made.end()) return "";
  return sentence({"item ", cut - made.begin() + 1, " of the job is cut ", *cut, " times, and not ", *wanted});
}

}  // namespace steelpost::drivers
