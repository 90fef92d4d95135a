#include <absl/strings/str_format.h>

#include "drivers/parts/planning.hpp"
#include "drivers/parts/stroke_font.hpp"
#include "kernel/part/meetings.hpp"

#include <utility>

// Text, scribed lines and centre marks. Only what lies on the part's own steel is marked.
namespace steelpost::drivers {
namespace {

using kernel::Operation;

// A line that is drawn on an edge is on the steel.
constexpr double kOnEdgeMm = 0.05;
// A file's rounding leaves this much of a line over an edge.
constexpr double kUnnoticedMm = 0.3;

class Stencil {
 public:
  explicit Stencil(const PartShape::Wall& shape) : shape_(shape) {
    for (const Contour& opening : shape.openings) boxes_.push_back(kernel::bounds_of(opening));
  }

  // Adds the stretches of `stroke` that are on the steel, and returns the length of the others.
  double clip(const Contour& stroke, std::vector<Contour>& kept) const {
    const kernel::Box box = kernel::bounds_of(stroke).grown(kOnEdgeMm);
    PartShape::Wall near{shape_.face, shape_.outline, {}};
    for (std::size_t index = 0; index < boxes_.size(); ++index) {
      if (boxes_[index].meets(box)) near.openings.push_back(shape_.openings[index]);
    }
    double lost_mm = 0;
    bool goes_on = false;
    for (const Edge& edge : stroke) {
      double from = 0;
      for (const double to : crossings(edge, near)) {
        if (to < 1 && (to - from) * edge.length_mm() < kOnEdgeMm) continue;
        const Edge part = edge.between(std::exchange(from, to), to);
        const bool stays = is_on_steel(near, part.point_at(0.5));
        if (stays && !goes_on) kept.emplace_back();
        if (stays) kept.back().push_back(part);
        if (!stays) lost_mm += part.length_mm();
        goes_on = stays;
      }
    }
    return lost_mm;
  }

 private:
  // The shares at which the edge meets the wall's contours, and then 1.
  static std::vector<double> crossings(const Edge& edge, const PartShape::Wall& wall) {
    std::vector<double> shares{1};
    const double length_mm = edge.length_mm();
    const auto cross_with = [&](const Contour& contour) {
      for (const Edge& other : contour) {
        const auto met = kernel::meetings(edge, other).value_or(std::array{other.from, other.from});
        for (const Point point : {met[0], met[1], other.from}) {
          if (!(other.distance_mm(point) < kOnEdgeMm && edge.distance_mm(point) < kOnEdgeMm)) continue;
          const double share = edge.share_of(point);
          if (share > 0 && (1 - share) * length_mm > kOnEdgeMm) shares.push_back(share);
        }
      }
    };
    if (length_mm == 0) return shares;
    cross_with(wall.outline);
    for (const Contour& opening : wall.openings) cross_with(opening);
    std::ranges::sort(shares);
    return shares;
  }

  const PartShape::Wall& shape_;
  std::vector<kernel::Box> boxes_;
};

void add_marking(const Planning& wall, Task task, std::vector<Contour> strokes, ScribeKind kind) {
  if (strokes.empty()) return;
  for (const Contour& stroke : strokes) wall.recipe.shape.lines.push_back({task.side, stroke, kind, task.reference});
  task.work = Marking{std::move(strokes), wall.settings.mark_speed_mm_s * 60, kind};
  wall.add(std::move(task));
}

bool can_mark(const Planning& wall, Face face, std::uint32_t line, const std::string& what) {
  if (wall.settings.has("marker")) return wall.reaches(face, line, what);
  wall.leave_to_hand("marks", line, what, "no marker");
  return false;
}

// False where the font lacks a character.
bool check_font(const Planning& wall, const Mark& mark, const std::string& what) {
  std::string lacking;
  for (const std::uint32_t character : glyphs_of(mark.text)) {
    const std::string name = absl::StrFormat("U+%04X", character);
    if (!font_has(character) && lacking.find(name) == std::string::npos)
      lacking += (lacking.empty() ? "" : ", ") + name;
  }
  if (lacking.empty()) return true;
  wall.remarks.warning("MissingGlyph", mark.line,
                       {"has ", what, ", and the marker's font lacks ", lacking, ", so ",
                        mark.rule == MarkRule::exact ? "the mark is left out, as its order asks" : "a box stands there",
                        ". Use Latin or Cyrillic letters, or mark it by hand."});
  return false;
}

void plan_text(const Planning& wall, const Stencil& stencil, std::uint32_t index) {
  const Mark& mark = wall.part.marks[index];
  const std::string what = sentence({"the mark \"", mark.text, "\" at ", mark.at});
  if (!can_mark(wall, mark.face, mark.line, what)) return;
  const bool is_exact = mark.rule == MarkRule::exact;
  if (!check_font(wall, mark, what) && is_exact) return;
  const std::vector<std::vector<Contour>> characters = character_strokes(mark);
  std::vector<Contour> strokes;
  std::size_t spoilt = 0;
  for (const std::vector<Contour>& character : characters) {
    double lost_mm = 0;
    for (const Contour& stroke : character) lost_mm += stencil.clip(stroke, strokes);
    spoilt += lost_mm > kUnnoticedMm ? 1 : 0;
  }
  if (spoilt > 0) {
    if (is_exact) strokes.clear();
    wall.remarks.warning(
        "MarkOffPart", mark.line,
        {"has ", what, " with ", spoilt, " of its ", characters.size(),
         " characters off the steel, wholly or in part, so ",
         strokes.empty() ? "it is not marked" : "only the rest is marked", ". Move the mark, or add it by hand."});
  }
  add_marking(wall, {mark.face, Operation::text(mark.face, mark.at, index), {}, false, mark.reference, mark.line},
              std::move(strokes), ScribeKind::punched);
}

void plan_scribe(const Planning& wall, const Stencil& stencil, const Scribe& scribe) {
  const Point start = scribe.path.front().from;
  const std::string what = sentence({"a scribed line from ", start});
  if (!can_mark(wall, scribe.face, scribe.line, what)) return;
  std::vector<Contour> strokes;
  const double lost_mm = stencil.clip(scribe.path, strokes);
  if (lost_mm > kUnnoticedMm || strokes.empty()) {
    wall.remarks.warning("MarkOffPart", scribe.line,
                         {"has ", what, " on face ", kernel::name_of(scribe.face), " of which ", Length{lost_mm},
                          " lie off the steel, and are not marked. Check its place."});
  }
  add_marking(wall, {scribe.face, Operation::scribe(scribe.face, start), {}, false, scribe.reference, scribe.line},
              std::move(strokes), scribe.kind);
}

}  // namespace

bool is_on_steel(const PartShape::Wall& shape, Point point) {
  const auto takes = [&](const Contour& opening) {
    return kernel::encloses(opening, point) && kernel::distance_mm(opening, point) > kOnEdgeMm;
  };
  return (kernel::encloses(shape.outline, point) || kernel::distance_mm(shape.outline, point) <= kOnEdgeMm) &&
         std::ranges::none_of(shape.openings, takes);
}

bool add_centre_mark(const Planning& wall, const PartHole& hole, Face side) {
  const Point at = hole.hole.at;
  const Contour dot{{at, at, {}}};
  Task task{side, Operation::scribe(hole.face, at), {}, false, hole.reference, hole.line};
  if (wall.settings.has("marker")) {
    add_marking(wall, std::move(task), {dot}, ScribeKind::punched);
    return true;
  }
  const auto row = wall.row_for(wall.thickness());
  if (!row) return false;
  task.work = Spotting{at, *row, wall.chart[*row].pierce_s / 4};
  wall.recipe.shape.lines.push_back({side, dot, ScribeKind::punched, hole.reference});
  wall.add(std::move(task));
  return true;
}

void plan_marks(const Planning& wall, const PartShape::Wall& shape) {
  const Stencil stencil(shape);
  for (std::uint32_t index = 0; index < wall.part.marks.size(); ++index) {
    if (wall.sees(wall.part.marks[index].face)) plan_text(wall, stencil, index);
  }
  for (const Scribe& scribe : wall.part.scribes) {
    if (wall.sees(scribe.face)) plan_scribe(wall, stencil, scribe);
  }
}

}  // namespace steelpost::drivers
