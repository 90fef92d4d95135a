#include "postproc/report/placing.hpp"

#include <ostream>

#include "postproc/order/cage.hpp"
#include "postproc/report/draw_bar.hpp"
#include "postproc/report/draw_bent.hpp"
#include "postproc/report/page.hpp"

namespace steelpost::postproc {
namespace {

using drivers::sentence;

constexpr std::size_t kCagesInVolume = 200;
constexpr BarStyle kSketch{{120, 50}, 2, 2};

constexpr const char* kStyle = R"(
@page{size:A4;margin:12mm}body{font:9pt/1.3 system-ui,sans-serif;color:#000;margin:0 auto;max-width:186mm}@media screen{body{padding:16px}}
h1{font-size:15pt;margin:0 0 4px}h2{font-size:12pt;margin:16px 0 2px;overflow-wrap:anywhere}p,nav{margin:3px 0}section+section{break-before:page}
table{border-collapse:collapse;width:100%;margin-top:8px}td,th{border:.5pt solid #777;padding:2px 5px;text-align:left;overflow-wrap:anywhere}
th{font-size:8pt;overflow-wrap:normal}tr{break-inside:avoid}.n{text-align:right;white-space:nowrap}b.off{color:#9c1b10}svg{display:block;margin:auto;max-width:100%;font-size:11px}
.bar,.loose{stroke:#000}.rule{stroke:#555}.note{fill:#444}.unmade{stroke:#c5291b;stroke-dasharray:5 2}.mark{font-weight:700;paint-order:stroke;stroke:#fff;stroke-width:3px}
)";

std::string text_of(Vector point, Units units) {
  return units.length(point.x) + ", " + units.length(point.y) + ", " + units.length(point.z);
}

// How many from the first on are pieces of one member, turned alike and one step apart.
std::size_t row_length(std::span<const Placing> list) {
  const Pose& first = list.front().start;
  std::size_t count = 1;
  for (; count < list.size() && list[count].item == list.front().item; ++count) {
    const Pose& own = list[count].start;
    const Vector expected = first.origin + (list[1].start.origin - first.origin) * static_cast<double>(count);
    if (norm(own.origin - expected) > 0.05 || norm(own.x_axis - first.x_axis) + norm(own.z_axis - first.z_axis) > 1e-6)
      break;
  }
  return count;
}

void write_row(const Report& report, std::span<const Placing> row, std::ostream& page) {
  const Item& item = report.order.items[row.front().item];
  const Outcome& outcome = report.outcomes[row.front().item];
  const drivers::Bar* bar = bar_of(item, outcome);
  const Vector step = row.size() > 1 ? row[1].start.origin - row[0].start.origin : Vector{};
  const std::uint64_t pieces = row.size() * row.front().pieces;
  page << sentence({"\n<tr><td><b>", escaped(mark_of(item)), "</b>",
                    item.is_to_be_made() ? "" : "<br><b class=\"off\">Not made here</b>", "<td class=\"n\">",
                    diameters_text(item, outcome), "<td>",
                    bar == nullptr ? name_of(item.kind)
                                   : draw_bar(BarFigure(*bar, {}, outcome.recipe, report.units), kSketch, {}, "Sketch"),
                    "<td class=\"n\">", pieces, "<td class=\"n\">", text_of(row.front().start.origin, report.units),
                    "<td class=\"n\">",
                    pieces == 1         ? ""
                    : norm(step) < 0.05 ? "in one place"
                                        : text_of(step, report.units),
                    "<td class=\"n\">", norm(step) < 0.05 ? "" : text_of(row.back().start.origin, report.units)});
}

void write_cage(const Report& report, std::size_t cage, std::ostream& page) {
  const Item& item = report.order.items[cage];
  page << sentence({"\n<section id=\"item-", std::to_string(cage), "\"><h2>Cage ", escaped(mark_of(item)), " · ",
                    item.count, item.count == 1 ? " piece" : " pieces", "</h2><p>", escaped(heading_of(item)), "</p>",
                    item.is_to_be_made() ? "" : "<p><b class=\"off\">It cannot be finished: see the report.</b></p>"})
       << draw_cage(report.order, cage, "The cage")
       << "<table><tr><th>Mark<th class=\"n\">Ø<th>Shape<th class=\"n\">Pieces<th class=\"n\">The first starts at<th "
          "class=\"n\">Step<th class=\"n\">The last starts at";
  const std::vector<Placing> list = placing_list(report.order, cage);
  for (std::span<const Placing> rest(list); !rest.empty(); rest = rest.subspan(row_length(rest)))
    write_row(report, rest.first(row_length(rest)), page);
  page << "</table></section>\n";
}

}  // namespace

void write_placing_lists(const Report& report, const PaperSink& sink) {
  std::vector<std::size_t> cages;
  for (std::size_t index = 0; index < report.order.items.size(); ++index) {
    const Item& item = report.order.items[index];
    if (item.kind == ItemKind::cage && item.status != ItemStatus::skipped) cages.push_back(index);
  }
  for (const Volume& volume : volumes_of("placing", cages.size(), kCagesInVolume)) {
    sink(volume.file_name(), [&](std::ostream& page) {
      page << page_head("Placing list", kStyle) << "<h1>Placing list</h1>" << volume.links()
           << "<p>Pieces are for one cage, stirrups first. Places are x, y, z in " << report.units.name()
           << ", of the point at which a bar's centre line starts.</p>";
      for (const std::size_t cage : volume.share_of(cages)) write_cage(report, cage, page);
      page << "</body></html>\n";
    });
  }
}

}  // namespace steelpost::postproc
