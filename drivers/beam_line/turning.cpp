#include "drivers/beam_line/turning.hpp"

#include <algorithm>

#include "drivers/beam_line/stock_bars.hpp"

namespace steelpost::drivers::beam {
namespace {

using kernel::Mitre;
using kernel::SectionKind;

// Each of a turned part's tasks is looked for among all the others.
constexpr std::size_t kMostTasks = 500;

// Half a turn reverses two of the part's three axes.
class Turning {
 public:
  Turning(Turn turn, const Part& part)
      : part_(part), x_(turn != Turn::over), y_(turn != Turn::both), z_(turn != Turn::end_for_end) {}

  [[nodiscard]] bool keeps_section() const {
    const SectionKind kind = part_.section.kind;
    if (kind == SectionKind::i_beam || kind == SectionKind::box) return true;
    return !z_ && (kind == SectionKind::channel || kind == SectionKind::lipped_channel || kind == SectionKind::tee);
  }

  [[nodiscard]] std::pair<Mitre, Mitre> ends(const Mitre& start, const Mitre& finish) const {
    return x_ ? std::pair(of(finish), of(start)) : std::pair(of(start), of(finish));
  }

  // Without its bevels, which must all be the saw's.
  [[nodiscard]] Part part() const {
    Part turned = part_;
    std::tie(turned.start_mitre, turned.finish_mitre) = ends(part_.start_mitre, part_.finish_mitre);
    for (const Wall& wall : part_.walls) {
      const Face face = kernel::wall_seen_from(part_.section, of(wall.face)).value_or(Face::v);
      const auto place = std::ranges::find(turned.walls, face, &Wall::face);
      if (place != turned.walls.end()) *place = of(wall, face);
    }
    for (PartHole& each : turned.holes) {
      kernel::Hole& hole = each.hole;
      lay_box(each.face, hole.at, hole.angle, hole.stretch.y);
      each.reference = of(each.reference, each.face);
      each.face = of(each.face);
      // No bar is turned in the chuck for a hole that can be drilled from above.
      if (each.face == Face::h && each.kind == HoleKind::through && part_.section.kind == SectionKind::i_beam)
        each.face = Face::v;
    }
    for (Mark& mark : turned.marks) {
      lay_box(mark.face, mark.at, mark.angle, mark.height.mm);
      mark.reference = of(mark.reference, mark.face);
      mark.face = of(mark.face);
    }
    for (Scribe& scribe : turned.scribes) {
      scribe.path = of(scribe.path, scribe.face);
      scribe.reference = of(scribe.reference, scribe.face);
      scribe.face = of(scribe.face);
    }
    return turned;
  }

  // How unlike the two are, where `turned` is of the turned part.
  [[nodiscard]] auto unlike(const Task& turned, const Task& own) const {
    const kernel::Box there = turned.bounds();
    const kernel::Box here = own.bounds();
    const double apart_mm = there.empty() || here.empty()
                                ? 0
                                : distance(of((here.low + here.high) * 0.5, own.side), (there.low + there.high) * 0.5);
    return std::tuple(turned.operation.kind != own.operation.kind, turned.line != own.line, apart_mm);
  }

 private:
  [[nodiscard]] bool reverses_q(Face face) const { return kernel::is_flange(face) ? z_ : y_; }
  [[nodiscard]] bool mirrors(Face face) const { return x_ != reverses_q(face); }

  [[nodiscard]] Mitre of(const Mitre& mitre) const {
    return {x_ == y_ ? mitre.web : Angle{} - mitre.web, x_ == z_ ? mitre.flange : Angle{} - mitre.flange};
  }

  [[nodiscard]] Face of(Face face) const {
    if (!mirrors(face)) return face;
    return face == Face::v ? Face::h : face == Face::h ? Face::v : face == Face::o ? Face::u : Face::o;
  }

  // Work stays true to the same edge of the part.
  [[nodiscard]] Reference of(Reference reference, Face face) const {
    if (!reverses_q(face) || reference == Reference::axis) return reference;
    return reference == Reference::top ? Reference::bottom : Reference::top;
  }

  [[nodiscard]] Point of(Point point, Face face) const {
    const Length width = kernel::is_flange(face) ? part_.section.width : part_.section.height;
    return {x_ ? part_.length.mm - point.x : point.x, reverses_q(face) ? width.mm - point.y : point.y};
  }

  [[nodiscard]] Contour of(Contour contour, Face face) const {
    for (Edge& edge : contour)
      edge = {of(edge.from, face), of(edge.to, face), mirrors(face) ? -edge.sweep : edge.sweep};
    return contour;
  }

  [[nodiscard]] Wall of(const Wall& wall, Face face) const {
    Wall turned = wall;
    turned.face = face;
    turned.outline = of(wall.outline, face);
    turned.reference = of(wall.reference, face);
    turned.bevels.clear();
    for (std::vector<Opening>* list : {&turned.openings, &turned.islands}) {
      for (Opening& each : *list) each = {of(each.contour, face), each.line, of(each.reference, face)};
    }
    return turned;
  }

  // A text or a slot fills a box that runs from `at` along `angle`, and to the left of that. A mirror leaves the box on
  // the right, so it then starts from its other corner.
  void lay_box(Face face, Point& at, Angle& angle, double height_mm) const {
    at = of(at, face);
    if (x_) angle = Angle{180} - angle;
    if (reverses_q(face)) angle = Angle{} - angle;
    if (mirrors(face)) at = at - kernel::turned({0, height_mm}, angle);
  }

  const Part& part_;
  bool x_;
  bool y_;
  bool z_;
};

bool is_same(const std::pair<Mitre, Mitre>& a, const std::pair<Mitre, Mitre>& b) {
  const auto off_deg = [](const Mitre& one, const Mitre& other) {
    return (one.web - other.web).magnitude().deg + (one.flange - other.flange).magnitude().deg;
  };
  return off_deg(a.first, b.first) + off_deg(a.second, b.second) < 0.001;
}

bool may_turn(const Part& part, const BeamRecipe& recipe) {
  return !(is_square(recipe.start.cut.mitre) && is_square(recipe.finish.cut.mitre)) && recipe.shape.slopes.empty() &&
         part.cuts.empty() && part.planes.empty() && recipe.tasks.size() <= kMostTasks;
}

bool does_same_work(const BeamRecipe& a, const BeamRecipe& b) {
  return std::abs(a.length.mm - b.length.mm) < 0.01 && a.tasks.size() == b.tasks.size() && a.shape.slopes.empty() &&
         a.by_hand.size() == b.by_hand.size() && a.spotted.size() == b.spotted.size() &&
         a.shape.lines.size() == b.shape.lines.size();
}

}  // namespace

std::vector<TurnedPart> turned_ways(const Part& part, const BeamRecipe& recipe, const Driver& machine) {
  std::vector<TurnedPart> ways;
  if (!may_turn(part, recipe)) return ways;
  std::vector known{std::pair(recipe.start.cut.mitre, recipe.finish.cut.mitre)};
  for (const Turn turn : {Turn::end_for_end, Turn::over, Turn::both}) {
    const Turning turning(turn, part);
    const auto ends = turning.ends(recipe.start.cut.mitre, recipe.finish.cut.mitre);
    if (!turning.keeps_section() || std::ranges::any_of(known, [&](const auto& each) { return is_same(each, ends); }))
      continue;
    Remarks remarks;
    std::unique_ptr<BeamRecipe> turned = plan_beam(turning.part(), *recipe.settings, machine, remarks);
    if (turned == nullptr || !fits_stock(*turned) || !does_same_work(*turned, recipe)) continue;
    known.push_back(ends);
    const auto last = static_cast<std::uint32_t>(recipe.operations.size() - 1);
    std::vector<std::uint32_t> operations{turn == Turn::over ? 0 : last};
    for (const Task& task : turned->tasks) {
      const auto own =
          std::ranges::min_element(recipe.tasks, {}, [&](const Task& each) { return turning.unlike(task, each); });
      operations.push_back(1 + static_cast<std::uint32_t>(own - recipe.tasks.begin()));
    }
    operations.push_back(last - operations.front());
    ways.push_back({turn, std::move(turned), std::move(operations)});
  }
  return ways;
}

kernel::Placement placement_of(Turn turn, const Part& part) {
  const bool reverses_x = turn == Turn::end_for_end || turn == Turn::both;
  const bool reverses_y = turn == Turn::end_for_end || turn == Turn::over;
  return {{reverses_x ? part.length.mm : 0, reverses_y ? part.section.height.mm : 0},
          {reverses_x ? -1.0 : 1.0, 0},
          {0, reverses_y ? -1.0 : 1.0}};
}

}  // namespace steelpost::drivers::beam
