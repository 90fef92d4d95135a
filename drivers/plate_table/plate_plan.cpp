#include "drivers/plate_table/plate_plan.hpp"

#include "drivers/parts/bevelled.hpp"
#include "drivers/parts/task_tour.hpp"
#include "drivers/plate_table/shelves.hpp"
#include "drivers/rules/shop_rules.hpp"
#include "drivers/shapes/holes.hpp"

namespace steelpost::drivers::plates {
namespace {

constexpr double kSurroundMm = 25;

// Folds are left to the press brake.
void check_flat_work(const Part& part, const Driver& table, Remarks& remarks) {
  const auto refuse_any = [&](const char* work, const auto& list) {
    if (list.empty()) return;
    remarks.error("NotSupported", list.front().line,
                  {"has ", work, ", which ", table.name, " cannot make. Make it another way."});
  };
  refuse_any("a special cut (block SC) that is no edge or bevel", part.cuts);
  refuse_any("work on an inclined plane or on its edge", part.planes);
  refuse_any("a camber (block UE)", part.camber);
  if (const auto& islands = part.walls.front().islands; !islands.empty()) {
    remarks.error("BadContour", islands.front().line,
                  {"has ", islands.size() + 1, " outlines, so it falls into pieces. Export each as a part."});
  }
  remark_on_tolerance(part, remarks);
}

// A plate without a contour is its header's rectangle, with the web's mitres.
Contour outline_of(const Part& part) {
  if (!part.walls.front().outline.empty()) return part.walls.front().outline;
  const auto start = kernel::cut_through_tip(part.section, kernel::End::start, {part.start_mitre.web, {}}, {});
  const auto finish =
      kernel::cut_through_tip(part.section, kernel::End::finish, {part.finish_mitre.web, {}}, part.length);
  const auto corner = [&](const kernel::EndCut& cut, double q_mm) {
    return Point{cut.x_mm(part.section, Face::v, q_mm), q_mm};
  };
  const double width_mm = part.section.height.mm;
  return polygon({corner(start, 0), corner(finish, 0), corner(finish, width_mm), corner(start, width_mm)});
}

// A header's flange mitre slopes through a plate's thickness.
std::vector<Bevel> bevels_of(const Part& part, const Contour& outline, Remarks& remarks) {
  const Wall& wall = part.walls.front();
  std::vector<Bevel> bevels = wall.bevels;
  for (const bool at_start : {true, false}) {
    const kernel::Mitre& mitre = at_start ? part.start_mitre : part.finish_mitre;
    if (mitre.flange.deg == 0) continue;
    if (wall.outline.empty()) {
      const Angle slope = kernel::arc_tangent(kernel::tangent(mitre.flange) * kernel::sine_cosine(mitre.web).cosine, 1);
      const Angle angle = at_start ? -slope : slope;
      bevels.push_back({outline[at_start ? 0 : 2], angle, angle.deg > 0 ? Length{} : part.section.web});
    } else if (wall.bevels.empty()) {
      remarks.warning("MitreDiffers", wall.line,
                      {"has a flange mitre of ", mitre.flange, " at its ", at_start ? "start" : "end",
                       " in the header, but no bevel on its contour. The contour holds."});
    }
  }
  return bevels;
}

// Up lies the side with more of the work that tools do from one side: the spindle's, or else the marker's.
Face upper_side(const Part& part) {
  const auto work_on = [&](Face face) {
    const auto sinks = [&](const PartHole& hole) {
      return hole.face == face && hole.kind != HoleKind::through && !(is_thread(hole) && hole.depth.mm == 0);
    };
    // What the part's file orders comes before the outlines that an assembly adds, which have no line.
    const auto is_ordered = [&](const auto& work) { return work.face == face && work.line != 0; };
    return std::tuple(
        std::ranges::count_if(part.holes, sinks),
        std::ranges::count_if(part.marks, is_ordered) + std::ranges::count_if(part.scribes, is_ordered),
        std::ranges::count(part.marks, face, &Mark::face) + std::ranges::count(part.scribes, face, &Scribe::face));
  };
  return work_on(Face::h) > work_on(Face::v) ? Face::h : Face::v;
}

void refuse_stock(const Part& part, const std::string& grade, const Settings& settings, const Driver& table,
                  Remarks& remarks) {
  std::string sizes;
  for (const StockPlate& row : settings.stock.rows) {
    if (!table.shop->same_grade(row.grade, grade)) continue;
    for (const double mm : row.thicknesses_mm) sizes += sentence({sizes.empty() ? "" : ", ", mm});
  }
  remarks.error("NoMaterial", 0,
                {"needs plate of ", part.section.web, " in ", grade.empty() ? "no named grade" : grade, "; ",
                 table.name, sizes.empty() ? " has none of that grade" : " has that grade only in " + sizes + " mm",
                 ". Add it to that machine's stock, or change the order."});
}

// The nearest thickness of the part's grade. The profile's name plays no part: PL10 is 9.5 mm in some files.
void match_stock(const Part& part, const Settings& settings, const Driver& table, PlateRecipe& recipe,
                 Remarks& remarks) {
  const ShopRules& shop = *table.shop;
  const Grade* known = shop.find_grade(part.grade);
  std::string grade = known != nullptr ? known->name : part.grade;
  recipe.thickness = part.section.web;
  if (settings.stock.rows.empty()) recipe.sheets_mm = settings.sheets_mm;
  double nearest_mm = settings.thickness_match_mm + 1e-9;
  for (const StockPlate& row : settings.stock.rows) {
    if (!shop.same_grade(row.grade, part.grade)) continue;
    for (const double mm : row.thicknesses_mm) {
      const double off_mm = std::abs(mm - part.section.web.mm);
      if (off_mm > nearest_mm) continue;
      if (recipe.sheets_mm.empty() || mm != recipe.thickness.mm) {
        recipe.sheets_mm.clear();
        if (known == nullptr) grade = row.grade;
      }
      const std::vector<Point>& sheets = row.sheets_mm.empty() ? settings.sheets_mm : row.sheets_mm;
      recipe.sheets_mm.insert(recipe.sheets_mm.end(), sheets.begin(), sheets.end());
      recipe.thickness = {mm};
      nearest_mm = off_mm;
    }
  }
  if (recipe.sheets_mm.empty()) refuse_stock(part, grade, settings, table, remarks);
  recipe.grade = shop.plain_grade(grade);
  recipe.material = sentence({"PL", recipe.thickness.mm, grade.empty() ? "" : " ", grade});
  // The name rounds the thickness.
  recipe.material_detail = std::to_string(kernel::nearest_integer(recipe.thickness.mm * 1000));
}

void check_fit(Point size, Point needed, const PlateRecipe& recipe, const Settings& settings, const Driver& table,
               Remarks& remarks) {
  const auto fits_some_sheet = [&](bool may_turn) {
    return std::ranges::any_of(settings.usable(recipe.sheets_mm),
                               [&](Point sheet) { return fits(needed, sheet, may_turn); });
  };
  if (fits_some_sheet(settings.takes_quarter_turns())) return;
  const Point largest = std::ranges::max(recipe.sheets_mm, {}, [](Point sheet) { return sheet.x * sheet.y; });
  remarks.error("MaxPartSize", 0,
                {"is ", size.x, " × ", Length{size.y}, ", and with its lead-in and margins needs at least ",
                 needed.x + 2 * settings.margin_mm, " × ", Length{needed.y + 2 * settings.margin_mm},
                 ". It fits no sheet of ", table.name, "; the largest is ", largest.x, " × ", Length{largest.y},
                 fits_some_sheet(true) ? ". It would fit if grain_lock and rotation let it turn."
                                       : ". Split it, or add a sheet."});
}

// What the stock's thickness differs by goes to the far side, so bevels keep their place on the near one.
Part on_stock(Part part, Length thickness) {
  for (Bevel& bevel : part.walls.front().bevels) {
    if (bevel.start_height.mm > 0) bevel.start_height = bevel.start_height + thickness - part.section.web;
  }
  for (PartHole& hole : part.holes) {
    if (hole.depth >= part.section.web) hole.depth = std::max(hole.depth, thickness);
  }
  part.section.web = thickness;
  return part;
}

}  // namespace

bool PlateRecipe::takes_stock_of(const Recipe& of_same_machine) const {
  const auto& other = static_cast<const PlateRecipe&>(of_same_machine);
  return grade == other.grade && thickness == other.thickness && sheets_mm == other.sheets_mm;
}

std::unique_ptr<PlateRecipe> plan_plate(const Part& ordered, const Settings& settings, const Driver& table,
                                        Remarks& remarks) {
  auto recipe = std::make_unique<PlateRecipe>();
  check_flat_work(ordered, table, remarks);
  if (ordered.section.web.mm > settings.most_thickness_mm) {
    remarks.error("MaxThickness", 0,
                  {"is ", ordered.section.web, " thick; ", table.name, " takes at most ",
                   Length{settings.most_thickness_mm}, ". Make it another way."});
  }
  if (!remarks.failed()) match_stock(ordered, settings, table, *recipe, remarks);
  if (remarks.failed()) return nullptr;

  const Part part = on_stock(ordered, recipe->thickness);
  WallPlan wall{.wall = &part.walls.front(), .outline = outline_of(part), .only_side = upper_side(part)};
  wall.bevels = bevels_of(part, wall.outline, remarks);
  const kernel::Box bounds = kernel::bounds_of(wall.outline);
  const kernel::Box sheet = bounds.grown(kSurroundMm);
  wall.blank = polygon({sheet.low, {sheet.high.x, sheet.low.y}, sheet.high, {sheet.low.x, sheet.high.y}});
  check_fit(bounds.size(), bounds.size(), *recipe, settings, table, remarks);
  if (!remarks.failed()) plan_tasks(part, {&wall, 1}, settings.head, table, *recipe, remarks);
  if (!remarks.failed()) check_fit(bounds.size(), recipe->tool_reach.size(), *recipe, settings, table, remarks);
  if (remarks.failed()) return nullptr;

  recipe->tour = shorten_tour(recipe->tasks, recipe->thickness, settings.travel_mm_s, table, remarks);
  for (const Task& task : recipe->tasks) recipe->operations.push_back(task.operation);
  recipe->lies_upside_down = wall.only_side == Face::h;
  recipe->length = part.length;
  recipe->weight_kg =
      (recipe->wall_areas_mm2.front() * recipe->thickness.mm - bevelled_mm3(recipe->shape)) * kSteelKgPerMm3;
  if (!has_steel_left(recipe->weight_kg, remarks)) return nullptr;
  recipe->seconds = recipe->task_seconds();
  return recipe;
}

}  // namespace steelpost::drivers::plates
