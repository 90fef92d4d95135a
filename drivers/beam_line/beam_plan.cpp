#include "drivers/beam_line/beam_plan.hpp"

#include "drivers/beam_line/outlines.hpp"
#include "drivers/parts/unmade_work.hpp"

namespace steelpost::drivers::beam {
namespace {

using kernel::End;
using kernel::EndCut;
using kernel::Mitre;
using kernel::Section;

constexpr double kSameAngleDeg = 0.1;

bool is_square(const Mitre& mitre) { return mitre.web.deg == 0 && mitre.flange.deg == 0; }

void check_section(const Part& part, const Settings& settings, const std::string& machine, Remarks& remarks) {
  const Section& section = part.section;
  if (section.height.mm > settings.most_height_mm || section.width.mm > settings.most_width_mm) {
    remarks.error("MaxSection", 0,
                  {"has a section of ", section.height.mm, " × ", section.width, "; ", machine, " takes at most ",
                   settings.most_height_mm, " × ", Length{settings.most_width_mm}, ". Make it another way."});
  }
  for (const Mitre& mitre : {part.start_mitre, part.finish_mitre}) {
    for (const auto& [angle, most_deg] :
         {std::pair(mitre.web, settings.most_web_mitre_deg), std::pair(mitre.flange, settings.most_flange_mitre_deg)}) {
      if (angle.magnitude().deg <= most_deg) continue;
      remarks.error("MaxMitre", 0,
                    {"has a mitre of ", angle, "; the saw of ", machine, " turns at most ", Angle{most_deg},
                     " that way. Make it another way."});
    }
  }
}

bool is_same(Angle a, Angle b) { return (a - b).magnitude().deg <= kSameAngleDeg; }

// Whether a wall's outline has an edge at that end that is at this mitre.
bool ends_at(const WallPlan& plan, End end, Angle mitre) {
  const bool is_anticlockwise = kernel::area_mm2(plan.outline) > 0;
  return std::ranges::any_of(plan.outline, [&](const Edge& edge) {
    const Point run = edge.to - edge.from;
    return !edge.is_arc() && run.y != 0 && ((run.y > 0) == is_anticlockwise) == (end == End::finish) &&
           is_same(kernel::arc_tangent(-run.x / run.y, 1), mitre);
  });
}

// The saw may leave a header's mitre for two reasons: the contours have another, or they keep steel beyond its plane.
void compare_with_header(const EndCut& cut, const Mitre& stated, std::span<const WallPlan> walls, Remarks& remarks) {
  const char* end = cut.end == End::start ? "start" : "end";
  for (const bool of_flanges : {false, true}) {
    const Angle wanted = of_flanges ? stated.flange : stated.web;
    const Angle sawn = of_flanges ? cut.mitre.flange : cut.mitre.web;
    if (is_same(wanted, sawn)) continue;
    std::string drawn;
    std::string burnt;
    bool is_burnt_by_header = false;
    for (const WallPlan& plan : walls) {
      const auto list = [&](std::string& faces) {
        faces += sentence({faces.empty() ? "" : " and ", kernel::name_of(plan.wall->face)});
      };
      if (!plan.wall->outline.empty()) list(drawn);
      if (kernel::is_flange(plan.wall->face) != of_flanges || !ends_at(plan, cut.end, wanted)) continue;
      list(burnt);
      is_burnt_by_header = is_burnt_by_header || plan.wall->outline.empty();
    }
    const std::string has =
        sentence({"has a ", of_flanges ? "flange" : "web", " mitre of ", wanted, " at its ", end, " in the header"});
    // Several exporters never fill in the header's mitres.
    const Severity severity = is_square(stated) ? Severity::info : Severity::warning;
    if (burnt.empty() || wanted.deg == 0) {
      remarks.add(severity, "MitreDiffers", 0, {has, ", but ", sawn, " by its contours. The contours hold."});
    } else {
      remarks.add(is_burnt_by_header ? severity : Severity::info, "MitreDiffers", 0,
                  {has, ", but the contour on ", drawn, " does not lie in that cut. So the saw cuts ", sawn,
                   ", and the mitre is burnt on ", burnt, " only. Check the end against the drawing."});
    }
  }
}

// A mitre crosses the walls that stand at right angles to it as a bevel through their whole thickness.
bool saw_makes(const Bevel& bevel, const EndCut& cut, const Section& section, Face wall) {
  if (!cut.makes(section, wall, bevel.edge)) return false;
  const bool viewer_is_high = wall == Face::v || wall == Face::o;
  const double sign = (cut.end == End::finish) == viewer_is_high ? 1 : -1;
  const Angle made = (kernel::is_flange(wall) ? cut.mitre.web : cut.mitre.flange) * sign;
  const double whole_mm = bevel.angle.deg > 0 ? 0 : kernel::span_of(section, wall).thickness_mm();
  return (bevel.angle - made).magnitude().deg <= 1 && std::abs(bevel.start_height.mm - whole_mm) <= 0.5;
}

void share_out_edges(const Section& section, const BeamRecipe& recipe, WallPlan& plan, Remarks& remarks) {
  const Face face = plan.wall->face;
  plan.blank = outline_between(section, face, recipe.start, recipe.finish);
  for (const Edge& edge : plan.outline) {
    plan.burnt.push_back(!is_rolled_edge(edge, kernel::span_of(section, face).width_mm) &&
                         !recipe.start.makes(section, face, edge) && !recipe.finish.makes(section, face, edge));
  }
  for (const Bevel& bevel : plan.wall->bevels) {
    if (saw_makes(bevel, recipe.start, section, face) || saw_makes(bevel, recipe.finish, section, face)) continue;
    remarks.error("NotSupported", bevel.line,
                  {"has a bevel of ", bevel.angle, " on face ", kernel::name_of(face),
                   " that is not its saw cut; this version burns square edges only. Make it another way."});
    return;
  }
}

void check_length(const BeamRecipe& recipe, const Settings& settings, const std::string& machine, Remarks& remarks) {
  const double longest_mm = std::ranges::max(settings.stock_lengths_mm);
  if (recipe.length.mm < settings.shortest_part_mm) {
    remarks.error("MinPartLen", 0,
                  {"is ", recipe.length, " long; ", machine, " holds no part under ", Length{settings.shortest_part_mm},
                   ". Cut it by hand."});
  } else if (recipe.length.mm > settings.most_length_mm) {
    remarks.error(
        "MaxPartLen", 0,
        {"is ", recipe.length, " long; ", machine, " takes at most ", Length{settings.most_length_mm}, ". Splice it."});
  } else if (recipe.stock_taken.mm > settings.usable_mm(longest_mm)) {
    remarks.error("MaxPartLen", 0,
                  {"takes ", recipe.stock_taken, " with its cuts; the longest stock of ", machine, ", ",
                   Length{longest_mm}, ", leaves ", Length{settings.usable_mm(longest_mm)},
                   " after trim and dead zone. Add a longer one to stock_lengths_mm."});
  }
}

void place_on_stock(const Section& section, const Settings& settings, BeamRecipe& recipe) {
  const double sawn_to_mm = recipe.finish.most_x_mm(section) + kerf_along(recipe.finish.mitre, settings).mm;
  recipe.shares_cuts =
      is_square(recipe.start.mitre) && is_square(recipe.finish.mitre) && recipe.tool_reach.high.x <= sawn_to_mm;
  recipe.origin = {-recipe.start.least_x_mm(section)};
  if (!recipe.shares_cuts) recipe.origin = recipe.origin + kerf_along(recipe.start.mitre, settings);
  recipe.stock_taken = recipe.origin + Length{std::max(sawn_to_mm, recipe.tool_reach.high.x)};
}

// Walls leave out the root radii, so the header's weight a metre is better where it is plausible.
double weight_kg(const Part& part, const BeamRecipe& recipe) {
  const double worked_out = section_area_mm2(part.section) * 1000 * kSteelKgPerMm3;
  const double kg_per_m = std::abs(part.stated_kg_per_m / worked_out - 1) < 0.25 ? part.stated_kg_per_m : worked_out;
  double net_mm3 = 0;
  double walls_mm2 = 0;
  for (std::size_t index = 0; index < recipe.shape.walls.size(); ++index) {
    const kernel::WallSpan span = kernel::span_of(part.section, recipe.shape.walls[index].face);
    net_mm3 += recipe.wall_areas_mm2[index] * span.thickness_mm();
    walls_mm2 += span.width_mm * span.thickness_mm();
  }
  return kg_per_m * net_mm3 / walls_mm2 / 1000;
}

kernel::Operation saw_operation(const EndCut& cut, const kernel::Box& bounds) {
  return kernel::Operation::saw({cut.end == End::start ? bounds.low.x : bounds.high.x}, cut.mitre.web,
                                cut.mitre.flange);
}

}  // namespace

Length kerf_along(const Mitre& mitre, const Settings& settings) {
  const double web = kernel::tangent(mitre.web);
  const double flange = kernel::tangent(mitre.flange);
  return {settings.kerf_mm * std::sqrt(1 + web * web + flange * flange)};
}

double section_area_mm2(const Section& section) {
  const double flanges = section.kind == kernel::SectionKind::angle ? 1 : 2;
  const double webs = section.kind == kernel::SectionKind::box ? 2 : 1;
  return flanges * section.width.mm * section.flange.mm +
         webs * (section.height.mm - flanges * section.flange.mm) * section.web.mm;
}

std::unique_ptr<BeamRecipe> plan_beam(const Part& part, const Settings& settings, const Driver& machine,
                                      Remarks& remarks) {
  refuse_unmade_work(part, remarks);
  check_section(part, settings, machine.name, remarks);
  if (remarks.failed()) return nullptr;
  std::vector<WallPlan> walls = outlines_of(part, remarks);
  if (remarks.failed()) return nullptr;

  auto recipe = std::make_unique<BeamRecipe>();
  std::vector<kernel::WallOutline> outlines;
  kernel::Box bounds;
  for (const WallPlan& wall : walls) {
    outlines.push_back({wall.wall->face, wall.outline});
    bounds.include(kernel::bounds_of(wall.outline));
  }
  recipe->length = {bounds.size().x};
  const Mitre steepest{{settings.most_web_mitre_deg}, {settings.most_flange_mitre_deg}};
  recipe->start = kernel::best_end_cut(part.section, outlines, End::start, part.start_mitre, steepest);
  recipe->finish = kernel::best_end_cut(part.section, outlines, End::finish, part.finish_mitre, steepest);
  compare_with_header(recipe->start, part.start_mitre, walls, remarks);
  compare_with_header(recipe->finish, part.finish_mitre, walls, remarks);
  for (WallPlan& wall : walls) share_out_edges(part.section, *recipe, wall, remarks);
  if (!remarks.failed()) plan_tasks(part, walls, settings.head, machine, *recipe, remarks);
  if (remarks.failed()) return nullptr;
  place_on_stock(part.section, settings, *recipe);
  check_length(*recipe, settings, machine.name, remarks);
  if (remarks.failed()) return nullptr;

  recipe->operations.push_back(saw_operation(recipe->start, bounds));
  for (const Task& task : recipe->tasks) recipe->operations.push_back(task.operation);
  recipe->operations.push_back(saw_operation(recipe->finish, bounds));
  recipe->weight_kg = weight_kg(part, *recipe);
  recipe->material = part.grade.empty() ? part.profile : part.profile + " " + part.grade;
  const Section& section = part.section;
  recipe->material_detail = sentence({static_cast<int>(section.kind), " ", section.height.mm, " ", section.width.mm,
                                      " ", section.flange.mm, " ", section.web.mm});
  recipe->rank = -recipe->stock_taken.mm;
  return recipe;
}

}  // namespace steelpost::drivers::beam
