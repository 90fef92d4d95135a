#include <algorithm>
#include <map>

#include "drivers/beam_line/ends.hpp"
#include "drivers/beam_line/reach.hpp"
#include "drivers/beam_line/sides.hpp"

// A special section is unrolled into one wall, clockwise from its first corner. The chuck turns the side that is to be
// worked on to the top.
namespace steelpost::drivers::beam {
namespace {

using kernel::End;
using kernel::EndCut;
using kernel::Placement;
using kernel::Vector;

// The coordinates that work is given in: a face's, or a plane's.
struct View {
  Vector origin;
  Vector x_axis;
  Vector y_axis;
  Face face = Face::v;
  bool is_plane = false;

  [[nodiscard]] Vector place(Point point) const { return origin + x_axis * point.x + y_axis * point.y; }
  // To its viewer. The views o and h are drawn mirrored.
  [[nodiscard]] Vector outward() const { return cross(x_axis, y_axis) * (face == Face::o || face == Face::h ? -1 : 1); }
};

Point across(Vector vector) { return {vector.y, vector.z}; }

// The work of one view on one side.
struct SideWork {
  Part part;
  Wall wall;
  std::vector<std::uint32_t> mark_numbers;
  Length thickness;
};

class SpecialPlanner {
 public:
  explicit SpecialPlanner(const BeamPlanning& planning)
      : planning_(planning), recipe_(planning.recipe), sides_(planning.recipe.stock.corners) {}

  void run() {
    const Part& part = planning_.part;
    refuse_oblique_work(planning_, false, true);
    check_size();
    if (!planning_.remarks.failed()) choose_cuts();
    if (planning_.remarks.failed()) return;
    PartShape::Wall& shape = recipe_.shape.walls.emplace_back();
    shape.outline = outline_of(0, sides_.count());
    shape.width = {sides_.q_mm(sides_.count())};
    recipe_.wall_areas_mm2.push_back(std::abs(kernel::area_mm2(shape.outline)));
    for (const Face face : {Face::v, Face::o, Face::u, Face::h}) {
      const auto wall = std::ranges::find(part.walls, face, &Wall::face);
      const View view{{}, {1, 0, 0}, kernel::is_flange(face) ? Vector{0, 0, 1} : Vector{0, 1, 0}, face};
      plan_view(view, part, wall == part.walls.end() ? Wall{} : *wall, 0);
    }
    auto first_mark = static_cast<std::uint32_t>(part.marks.size());
    for (const InclinedPlane& plane : part.planes) {
      if (!plane.wall.outline.empty() || !plane.wall.bevels.empty()) refuse_cut(plane.wall.line);
      plan_view({plane.origin, plane.x_axis, plane.y_axis, Face::v, true}, plane, plane.wall, first_mark);
      first_mark += static_cast<std::uint32_t>(plane.marks.size());
    }
  }

 private:
  // A header may leave the lips or a step out of the width, but not be wrong both ways.
  void check_size() const {
    constexpr double kSlackMm = 1;
    const kernel::Section& stated = planning_.part.section;
    kernel::Box box;
    for (const Point corner : recipe_.stock.corners) box.include(corner);
    if (std::min(box.low.x, box.low.y) >= -kSlackMm &&
        std::min(std::abs(box.size().x - stated.height.mm), std::abs(box.size().y - stated.width.mm)) <= kSlackMm)
      return;
    planning_.remarks.error("BadSection", 0,
                            {"has a section (block PR) from ", box.low, " to ", box.high, ", but one of ",
                             stated.height.mm, " × ", stated.width, " by its header. Check its scale and its origin."});
  }

  void refuse_cut(std::uint32_t line) const {
    planning_.remarks.error(
        "OutOfReach", line,
        {"has an outline or a bevel that no saw cut makes; on a special section the torch of ", planning_.machine.name,
         " cuts only square, and only openings within one side. Make it another way."});
  }

  // Outlines, where it has any, must say no more than two mitres do.
  void choose_cuts() {
    const Part& part = planning_.part;
    std::vector<kernel::WallOutline> drawn;
    kernel::Box extent;
    for (const Wall& wall : part.walls) {
      if (!wall.outline.empty()) drawn.push_back({wall.face, wall.outline});
      extent.include(kernel::bounds_of(wall.outline));
    }
    for (const End end : {End::start, End::finish}) {
      kernel::Mitre mitre = end == End::start ? part.start_mitre : part.finish_mitre;
      if (remark_on_steep_mitre(planning_, end, mitre)) return;
      if (!drawn.empty())
        mitre = kernel::best_end_cut(part.section, drawn, end, mitre, planning_.settings.steepest_for(recipe_.section))
                    .mitre;
      EndCut cut{end, mitre, {}};
      kernel::Box reach;
      for (const Point corner : recipe_.stock.corners) reach.include(Point{cut.x_mm(corner), 0});
      cut.x_at_origin = {end == End::start ? (drawn.empty() ? 0 : extent.low.x) - reach.low.x
                                           : (drawn.empty() ? part.length.mm : extent.high.x) - reach.high.x};
      (end == End::start ? recipe_.start : recipe_.finish).cut = cut;
    }
    for (const Wall& wall : part.walls) {
      if (!is_only_sawn(wall)) refuse_cut(wall.line);
    }
    const auto is_too_short = [&](Point corner) {
      return recipe_.finish.cut.x_mm(corner) <= recipe_.start.cut.x_mm(corner);
    };
    if (std::ranges::any_of(recipe_.stock.corners, is_too_short))
      planning_.remarks.error("BadContour", 0,
                              {"is ", part.length, " long, too short for its mitres. Check the header."});
  }

  [[nodiscard]] bool is_only_sawn(const Wall& wall) const {
    const kernel::Box box = kernel::bounds_of(wall.outline);
    const auto is_plain = [&](const Edge& edge) {
      const Point run = edge.to - edge.from;
      const bool is_at_start = edge.from.x + edge.to.x < box.low.x + box.high.x;
      const kernel::Mitre& mitre = (is_at_start ? recipe_.start : recipe_.finish).cut.mitre;
      const double slope = kernel::tangent(kernel::is_flange(wall.face) ? mitre.flange : mitre.web);
      return !edge.is_arc() &&
             (std::abs(run.y) < 0.1 ? std::min(edge.to.y - box.low.y, box.high.y - edge.to.y) < 0.1
                                    : std::abs(run.x + slope * run.y) <= 2 * planning_.saw_slack().mm);
    };
    const auto is_mitre = [&](const Bevel& bevel) {
      const auto has_it = [&](const Opening& opening) {
        return kernel::distance_mm(opening.contour, bevel.edge.point_at(0.5)) <= planning_.saw_slack().mm;
      };
      if (std::ranges::any_of(wall.openings, has_it)) return false;
      return std::ranges::any_of(std::array{recipe_.start.cut.mitre, recipe_.finish.cut.mitre},
                                 [&](const kernel::Mitre& mitre) {
                                   const Angle through = kernel::is_flange(wall.face) ? mitre.web : mitre.flange;
                                   return (bevel.angle.magnitude() - through.magnitude()).magnitude().deg <= 1;
                                 });
    };
    return wall.islands.empty() && std::ranges::all_of(wall.outline, is_plain) &&
           std::ranges::all_of(wall.bevels, is_mitre);
  }

  // What the saw leaves between two corners.
  [[nodiscard]] Contour outline_of(std::size_t first, std::size_t last) const {
    std::vector<Point> points;
    const std::vector<Point>& corners = recipe_.stock.corners;
    for (std::size_t index = first; index <= last; ++index)
      points.push_back({recipe_.finish.cut.x_mm(corners[index]), sides_.q_mm(index)});
    for (std::size_t index = last + 1; index-- > first;)
      points.push_back({recipe_.start.cut.x_mm(corners[index]), sides_.q_mm(index)});
    Contour outline;
    for (std::size_t index = 0; index < points.size(); ++index)
      outline.push_back({points[index], points[(index + 1) % points.size()], {}});
    return outline;
  }

  template <typename Source>
  void plan_view(const View& view, const Source& source, const Wall& wall, std::uint32_t first_mark) {
    std::map<std::size_t, SideWork> works;
    SideWork refused;
    // `box` is what the tool must have free above it.
    const auto work_for = [&](const kernel::Box& box, bool from_either_side, std::uint32_t line) -> SideWork& {
      std::array<Point, 4> corners{};
      std::ranges::transform(std::array{box.low, Point{box.low.x, box.high.y}, Point{box.high.x, box.low.y}, box.high},
                             corners.begin(), [&](Point point) { return across(view.place(point)); });
      const auto spot = std::abs(view.outward().x) < 0.01
                            ? sides_.reach(corners, across(view.outward()), view.is_plane, from_either_side)
                            : std::nullopt;
      if (!spot) {
        planning_.remarks.error(
            "OutOfReach", line,
            {"has work at ", (box.low + box.high) * 0.5, view.is_plane ? " on a plane" : " on face ",
             view.is_plane ? "" : kernel::name_of(view.face),
             " where no side of the section lies flat and open to the tool. Check its place."});
        return refused;
      }
      SideWork& work = works[spot->side];
      work.thickness = std::max(work.thickness, spot->thickness);
      return work;
    };
    const auto is_plain = [&](const PartHole& hole) {
      return hole.hole.is_round() && std::ranges::all_of(source.holes, [&](const PartHole& other) {
               return other.kind == HoleKind::through || distance(other.hole.at, hole.hole.at) > other.hole.diameter.mm;
             });
    };
    for (const PartHole& hole : source.holes) {
      kernel::HoleEdges storage;
      kernel::Box box = kernel::bounds_of(kernel::outline_of(hole.hole, storage));
      box.include(hole.hole.at);
      if (hole.face == view.face) work_for(box, is_plain(hole), hole.line).part.holes.push_back(hole);
    }
    for (const Opening& opening : wall.openings)
      work_for(kernel::bounds_of(opening.contour), false, opening.line).wall.openings.push_back(opening);
    for (const Scribe& scribe : source.scribes) {
      if (scribe.face == view.face)
        work_for(kernel::bounds_of(scribe.path), false, scribe.line).part.scribes.push_back(scribe);
    }
    for (std::uint32_t index = 0; index < source.marks.size(); ++index) {
      const Mark& mark = source.marks[index];
      if (mark.face != view.face) continue;
      SideWork& work = work_for({mark.at, mark.at}, false, mark.line);
      work.part.marks.push_back(mark);
      work.mark_numbers.push_back(first_mark + index);
    }
    for (auto& [side, work] : works) plan_side(view, side, work);
  }

  // From the view to the unrolled wall.
  [[nodiscard]] Placement unrolling(const View& view, std::size_t side) const {
    const Point along = sides_.direction(side);
    const Point x_axis = unit(Point{view.x_axis.x, dot(across(view.x_axis), along)});
    const bool is_mirrored = cross(x_axis, Point{view.y_axis.x, dot(across(view.y_axis), along)}) < 0;
    return {{view.origin.x, sides_.q_mm(side) + dot(across(view.origin) - recipe_.stock.corners[side], along)},
            x_axis,
            left_of(x_axis) * (is_mirrored ? -1 : 1)};
  }

  // The side is planned in the view's own coordinates, as a wall of a box, so that findings and operations have those.
  void plan_side(const View& view, std::size_t side, SideWork& work) {
    const Placement placement = unrolling(view, side);
    work.part.section = {kernel::SectionKind::box, recipe_.section.height, recipe_.section.width, work.thickness,
                         work.thickness};
    work.wall.face = view.face;
    WallPlan plan{.wall = &work.wall, .outline = outline_of(side, side + 1), .burnt = std::vector<bool>(4)};
    for (Edge& edge : plan.outline) edge = {placement.to_piece(edge.from), placement.to_piece(edge.to), {}};
    plan.blank = plan.outline;
    PartRecipe own;
    plan_tasks(work.part, {&plan, 1}, planning_.settings.head, planning_.machine, own, planning_.remarks);
    if (planning_.remarks.failed()) return;

    const Approach approach = sides_.approach(side, recipe_.section, work.thickness);
    for (const Task& task : own.tasks) {
      Task& moved = recipe_.tasks.emplace_back(task.placed(placement));
      moved.side = Face::v;
      kernel::Operation& operation = moved.operation;
      if (operation.kind == kernel::OperationKind::mark && operation.mark != kernel::Operation::kNoText)
        operation.mark = work.mark_numbers[operation.mark];
      recipe_.steps.push_back({approach});
      recipe_.tool_reach.include(moved.bounds(work.thickness));
    }
    recipe_.by_hand.insert(recipe_.by_hand.end(), own.by_hand.begin(), own.by_hand.end());
    recipe_.spotted.insert(recipe_.spotted.end(), own.spotted.begin(), own.spotted.end());
    recipe_.wall_areas_mm2.front() -= 2 * (std::abs(kernel::area_mm2(plan.outline)) - own.wall_areas_mm2.front());
    add_shape(std::move(own.shape), placement);
  }

  void add_shape(PartShape own, const Placement& placement) {
    PartShape& shape = recipe_.shape;
    const auto moved = [&](Contour contour) {
      for (Edge& edge : contour) edge = placed(edge, placement);
      return contour;
    };
    for (const Contour& opening : own.walls.front().openings) shape.walls.front().openings.push_back(moved(opening));
    for (const PartShape::Line& line : own.lines) shape.lines.push_back({Face::v, moved(line.path), line.kind});
    for (PartShape::Recess& recess : own.recesses) {
      recess.face = Face::v;
      recess.from = placement.to_machine(recess.from);
      recess.to = placement.to_machine(recess.to);
      shape.recesses.push_back(recess);
    }
  }

  const BeamPlanning& planning_;
  BeamRecipe& recipe_;
  Sides sides_;
};

}  // namespace

void plan_special_section(const BeamPlanning& planning) { SpecialPlanner(planning).run(); }

}  // namespace steelpost::drivers::beam
