#include "postproc/formats/bvbs/stock_mesh.hpp"

#include "drivers/rules/shop_rules.hpp"

namespace steelpost::postproc::bvbs {
namespace {

using kernel::Length;
using kernel::Point;

// Centred on the sheet.
struct Layer {
  int count = 0;
  double diameter_mm = 0;
  double pitch_mm = 0;
  int at_each_edge = 0;
  double edge_diameter_mm = 0;
};

struct StockSheet {
  std::string_view type;
  double length_mm = 0;
  double width_mm = 0;
  Layer along;
  Layer across;
};

// The German wires are not from a standard's text, but give each sheet's published mass. The British diameters are
// assumed.
constexpr std::array<StockSheet, 15> kSheets{{
    {"Q188", 6000, 2300, {16, 6, 150}, {40, 6, 150}},
    {"Q257", 6000, 2300, {16, 7, 150}, {40, 7, 150}},
    {"Q335", 6000, 2300, {16, 8, 150}, {40, 8, 150}},
    {"Q424", 6000, 2300, {16, 9, 150, 4, 7}, {40, 9, 150}},
    {"Q524", 6000, 2300, {16, 10, 150, 4, 7}, {40, 10, 150}},
    {"Q636", 6000, 2350, {24, 9, 100, 4, 7}, {48, 10, 125}},
    {"R188", 6000, 2300, {16, 6, 150}, {24, 6, 250}},
    {"R257", 6000, 2300, {16, 7, 150}, {24, 6, 250}},
    {"R335", 6000, 2300, {16, 8, 150}, {24, 6, 250}},
    {"R424", 6000, 2300, {16, 9, 150, 2, 8}, {24, 8, 250}},
    {"R524", 6000, 2300, {16, 10, 150, 2, 8}, {24, 8, 250}},
    {"A142", 4800, 2400, {12, 6, 200}, {24, 6, 200}},
    {"A193", 4800, 2400, {12, 7, 200}, {24, 7, 200}},
    {"A252", 4800, 2400, {12, 8, 200}, {24, 8, 200}},
    {"A393", 4800, 2400, {12, 10, 200}, {24, 10, 200}},
}};

// The letter after a German type is its steel's ductility.
const StockSheet* find_sheet(std::string_view article) {
  std::string type = drivers::plain_spelling(article);
  if (type.size() == 5 && (type.back() == 'A' || type.back() == 'B')) type.pop_back();
  const auto* sheet = std::ranges::find(kSheets, type, &StockSheet::type);
  return sheet == kSheets.end() ? nullptr : sheet;
}

// Returns how many wires the cut keeps.
std::size_t add_layer(const Layer& layer, double sheet_mm, bool along_y, const Entry& entry, drivers::Mesh& mesh) {
  const std::size_t before = mesh.wires.size();
  const Point size{entry.width.mm, entry.length.mm};
  for (int index = 0; index < layer.count; ++index) {
    const bool at_edge = std::min(index, layer.count - 1 - index) < layer.at_each_edge;
    const Length diameter{at_edge ? layer.edge_diameter_mm : layer.diameter_mm};
    const double at_mm = sheet_mm / 2 + (index - (layer.count - 1) / 2.0) * layer.pitch_mm;
    if (at_mm + diameter.mm / 2 > (along_y ? size.x : size.y)) break;
    mesh.wires.push_back({.from = along_y ? Point{at_mm, 0} : Point{0, at_mm},
                          .to = along_y ? Point{at_mm, size.y} : Point{size.x, at_mm},
                          .height = diameter * (along_y ? -0.5 : 0.5),
                          .diameter = diameter,
                          .grade = entry.item.grade,
                          .layer = along_y ? 1 : 2,
                          .line = entry.item.line});
  }
  return mesh.wires.size() - before;
}

}  // namespace

std::optional<drivers::Mesh> stock_mesh_of(const Entry& entry, Remarks& remarks) {
  const StockSheet* sheet = find_sheet(entry.article);
  if (sheet == nullptr) {
    remarks.info(
        "StockMesh", 0,
        {"is of the type ", quoted(entry.article), ", whose wires are not known. Draw them to have it welded."});
    return std::nullopt;
  }
  if (!(entry.length.mm > 0 && entry.length.mm <= sheet->length_mm && entry.width.mm > 0 &&
        entry.width.mm <= sheet->width_mm)) {
    remarks.info("StockMesh", 0,
                 {"is no piece of a sheet of ", sheet->length_mm, " × ", Length{sheet->width_mm},
                  ", so its wires are not known. Check its l and b."});
    return std::nullopt;
  }
  // A stock sheet is welded in full, whatever the plant does with its own meshes.
  drivers::Mesh mesh{.density_percent = 100};
  const std::size_t along = add_layer(sheet->along, sheet->width_mm, true, entry, mesh);
  const std::size_t across = add_layer(sheet->across, sheet->length_mm, false, entry, mesh);
  if (along < 2 || across < 2) {
    remarks.info("StockMesh", 0, {"is too small to keep two wires in each direction, and so to be welded."});
    return std::nullopt;
  }
  remarks.info("Assumed", 0,
               {"is the stock mesh ", entry.article, ", cut to ", entry.length.mm, " × ", entry.width,
                ". It is welded as the corner of such a sheet: Ø", sheet->along.diameter_mm, " at ",
                Length{sheet->along.pitch_mm}, " along, and Ø", sheet->across.diameter_mm, " at ",
                Length{sheet->across.pitch_mm}, " across."});
  // Exporters state the mass by area, which one wire more or less does not change.
  double sheet_kg = 0;
  for (const auto& [layer, length_mm] : {std::pair(sheet->along, sheet->length_mm), {sheet->across, sheet->width_mm}}) {
    sheet_kg += drivers::wire_weight_kg({layer.diameter_mm}, {length_mm * (layer.count - 2 * layer.at_each_edge)}) +
                drivers::wire_weight_kg({layer.edge_diameter_mm}, {length_mm * 2 * layer.at_each_edge});
  }
  const double piece_kg = sheet_kg * entry.length.mm * entry.width.mm / (sheet->length_mm * sheet->width_mm);
  const auto fits = [&](double kg) { return std::abs(entry.weight_kg - kg) <= 0.1 * kg + 0.05; };
  if (entry.weight_kg > 0 && !fits(piece_kg) && !fits(piece_kg * static_cast<double>(entry.item.count))) {
    remarks.warning("HeaderDiffers", 0,
                    {"states a mass of ", entry.weight_kg, " kg, but that much of ", entry.article, " weighs ",
                     piece_kg, " kg. Check that the same type is meant."});
  }
  return mesh;
}

}  // namespace steelpost::postproc::bvbs
