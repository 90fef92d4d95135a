#include "postproc/report/draw_girder.hpp"

#include "drivers/girder_welder/girder_recipe.hpp"
#include "drivers/shapes/girder.hpp"

namespace steelpost::postproc {
namespace {

using drivers::GirderRecipe;
using kernel::GirderProfile;

constexpr double kWholePx = 600;
constexpr double kDetailPx = 440;
constexpr double kDetailHeightPx = 130;
constexpr std::size_t kSectionsInDetail = 4;

// What lies between x = 0 and `to_mm` of a line that never runs backwards.
FlatLine clipped(const FlatLine& line, double to_mm) {
  if (line.size() == 1) return line.front().x <= to_mm + 0.01 ? line : FlatLine{};
  FlatLine kept;
  for (std::size_t end = 1; end < line.size(); ++end) {
    const Point from = line[end - 1];
    const Point to = line[end];
    if (to.x < 0 || from.x > to_mm) continue;
    const auto at_x = [&](double x_mm) { return from + (to - from) * ((x_mm - from.x) / (to.x - from.x)); };
    if (kept.empty()) kept.push_back(from.x < 0 ? at_x(0) : from);
    kept.push_back(to.x > to_mm ? at_x(to_mm) : to);
  }
  return kept;
}

// The girder from its right side, with z from its lowest point.
class SideView {
 public:
  SideView(const GirderRecipe& recipe, double shown_mm, Point size_px, double top_px)
      : recipe_(recipe), shown_mm_(shown_mm), size_px_(size_px), top_px_(top_px) {}

  Point operator()(Point point) const {
    return {point.x / shown_mm_ * size_px_.x, top_px_ + (1 - point.y / recipe_.profile.height.mm) * size_px_.y};
  }

  void draw_ordered(double chord_px, double diagonal_px, Svg& svg) const {
    const GirderProfile& profile = recipe_.profile;
    PathData chords;
    for (const kernel::Length z : {profile.top_chord_z(), profile.bottom_chord_z()})
      chords.add({{0, z.mm}, {shown_mm_, z.mm}}, *this);
    FlatLine line;
    for (const kernel::LaidSection& laid : recipe_.sections) {
      kernel::DiagonalEdges storage;
      for (const Point point : flattened(diagonal_of(laid, profile, storage)))
        line.push_back({point.x, profile.diagonal_diameter.mm / 2 + point.y * profile.rise().mm / profile.slant().mm});
    }
    PathData diagonal;
    diagonal.add(clipped(line, shown_mm_), *this);
    svg.path("bar", chords, chord_px);
    svg.path("bar", diagonal, diagonal_px);
  }

  // The simulator counts z from the bottom chords' axes.
  void draw_formed(std::vector<FormedLine> lines, Svg& svg) const {
    for (FormedLine& line : lines) line.points = clipped(line.points, shown_mm_);
    svg.formed(lines, drivers::Face::v,
               [&](Point point) { return (*this)(point + Point{0, recipe_.profile.bottom_chord_z().mm}); });
  }

 private:
  const GirderRecipe& recipe_;
  double shown_mm_;
  Point size_px_;
  double top_px_;
};

// Returns the height that it takes.
double draw_whole(const drivers::Girder& girder, const GirderRecipe& recipe, Svg& svg) {
  const double length_mm = recipe.length.mm;
  const double height_px = std::clamp(recipe.profile.height.mm / length_mm * kWholePx, 14.0, 60.0);
  const SideView view(recipe, length_mm, {kWholePx, height_px}, 0);
  view.draw_ordered(2, 1.2, svg);
  PathData ticks;
  for (const drivers::GirderPoint& point : girder.points) {
    const double x_px = view({point.at.mm, 0}).x;
    const std::string words = std::string(name_of(point.kind)) + " " + figure(point.at.mm);
    double y_px = -14;
    while (y_px > -60 && !svg.label({x_px, y_px}, words)) y_px -= 13;
    ticks.line({x_px, std::max(y_px, -53.0) + 6}, {x_px, height_px});
  }
  svg.path("rule", ticks);
  svg.dimension({0, height_px + 10}, {kWholePx, height_px + 10}, length_mm);
  return height_px + 30;
}

void draw_cross_section(const GirderProfile& profile, Point foot_px, double scale, Svg& svg) {
  const Projection project = [&](Point point) { return foot_px + Point{point.x, -point.y} * scale; };
  const double head_y = (profile.top_diameter + profile.diagonal_diameter).mm / 2;
  const double low_z = profile.diagonal_diameter.mm / 2;
  PathData diagonals;
  PathData chords;
  const auto add_chord = [&](Point axis, kernel::Length diameter) {
    const Point side{diameter.mm / 2, 0};
    const std::array<kernel::Edge, 2> circle{{{axis + side, axis - side, {180}}, {axis - side, axis + side, {180}}}};
    chords.add(flattened(circle), project);
  };
  add_chord({0, profile.top_chord_z().mm}, profile.top_diameter);
  for (const double side : {-1.0, 1.0}) {
    diagonals.add({{side * (head_y + profile.lean().mm), low_z}, {side * head_y, low_z + profile.rise().mm}}, project);
    add_chord({side * profile.bottom_chord_y().mm, profile.bottom_chord_z().mm}, profile.bottom_diameter);
  }
  svg.path("bar", diagonals, std::max(1.5, profile.diagonal_diameter.mm * scale));
  svg.path("loose", chords);
  const double half_px = profile.width.mm / 2 * scale;
  svg.dimension(foot_px + Point{-half_px, 10}, foot_px + Point{half_px, 10}, profile.width.mm);
  svg.dimension(foot_px + Point{half_px + 12, -profile.height.mm * scale}, foot_px + Point{half_px + 12, 0},
                profile.height.mm);
}

}  // namespace

const GirderRecipe* girder_recipe_of(const Outcome& outcome) {
  return dynamic_cast<const GirderRecipe*>(outcome.recipe);
}

std::string draw_girder(const Item& item, const Outcome& outcome, std::string_view title) {
  const GirderRecipe* recipe = girder_recipe_of(outcome);
  if (recipe == nullptr) return {};
  const GirderProfile& profile = recipe->profile;
  Svg svg;
  const double top_px = draw_whole(item.workpiece.as<drivers::Girder>(), *recipe, svg) + 24;

  const double shown_mm =
      std::min(recipe->length, recipe->sections[std::min(kSectionsInDetail, recipe->sections.size()) - 1].to()).mm;
  const double scale = std::min({kDetailPx / shown_mm, kDetailHeightPx / profile.height.mm, 90 / profile.width.mm});
  const double bottom_px = top_px + profile.height.mm * scale;
  const SideView view(*recipe, shown_mm, Point{shown_mm, profile.height.mm} * scale, top_px);
  svg.text({0, top_px - 14}, "Its start and its cross-section, to scale", Svg::Anchor::start, "note");
  view.draw_ordered(std::max(2.5, profile.top_diameter.mm * scale), std::max(2.5, profile.diagonal_diameter.mm * scale),
                    svg);
  view.draw_formed(outcome.formed, svg);
  std::vector<std::pair<double, double>> nodes{{0, 0}};
  const auto add_node = [&](kernel::Length x) {
    if (x.mm >= 0 && x.mm <= shown_mm + 0.01) nodes.emplace_back(x.mm * scale, x.mm);
  };
  for (const GirderRecipe::Stroke& stroke : recipe->strokes) {
    if (!stroke.fold.is_flat) add_node(stroke.fold.apex);
    add_node(stroke.fold.to);
  }
  svg.ordinates_below(bottom_px + 5, nodes);
  draw_cross_section(profile, {kWholePx - 90, bottom_px}, scale, svg);
  svg.text({0, bottom_px + 48}, girder_wires_text(outcome), Svg::Anchor::start, "note");
  return svg.finish_around({{-8, -6}, {kWholePx + 8, bottom_px + 58}}, title);
}

std::string sketch_girder(const Outcome& outcome, Point room_px, Units units) {
  const GirderRecipe* recipe = girder_recipe_of(outcome);
  if (recipe == nullptr) return {};
  const double height_px = std::clamp(recipe->profile.height.mm / recipe->length.mm * room_px.x, 12.0, room_px.y / 2);
  Svg svg;
  SideView(*recipe, recipe->length.mm, {room_px.x, height_px}, 0).draw_ordered(1.4, 0.5, svg);
  svg.label({room_px.x / 2, height_px + 9}, units.length(recipe->length.mm));
  svg.label({room_px.x + 4, height_px / 2}, units.length(recipe->profile.height.mm), Svg::Anchor::start);
  return svg.finish_around(kernel::Box{{}, {room_px.x, height_px}}.grown(1), "Sketch");
}

std::string girder_text(const Item& item, const Outcome& outcome, Units units) {
  const auto* girder = item.workpiece.find<drivers::Girder>();
  if (girder == nullptr) return {};
  const GirderRecipe* recipe = girder_recipe_of(outcome);
  std::string text =
      (girder->type.empty() ? "Girder" : girder->type) + ", " + units.length(girder->length.mm) + " long";
  const kernel::Length height = (recipe != nullptr ? recipe->profile : girder->profile).height;
  if (height.mm > 0) text += ", " + units.length(height.mm) + " high";
  if (recipe == nullptr) return text;
  const auto [least, most] =
      std::ranges::minmax(recipe->sections, {}, [](const kernel::LaidSection& laid) { return laid.section.length; });
  text += ", period " + units.length(least.section.length.mm);
  if (units.length(most.section.length.mm) != units.length(least.section.length.mm))
    text += " to " + units.length(most.section.length.mm);
  return item.grade.empty() && !recipe->top.grade.empty() ? text + ", " + recipe->top.grade : text;
}

std::string girder_wires_text(const Outcome& outcome, Units units) {
  const GirderRecipe* recipe = girder_recipe_of(outcome);
  if (recipe == nullptr) return {};
  const auto wire = [&](const drivers::Steel& steel, kernel::Length length) {
    return "Ø" + figure(steel.diameter.mm) + " × " + units.length(length.mm);
  };
  return "top " + wire(recipe->top, recipe->length) + ", bottom 2 " + wire(recipe->bottom, recipe->length) +
         ", diagonals 2 " + wire(recipe->diagonal, recipe->diagonal_wire);
}

}  // namespace steelpost::postproc
