#include "postproc/report/lists.hpp"

#include <absl/strings/str_format.h>

#include <ostream>

#include "postproc/order/shop_list.hpp"
#include "postproc/report/page.hpp"
#include "postproc/report/svg.hpp"

namespace steelpost::postproc {
namespace {

using Cell = ShopList::Cell;
using Lists = std::vector<const ShopList*>;

constexpr std::array kNames{"bolts", "welds", "coatings"};
constexpr std::array kTitles{"Bolts", "Welds", "Coatings"};
constexpr std::string_view kStyle = R"(
body { margin: 1.5em; font: 13px/1.35 system-ui, sans-serif; color: #111; background: #fff }
table { border-collapse: collapse; margin-bottom: 2em } h2 { margin-bottom: .3em }
th, td { padding: .25em .7em; border-bottom: 1px solid #bbb; text-align: left } tr { break-inside: avoid }
.number { text-align: right; font-variant-numeric: tabular-nums } caption { text-align: left; color: #555 }
@page { size: landscape }
)";

template <typename Write>
void for_each_kind(const Order& order, Write write) {
  for (std::size_t kind = 0; kind < kNames.size(); ++kind) {
    Lists lists;
    for (const auto& list : order.lists) {
      if (static_cast<std::size_t>(list->kind) == kind) lists.push_back(list.get());
    }
    if (!lists.empty()) write(kind, lists);
  }
}

std::string text_of(const Cell& cell) {
  if (const auto* number = std::get_if<double>(&cell))
    return absl::StrFormat("%.12g", std::round(*number * 1000) / 1000);
  return std::holds_alternative<std::string>(cell) ? std::get<std::string>(cell) : "";
}

void write_csv(const Lists& lists, std::ostream& file) {
  file << "\uFEFF";
  for (const char* column : lists.front()->columns) file << column << ',';
  file << "source,line\r\n";
  for (const ShopList* list : lists) {
    for (const ShopList::Row& row : list->rows) {
      for (const Cell& cell : row.cells) file << csv_cell(text_of(cell)) << ',';
      file << csv_cell(list->source) << ',' << std::to_string(row.line) << "\r\n";
    }
  }
}

void write_cell(const Cell& cell, std::string_view column, JsonStream& json) {
  if (const auto* text = std::get_if<std::string>(&cell)) json.text(column, *text);
  const auto* number = std::get_if<double>(&cell);
  if (number == nullptr) return;
  if (column == "count" || column == "step") return json.integer(column, static_cast<std::uint64_t>(*number));
  json.number(column, *number);
}

// "Length (mm)" of "length_mm"
std::string heading_for(std::string column) {
  column[0] = static_cast<char>(column[0] - 'a' + 'A');
  const std::size_t at = column.find('_');
  if (at == std::string::npos) return column;
  std::string unit = column.substr(at + 1);
  if (unit.back() == '2') unit.replace(unit.size() - 1, 1, "²");
  return column.substr(0, at) + " (" + (unit == "n" ? "N" : unit) + ")";
}

// Without the columns that are empty all the way down.
void write_table(const ShopList& list, std::ostream& page) {
  std::vector<std::pair<std::size_t, const char*>> shown;
  page << "<table><caption>" << escaped(list.source) << "</caption><thead><tr>";
  for (std::size_t column = 0; column < list.columns.size(); ++column) {
    const auto filled = std::ranges::find_if(list.rows, [&](auto& row) { return row.cells[column].index() != 0; });
    if (filled == list.rows.end()) continue;
    shown.emplace_back(column, std::holds_alternative<double>(filled->cells[column]) ? " class=\"number\">" : ">");
    page << "<th" << shown.back().second << heading_for(list.columns[column]) << "</th>";
  }
  page << "</tr></thead><tbody>\n";
  for (const ShopList::Row& row : list.rows) {
    page << "<tr>";
    for (const auto& [column, opening] : shown) {
      const auto* number = std::get_if<double>(&row.cells[column]);
      page << "<td" << opening
           << (number != nullptr && *number >= 1 ? drivers::sentence({*number}) : escaped(text_of(row.cells[column])))
           << "</td>";
    }
    page << "</tr>\n";
  }
  page << "</tbody></table>\n";
}

}  // namespace

void write_lists(const Order& order, const PaperSink& sink) {
  if (order.lists.empty()) return;
  for_each_kind(order, [&](std::size_t kind, const Lists& lists) {
    sink(std::string(kNames[kind]) + ".csv", [&](std::ostream& file) { write_csv(lists, file); });
  });
  sink("lists.html", [&](std::ostream& page) {
    page << page_head("Bolts, welds and coatings", kStyle) << "<h1>Bolts, welds and coatings</h1>\n";
    for_each_kind(order, [&](std::size_t kind, const Lists& lists) {
      page << "<h2>" << kTitles[kind] << "</h2>\n";
      for (const ShopList* list : lists) write_table(*list, page);
    });
    page << "<p>Counts, lengths and areas are totals for the whole model.</p>\n</body></html>\n";
  });
}

void write_lists(const Order& order, JsonStream& json) {
  for_each_kind(order, [&](std::size_t kind, const Lists& lists) {
    json.break_line();
    json.open(kNames[kind], '[');
    for (const ShopList* list : lists) {
      for (const ShopList::Row& row : list->rows) {
        json.break_line();
        json.open("", '{');
        for (std::size_t column = 0; column < row.cells.size(); ++column)
          write_cell(row.cells[column], list->columns[column], json);
        json.text("source", list->source);
        json.integer("line", row.line);
        json.close('}');
      }
    }
    json.close(']');
  });
}

std::string list_links(const Order& order) {
  std::string files;
  for_each_kind(order, [&](std::size_t kind, const Lists& /*lists*/) {
    files += absl::StrFormat("%s<a href=\"%s.csv\">%s</a>", files.empty() ? "" : ", ", kNames[kind], kNames[kind]);
  });
  return files.empty() ? "" : "<p>To print: <a href=\"lists.html\">lists</a> (also as CSV: " + files + ").</p>\n";
}

bool starts_as_list(std::string_view start) {
  return start.starts_with("\uFEFFmark,name,type,diameter_mm,length_mm,preload_n,") ||
         start.starts_with("\uFEFFmark,name,parts,place,type,surface,") ||
         start.starts_with("\uFEFFpart,step,name,type,thickness_mm,");
}

}  // namespace steelpost::postproc
