#include "postproc/report/drawings.hpp"

#include "postproc/report/draw_bar.hpp"
#include "postproc/report/draw_bent.hpp"
#include "postproc/report/draw_girder.hpp"
#include "postproc/report/draw_mesh.hpp"
#include "postproc/report/draw_part.hpp"
#include "postproc/report/page.hpp"
#include "postproc/report/spots.hpp"

namespace steelpost::postproc {
namespace {

constexpr BarStyle kBarStyle{{250, 190}, 5, 14};

std::string draw_finished(const Report& report, std::size_t index) {
  const Item& item = report.order.items[index];
  if (item.kind == ItemKind::cage) return draw_cage(report.order, index, "The cage");
  return is_bent_mesh(item) ? draw_bent_mesh(item, report.outcomes[index], "The bent mesh") : "";
}

}  // namespace

const std::string_view kItemStyle = R"(
.bar{stroke:#b9c2cd}.steel{fill:#dde2e8;fill-rule:evenodd;stroke:#a7b1bd;stroke-width:3}
.formed{stroke:#d4500a;stroke-width:1}.dots{stroke:#5a1e00;stroke-width:4;stroke-linecap:round}.rule{stroke:#5b6673;stroke-width:.8}
.note{fill:#5b6673}
.bar.round{stroke:#8d99a8}.concrete{fill:#f3efe6;stroke:#b3a88f}.cutout{fill:#fff;stroke:#b3a88f}.mount{fill:#d8e8f7;stroke:#4d86b8}
.second{stroke:#3fb56b}.arcs{stroke:#1f6fd0}.fused{stroke:#5a1e00;stroke-linecap:round}.lost{stroke:#f01800;stroke-linecap:round}
.spot{stroke:#d98a00;stroke-width:2}.spot.bad{stroke:#c5291b}
.mark{font-weight:700;paint-order:stroke;stroke:#fff;stroke-width:3px}.wires{stroke:#8d99a8;stroke-width:.8}.loose{stroke:#1c2530;stroke-width:1.4;stroke-linecap:round}.unmade{stroke:#c5291b;stroke-width:1.4;stroke-dasharray:5 2})";

std::string drawing_of(const Item& item, const Outcome& outcome, Units units,
                       std::span<const Finding* const> findings) {
  const std::string title = "Drawing of " + title_of(item);
  std::vector<const Finding*> spots;
  std::ranges::copy_if(findings, std::back_inserter(spots), [&](const Finding* each) { return has_spot(item, *each); });
  if (item.kind == ItemKind::girder) return draw_girder(item, outcome, title);
  if (const drivers::Bar* bar = bar_of(item, outcome))
    return draw_bar(BarFigure(*bar, item.extras->manual_work, outcome.recipe, units), kBarStyle, outcome.formed, title,
                    spots);
  if (item.workpiece.is<drivers::Mesh>()) return draw_mesh(item, outcome, spots, title);
  if (const auto* part = item.workpiece.find<drivers::Part>()) return draw_part(*part, outcome, title, units, spots);
  return {};
}

std::string drawing_file(const Report& report, std::size_t index, DrawingView view) {
  const Item& item = report.order.items[index];
  const Outcome& outcome = report.outcomes[index];
  const bool is_part = item.workpiece.is<drivers::Part>();
  std::string svg = view == DrawingView::finished ? draw_finished(report, index)
                    : is_part                     ? part_svg(item, outcome.recipe, report.units)
                                                  : drawing_of(item, outcome, report.units);
  if (svg.empty()) return svg;
  if (!is_part) {
    svg = as_svg_file(std::move(svg), drivers::sentence({"<title>", item.count, " × ", escaped(title_of(item)),
                                                         "</title><style>svg{font:11px sans-serif;background:#fff}",
                                                         drawing_style(), kItemStyle, "</style>"}));
  }
  return svg.replace(0, std::string_view("<svg").size(), kSvgStart);
}

}  // namespace steelpost::postproc
