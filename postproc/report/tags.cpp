#include <absl/strings/str_format.h>

#include <ostream>

#include "drivers/shapes/mesh.hpp"
#include "postproc/formats/bvbs/writer.hpp"
#include "postproc/report/barcode.hpp"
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

constexpr std::size_t kTagsInVolume = 1000;
constexpr std::uint64_t kMostTags = 200'000;
constexpr std::size_t kMostLegsOnTag = 10;
constexpr BarStyle kSketch{{140, 66}, 2.2, 2.2};
constexpr BarStyle kSketchInSpace{{140, 90}, 2.6, 2.6};

// Eight to an A4 sheet. A tag with much on it grows, and nothing on it is cut off.
constexpr const char* kStyle = R"(
@page{size:A4;margin:8mm}body{font:8pt/1.25 system-ui,sans-serif;color:#000;margin:0 auto;width:194mm}
header{font-size:10pt;margin:12px 0}h1{font-size:15pt;margin:0}header p,nav{margin:3px 0}@media print{header{display:none}}
.pair{display:flex;break-inside:avoid}@media screen{.pair{content-visibility:auto;contain-intrinsic-size:auto 69mm}}
article{box-sizing:border-box;width:97mm;min-height:69mm;padding:2mm 4mm;border:.3pt dashed #777;display:flex;flex-direction:column;overflow-wrap:anywhere}
article p{margin:0}h2{margin:0;font-size:15pt;line-height:1.15;display:flex;justify-content:space-between;gap:3mm;border-bottom:1pt solid}h2 span{white-space:nowrap}
h2 small{font-size:8pt;font-weight:400}
.body{display:flex;flex:1;align-items:center;gap:1mm}.facts{width:31mm;flex:none}.facts b{display:block;font-size:12pt}
.sketch{flex:1;min-width:0}svg{display:block;margin:0 auto;font-size:11px}.sketch svg{max-width:100%;max-height:33mm}
.bar{stroke:#000}.shadow{stroke:#999;stroke-width:1}.floor{fill:none;stroke:#777}.hand{border:1pt solid;padding:0 1mm}.code{flex:none;margin-top:.6mm;shape-rendering:crispEdges}
)";

struct Tag {
  std::size_t item = 0;
  std::uint64_t bundle = 0;
  Bundles bundles;
  std::size_t mesh = 0;  // how many of the meshes are made up to and with this item
};

// The record holds the bar with the radii that it gets, and this bundle's pieces alone.
std::string barcode_of(const Item& item, const Outcome& outcome, std::uint64_t pieces) {
  Item made = item;
  if (const drivers::Bar* bar = bar_of(item, outcome)) made.workpiece = *bar;
  Remarks remarks;
  const std::optional<std::string> record = bvbs::record_of(made, pieces, remarks);
  if (!record) return "<p>No barcode: BVBS cannot hold this shape.</p>";
  const std::string symbol = pdf417_svg(*record + "\r\n");
  return symbol.empty() ? "<p>No barcode: the BVBS record is too long for one.</p>" : symbol;
}

void write_tag(const Item& item, const Outcome& outcome, const Tag& tag, std::size_t meshes, Units units,
               std::ostream& page) {
  const std::uint64_t pieces = tag.bundles.pieces_in(tag.bundle);
  std::string lengths;
  std::string sketch;
  std::string shape;
  if (const drivers::Bar* bar = bar_of(item, outcome)) {
    const BarFigure drawn(*bar, item.extras->manual_work, outcome.recipe, units);
    const std::string mandrels = drawn.mandrels_text();
    lengths = "<p>Cut length " + units.length(outcome.length_mm);
    if (drawn.legs.size() > 1) lengths += "<p>Sum of legs " + units.length(drawn.sum_of_legs_mm());
    if (!mandrels.empty()) lengths += "<p>Mandrel " + mandrels;
    sketch = draw_bar(drawn, drawn.in_space ? kSketchInSpace : kSketch, {}, "Sketch");
    if (drawn.legs.size() > 1) shape = "<p>" + drawn.shape_text(kMostLegsOnTag) + "</p>";
  } else if (const auto* mesh = item.workpiece.find<drivers::Mesh>()) {
    lengths = sentence({"<p>Mesh of ", wires_text(*mesh), "<p>Pallet order ", tag.mesh, " of ", meshes});
    sketch = is_bent_mesh(item) ? sketch_bent_mesh(item, kSketchInSpace.room_px, "Sketch", units)
                                : sketch_mesh(*mesh, kSketchInSpace.room_px, "Sketch", units);
  } else if (item.kind == ItemKind::girder) {
    sketch = sketch_girder(outcome, kSketch.room_px, units);
    shape =
        "<p><b>" + escaped(girder_text(item, outcome, units)) + "</b><p>" + girder_wires_text(outcome, units) + "</p>";
  }
  page << sentence({"\n<article><p>", escaped(heading_of(item)), "</p><h2><div><small>Mark</small> ",
                    escaped(mark_of(item)), "</div><span><small>Bundle</small> ", tag.bundle + 1, " of ",
                    tag.bundles.count, "</span></h2><div class=\"body\"><div class=\"facts\"><b>", pieces,
                    pieces == 1 ? " piece" : " pieces", "</b>"});
  if (tag.bundles.count > 1) page << sentence({"<p>of ", item.count, " in all</p>"});
  page << sentence({"<b>Ø", diameters_text(item, outcome), " ", escaped(item.grade), "</b>", lengths, "<p>",
                    absl::StrFormat("%.1f kg", outcome.weight_kg * static_cast<double>(pieces)), "<p>",
                    escaped(outcome.route_text())});
  if (!item.extras->bin.empty()) page << "<p>Bin " << escaped(item.extras->bin);
  page << "</div><div class=\"sketch\">" << sketch << "</div></div>" << shape;
  if (!item.extras->note.empty()) page << "<p>" << escaped(item.extras->note) << "</p>";
  if (!item.extras->manual_work.empty())
    page << "<p class=\"hand\"><b>By hand:</b> " << escaped(manual_work_text(item)) << "</p>";
  page << barcode_of(item, outcome, pieces) << "</article>";
}

std::vector<Tag> list_tags(Report& report, double bundle_kg) {
  std::vector<Tag> tags;
  std::size_t meshes = 0;
  for (std::size_t index = 0; index < report.order.items.size(); ++index) {
    const Item& item = report.order.items[index];
    if (!is_reinforcement(item) || !item.is_to_be_made()) continue;
    meshes += item.kind == ItemKind::mesh ? 1 : 0;
    const Bundles bundles(item.count, report.outcomes[index].weight_kg, bundle_kg);
    if (tags.size() + bundles.count > kMostTags) {
      Remarks remarks;
      remarks.warning("NoTags", 0,
                      {"gets no tags: it needs ", bundles.count, ", and one run prints at most ", kMostTags,
                       " in all. Split the order, or raise bundle_kg in the plant file."});
      report.order.attach(index, remarks);
      continue;
    }
    for (std::uint64_t bundle = 0; bundle < bundles.count; ++bundle) tags.push_back({index, bundle, bundles, meshes});
  }
  return tags;
}

}  // namespace

void write_tags(Report& report, double bundle_kg, const PaperSink& sink) {
  if (std::ranges::none_of(report.order.items, is_reinforcement)) return;
  const std::vector<Tag> tags = list_tags(report, bundle_kg);
  std::vector<Volume> volumes = volumes_of("tags", tags.size(), kTagsInVolume);
  // The report links to the first file, also where nothing is made.
  if (volumes.empty()) volumes.push_back({"tags"});
  for (const Volume& volume : volumes) {
    sink(volume.file_name(), [&](std::ostream& page) {
      page << page_head("Bundle tags", kStyle) << "<header><h1>Bundle tags</h1>" << volume.links()
           << sentence({"<p>Tags in all: ", tags.size(), ", for bundles of up to ", bundle_kg, " kg. "})
           << "Print at 100 %, so that the barcodes keep their size. Lengths are " << report.units.name()
           << " and diameters mm. A sketch's are outer dimensions. " << kHandLegend << "</p></header>";
      const std::span<const Tag> own = volume.share_of(tags);
      for (std::size_t index = 0; index < own.size(); ++index) {
        const Tag& tag = own[index];
        if (index % 2 == 0) page << "<div class=\"pair\">";
        write_tag(report.order.items[tag.item], report.outcomes[tag.item], tag, tags.back().mesh, report.units, page);
        if (index % 2 == 1 || index + 1 == own.size()) page << "</div>";
      }
      page << "</body></html>\n";
    });
  }
}

}  // namespace steelpost::postproc
