#include "postproc/report/barcode.hpp"

#include <absl/strings/str_format.h>
#include <zint.h>

#include <memory>

namespace steelpost::postproc {
namespace {

constexpr int kColumns = 10;
// Tags get rusty and torn: this level mends 7 wrong codewords, or twice as many that are lost.
constexpr int kLeastErrorLevel = 3;
constexpr int kQuietModules = 2;
constexpr int kRowModules = 3;
// Four dots of a 300 dpi printer.
constexpr double kModuleMm = 25.4 / 75;

}  // namespace

std::string pdf417_svg(std::string_view text) {
  const std::unique_ptr<zint_symbol, decltype(&ZBarcode_Delete)> symbol(ZBarcode_Create(), ZBarcode_Delete);
  if (symbol == nullptr || text.empty() || text.size() > ZINT_MAX_DATA_LEN) return {};
  symbol->symbology = BARCODE_PDF417;
  symbol->option_1 = kLeastErrorLevel + (text.size() > 250 ? 1 : 0);
  symbol->option_2 = kColumns;
  // zint warns where it has had to add columns, and that symbol is wider than a tag.
  if (ZBarcode_Encode(symbol.get(), reinterpret_cast<const unsigned char*>(text.data()),
                      static_cast<int>(text.size())) != 0)
    return {};

  // Each row is one thick line, drawn along its bars and lifted over its spaces.
  std::string path;
  for (int row = 0; row < symbol->rows; ++row) {
    const auto is_dark = [&](int module) { return ((symbol->encoded_data[row][module / 8] >> (module % 8)) & 1) != 0; };
    path += "M0 " + std::to_string(row * kRowModules) + ".5";
    for (int first = 0, end = 0; first < symbol->width; first = end) {
      while (end < symbol->width && is_dark(end) == is_dark(first)) ++end;
      path += is_dark(first) ? 'h' : 'm';
      path += std::to_string(end - first);
      if (!is_dark(first)) path += " 0";
    }
  }
  const int width = symbol->width + 2 * kQuietModules;
  const int height = symbol->rows * kRowModules + 2 * kQuietModules;
  return absl::StrFormat(
      R"(<svg class="code" role="img" aria-label="Barcode" width="%.3fmm" height="%.3fmm" viewBox="%d %d %d %d">)"
      R"(<path stroke="#000" stroke-width="%d" d="%s"/></svg>)",
      width * kModuleMm, height * kModuleMm, -kQuietModules, -kQuietModules - 1, width, height, kRowModules, path);
}

}  // namespace steelpost::postproc
