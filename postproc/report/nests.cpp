#include "postproc/report/nests.hpp"

#include <absl/strings/str_format.h>

#include <map>
#include <ostream>

#include "drivers/stock/nest_layout.hpp"
#include "postproc/report/svg.hpp"

namespace steelpost::postproc {
namespace {

using drivers::NestLayout;
using drivers::sentence;

constexpr double kWidthPx = 550;
constexpr double kMostHeightPx = 360;
constexpr double kLetterPx = 10;
constexpr std::size_t kSheetsInGroup = 12;
constexpr std::size_t kMostMarksListed = 12;
constexpr std::array kFills{"#a9c4e4", "#f0c987", "#b7d3a8", "#e3b0b0", "#c5b6de", "#9fd3cf", "#d8c3a5", "#c3cad3"};

// The parts' share of the sheet without its remnant.
double density_percent(const NestLayout& nest, const NestLayout::Sheet& sheet) {
  double parts_mm2 = 0;
  for (const NestLayout::Piece& piece : sheet.pieces) parts_mm2 += nest.shapes[piece.shape].area_mm2;
  const Point left = sheet.remnant.empty() ? Point{} : sheet.remnant.size();
  return 100 * parts_mm2 / (sheet.size.x * sheet.size.y - left.x * left.y);
}

// Where a part's mark is written: the point of a coarse grid that is deepest in its steel.
struct Label {
  Point at;
  double room_mm = 0;
};

Label label_of(const NestLayout::Shape& shape) {
  constexpr int kSteps = 6;
  const kernel::Box box = kernel::bounds_of(shape.rings.front());
  Label best;
  for (int column = 1; column < kSteps; ++column) {
    for (int row = 1; row < kSteps; ++row) {
      const Point at = box.low + Point{box.size().x * column / kSteps, box.size().y * row / kSteps};
      double room_mm = kernel::Box::kFar;
      for (const auto& ring : shape.rings) {
        const bool is_steel = kernel::encloses(ring, at) == (&ring == shape.rings.data());
        room_mm = std::min(room_mm, is_steel ? kernel::distance_mm(ring, at) : 0);
        if (room_mm <= best.room_mm) break;
      }
      if (room_mm > best.room_mm) best = {at, room_mm};
    }
  }
  return best;
}

// In millimetres, with y downwards. Each shape is drawn once, and used for each of its pieces.
void draw_sheet(const NestLayout& nest, const NestLayout::Sheet& sheet, std::size_t number, std::ostream& page) {
  const double px_per_mm = std::min(kWidthPx / sheet.size.x, kMostHeightPx / sheet.size.y);
  const auto rectangle = [&](const char* style, const kernel::Box& box) {
    return absl::StrFormat(R"(<rect class="%s" x="%.1f" y="%.1f" width="%.1f" height="%.1f"/>)", style, box.low.x,
                           sheet.size.y - box.high.y, box.size().x, box.size().y);
  };
  const kernel::Box view = kernel::Box{{}, sheet.size}.grown(1 / px_per_mm);
  page
      << absl::StrFormat(
             R"(<svg role="img" aria-label="The parts on sheet %d" width="%.0f" height="%.0f" viewBox="%.1f %.1f %.1f %.1f">)",
             number, view.size().x * px_per_mm, view.size().y * px_per_mm, view.low.x, view.low.y, view.size().x,
             view.size().y)
      << rectangle("sheet", {{}, sheet.size}) << (sheet.remnant.empty() ? "" : rectangle("left", sheet.remnant));
  std::map<std::size_t, Label> labels;
  std::string marks;
  for (const auto& [index, placement] : sheet.pieces) {
    const NestLayout::Shape& shape = nest.shapes[index];
    if (!labels.contains(index)) {
      labels[index] = label_of(shape);
      PathData outline;
      for (const auto& ring : shape.rings) outline.add(flattened(ring));
      page << absl::StrFormat(R"(<defs><g id="nest-%d-%d" fill="%s"><path class="nested" d="%s"/></g></defs>)", number,
                              index, kFills.at(index % kFills.size()), outline.text());
    }
    page << absl::StrFormat(
        R"svg(<use href="#nest-%d-%d" transform="matrix(%.5g %.5g %.5g %.5g %.1f %.1f)"><title>%s</title></use>)svg",
        number, index, placement.x_axis.x, -placement.x_axis.y, placement.y_axis.x, -placement.y_axis.y,
        placement.origin.x, sheet.size.y - placement.origin.y, escaped(shape.id));
    if (2 * labels[index].room_mm * px_per_mm < 0.8 * Svg::width_px(shape.id)) continue;
    const Point at = placement.to_machine(labels[index].at);
    marks += absl::StrFormat(R"(<text x="%.0f" y="%.0f" dy=".35em">%s</text>)", at.x, sheet.size.y - at.y,
                             escaped(shape.id));
  }
  page << absl::StrFormat(R"(<g text-anchor="middle" font-size="%.1f">%s</g></svg>)", kLetterPx / px_per_mm, marks);
}

std::string marks_on(const NestLayout& nest, const NestLayout::Sheet& sheet) {
  std::map<std::size_t, std::size_t> counts;
  for (const NestLayout::Piece& piece : sheet.pieces) ++counts[piece.shape];
  std::string text;
  std::size_t listed = 0;
  for (const auto& [shape, count] : counts) {
    if (listed == kMostMarksListed) return text + sentence({" and ", counts.size() - listed, " more"});
    text += sentence({listed++ == 0 ? "" : ", ", count, "\u00a0×\u00a0", nest.shapes[shape].id});
  }
  return text;
}

void write_sheet(const NestLayout& nest, const NestLayout::Sheet& sheet, std::size_t number, std::ostream& page) {
  const auto size_text = [](Point size) { return sentence({size.x, " × ", kernel::Length{size.y}}); };
  std::string facts = nest.machine;
  if (sheet.is_from_yard) facts += " · from stock " + sheet.stock_id;
  if (!sheet.heat.empty()) facts += " · heat " + sheet.heat;
  facts += absl::StrFormat(" · %.1f %% parts", density_percent(nest, sheet));
  if (!sheet.remnant.empty()) facts += " · leaves " + size_text(sheet.remnant.size());
  page << sentence({"\n<article class=\"nest\"><h3>", sheet.repeat, " × ", escaped(nest.material), ", ",
                    size_text(sheet.size), "</h3><p class=\"muted\">", escaped(facts), "</p>"});
  draw_sheet(nest, sheet, number, page);
  page << "<p class=\"muted\">" << escaped(marks_on(nest, sheet)) << "</p></article>";
}

void write_piece(const NestLayout::Shape& shape, const kernel::Placement& placement, const Order& order,
                 JsonStream& json) {
  const Item& item = order.items[shape.item];
  json.open("", '{');
  json.text("id", item.id);
  json.text("source", item.source);
  json.integer("line", item.line);
  json.integer("item_index", shape.item);
  json.number("x_mm", placement.origin.x);
  json.number("y_mm", placement.origin.y);
  json.number("angle_deg", kernel::arc_tangent(placement.x_axis.y, placement.x_axis.x).deg);
  json.text("face_up", placement.upside_down() ? "h" : "v");
  json.close('}');
}

void write_sheet(const NestLayout& nest, const NestLayout::Sheet& sheet, const Order& order, JsonStream& json) {
  json.break_line();
  json.open("", '{');
  json.text("machine", nest.machine);
  json.text("material", nest.material);
  json.number("length_mm", sheet.size.x);
  json.number("width_mm", sheet.size.y);
  json.integer("count", sheet.repeat);
  if (sheet.is_from_yard) json.text("stock_id", sheet.stock_id);
  if (!sheet.heat.empty()) json.text("heat", sheet.heat);
  json.number("density_percent", density_percent(nest, sheet));
  if (!sheet.remnant.empty()) {
    json.open("remnant", '{');
    json.number("x_mm", sheet.remnant.low.x);
    json.number("y_mm", sheet.remnant.low.y);
    json.number("length_mm", sheet.remnant.size().x);
    json.number("width_mm", sheet.remnant.size().y);
    json.close('}');
  }
  json.open("parts", '[');
  for (const NestLayout::Piece& piece : sheet.pieces)
    write_piece(nest.shapes[piece.shape], piece.placement, order, json);
  json.close(']');
  json.close('}');
}

}  // namespace

void write_nests(const Report& report, std::ostream& page) {
  if (report.planning.nests.empty()) return;
  page << "<h2>Nests</h2><p class=\"muted\">Each sheet from above, with its corner at the lower left. The green "
          "remnant is kept, and does not count in the parts' share.</p><div class=\"cards\">";
  std::size_t number = 0;
  const auto end_group = [&] { page << (number > kSheetsInGroup ? "</div></details>\n" : "</div>\n"); };
  for (const auto& nest : report.planning.nests) {
    for (const NestLayout::Sheet& sheet : nest->sheets) {
      if (number > 0 && number % kSheetsInGroup == 0) {
        end_group();
        page << sentence({"<details><summary>From sheet ", number + 1, " · ", escaped(nest->material),
                          "</summary><div class=\"cards\">"});
      }
      write_sheet(*nest, sheet, ++number, page);
    }
  }
  end_group();
}

void write_nests(const Report& report, JsonStream& json) {
  if (report.planning.nests.empty()) return;
  json.break_line();
  json.open("nests", '[');
  for (const auto& nest : report.planning.nests) {
    for (const NestLayout::Sheet& sheet : nest->sheets) write_sheet(*nest, sheet, report.order, json);
  }
  json.close(']');
}

}  // namespace steelpost::postproc
