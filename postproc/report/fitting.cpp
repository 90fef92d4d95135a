#include "postproc/report/fitting.hpp"

#include <algorithm>
#include <ostream>

#include "postproc/assembly/survey.hpp"
#include "postproc/report/fitting_picture.hpp"
#include "postproc/report/page.hpp"

namespace steelpost::postproc {
namespace {

using drivers::Assembly;
using drivers::Member;
using drivers::sentence;

constexpr std::size_t kSheetsInVolume = 50;
constexpr std::string_view kStem = "fitting";
constexpr Vector kFromFront{-0.45, 0.55, 0.7};
constexpr Vector kFromBack{0.45, 0.55, -0.7};

constexpr const char* kStyle = R"(
@page{size:A4 landscape;margin:10mm 10mm 14mm;@bottom-right{content:"Page " counter(page) " of " counter(pages);font:8pt sans-serif}}
body{font:9pt/1.3 system-ui,sans-serif;color:#000;margin:0 auto;max-width:277mm}@media screen{body{padding:16px}section{margin-bottom:48px}}
section+section{break-before:page}h1{font-size:15pt;margin:0 0 4px;overflow-wrap:anywhere}h2{font-size:11pt;margin:14px 0 4px;break-after:avoid}
p,nav{margin:3px 0;overflow-wrap:anywhere}.error{color:#9c1b10;font-weight:700}.warning{font-weight:700}
table{border-collapse:collapse;width:100%}td,th{border:.5pt solid #777;padding:2px 5px;text-align:left;overflow-wrap:break-word}
th{font-size:8pt}tr{break-inside:avoid}.n{text-align:right;white-space:nowrap}small{display:block;font-size:7.5pt}
.views{display:grid;grid-template-columns:1fr 1fr;gap:10px;margin-top:8px}figure{margin:0;break-inside:avoid;min-width:0}
figcaption{font-size:8pt;color:#444}svg{display:block;margin:4px auto;max-width:100%;font-size:11px}.rule{stroke:#444;stroke-width:.8}
@media print{.screen{display:none}})";

class Sheet {
 public:
  Sheet(const Report& report, std::size_t item, std::ostream& page)
      : report_(report),
        index_(item),
        item_(report.order.items[item]),
        assembly_(item_.workpiece.as<Assembly>()),
        scene_(assembly_, report.order),
        page_(page) {}

  void write(std::span<const Finding* const> findings) {
    page_ << "<section id=\"item-" << std::to_string(index_) << "\"><h1>Fitting sheet: " << escaped(title_of(item_))
          << "</h1><p>" << escaped(heading()) << "</p>\n";
    if (!item_.is_to_be_made())
      page_ << "<p class=\"error\">" << (item_.status == ItemStatus::skipped ? "Not to be made" : "NOT MADE") << "</p>";
    for (const Finding* finding : findings)
      page_ << "<p class=\"" << name_of(finding->severity) << "\">" << escaped(finding->message) << "</p>\n";
    write_views();
    write_members();
    if (!assembly_.seams.empty()) write_seams();
    page_ << "</section>\n";
  }

 private:
  [[nodiscard]] std::string length(double mm) const { return escaped(report_.units.length(mm)); }
  [[nodiscard]] std::string range(double from_mm, double to_mm) const {
    return length(from_mm) + " to " + length(to_mm);
  }
  [[nodiscard]] std::string place(Vector point) const {
    return length(point.x) + ", " + length(point.y) + ", " + length(point.z);
  }
  [[nodiscard]] const Item* part_of(const Member& member) const {
    return member.item ? &report_.order.items[*member.item] : nullptr;
  }
  [[nodiscard]] std::string name_of_member(std::size_t index) const {
    const Item* part = part_of(assembly_.members[index]);
    return sentence({"<b>", std::to_string(index + 1), "</b> (",
                     escaped(part != nullptr ? part->id : assembly_.members[index].file), ")"});
  }

  [[nodiscard]] std::string heading() const {
    std::string text = sentence({item_.count, " ×", assembly_facts(report_, item_)});
    if (const std::string order = heading_of(item_); !order.empty()) text += " · " + order;
    if (!assembly_.state.empty()) text += " · State " + assembly_.state;
    for (const drivers::AssemblyValue& value : assembly_.values) text += " · " + value.name + " " + value.text;
    return text;
  }

  void write_views() {
    constexpr Point kSpatialPx{490, 290};
    constexpr Point kFlatPx{470, 210};
    const auto view = [&](const char* caption, const Camera& camera) {
      const std::string picture = scene_.draw(camera, report_.units, caption);
      if (!picture.empty()) page_ << "<figure><figcaption>" << caption << "</figcaption>" << picture << "</figure>\n";
    };
    page_ << "<div class=\"views\">";
    view("From the front (v) and above, with the main part's start on the left",
         {.toward = kFromFront, .room_px = kSpatialPx, .shows_seams = true});
    view("From the back (h) and above, with the main part's start on the right",
         {.toward = kFromBack, .room_px = kSpatialPx, .shows_seams = true});
    view("The front (v), with where each part begins",
         {.toward = {0, 0, 1}, .room_px = kFlatPx, .shows_distances = true});
    view("The top (o), with where each part begins",
         {.toward = {0, 1, 0}, .up = {0, 0, -1}, .room_px = kFlatPx, .shows_distances = true});
    page_ << "</div>\n";
  }

  // The machines may have had to leave the outlines out.
  [[nodiscard]] bool is_scribed(const drivers::Touch& touch) const {
    const Item* host = part_of(assembly_.members[touch.member]);
    return host != nullptr && std::ranges::all_of(touch.scribed_on, [&](kernel::Face face) {
             return contact_marks_on(host->workpiece, face) > 0;
           });
  }

  [[nodiscard]] std::string meetings_of(const Member& member) const {
    std::string text;
    for (const drivers::Touch& touch : member.touches) {
      // The main part meets most of them, and their rows say so.
      if (&member == assembly_.members.data() && touch.scribed_on.empty()) continue;
      text += (text.empty() ? "" : "; ") + name_of_member(touch.member);
      if (touch.scribed_on.empty()) continue;
      for (const kernel::Face& face : touch.scribed_on)
        text += sentence({&face == touch.scribed_on.data() ? " on " : " and ", kernel::name_of(face)});
      text += (is_scribed(touch) ? ", scribed at " : ", not scribed, at ") + range(touch.from_x.mm, touch.to_x.mm);
    }
    return text;
  }

  void write_members() {
    page_ << "<h2>Parts</h2><p>Lengths are in " << report_.units.name()
          << ", in the system of part 1: along it from its start, up from its bottom (u), and out from its back (h). "
             "A range is all that the part takes up.</p>\n"
             "<table><thead><tr><th>No.<th>Mark<th>Section<th class=\"n\">Length<th class=\"n\">From the start<th "
             "class=\"n\">From the end<th class=\"n\">Up<th class=\"n\">Out<th>Meets</thead>\n";
    for (std::size_t index = 0; index < assembly_.members.size(); ++index) {
      const Member& member = assembly_.members[index];
      const Item* item = part_of(member);
      const drivers::Part* part = item != nullptr ? item->workpiece.find<drivers::Part>() : nullptr;
      page_ << "<tr><td><b>" << std::to_string(index + 1) << "</b><td>"
            << escaped(item != nullptr ? item->id : member.file);
      if (item == nullptr || !item->is_to_be_made()) page_ << " <span class=\"error\">not made</span>";
      if (item != nullptr && !item->element.empty()) page_ << "<small>for " << escaped(item->element) << "</small>";
      page_ << "<td>" << (part != nullptr ? escaped(part->profile + " " + part->grade) : "");
      if (!member.name.empty()) page_ << "<small>" << escaped(member.name) << "</small>";
      page_ << "<td class=\"n\">" << (part != nullptr ? length(part->length.mm) : "");
      const solid::Bounds& own = scene_.bounds(index);
      if (own.empty()) {
        page_ << "<td colspan=\"5\">Its shape or its place is unknown.\n";
        continue;
      }
      const solid::Bounds& main = scene_.bounds(0);
      page_ << "<td class=\"n\">" << range(own.low.x, own.high.x) << "<td class=\"n\">"
            << (main.empty() ? "" : range(main.high.x - own.high.x, main.high.x - own.low.x)) << "<td class=\"n\">"
            << range(own.low.y, own.high.y) << "<td class=\"n\">" << range(own.low.z, own.high.z) << "<td>"
            << meetings_of(member) << "\n";
    }
    page_ << "</table>\n";
  }

  void write_seams() {
    page_ << "<h2>Weld seams</h2><table><thead><tr><th>No.<th>Name<th>Type<th class=\"n\">Size a<th class=\"n\">Length"
             "<th>Joins<th class=\"n\">From<th class=\"n\">To</thead>\n";
    std::map<std::pair<std::string, double>, double> sums_mm;
    std::map<std::string, std::size_t> firsts;
    for (std::size_t index = 0; index < assembly_.seams.size(); ++index) {
      const drivers::Seam& seam = assembly_.seams[index];
      std::string joins;
      for (const std::size_t member : seam.members) joins += (joins.empty() ? "" : " and ") + name_of_member(member);
      std::string run = joins;
      for (const Vector point : seam.path) run += " " + place(point);
      const auto [first, is_new] = firsts.try_emplace(run, index);
      page_ << "<tr><td>W" << std::to_string(index + 1) << "<td>" << escaped(seam.name);
      if (!is_new && !seam.path.empty()) page_ << " (lies on W" << std::to_string(first->second + 1) << ")";
      page_ << "<td>" << escaped(seam.kind) << "<td class=\"n\">" << (seam.throat.mm > 0 ? length(seam.throat.mm) : "")
            << "<td class=\"n\">" << (seam.path.empty() ? "" : length(seam.length().mm)) << "<td>" << joins
            << "<td class=\"n\">" << (seam.path.empty() ? "" : place(seam.path.front())) << "<td class=\"n\">"
            << (seam.path.empty() ? "" : place(seam.path.back())) << "\n";
      sums_mm[{seam.kind, seam.throat.mm}] += seam.length().mm;
    }
    page_ << "</table><p>In all, for one assembly:";
    for (const auto& [sort, sum_mm] : sums_mm) {
      page_ << (sort == sums_mm.begin()->first ? " " : "; ") << length(sum_mm) << " of "
            << (sort.first.empty() ? "seam" : escaped(sort.first))
            << (sort.second > 0 ? " with a = " + length(sort.second) : "");
    }
    page_ << ".</p>\n";
  }

  const Report& report_;
  std::size_t index_;
  const Item& item_;
  const Assembly& assembly_;
  Scene scene_;
  std::ostream& page_;
};

}  // namespace

FittingLinks::FittingLinks(const Order& order) {
  for (std::size_t index = 0; index < order.items.size(); ++index) {
    if (order.items[index].workpiece.is<Assembly>()) items_.push_back(index);
  }
}

std::string FittingLinks::link_to(std::size_t item) const {
  const auto place = static_cast<std::size_t>(std::ranges::lower_bound(items_, item) - items_.begin());
  return Volume{kStem, place / kSheetsInVolume}.file_name() + "#item-" + std::to_string(item);
}

std::string assembly_facts(const Report& report, const Item& item) {
  const auto& assembly = item.workpiece.as<Assembly>();
  const std::size_t parts = assembly.members.size();
  const std::size_t seams = assembly.seams.size();
  const std::optional<double> weight_kg = assembly_weight_kg(report, item);
  return sentence({" ", parts, parts == 1 ? " part" : " parts",
                   seams == 0 ? "" : sentence({" · ", seams, seams == 1 ? " seam" : " seams"}),
                   weight_kg ? sentence({" · ", std::round(*weight_kg * 10) / 10, " kg"}) : ""});
}

std::string draw_assembly(const Order& order, const Item& item) {
  return Scene(item.workpiece.as<Assembly>(), order)
      .draw({.toward = kFromFront, .room_px = {350, 200}, .numbers_parts = false}, {}, "Picture of " + title_of(item));
}

void write_fitting_sheets(const Report& report, const PaperSink& sink) {
  const FittingLinks links(report.order);
  const std::vector<std::size_t>& items = links.items();
  if (items.empty()) return;
  std::map<std::size_t, std::vector<const Finding*>> findings;
  for (const Finding& finding : report.order.findings) {
    if (finding.item && finding.severity >= Severity::warning) findings[*finding.item].push_back(&finding);
  }
  for (const Volume& volume : volumes_of(kStem, items.size(), kSheetsInVolume)) {
    sink(volume.file_name(), [&](std::ostream& page) {
      page << page_head("Fitting sheets", sentence({kStyle, kAssemblyStyle})) << volume.links();
      for (const std::size_t item : volume.share_of(items)) Sheet(report, item, page).write(findings[item]);
      page << "</body></html>\n";
    });
  }
}

}  // namespace steelpost::postproc
