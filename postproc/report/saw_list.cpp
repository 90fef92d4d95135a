#include "postproc/report/saw_list.hpp"

#include <re2/re2.h>

#include <map>
#include <ostream>

#include "drivers/parts/part_work.hpp"
#include "drivers/workbench/workbench.hpp"
#include "postproc/formats/text.hpp"
#include "postproc/report/draw_cutting.hpp"
#include "postproc/report/draw_part.hpp"
#include "postproc/report/page.hpp"
#include "postproc/report/svg.hpp"

namespace steelpost::postproc {
namespace {

using drivers::sentence;
using kernel::Operation;
using kernel::OperationKind;

constexpr std::size_t kPartsInVolume = 500;

constexpr const char* kStyle = R"(
@page{size:A4;margin:10mm}body{font:10pt/1.35 system-ui,sans-serif;color:#000;margin:0 auto;max-width:190mm}
@media screen{body{padding:16px}}@media print{.screen{display:none}}
h1{font-size:15pt;margin:0 0 4px}h2{font-size:12pt;margin:0 0 4px;overflow-wrap:anywhere}p,nav{margin:3px 0}
table{border-collapse:collapse;width:100%;margin-top:6px}td,th{border:.5pt solid #777;padding:2px 6px;text-align:left}
th{font-size:8pt}tr{break-inside:avoid}.group td{font-weight:700;background:#eee}.n{text-align:right;white-space:nowrap}
.done{width:12mm}.work{width:56mm}.at{white-space:nowrap;margin-right:3mm}
article{break-inside:avoid;border-top:1.5pt solid;margin-top:14px;padding-top:4px}svg{display:block;max-width:100%;font-size:11px}
.steel{fill:#eee;fill-rule:evenodd;stroke:#000;stroke-width:1}.rule{stroke:#444;stroke-width:.8}.note{fill:#444})";

const drivers::PartRecipe* part_recipe_of(const Assignment& assignment) {
  return dynamic_cast<const drivers::PartRecipe*>(assignment.recipe.get());
}

bool is_folded_by_hand(const Assignment& assignment) {
  return !assignment.later.empty() && drivers::is_workbench(*assignment.later.back().machine);
}

bool is_on_saw_list(const Assignment& assignment) {
  const drivers::PartRecipe* recipe = part_recipe_of(assignment);
  return recipe != nullptr && (drivers::is_workbench(*assignment.machine) || !recipe->by_hand.empty() ||
                               !recipe->spotted.empty() || is_folded_by_hand(assignment));
}

std::string cut_text(const Operation& saw) {
  const auto angle = [](const char* wall, double deg) {
    return std::abs(deg) < 0.05 ? "" : sentence({wall, deg > 0 ? " +" : " −", figure(std::abs(deg)), "° "});
  };
  const std::string text = angle("web", saw.figures[1]) + angle("flange", saw.figures[2]);
  return text.empty() ? "square" : text;
}

// `work` is worded as in a finding, and so in millimetres. A mark's own text stands before its last quote.
std::string in_units(const std::string& work, Units units) {
  if (!units.inches) return work;
  static const RE2 kFigure(R"((.*?)(?:\((-?[\d.,]+), (-?[\d.,]+)\)|(-?\d[\d.,]*) mm))");
  const auto length = [&](std::string figure) {
    std::erase(figure, ',');
    return units.length(parse_number(figure).value_or(0));
  };
  std::string text = work.substr(0, work.rfind('"') + 1);
  re2::StringPiece rest(work);
  rest.remove_prefix(text.size());
  for (std::string before, x, y, size; RE2::Consume(&rest, kFigure, &before, &x, &y, &size);)
    text += before + (size.empty() ? "(" + length(x) + ", " + length(y) + ")" : length(size));
  return text + std::string(rest);
}

class SawList {
 public:
  SawList(const Report& report, const std::vector<Assignment>& assignments)
      : report_(report), assignments_(assignments), units_(report.units) {
    for (std::size_t index = 0; index < assignments.size(); ++index) {
      if (report.order.items[index].is_to_be_made() && is_on_saw_list(assignments[index])) items_.push_back(index);
    }
    std::ranges::stable_sort(items_, {}, [&](std::size_t index) {
      const drivers::Recipe& recipe = *assignments[index].recipe;
      return std::tuple(!is_sawn(index), std::string_view(recipe.material), -recipe.length.mm);
    });
  }

  [[nodiscard]] std::vector<Volume> volumes() const { return volumes_of("saw-list", items_.size(), kPartsInVolume); }

  void write(const Volume& volume, std::ostream& page) const {
    const std::span<const std::size_t> items = volume.share_of(items_);
    page << page_head("Saw and drill list", sentence({kStyle, kPartStyle, kCuttingStyle}))
         << "<h1>Saw and drill list</h1>" << volume.links() << "<p>What is done by hand. Lengths are " << units_.name()
         << ", from tip to tip. Angles count from square, and the drawings show which way. A place is (along, across), "
            "as its face is dimensioned.</p>\n";
    if (is_sawn(items.front())) write_cuts(items, page);
    if (volume.index == 0) write_plans(page);
    for (const std::size_t index : items) write_part(index, page);
    page << "</body></html>\n";
  }

 private:
  [[nodiscard]] bool is_sawn(std::size_t index) const { return drivers::is_workbench(*assignments_[index].machine); }
  [[nodiscard]] std::string length(double mm) const { return escaped(units_.length(mm)); }
  [[nodiscard]] std::string place(Point at) const {
    return "<span class=\"at\">(" + length(at.x) + ", " + length(at.y) + ")</span> ";
  }

  void write_cuts(std::span<const std::size_t> items, std::ostream& page) const {
    std::map<std::string_view, double> totals_mm;
    for (const std::size_t index : items_) {
      const drivers::Recipe& recipe = *assignments_[index].recipe;
      totals_mm[recipe.material] += recipe.length.mm * static_cast<double>(report_.order.items[index].count);
    }
    page << "<table><thead><tr><th>Mark<th>Order<th class=\"n\">Pieces<th class=\"n\">Length<th>Start<th>End<th "
            "class=\"n\">kg each<th class=\"done\">Done</thead>";
    std::string_view material;
    for (const std::size_t index : items) {
      if (!is_sawn(index)) break;
      const Item& item = report_.order.items[index];
      const drivers::Recipe& recipe = *assignments_[index].recipe;
      if (std::exchange(material, recipe.material) != recipe.material) {
        page << "\n<tr class=\"group\"><td colspan=\"8\">" << escaped(material) << " · " << length(totals_mm[material])
             << " in all, without kerf";
      }
      page << sentence({"\n<tr><td>", escaped(item.id), "<td>", escaped(item.order), "<td class=\"n\">", item.count,
                        "<td class=\"n\"><b>", length(recipe.length.mm), "</b><td>",
                        cut_text(recipe.operations.front()), "<td>", cut_text(recipe.operations.back()),
                        "<td class=\"n\">", figure(recipe.weight_kg), "<td>"});
    }
    page << "</table>\n";
  }

  void write_plans(std::ostream& page) const {
    const char* legend = kCuttingLegend;
    for (const auto& plan : report_.planning.cutting_plans) {
      if (!plan->job.empty()) continue;
      page << "\n<article><h2>Cutting plan · " << escaped(plan->material) << "</h2><p>" << std::exchange(legend, "")
           << "</p>" << draw_cutting(*plan, plan->bars.size(), report_, units_) << "</article>";
    }
  }

  // What is done, and where.
  [[nodiscard]] std::pair<std::string, std::string> entry_for(const drivers::Task& task,
                                                              const drivers::Part& part) const {
    const Operation& operation = task.operation;
    const auto& figures = operation.figures;
    const std::string face = sentence({"Face ", kernel::name_of(operation.face), ": "});
    if (operation.kind == OperationKind::mark) {
      const bool has_text = operation.mark != Operation::kNoText;
      return {face + (has_text ? "mark “" + escaped(part.marks[operation.mark].text) + "”" : "scribe as drawn, from"),
              place({figures[0], figures[1]})};
    }
    if (operation.kind == OperationKind::burn) {
      if (operation.figure_count == 4)
        return {face + "cut a hole or slot as drawn, Ø" + length(figures[3]), place({figures[1], figures[2]})};
      return {face + "cut as drawn", "<span class=\"at\">an edge of " + length(figures[0]) + "</span> "};
    }
    const std::string depth = operation.figure_count == 4 ? ", " + length(figures[3]) + " deep" : "";
    return {face + kernel::names_of(operation.kind).kind + " Ø" + length(figures[2]) + depth,
            place({figures[0], figures[1]})};
  }

  void write_part(std::size_t index, std::ostream& page) const {
    const Item& item = report_.order.items[index];
    const auto& part = item.workpiece.as<drivers::Part>();
    const drivers::PartRecipe& recipe = *part_recipe_of(assignments_[index]);
    std::vector<std::pair<std::string, std::string>> rows;
    const auto add = [&](const std::pair<std::string, std::string>& entry) {
      const auto row = std::ranges::find(rows, entry.first, [](const auto& each) { return each.first; });
      (row != rows.end() ? *row : rows.emplace_back(entry.first, "")).second += entry.second;
    };
    if (const double start_mm = is_sawn(index) ? recipe.operations.front().figures[0] : 0; std::abs(start_mm) >= 0.05)
      add({"Mind the start", "The piece's tip is at " + length(start_mm) + " along, not at 0."});
    for (const drivers::Task& task : recipe.tasks) {
      if (is_sawn(index)) add(entry_for(task, part));
    }
    for (const kernel::Hole& hole : recipe.spotted)
      add({"Spotted: drill Ø" + length(hole.diameter.mm), place(hole.at)});
    for (const std::string& work : recipe.by_hand) add({"Also", escaped(in_units(work, units_)) + "<br>"});
    for (const drivers::Fold& fold : part.folds) {
      if (!is_folded_by_hand(assignments_[index])) break;
      const std::string radius = fold.inner_radius.mm > 0 ? ", inner radius " + length(fold.inner_radius.mm) : "";
      add({sentence({"Fold ", fold.angle.deg < 0 ? "down" : "up", " by ", fold.angle.magnitude(), radius}),
           place(fold.from) + "to " + place(fold.to)});
    }

    page << sentence({"\n<article><h2>", item.count, " × ", escaped(item.id), " · ", escaped(recipe.material), " · ",
                      length(recipe.length.mm), "</h2><p>", escaped(heading_of(item)), "</p>"})
         << draw_part(part, {}, "Drawing of " + title_of(item), units_);
    if (!rows.empty()) page << "<table><tr><th class=\"work\">Work<th>Where<th class=\"done\">Done";
    for (const auto& [work, places] : rows) page << "\n<tr><td>" << work << "<td>" << places << "<td>";
    page << (rows.empty() ? "" : "</table>") << "</article>";
  }

  const Report& report_;
  const std::vector<Assignment>& assignments_;
  Units units_;
  std::vector<std::size_t> items_;
};

}  // namespace

bool write_saw_list(const Report& report, const std::vector<Assignment>& assignments, const PaperSink& sink) {
  const SawList list(report, assignments);
  const std::vector<Volume> volumes = list.volumes();
  for (const Volume& volume : volumes) sink(volume.file_name(), [&](std::ostream& page) { list.write(volume, page); });
  return !volumes.empty();
}

}  // namespace steelpost::postproc
