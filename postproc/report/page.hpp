#pragma once

#include <span>
#include <string>
#include <string_view>
#include <vector>

// What the report, the schedule and the tags have in common as web pages.
namespace steelpost::postproc {

inline constexpr const char* kHandLegend =
    "A bar in space is seen from above, with its nearer parts thicker. “90° right” on a leg: looking along it from "
    "either end, the far leg points 90° clockwise of the near one.";

// What every drawing needs.
std::string_view drawing_style();

// Up to and including <body>. The page loads nothing, and runs nothing.
std::string page_head(std::string_view title, std::string_view style);

// Users' text, as a cell that stays text.
std::string csv_cell(std::string_view text);

// A long paper is split into files, which a browser opens and prints without choking.
struct Volume {
  std::string_view stem;
  std::size_t index = 0;
  std::size_t count = 1;
  std::size_t first_entry = 0;
  std::size_t entries = 0;

  template <typename Entry>
  [[nodiscard]] std::span<const Entry> share_of(const std::vector<Entry>& all) const {
    return std::span(all).subspan(first_entry, entries);
  }
  // "tags.html", then "tags-2.html"
  [[nodiscard]] std::string file_name() const;
  // Links to all the files; empty where there is one.
  [[nodiscard]] std::string links() const;
};

// None for no entries.
std::vector<Volume> volumes_of(std::string_view stem, std::size_t entries, std::size_t most_in_one);

}  // namespace steelpost::postproc
