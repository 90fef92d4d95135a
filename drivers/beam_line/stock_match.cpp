#include "drivers/beam_line/stock_match.hpp"

#include <algorithm>

#include "drivers/rules/shop_rules.hpp"

namespace steelpost::drivers::beam {
namespace {

using kernel::Section;
using kernel::SectionKind;

// As a share of what is allowed: up to 1 the two are one stock.
double mismatch(const Section& a, const Section& b, const Settings& settings) {
  const auto share = [](Length one, Length other, double allowed_mm) {
    return std::abs(one.mm - other.mm) / (allowed_mm + 1e-6);
  };
  if (a.kind != b.kind) return kernel::Box::kFar;
  const double web = a.kind == SectionKind::round ? 0 : share(a.web, b.web, settings.thickness_match_mm);
  // A diameter counts threefold round the tube.
  if (kernel::is_round(a)) return std::max(web, share(a.height, b.height, settings.thickness_match_mm));
  return std::max({web, share(a.flange, b.flange, settings.thickness_match_mm),
                   share(a.height, b.height, settings.size_match_mm), share(a.width, b.width, settings.size_match_mm)});
}

double area_of(const Part& part) {
  const Section& section = part.section;
  const double height = section.height.mm;
  const double web = section.web.mm;
  const double flange = section.flange.mm;
  if (section.kind == SectionKind::round) return std::numbers::pi / 4 * height * height;
  if (section.kind == SectionKind::tube) return std::numbers::pi * (height - web) * web;
  if (section.kind == SectionKind::tee) return height * flange + (section.width.mm - flange) * web;
  if (section.kind == SectionKind::special && !part.section_contours.empty()) {
    double area_mm2 = 2 * std::abs(kernel::area_mm2(part.section_contours.front()));
    for (const Contour& ring : part.section_contours) area_mm2 -= std::abs(kernel::area_mm2(ring));
    return area_mm2;
  }
  const double flanges = section.kind == SectionKind::angle ? 1 : 2;
  const double webs = section.kind == SectionKind::box ? 2 : 1;
  return flanges * section.width.mm * flange + webs * (height - flanges * flange) * web;
}

// The section is put into the corner of fence and table only by its own coordinates, which are the part's.
std::vector<Point> corners_of(const Part& part) {
  constexpr double kChordDeg = 15;
  std::vector<Point> corners;
  if (part.section.kind != SectionKind::special) return corners;
  for (Contour ring : part.section_contours) {
    kernel::orient(ring, !corners.empty());
    for (const Edge& edge : ring) {
      const int chords = 1 + static_cast<int>(edge.sweep.magnitude().deg / kChordDeg);
      corners.push_back(edge.from);
      for (int chord = 1; chord < chords; ++chord) corners.push_back(edge.point_at(1.0 * chord / chords));
    }
    corners.push_back(ring.front().from);
  }
  return corners;
}

std::string size_of(const Section& section) {
  if (section.kind == SectionKind::round) return sentence({"Ø ", section.height});
  if (section.kind == SectionKind::tube) return sentence({"Ø ", section.height.mm, " × ", section.web});
  return sentence({section.height.mm, " × ", section.width.mm, " × ", section.flange.mm, " × ", section.web});
}

const StockSection* listed_section(const BeamPlanning& planning, const std::string& grade) {
  const std::vector<StockSection>& rows = planning.settings.sections.rows;
  const Section& ordered = planning.part.section;
  const auto off = [&](const StockSection& row) { return mismatch(row.section(), ordered, planning.settings); };
  const auto has_grade = [&](const StockSection& row) {
    return row.grade.empty() || planning.machine.shop->plain_grade(row.grade) == grade;
  };
  const StockSection& best = *std::ranges::min_element(
      rows, {}, [&](auto& row) { return std::tuple(off(row) > 1, !has_grade(row), off(row)); });
  if (off(best) <= 1 && has_grade(best)) return &best;
  const std::string nearest = off(best) == kernel::Box::kFar
                                  ? "no section of that code"
                                  : sentence({"at best ", best.name, " (", size_of(best.section()), ", ",
                                              best.grade.empty() ? "any grade" : best.grade, ")"});
  planning.remarks.error("NoStock", 0,
                         {"needs a section of ", size_of(ordered), " in grade \"", planning.part.grade, "\"; ",
                          planning.machine.name, " has ", nearest, ". Add it to the machine's sections."});
  return nullptr;
}

}  // namespace

bool BeamRecipe::takes_stock_of(const Recipe& of_same_machine) const {
  const BarStock& other = static_cast<const BeamRecipe&>(of_same_machine).stock;
  const auto is_near = [&](Point a, Point b) { return distance(a, b) <= settings->thickness_match_mm; };
  return stock.grade == other.grade && stock.lengths_mm == other.lengths_mm &&
         mismatch(stock.section, other.section, *settings) <= 1 &&
         std::ranges::equal(stock.corners, other.corners, is_near);
}

void choose_stock(const BeamPlanning& planning) {
  const Part& part = planning.part;
  BeamRecipe& recipe = planning.recipe;
  BarStock& stock = recipe.stock;
  stock = {part.section, corners_of(part), planning.machine.shop->plain_grade(part.grade), area_of(part),
           &planning.settings.stock_lengths_mm};
  std::string name = part.profile;
  if (!planning.settings.sections.rows.empty()) {
    const StockSection* listed = listed_section(planning, stock.grade);
    if (listed == nullptr) return;
    name = listed->name;
    stock.section = listed->section();
    if (!listed->lengths_mm.empty()) stock.lengths_mm = &listed->lengths_mm;
  }
  recipe.section = part.section;
  recipe.material = part.grade.empty() ? name : name + " " + part.grade;
  recipe.material_detail = sentence({static_cast<int>(part.section.kind), " ", size_of(stock.section)});
  if (stock.corners.empty()) return;
  // A special section's header need not give its whole size.
  kernel::Box box;
  for (const Point corner : stock.corners) {
    box.include(corner);
    recipe.material_detail += sentence({corner});
  }
  for (Section* section : {&recipe.section, &stock.section}) {
    section->height = {box.high.x};
    section->width = {box.high.y};
  }
}

}  // namespace steelpost::drivers::beam
