#include <absl/strings/str_format.h>

#include <map>
#include <ostream>
#include <set>

#include "drivers/shapes/mesh.hpp"
#include "postproc/report/draw_bar.hpp"
#include "postproc/report/draw_bent.hpp"
#include "postproc/report/draw_girder.hpp"
#include "postproc/report/draw_mesh.hpp"
#include "postproc/report/page.hpp"
#include "postproc/report/papers.hpp"
#include "postproc/report/svg.hpp"

namespace steelpost::postproc {
namespace {

using drivers::sentence;

constexpr std::size_t kRowsInVolume = 1000;
constexpr std::size_t kMostLegsInPage = 14;
constexpr BarStyle kSketch{{150, 56}, 2, 2};
constexpr BarStyle kSketchInSpace{{150, 95}, 2.4, 2.4};

constexpr const char* kStyle = R"(
@page{size:A4 landscape;margin:10mm 10mm 14mm;@bottom-right{content:"Page " counter(page) " of " counter(pages);font:8pt sans-serif}}
body{font:9pt/1.3 system-ui,sans-serif;color:#000;margin:0 auto;max-width:277mm}@media screen{body{padding:16px}}
h1{font-size:15pt;margin:0 0 4px}h2{font-size:11pt;margin:14px 0 4px;break-after:avoid}p,nav{margin:3px 0}
table{border-collapse:collapse;width:100%;table-layout:fixed;margin-top:8px}table.sum{width:auto;table-layout:auto;break-inside:avoid}
td,th{border:.5pt solid #777;padding:2px 5px;text-align:left;overflow-wrap:anywhere}th{font-size:8pt;overflow-wrap:normal}
tr{break-inside:avoid}tr.group{break-after:avoid}.group td{font-weight:700;background:#eee}.n{text-align:right}
.off td{color:#555}.off b{color:#9c1b10}small{display:block;font-size:7.5pt}svg{display:block;margin:auto;max-width:100%;font-size:11px}
.bar{stroke:#000}.note{fill:#444}@media print{.screen{display:none}}
)";

constexpr const char* kColumns =
    "<table><col style=\"width:8%\"><col style=\"width:6.5%\"><col style=\"width:4%\"><col style=\"width:5.5%\">"
    "<col style=\"width:28%\"><col style=\"width:6%\"><col span=\"2\" style=\"width:6.5%\"><col span=\"2\" "
    "style=\"width:6%\"><col>"
    "<thead><tr><th>Mark<th>Grade<th class=\"n\">Ø<th class=\"n\">Pieces<th>Shape, outer dimensions<th "
    "class=\"n\">Mandrel"
    "<th class=\"n\">Sum of legs<th class=\"n\">Cut length<th class=\"n\">kg each<th class=\"n\">kg in all<th>Machine, "
    "remarks</thead><tbody>";

// One line of the schedule, as text in the units that are asked for. A figure that is not known is empty.
struct Row {
  const Item* item = nullptr;
  std::optional<BarFigure> bar;
  std::string girder;
  std::string girder_sketch;
  std::string diameters;
  std::string mandrels;
  std::string sum_of_legs;
  std::string cut_length;
  std::string piece_kg;
  std::string total_kg;
  std::string machine;
  std::string remarks;
};

class Schedule {
 public:
  explicit Schedule(const Report& report) : report_(report) {
    for (std::size_t index = 0; index < report.order.items.size(); ++index) {
      if (is_reinforcement(report.order.items[index])) items_.push_back(index);
    }
    for (const Finding& finding : report.order.findings) {
      if (finding.item && finding.severity >= Severity::warning) findings_.emplace(*finding.item, &finding);
    }
  }

  [[nodiscard]] std::vector<Volume> volumes() const { return volumes_of("schedule", items_.size(), kRowsInVolume); }

  void write_page(const Volume& volume, std::ostream& page) const {
    page << page_head("Bending schedule", kStyle) << "<h1>Bending schedule</h1>" << volume.links() << "<p>Lengths are "
         << report_.units.name()
         << " and diameters mm. The <b>sum of legs</b> adds the outer dimensions, and is no length to cut. The <b>cut "
            "length</b> runs along the centre line. Angles are changes of direction; arcs are measured along their "
            "centre line. "
         << kHandLegend << "</p>\n"
         << kColumns;
    std::string heading;
    for (const std::size_t index : volume.share_of(items_)) {
      const Row row = row_of(index, report_.units);
      const std::string own = heading_of(*row.item);
      if (own != std::exchange(heading, own))
        page << "\n<tr class=\"group\"><td colspan=\"11\">" << escaped(own.empty() ? row.item->source : own);
      write_row(row, report_.units, page);
    }
    page << "</table>\n";
    if (volume.index + 1 == volume.count) write_totals(page);
    page << "</body></html>\n";
  }

  void write_csv(std::ostream& file) const {
    file << kCsvHeading;
    for (const std::size_t index : items_) {
      const Row row = row_of(index, {});
      const Item& item = *row.item;
      std::string line;
      for (const std::string& cell :
           std::initializer_list<std::string>{item.order,
                                              item.element,
                                              item.context->drawing,
                                              mark_of(item),
                                              item.id,
                                              name_of(item.kind),
                                              name_of(item.status),
                                              item.grade,
                                              row.diameters,
                                              std::to_string(item.count),
                                              row.bar ? row.bar->shape_text(row.bar->legs.size()) : row.girder,
                                              row.mandrels,
                                              row.sum_of_legs,
                                              row.cut_length,
                                              row.piece_kg,
                                              row.total_kg,
                                              row.machine,
                                              manual_work_text(item),
                                              row.remarks,
                                              item.source}) {
        line += csv_cell(cell) + ',';
      }
      file << line << std::to_string(item.line) << "\r\n";
    }
  }

 private:
  [[nodiscard]] Row row_of(std::size_t index, Units units) const {
    const Item& item = report_.order.items[index];
    const Outcome& outcome = report_.outcomes[index];
    Row row{.item = &item, .diameters = diameters_text(item, outcome)};
    if (const drivers::Bar* bar = bar_of(item, outcome)) {
      row.bar.emplace(*bar, item.extras->manual_work, outcome.recipe, units);
      row.mandrels = row.bar->mandrels_text();
      row.sum_of_legs = units.length(row.bar->sum_of_legs_mm());
    }
    if (item.kind == ItemKind::girder) {
      row.girder = girder_text(item, outcome, units) + (outcome.recipe != nullptr ? "; " : "") +
                   girder_wires_text(outcome, units);
      row.girder_sketch = sketch_girder(outcome, kSketch.room_px, units);
    }
    if (item.is_to_be_made()) {
      if (row.bar || item.kind == ItemKind::girder) row.cut_length = units.length(outcome.length_mm);
      row.piece_kg = absl::StrFormat("%.3f", outcome.weight_kg);
      row.total_kg = absl::StrFormat("%.1f", outcome.weight_kg * static_cast<double>(item.count));
      row.machine = outcome.route_text();
    }
    // Codes for the warnings, since the report has their sentences; of an error, also the first sentence.
    std::set<std::string_view> codes{"ManualWork"};
    bool explained = false;
    for (auto [entry, last] = findings_.equal_range(index); entry != last; ++entry) {
      const Finding& finding = *entry->second;
      if (!codes.insert(finding.code).second) continue;
      const bool explains = finding.severity == Severity::error && !std::exchange(explained, true);
      row.remarks +=
          (row.remarks.empty() ? "" : " ") + (explains ? finding.message : sentence({"[", finding.code, "]"}));
    }
    return row;
  }

  static void write_row(const Row& row, Units units, std::ostream& page) {
    const Item& item = *row.item;
    std::string sketch;
    if (row.bar) {
      sketch = draw_bar(*row.bar, row.bar->in_space ? kSketchInSpace : kSketch, {}, "Sketch");
      if (row.bar->legs.size() > 1) sketch += "<small>" + row.bar->shape_text(kMostLegsInPage) + "</small>";
    } else if (const auto* mesh = item.workpiece.find<drivers::Mesh>()) {
      sketch = is_bent_mesh(item) ? sketch_bent_mesh(item, kSketchInSpace.room_px, "Sketch", units)
                                  : sketch_mesh(*mesh, kSketch.room_px, "Sketch", units);
      sketch += "<small>Mesh of " + wires_text(*mesh) + "</small>";
    } else if (item.kind == ItemKind::girder) {
      sketch = row.girder_sketch + "<small>" + escaped(row.girder) + "</small>";
    }
    const char* number = "<td class=\"n\">";
    page << sentence({item.is_to_be_made() ? "\n<tr><td>" : "\n<tr class=\"off\"><td>",
                      escaped(mark_of(item)),
                      "<td>",
                      escaped(item.grade),
                      number,
                      row.diameters,
                      number,
                      item.count,
                      "<td>",
                      sketch,
                      number,
                      row.mandrels,
                      number,
                      row.sum_of_legs,
                      number,
                      "<b>",
                      row.cut_length,
                      "</b>",
                      number,
                      row.piece_kg,
                      number,
                      row.total_kg,
                      "<td>",
                      escaped(row.machine)});
    if (!item.is_to_be_made())
      page << (item.status == ItemStatus::skipped ? "<b>Not to be made</b>" : "<b>NOT MADE</b>");
    if (!item.extras->manual_work.empty())
      page << "<small><b>By hand:</b> " << escaped(manual_work_text(item)) << "</small>";
    for (const std::string& text : {item.extras->note, row.remarks}) {
      if (!text.empty()) page << "<small>" << escaped(text) << "</small>";
    }
  }

  void write_totals(std::ostream& page) const {
    struct Sum {
      std::uint64_t pieces = 0;
      double metres = 0;
      double kg = 0;
    };
    // Girders and meshes come after the bars.
    std::map<std::pair<double, std::string>, Sum> by_material;
    Sum all;
    std::size_t not_made = 0;
    for (const std::size_t index : items_) {
      const Item& item = report_.order.items[index];
      const Outcome& outcome = report_.outcomes[index];
      not_made += item.is_to_be_made() ? 0U : 1U;
      if (!item.is_to_be_made() || outcome.recipe == nullptr) continue;
      const drivers::Bar* bar = bar_of(item, outcome);
      Sum& own = bar != nullptr ? by_material[{bar->diameter.mm, outcome.recipe->material}]
                                : by_material[{kFarthestMm, item.kind == ItemKind::girder ? "Girders" : "Meshes"}];
      for (Sum* sum : {&own, &all}) {
        sum->pieces += item.count;
        sum->metres +=
            (bar != nullptr ? outcome.length_mm : outcome.wire_length_mm) * static_cast<double>(item.count) / 1000;
        sum->kg += outcome.weight_kg * static_cast<double>(item.count);
      }
    }
    const auto line = [&](const char* start, const std::string& name, const Sum& sum) {
      page << sentence({start, "<td>", escaped(name), "<td class=\"n\">", sum.pieces})
           << absl::StrFormat("<td class=\"n\">%.1f<td class=\"n\">%.1f\n", sum.metres, sum.kg);
    };
    page << "<h2>Steel in the whole schedule</h2><table class=\"sum\"><tr><th>Material<th class=\"n\">Pieces<th "
            "class=\"n\">Cut length, m<th class=\"n\">kg\n";
    for (const auto& [material, sum] : by_material) line("<tr>", material.second, sum);
    line("<tr class=\"group\">", "In all", all);
    page << "</table>\n";
    if (not_made > 0) page << sentence({"<p>Items that are not made, and not in these sums: ", not_made, ".</p>\n"});
  }

  const Report& report_;
  std::vector<std::size_t> items_;
  std::multimap<std::size_t, const Finding*> findings_;
};

}  // namespace

void write_schedule(const Report& report, const PaperSink& sink) {
  const Schedule schedule(report);
  const std::vector<Volume> volumes = schedule.volumes();
  for (const Volume& volume : volumes)
    sink(volume.file_name(), [&](std::ostream& page) { schedule.write_page(volume, page); });
  if (!volumes.empty()) sink("schedule.csv", [&](std::ostream& file) { schedule.write_csv(file); });
}

}  // namespace steelpost::postproc
