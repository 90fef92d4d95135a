#include "postproc/report/papers.hpp"

#include <re2/re2.h>

#include <set>

#include "drivers/girder_welder/girder_recipe.hpp"
#include "drivers/shapes/mesh.hpp"
#include "postproc/report/draw_girder.hpp"
#include "postproc/report/lists.hpp"
#include "postproc/report/page.hpp"

namespace steelpost::postproc {

Bundles::Bundles(std::uint64_t all_pieces, double piece_kg, double most_kg) : pieces(all_pieces) {
  // A piece that is too heavy by itself still has to travel.
  const double fitting = std::clamp(std::floor(most_kg / piece_kg + 1e-9), 1.0, static_cast<double>(kMostPieces));
  const auto most_pieces = static_cast<std::uint64_t>(fitting);
  count = (pieces + most_pieces - 1) / most_pieces;
}

bool is_paper_name(std::string_view name) {
  static const RE2 kNames(
      R"((schedule|bolts|welds|coatings)\.csv|lists\.html|(schedule|tags|fitting|placing|saw-list)(-[1-9][0-9]{0,4})?\.html)");
  return RE2::FullMatch({name.data(), name.size()}, kNames);
}

bool starts_as_paper(std::string_view start) {
  return starts_as_list(start) || start == kCsvHeading.substr(0, kPaperStartBytes) ||
         start == page_head("", "").substr(0, kPaperStartBytes);
}

std::string heading_of(const Item& item) {
  std::string text = item.context->project;
  const auto add = [&](const char* name, const std::string& value) {
    if (!value.empty()) text += (text.empty() ? "" : " · ") + (name + value);
  };
  add("Order ", item.order);
  add("Element ", item.element);
  add("Drawing ", item.context->drawing);
  add("Revision ", item.context->revision);
  add("Delivery ", item.context->delivery);
  return text;
}

std::string diameters_text(const Item& item, const Outcome& outcome) {
  std::set<double> diameters_mm;
  if (const drivers::GirderRecipe* girder = girder_recipe_of(outcome))
    diameters_mm = {girder->top.diameter.mm, girder->bottom.diameter.mm, girder->diagonal.diameter.mm};
  if (const auto* bar = item.workpiece.find<drivers::Bar>()) diameters_mm.insert(bar->diameter.mm);
  if (const auto* mesh = item.workpiece.find<drivers::Mesh>()) {
    for (const drivers::Wire& wire : mesh->wires) diameters_mm.insert(wire.diameter.mm);
  }
  std::string text;
  for (const double diameter_mm : diameters_mm) text += drivers::sentence({text.empty() ? "" : ", ", diameter_mm});
  return text;
}

std::string manual_work_text(const Item& item) {
  std::string text;
  for (const ManualWork& work : item.extras->manual_work) text += (text.empty() ? "" : "; ") + describe(work);
  return text;
}

}  // namespace steelpost::postproc
