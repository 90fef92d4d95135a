#pragma once

#include <functional>

#include "postproc/report/report.hpp"

// What the people in a bending shop work from.
namespace steelpost::postproc {

// Is given each file's name, and what fills it.
using PaperSink = std::function<void(const std::string&, const std::function<void(std::ostream&)>&)>;

// schedule.html and schedule.csv: every bar and mesh, in the files' order. Those that are not made say so.
void write_schedule(const Report& report, const PaperSink& sink);

// The pieces of an item, in as few bundles as their weight allows and as evenly as can be.
struct Bundles {
  Bundles(std::uint64_t all_pieces, double piece_kg, double most_kg);

  [[nodiscard]] std::uint64_t pieces_in(std::uint64_t bundle) const {
    return pieces / count + (bundle < pieces % count ? 1 : 0);
  }

  std::uint64_t pieces;
  std::uint64_t count;
};

// tags.html: a tag for each bundle of each bar and mesh that is made. An item that gets none gets a finding.
void write_tags(Report& report, double bundle_kg, const PaperSink& sink);

// Whether one of the above could have written a file of this name.
bool is_paper_name(std::string_view name);
// Whether one of them did, going by the file's first `kPaperStartBytes`.
bool starts_as_paper(std::string_view start);
inline constexpr std::size_t kPaperStartBytes = 120;
// The mark at its start tells a spreadsheet that the text is UTF-8.
inline constexpr std::string_view kCsvHeading =
    "\uFEFForder,element,drawing,mark,id,kind,status,grade,diameter_mm,count,shape,mandrel_mm,sum_of_legs_mm,"
    "cut_length_mm,weight_kg,total_weight_kg,machine,manual_work,remarks,source,line\r\n";

// What the drawing calls it.
inline const std::string& mark_of(const Item& item) { return item.mark.empty() ? item.id : item.mark; }
// "Order A1 · Element W3 · Drawing 417 a", as far as the order says.
std::string heading_of(const Item& item);
// A bar's diameter, or each of a mesh's or a girder's once: "6, 8".
std::string diameters_text(const Item& item, const Outcome& outcome);
// "coupler at the start; thread at the end"
std::string manual_work_text(const Item& item);

}  // namespace steelpost::postproc
