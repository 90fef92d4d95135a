#include "postproc/report/page.hpp"

#include <algorithm>

#include "drivers/remarks.hpp"

namespace steelpost::postproc {
namespace {

constexpr const char* kHead = R"(<!doctype html>
<html lang="en"><head><meta charset="utf-8"><meta name="generator" content="steelpost">
<meta name="viewport" content="width=device-width,initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none';style-src 'unsafe-inline'">
<title>)";

constexpr const char* kDrawingStyle = R"(
path{fill:none;stroke-linejoin:round}.round{stroke-linecap:round}.rim{stroke:#fff}
.floor{fill:#f1f2f4;stroke:#b9c2cd;stroke-width:.6}.shadow{stroke:#c9cfd7;stroke-width:2}
.post{stroke:#7b8694;stroke-width:.7;stroke-dasharray:2 2}text{paint-order:stroke;stroke:#fff;stroke-width:2.5;stroke-linejoin:round})";

}  // namespace

std::string_view drawing_style() { return kDrawingStyle; }

std::string page_head(std::string_view title, std::string_view style) {
  return drivers::sentence({kHead, title, "</title><style>", kDrawingStyle, style, "</style></head><body>\n"});
}

std::string Volume::file_name() const {
  return std::string(stem) + (index == 0 ? "" : "-" + std::to_string(index + 1)) + ".html";
}

std::string Volume::links() const {
  if (count < 2) return {};
  std::string text = drivers::sentence({"<nav>File ", index + 1, " of ", count, "<span class=\"screen\">:"});
  for (std::size_t other = 0; other < count; ++other) {
    text += other == index
                ? drivers::sentence({" <b>", other + 1, "</b>"})
                : drivers::sentence({" <a href=\"", Volume{stem, other}.file_name(), "\">", other + 1, "</a>"});
  }
  return text + "</span></nav>\n";
}

std::vector<Volume> volumes_of(std::string_view stem, std::size_t entries, std::size_t most_in_one) {
  std::vector<Volume> volumes((entries + most_in_one - 1) / most_in_one);
  for (std::size_t index = 0; index < volumes.size(); ++index) {
    const std::size_t first = index * most_in_one;
    volumes[index] = {stem, index, volumes.size(), first, std::min(most_in_one, entries - first)};
  }
  return volumes;
}

// A spreadsheet runs a cell that begins like a formula, and in some countries begins a new cell at a semicolon.
std::string csv_cell(std::string_view text) {
  std::string cell;
  bool may_begin = true;
  for (const char letter : text) {
    const char plain = static_cast<unsigned char>(letter) < ' ' ? ' ' : letter;
    if (may_begin && std::string_view("=+-@").find(plain) != std::string_view::npos) cell += '\'';
    may_begin = plain == ';' || (may_begin && (plain == ' ' || plain == '"'));
    cell.append(plain == '"' ? 2 : 1, plain);
  }
  return cell.find_first_of(",;\"") == std::string::npos ? cell : '"' + cell + '"';
}

}  // namespace steelpost::postproc
