#include <absl/strings/str_format.h>
#include <absl/strings/str_replace.h>

#include <map>
#include <ostream>

#include "drivers/shapes/part.hpp"
#include "postproc/order/layout.hpp"
#include "postproc/report/draw_bent.hpp"
#include "postproc/report/draw_cutting.hpp"
#include "postproc/report/draw_folds.hpp"
#include "postproc/report/draw_girder.hpp"
#include "postproc/report/draw_mesh.hpp"
#include "postproc/report/draw_part.hpp"
#include "postproc/report/drawings.hpp"
#include "postproc/report/fitting.hpp"
#include "postproc/report/lists.hpp"
#include "postproc/report/nests.hpp"
#include "postproc/report/page.hpp"
#include "postproc/report/papers.hpp"
#include "postproc/report/picking_list.hpp"
#include "postproc/report/planning.hpp"
#include "postproc/report/spots.hpp"

namespace steelpost::postproc {
namespace {

using drivers::Length;
using drivers::sentence;

// A browser lays out nothing in a closed group, so the page stays quick however long it is. Links and the browser's
// search open a group by themselves.
constexpr std::size_t kGroupSize = 100;

constexpr const char* kStyle = R"(
body{font:15px/1.45 system-ui,sans-serif;color:#1c2530;background:#f4f5f7;margin:0 auto;padding:16px 24px 48px;max-width:1220px}
h1{font-size:22px;margin:8px 0}h2{font-size:18px;margin:26px 0 8px}h3{font-size:15px;margin:0;overflow-wrap:anywhere}
a{color:#0b5cad}p{margin:2px 0}.muted{color:#5b6673;font-size:13px;overflow-wrap:anywhere}
dl{display:flex;flex-wrap:wrap;gap:10px;margin:12px 0}dl div{background:#fff;border:1px solid #d9dde3;border-radius:6px;padding:8px 16px}
dt{font-size:13px;color:#5b6673}dd{margin:0;font-size:19px;font-weight:600}
table{border-collapse:collapse;background:#fff;width:100%;border:1px solid #d9dde3;font-size:14px}
th,td{text-align:left;vertical-align:top;padding:5px 10px;border-bottom:1px solid #e6e9ed}
th{font-size:13px;color:#5b6673}.n{text-align:right;white-space:nowrap}td.muted{width:22%}
summary{cursor:pointer;padding:7px 10px;margin:6px 0;background:#e4e8ed;border-radius:6px}
.tag{font-size:12px;font-weight:600;padding:1px 8px;border-radius:9px;background:#e4e8ed;white-space:nowrap}
.tag.ok{background:#d9f2df;color:#14602a}.tag.warning{background:#fdeec2;color:#6d4c00}.tag.error{background:#fbdcd9;color:#9c1b10}
.cards{display:flex;flex-wrap:wrap;gap:12px}
article{background:#fff;border:1px solid #d9dde3;border-radius:6px;padding:10px 14px;flex:1 1 auto;box-sizing:border-box;width:min-content;min-width:min(390px,100%);max-width:100%;break-inside:avoid}
article.element{min-width:min(560px,100%)}article:target{outline:3px solid #0b5cad}article .say{font-size:13px;margin-top:4px;overflow-wrap:anywhere}
svg{display:block;margin:6px auto 0;font-size:11px;fill:#1c2530}
@media(max-width:820px){svg{max-width:100%}}
.shapes{display:flex;flex-wrap:wrap;gap:0 14px;justify-content:center;text-align:center}article table{margin-top:6px;font-size:13px}article td,article th{padding:2px 8px}article details{font-size:13px}
.key{display:inline-block;width:26px;vertical-align:middle;border-top:6px solid #b9c2cd}.key.sim{border-top:2px solid #d4500a}
)";

template <typename Kind>
std::string tag(Kind kind) {
  return sentence({"<span class=\"tag ", name_of(kind), "\">", name_of(kind), "</span>"});
}

std::string millimetres(double deviation_mm) { return absl::StrFormat("%.2f mm", deviation_mm); }

// Calls `write(first, end)` for each group, and folds all but the first.
template <typename Describe, typename Write>
void in_groups(std::ostream& page, std::size_t count, Describe describe, Write write) {
  if (count <= kGroupSize) return write(0, count);
  for (std::size_t first = 0; first < count; first += kGroupSize) {
    const std::size_t end = std::min(count, first + kGroupSize);
    page << sentence({first == 0 ? "<details open>" : "<details>", "<summary>", first + 1, " to ", end,
                      describe(first, end), "</summary>"});
    write(first, end);
    page << "</details>\n";
  }
}

void write_totals(const Report& report, std::ostream& page) {
  const Totals totals = report.totals();
  const auto entry = [&](const char* name, Words value) {
    page << "<div><dt>" << name << "</dt><dd>" << sentence(value) << "</dd></div>";
  };
  page << "<dl>";
  entry("Items made", {totals.items_made, " of ", totals.items});
  entry("Pieces", {totals.pieces});
  entry("Weight", {std::round(totals.weight_kg * 10) / 10, " kg"});
  entry("Machine time", {duration_text(totals.seconds)});
  if (totals.most_deviation_mm) entry("Largest deviation", {millimetres(*totals.most_deviation_mm)});
  entry("Findings", {findings_text(totals)});
  page << "</dl><p class=\"muted\">Times and deviations come from simulated machines with assumed figures.</p>\n";
}

void write_links(const Report& report, std::ostream& page) {
  page << list_links(report.order);
  if (report.has_saw_list) page << "<p>To print: the <a href=\"saw-list.html\">saw and drill list</a>.</p>\n";
  if (!FittingLinks(report.order).items().empty())
    page << "<p>To print: <a href=\"fitting.html\">fitting sheets</a> of the assemblies.</p>\n";
  if (std::ranges::none_of(report.order.items, is_reinforcement)) return;
  page << "<p>To print: <a href=\"schedule.html\">bending schedule</a> (also as <a href=\"schedule.csv\">CSV</a>) and "
          "<a href=\"tags.html\">bundle tags</a>.";
  const auto is_placed = [](const Item& item) {
    return item.kind == ItemKind::cage && item.status != ItemStatus::skipped;
  };
  if (std::ranges::any_of(report.order.items, is_placed))
    page << " For the cages: <a href=\"placing.html\">placing list</a>.";
  page << "</p>\n";
}

// A long path breaks between its folders.
std::string place_html(const std::string& source, std::uint32_t line) {
  return absl::StrReplaceAll(escaped(place_text(source, line)), {{"/", "/<wbr>"}});
}

void write_findings(const Report& report, std::ostream& page) {
  std::vector<const Finding*> findings;
  findings.reserve(report.order.findings.size());
  for (const Finding& finding : report.order.findings) findings.push_back(&finding);
  std::ranges::stable_sort(findings, std::greater{}, &Finding::severity);
  page << "<h2>Findings</h2>";
  if (findings.empty()) {
    page << "<p>None.</p>\n";
    return;
  }
  const auto describe = [&](std::size_t first, std::size_t) { return " " + tag(findings[first]->severity); };
  in_groups(page, findings.size(), describe, [&](std::size_t first, std::size_t end) {
    page << "<table><tr><th>Severity<th>Code<th>What, and what to do<th>Where";
    for (const Finding* finding : std::span(findings).subspan(first, end - first)) {
      const std::string place = place_html(finding->source, finding->line);
      page << "\n<tr><td>" << tag(finding->severity) << "<td>" << finding->code << "<td>" << escaped(finding->message)
           << "<td class=\"muted\">";
      page << (finding->item ? "<a href=\"#item-" + std::to_string(*finding->item) + "\">" + place + "</a>" : place);
    }
    page << "</table>\n";
  });
}

std::string facts_of(const Item& item, const Outcome& outcome) {
  std::string text = sentence({item.count, " ×"});
  if (const auto* bar = item.workpiece.find<drivers::Bar>()) text += " Ø" + figure(bar->diameter.mm);
  if (const auto* part = item.workpiece.find<drivers::Part>()) text += " " + part->profile;
  if (item.kind == ItemKind::girder) text += " " + girder_text(item, outcome);
  if (!item.grade.empty()) text += " " + item.grade;
  if (item.kind == ItemKind::cage) text += " put together by hand";
  if (outcome.machine.empty()) return text;
  if (item.kind == ItemKind::mesh) {
    text += sentence({" · ", outcome.wire_count, " wires · ", outcome.recipe->operations.size(), " welds"});
    if (is_bent_mesh(item))
      text += sentence({" · ", outcome.later_recipes.front()->operations.size(), " bending strokes"});
  } else if (item.kind != ItemKind::girder) {
    text += sentence({item.kind == ItemKind::bar ? " · cut " : " · ", Length{std::round(outcome.length_mm * 10) / 10}});
  }
  return text + sentence({" · ", outcome.weight_kg, " kg"});
}

void write_items(const Report& report, std::ostream& page) {
  const std::vector<Item>& items = report.order.items;
  if (items.empty()) return;
  const FittingLinks sheets(report.order);
  std::multimap<std::size_t, const Finding*> findings;
  for (const Finding& finding : report.order.findings) {
    if (finding.item) findings.emplace(*finding.item, &finding);
  }
  page << "<h2>Items</h2><p class=\"muted\"><span class=\"key\"></span> ordered &nbsp; <span class=\"key sim\"></span> "
          "the simulated piece farthest from it; dots are welds and centre marks. Figures are in mm, and a bar's "
          "are outer dimensions. "
       << kHandLegend << "</p>\n";
  const auto describe = [&](std::size_t first, std::size_t end) {
    const auto errors =
        std::ranges::count(std::span(items).subspan(first, end - first), ItemStatus::error, &Item::status);
    return sentence({" · ", escaped(title_of(items[first])), " to ", escaped(title_of(items[end - 1])),
                     " <span class=\"muted\">", escaped(items[first].source), "</span>",
                     errors == 0 ? "" : sentence({" <span class=\"tag error\">", errors, " not made</span>"})});
  };
  in_groups(page, items.size(), describe, [&](std::size_t first, std::size_t end) {
    page << "<div class=\"cards\">";
    for (std::size_t index = first; index < end; ++index) {
      const Item& item = items[index];
      const Outcome& outcome = report.outcomes[index];
      page << "\n<article id=\"item-" << std::to_string(index) << "\"><h3>" << escaped(title_of(item)) << " "
           << tag(item.status) << "</h3><p>" << escaped(facts_of(item, outcome))
           << (item.workpiece.is<drivers::Assembly>() ? assembly_facts(report, item) : "") << "</p><p class=\"muted\">";
      if (!outcome.machine.empty()) page << escaped(outcome.route_text());
      if (outcome.deviation_mm) page << " · deviation <b>" << millimetres(*outcome.deviation_mm) << "</b>";
      if (!outcome.machine.empty()) page << "<br>";
      if (!item.mark.empty() && item.mark != item.id) page << "mark " << escaped(item.mark) << " · ";
      if (!item.element.empty()) page << escaped(item.element) << " · ";
      if (!item.context->delivery.empty()) page << "delivery " << escaped(item.context->delivery) << " · ";
      std::vector<const Finding*> own;
      for (auto [entry, last] = findings.equal_range(index); entry != last; ++entry) own.push_back(entry->second);
      page << place_html(item.source, item.line) << "</p>" << drawing_of(item, outcome, {}, own) << draw_folds(outcome);
      if (item.workpiece.is<drivers::Assembly>())
        page << draw_assembly(report.order, item) << "<p><a href=\"" << sheets.link_to(index)
             << "\">Fitting sheet</a></p>";
      if (is_bent_mesh(item))
        page << draw_bent_mesh(item, outcome, "The bent mesh") << draw_wire_shapes(item.workpiece.as<drivers::Mesh>());
      if (item.kind == ItemKind::cage) page << draw_cage(report.order, index, "The cage");
      int places = 0;
      for (const Finding* finding : own) {
        page << "<p class=\"say\">" << tag(finding->severity) << " ";
        if (has_spot(item, *finding)) page << "<b>(" << ++places << ")</b> ";
        page << escaped(finding->message) << "</p>";
      }
      page << "</article>";
    }
    page << "</div>\n";
  });
}

void write_steel_of(const Element& element, const Report& report, std::ostream& page) {
  constexpr std::size_t kMostOpenRows = 12;
  const std::size_t rows = element.items.size();
  double total_kg = 0;
  std::size_t not_made = 0;
  std::string table = "<table><tr><th>Steel<th>What<th>Machine<th class=\"n\">kg<th>";
  for (const std::size_t index : element.items) {
    const Item& item = report.order.items[index];
    const Outcome& outcome = report.outcomes[index];
    const double kg = item.is_to_be_made() ? outcome.weight_kg * static_cast<double>(item.count) : 0;
    total_kg += kg;
    not_made += item.status == ItemStatus::error ? 1 : 0;
    const std::string diameters = diameters_text(item, outcome);
    table += sentence({"<tr><td><a href=\"#item-", std::to_string(index), "\">", escaped(title_of(item)), "</a> ",
                       item.mark == item.id ? "" : escaped(item.mark), "<td>", item.count, " ×",
                       diameters.empty() ? "" : " Ø", diameters, "<td>", escaped(outcome.route_text()),
                       "<td class=\"n\">", kg > 0 ? absl::StrFormat("%.1f", kg) : "", "<td>", tag(item.status)});
  }
  page << sentence({rows > kMostOpenRows ? "<details>" : "<details open>", "<summary>", rows,
                    rows == 1 ? " item · " : " items · ", absl::StrFormat("%.1f kg", total_kg),
                    not_made == 0 ? "" : sentence({" <span class=\"tag error\">", not_made, " not made</span>"}),
                    "</summary>"})
       << table << "</table></details>";
}

void write_elements(const Report& report, std::ostream& page) {
  const std::vector<Element> elements = elements_of(report.order);
  if (elements.empty()) return;
  page << "<h2>Elements</h2><p class=\"muted\">All the steel of each element, in pallet order. Each slab is drawn from "
          "above, as it lies on the pallet: meshes grey, loose bars black, mount parts blue, and in dashed red the "
          "steel that is not made.</p>\n";
  const auto name_of_element = [&](std::size_t index) {
    const Item& item = report.order.items[elements[index].items.front()];
    return escaped(item.element.empty() ? "Slab " + item.context->slab->id : "Element " + item.element);
  };
  const auto describe = [&](std::size_t first, std::size_t end) {
    return " · " + name_of_element(first) + " to " + name_of_element(end - 1);
  };
  in_groups(page, elements.size(), describe, [&](std::size_t first, std::size_t end) {
    page << "<div class=\"cards\">";
    for (std::size_t index = first; index < end; ++index) {
      const Element& element = elements[index];
      page << "\n<article class=\"element\"><h3>" << name_of_element(index) << "</h3><p class=\"muted\">"
           << place_html(report.order.items[element.items.front()].source, 0) << "</p>";
      for (const Layout& layout : element.slabs)
        page << draw_layout(layout, report.order, "The steel within its outlines");
      write_steel_of(element, report, page);
      page << "</article>";
    }
    page << "</div>\n";
  });
}

void write_jobs_and_stock(const Report& report, std::ostream& page) {
  if (report.jobs && !report.jobs->empty()) {
    page << "<h2>Jobs</h2><table><tr><th>File<th>Machine<th class=\"n\">Planned ticks<th class=\"n\">Simulated "
            "ticks<th class=\"n\">Time";
    for (const JobEntry& job : *report.jobs) {
      page << sentence({"\n<tr><td>", escaped(job.file), "<td>", escaped(job.machine), "<td class=\"n\">",
                        job.planned_ticks, "<td class=\"n\">", job.ticks ? sentence({*job.ticks}) : "",
                        "<td class=\"n\">", duration_text(job.seconds())});
    }
    page << "</table>\n";
  }
  if (report.stock && !report.stock->empty()) {
    page << "<h2>Stock</h2><table><tr><th>Material<th>Machine<th class=\"n\">Size<th class=\"n\">Count<th "
            "class=\"n\">Left over";
    for (const auto& [machine, use] : *report.stock) {
      const bool is_plate = use.width.mm > 0;
      page << sentence({"\n<tr><td>", escaped(use.material), "<td>", escaped(machine), "<td class=\"n\">",
                        is_plate ? sentence({use.length.mm, " × ", use.width}) : sentence({use.length}),
                        "<td class=\"n\">", use.count, "<td class=\"n\">",
                        is_plate ? "" : sentence({Length{std::round(use.scrap.mm)}})});
    }
    page << "</table>\n";
  }
}

}  // namespace

void write_html(const Report& report, std::ostream& stream) {
  stream << page_head("steelpost report",
                      sentence({kStyle, kItemStyle, kPartStyle, kAssemblyStyle, kCuttingStyle, kNestStyle}))
         << "<h1>steelpost report</h1>\n";
  write_totals(report, stream);
  write_links(report, stream);
  write_findings(report, stream);
  write_items(report, stream);
  write_elements(report, stream);
  write_picking_list(report, stream);
  write_nests(report, stream);
  write_jobs_and_stock(report, stream);
  write_planning(report, stream);
  stream << "</body></html>\n";
}

}  // namespace steelpost::postproc
