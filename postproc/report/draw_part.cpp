#include <set>

#include "drivers/parts/part_work.hpp"
#include "drivers/parts/stroke_font.hpp"
#include "drivers/shapes/part.hpp"
#include "postproc/report/svg.hpp"

namespace steelpost::postproc {
namespace {

using drivers::Contour;
using drivers::Face;
using drivers::PartShape;
using kernel::Box;

constexpr double kLeftPx = 56;
constexpr double kWidthPx = 620;

// Shortens the stretches of a long part where nothing happens, as a shop drawing does.
class LengthScale {
 public:
  LengthScale(std::vector<std::pair<double, double>> busy_mm, double most_scale) : scale_(most_scale) {
    std::ranges::sort(busy_mm);
    start_mm_ = busy_mm.front().first;
    double end_mm = start_mm_;
    for (const auto& [from_mm, to_mm] : busy_mm) {
      if (from_mm > end_mm) gaps_mm_.emplace_back(end_mm, from_mm);
      end_mm = std::max(end_mm, to_mm);
    }
    // Gaps shrink first, down to a width that still parts two figures; only then does the scale.
    constexpr double kLeastGapPx = 44;
    while (pixels(end_mm) > kWidthPx) {
      if (gap_px_ > kLeastGapPx) {
        gap_px_ *= 0.95;
      } else {
        scale_ *= 0.95;
      }
    }
  }

  [[nodiscard]] double scale() const { return scale_; }
  [[nodiscard]] bool shortened() const {
    return std::ranges::any_of(gaps_mm_, [&](auto& gap) { return (gap.second - gap.first) * scale_ > gap_px_; });
  }
  [[nodiscard]] double pixels(double x_mm) const {
    double px = (x_mm - start_mm_) * scale_;
    for (const auto& [from_mm, to_mm] : gaps_mm_) {
      const double saved_px = std::max(0.0, (to_mm - from_mm) * scale_ - gap_px_);
      px -= saved_px * std::clamp((x_mm - from_mm) / (to_mm - from_mm), 0.0, 1.0);
    }
    return px;
  }

 private:
  double scale_;
  double gap_px_ = kWidthPx;
  double start_mm_ = 0;
  std::vector<std::pair<double, double>> gaps_mm_;
};

// As planned where the part is made, and else as its file draws it.
std::vector<PartShape::Wall> walls_of(const drivers::Part& part, const Outcome& outcome) {
  if (const auto* recipe = dynamic_cast<const drivers::PartRecipe*>(outcome.recipe)) return recipe->shape.walls;
  std::vector<PartShape::Wall> walls;
  for (const drivers::Wall& ordered : part.walls) {
    const double width_mm = kernel::span_of(part.section, ordered.face).width_mm;
    PartShape::Wall& wall = walls.emplace_back(PartShape::Wall{ordered.face, ordered.outline, {}});
    if (wall.outline.empty())
      wall.outline = drivers::polygon({{0, 0}, {part.length.mm, 0}, {part.length.mm, width_mm}, {0, width_mm}});
    for (const drivers::Opening& opening : ordered.openings) wall.openings.push_back(opening.contour);
    for (const drivers::PartHole& hole : part.holes) {
      kernel::HoleEdges storage;
      const auto edges = kernel::outline_of(hole.hole, storage);
      if (kernel::wall_seen_from(part.section, hole.face) == wall.face)
        wall.openings.emplace_back(edges.begin(), edges.end());
    }
  }
  return walls;
}

LengthScale scale_for(const drivers::Part& part, const std::vector<PartShape::Wall>& walls) {
  std::vector<std::pair<double, double>> busy_mm;
  double widest_mm = 1;
  for (const PartShape::Wall& wall : walls) {
    widest_mm = std::max(widest_mm, kernel::bounds_of(wall.outline).size().y);
    for (const kernel::Edge& edge : wall.outline) {
      const Box box = kernel::bounds_of({&edge, 1});
      const bool level = box.size().y < 0.01;
      busy_mm.emplace_back(level ? edge.from.x : box.low.x, level ? edge.from.x : box.high.x);
    }
    for (const Contour& opening : wall.openings)
      busy_mm.emplace_back(kernel::bounds_of(opening).low.x, kernel::bounds_of(opening).high.x);
  }
  for (const drivers::Mark& mark : part.marks) {
    const Point end =
        mark.at +
        kernel::turned(
            {static_cast<double>(drivers::glyphs_of(mark.text).size()) * drivers::kGlyphPitch * mark.height.mm, 0},
            mark.angle);
    busy_mm.emplace_back(std::minmax(mark.at.x, end.x));
  }
  return {busy_mm, std::min(2.0, (walls.size() == 1 ? 220 : walls.size() == 3 ? 130 : 70) / widest_mm)};
}

const char* caption_of(const drivers::Part& part, Face face) {
  if (part.section.kind == kernel::SectionKind::plate) return "v";
  if (part.section.kind == kernel::SectionKind::box)
    return std::array{"v front", "o top", "u bottom", "h back"}[static_cast<std::size_t>(face)];
  if (part.section.kind == kernel::SectionKind::angle) return face == Face::v ? "v leg" : "u leg";
  return face == Face::v ? "v web" : face == Face::o ? "o top flange" : "u bottom flange";
}

// Returns the pixel row below it.
double draw_wall(const drivers::Part& part, const PartShape::Wall& wall, const LengthScale& length,
                 const Outcome& outcome, double top_px, Svg& svg) {
  const Box box = kernel::bounds_of(wall.outline);
  const Projection project = [&](Point point) {
    return Point{kLeftPx + length.pixels(point.x), top_px + 24 + (box.high.y - point.y) * length.scale()};
  };
  PathData steel;
  steel.add(flattened(wall.outline), project);
  for (const Contour& opening : wall.openings) steel.add(flattened(opening), project);
  svg.path("steel", steel);
  for (const Face face : {Face::v, Face::o, Face::u, Face::h}) {
    if (kernel::wall_seen_from(part.section, face) == wall.face) svg.formed(outcome.formed, face, project);
  }

  std::vector<Point> named{box.low, box.high};
  std::set<std::string> notes;
  if (wall.outline.size() <= 24) {
    // An arc is named by its radius, and the corners round it by the straight edges' places.
    for (const kernel::Edge& edge : wall.outline) {
      if (edge.is_arc()) notes.insert("R" + figure(edge.radius_mm()));
    }
    for (std::size_t index = 0; index < wall.outline.size(); ++index) {
      const kernel::Edge& next = wall.outline[(index + 1) % wall.outline.size()];
      if (!wall.outline[index].is_arc() && !next.is_arc()) named.push_back(next.from);
    }
  }
  for (const drivers::PartHole& entry : part.holes) {
    if (kernel::wall_seen_from(part.section, entry.face) != wall.face) continue;
    const kernel::Hole& hole = entry.hole;
    named.push_back(hole.at);
    notes.insert(hole.is_round() ? "Ø" + figure(hole.diameter.mm)
                                 : "slot " + figure(hole.diameter.mm + std::abs(hole.stretch.x)) + " × " +
                                       figure(hole.diameter.mm + std::abs(hole.stretch.y)));
  }
  for (const drivers::Opening& opening : std::ranges::find(part.walls, wall.face, &drivers::Wall::face)->openings) {
    named.insert(named.end(), {kernel::bounds_of(opening.contour).low, kernel::bounds_of(opening.contour).high});
  }
  for (const drivers::Mark& mark : part.marks) {
    if (kernel::wall_seen_from(part.section, mark.face) == wall.face) notes.insert("mark “" + mark.text + "”");
  }
  std::string caption = caption_of(part, wall.face);
  const char* separator = ":  ";
  for (const std::string& note : notes) caption += std::exchange(separator, ", ") + note;
  svg.text({kLeftPx, top_px + 10}, caption, Svg::Anchor::start, "note");

  std::vector<std::pair<double, double>> columns;
  std::vector<std::pair<double, double>> rows;
  for (const Point point : named) {
    columns.emplace_back(project(point).x, point.x);
    rows.emplace_back(project(point).y, point.y);
  }
  const double bottom_px = project(box.low).y;
  svg.ordinates_below(bottom_px + 4, columns);
  svg.ordinates_left(kLeftPx - 5, rows);
  return bottom_px + 38;
}

}  // namespace

std::string draw_part(const drivers::Part& part, const Outcome& outcome, std::string_view title) {
  std::vector<PartShape::Wall> walls = walls_of(part, outcome);
  if (walls.empty()) return {};
  // As the section unfolds: top flange, web, bottom flange.
  std::ranges::stable_partition(walls, [](const PartShape::Wall& wall) { return wall.face == Face::o; });
  const LengthScale length = scale_for(part, walls);
  Svg svg;
  double top_px = 0;
  Box all;
  for (const PartShape::Wall& wall : walls) {
    top_px = draw_wall(part, wall, length, outcome, top_px, svg);
    all.include(kernel::bounds_of(wall.outline));
  }
  const double right_px = kLeftPx + length.pixels(all.high.x);
  svg.dimension({kLeftPx + length.pixels(all.low.x), top_px + 4}, {right_px, top_px + 4}, all.size().x);
  if (length.shortened()) svg.text({right_px, top_px + 14}, "plain stretches shortened", Svg::Anchor::end, "note");
  return svg.finish({std::max(right_px + 30, 360.0), top_px + 24}, title);
}

}  // namespace steelpost::postproc
