#include "postproc/report/draw_cutting.hpp"

#include "postproc/report/planning.hpp"
#include "postproc/report/svg.hpp"

namespace steelpost::postproc {
namespace {

using drivers::CuttingLayout;
using drivers::sentence;
using drivers::Turn;

constexpr double kWidthPx = 860;
constexpr double kHeightPx = 22;
// Pieces that are narrower are drawn as one.
constexpr double kNarrowestPx = 2;

// The corner that is drawn on top: the web's, unless only flanges are mitred on this bar.
std::size_t upper_corner(const CuttingLayout& plan, const CuttingLayout::Bar& bar) {
  const auto has_web_mitre = [&](const CuttingLayout::Cut& cut) {
    const auto& [start, finish] = plan.ends[cut.shape];
    return start.corners_mm[0] != start.corners_mm[1] || finish.corners_mm[0] != finish.corners_mm[1];
  };
  return plan.ends.empty() || std::ranges::any_of(bar.cuts, has_web_mitre) ? 1 : 2;
}

std::string draw_stock_bar(const CuttingLayout& plan, const CuttingLayout::Bar& bar, double px_per_mm,
                           const Order& order) {
  const Projection project = [&](Point point) { return Point{point.x * px_per_mm, point.y}; };
  const std::size_t upper = upper_corner(plan, bar);
  Svg svg;
  const auto draw = [&](const char* style, const FlatLine& corners) {
    PathData data;
    data.area(corners, project);
    svg.path(style, data);
  };
  const auto up_to_end = [&](double from_mm) {
    return FlatLine{{from_mm, 0}, {bar.length_mm, 0}, {bar.length_mm, kHeightPx}, {from_mm, kHeightPx}};
  };
  draw("waste", up_to_end(0));
  if (bar.leaves_remnant) draw("kept", up_to_end(bar.used_mm));
  for (const CuttingLayout::Cut& cut : bar.cuts) {
    const CuttingLayout::Shape& shape = plan.shapes[cut.shape];
    CuttingLayout::Ends ends;
    ends.finish.corners_mm.fill(shape.length_mm);
    if (!plan.ends.empty()) ends = plan.ends[cut.shape];
    const std::array<double, 4>& start = ends.start.corners_mm;
    const std::array<double, 4>& finish = ends.finish.corners_mm;
    const std::uint32_t together = cut.pitch_mm * px_per_mm < kNarrowestPx ? cut.count : 1;
    const std::string& name = order.items[shape.item].id;
    for (std::uint32_t piece = 0; piece < cut.count; piece += together) {
      const double from_mm = cut.front_mm + piece * cut.pitch_mm;
      const double last_mm = from_mm + (together - 1) * cut.pitch_mm;
      draw(shape.turn == Turn::none ? "piece" : "turned", {{from_mm + start[upper], 0},
                                                           {last_mm + finish[upper], 0},
                                                           {last_mm + finish[0], kHeightPx},
                                                           {from_mm + start[0], kHeightPx}});
      const double left_px = (from_mm + (start[0] + start[upper]) / 2) * px_per_mm;
      const double right_px = (last_mm + (finish[0] + finish[upper]) / 2) * px_per_mm;
      if (Svg::width_px(name) < right_px - left_px) svg.text({(left_px + right_px) / 2, kHeightPx / 2}, name);
    }
  }
  return svg.finish_around({{-1, -1}, {kWidthPx + 1, kHeightPx + 1}}, "The pieces on the bar");
}

// Parts that lie this way and that by turns are named once.
std::string cuts_text(const CuttingLayout& plan, const CuttingLayout::Bar& bar, const Order& order, Units units) {
  constexpr std::array kTurns{"", "end for end", "over", "over and end for end"};
  std::string text;
  for (auto cut = bar.cuts.begin(); cut != bar.cuts.end();) {
    const CuttingLayout::Shape& first = plan.shapes[cut->shape];
    std::array<std::uint64_t, kTurns.size()> counts{};
    for (; cut != bar.cuts.end() && plan.shapes[cut->shape].lot == first.lot; ++cut)
      counts[static_cast<std::size_t>(plan.shapes[cut->shape].turn)] += cut->count;
    text += sentence({text.empty() ? "" : " · ", counts[0] + counts[1] + counts[2] + counts[3], " × <b>",
                      escaped(order.items[first.item].id), "</b> of ", escaped(units.length(first.length_mm))});
    for (std::size_t turn = 1; turn < counts.size(); ++turn) {
      if (counts[turn] > 0) text += sentence({", ", counts[turn], " turned ", kTurns[turn]});
    }
  }
  return text;
}

}  // namespace

std::string draw_cutting(const CuttingLayout& plan, std::size_t bars, const Report& report, Units units) {
  if (bars == 0) return "";
  const double px_per_mm = kWidthPx / std::ranges::max(plan.bars, {}, &CuttingLayout::Bar::length_mm).length_mm;
  std::string table = "<table class=\"cuts\"><tr><th class=\"n\">Bars<th>Pieces<th class=\"n\">Left";
  for (const CuttingLayout::Bar& bar : std::span(plan.bars).first(bars)) {
    table += sentence({"\n<tr><td class=\"n\"><b>", bar.repeat, " × ", escaped(units.length(bar.length_mm)), "</b>"});
    if (bar.row) {
      const drivers::StockRow& row = report.planning.yard.rows[*bar.row];
      table += sentence({"<p>", row.is_remnant ? "remnant " : "", escaped(row.id),
                         row.heat.empty() ? "" : "<br>heat " + escaped(row.heat), "</p>"});
    }
    table += sentence({"<td>", draw_stock_bar(plan, bar, px_per_mm, report.order), "<p>",
                       cuts_text(plan, bar, report.order, units), "</p><td class=\"n\">",
                       escaped(units.length(std::floor(std::max(0.0, bar.length_mm - bar.used_mm)))),
                       bar.leaves_remnant ? "<p>remnant</p>" : ""});
  }
  return table + "</table>";
}

std::string bound_text(double steel_mm, double bound_mm) {
  return amount_text(steel_mm, "mm") + ", and no plan takes less" +
         (steel_mm - bound_mm < 1 ? "" : " than " + amount_text(std::floor(bound_mm / 10) * 10, "mm"));
}

}  // namespace steelpost::postproc
