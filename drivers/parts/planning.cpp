#include "drivers/parts/planning.hpp"

namespace steelpost::drivers {
namespace {

bool cuts(const CutRow& row, Length depth) { return row.thickness_mm >= depth.mm - 1e-6; }

}  // namespace

std::optional<std::size_t> Planning::row_for(Length depth) const {
  const auto row = std::ranges::find_if(chart, [&](const CutRow& each) { return cuts(each, depth); });
  return row == chart.end() ? std::nullopt : std::optional(static_cast<std::size_t>(row - chart.begin()));
}

std::optional<std::size_t> Planning::narrowest_row_for(Length depth) const {
  std::optional<std::size_t> best = row_for(depth);
  for (std::size_t row = 0; best && row < chart.size(); ++row) {
    if (cuts(chart[row], depth) && chart[row].kerf_mm < chart[*best].kerf_mm) best = row;
  }
  return best;
}

void Planning::add(Task task) const {
  recipe.tool_reach.include(task.bounds(thickness()));
  recipe.tasks.push_back(std::move(task));
}

void Planning::leave_to_hand(const char* work, std::uint32_t line, const std::string& what,
                             const std::string& lacks) const {
  if (!settings.leaves_to_hand(work)) {
    remarks.error("NoTool", line,
                  {"has ", what, ", and ", machine.name, " has ", lacks, ". If people do it here, add \"", work,
                   "\" to that machine's by_hand."});
    return;
  }
  remarks.warning("ManualWork", line,
                  {"has ", what, ", which is left to do by hand: ", machine.name, " has ", lacks, "."});
  recipe.by_hand.push_back(what);
}

bool Planning::reaches(Face view, std::uint32_t line, const std::string& what) const {
  if (view == plan.only_side.value_or(view)) return true;
  leave_to_hand("underside", line, sentence({what, " on face ", kernel::name_of(view)}), "no tool under the plate");
  return false;
}

void Planning::refuse_as_too_thick(Length depth, std::uint32_t line) const {
  if (chart.empty()) {
    remarks.error("NoTool", line, {"needs a cut, and ", machine.name, " has no torch. Add one to its tools."});
    return;
  }
  remarks.error("MaxThickness", line,
                {"needs a cut through ", depth, "; the torch of ", machine.name, " cuts at most ",
                 Length{std::ranges::max(chart, {}, &CutRow::thickness_mm).thickness_mm},
                 ". Add a row to its chart, or make it another way."});
}

}  // namespace steelpost::drivers
