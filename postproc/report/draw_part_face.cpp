#include "postproc/report/draw_part_face.hpp"

#include "drivers/parts/part_work.hpp"
#include "drivers/parts/stroke_font.hpp"

namespace steelpost::postproc {
namespace {

using drivers::Contour;
using drivers::Edge;
using drivers::Face;
using drivers::HoleKind;
using drivers::Part;
using drivers::PartHole;
using drivers::sentence;
using kernel::Box;
using kernel::SectionKind;

// Beyond this, an outline is a curve, and its corners are not worth figures.
constexpr std::size_t kMostMeasuredEdges = 24;

Contour outline_of(const kernel::Hole& hole) {
  kernel::HoleEdges storage;
  const auto edges = kernel::outline_of(hole, storage);
  return {edges.begin(), edges.end()};
}

bool is_thread(const PartHole& hole) { return hole.kind == HoleKind::thread || hole.kind == HoleKind::left_thread; }

const char* caption_of(const kernel::Section& section, Face face) {
  if (kernel::is_round(section)) return "v unrolled";
  switch (section.kind) {
    case SectionKind::plate: return "v";
    case SectionKind::angle: return face == Face::v ? "v leg" : "u leg";
    case SectionKind::tee: return face == Face::v ? "v flange" : "o stem";
    case SectionKind::box:
    case SectionKind::special:
      return std::array{"v front", "o top", "u bottom", "h back"}[static_cast<std::size_t>(face)];
    default: return face == Face::v ? "v web" : face == Face::o ? "o top flange" : "u bottom flange";
  }
}

FaceView view_of(const drivers::Wall& wall, std::string caption) {
  FaceView view{.caption = std::move(caption), .face = wall.face, .bevels = wall.bevels};
  view.has_torch_angles = wall.bevels_are_torch_angles;
  if (!wall.outline.empty()) view.outlines.push_back(wall.outline);
  for (const drivers::Opening& island : wall.islands) view.outlines.push_back(island.contour);
  for (const drivers::Opening& opening : wall.openings) view.cut_outs.push_back(opening.contour);
  return view;
}

// Between the header's cuts, which on a round part are curves.
Contour plain_outline(const Part& part, Face face) {
  const kernel::Section& section = part.section;
  const int steps = kernel::is_round(section) ? 36 : 1;
  const double width_mm = kernel::span_of(section, face).width_mm;
  std::vector<Point> corners;
  for (const kernel::EndCut& cut :
       {kernel::cut_through_tip(section, kernel::End::finish, part.finish_mitre, part.length),
        kernel::cut_through_tip(section, kernel::End::start, part.start_mitre, {})}) {
    for (int step = 0; step <= steps; ++step) {
      const double q_mm = width_mm * (cut.end == kernel::End::finish ? step : steps - step) / steps;
      corners.push_back({cut.x_mm(section, face, q_mm), q_mm});
    }
  }
  Contour contour;
  for (std::size_t index = 0; index < corners.size(); ++index)
    contour.push_back({corners[index], corners[(index + 1) % corners.size()], {}});
  return contour;
}

std::string name_of(const PartHole& entry, Units units) {
  const kernel::Hole& hole = entry.hole;
  const std::string deep = entry.depth.mm > 0 ? " " + units.length(entry.depth.mm) + " deep" : "";
  const std::string size = hole.is_round() ? "Ø" + units.length(hole.diameter.mm)
                                           : "slot " + units.length(hole.diameter.mm + std::abs(hole.stretch.x)) +
                                                 " × " + units.length(hole.diameter.mm + std::abs(hole.stretch.y));
  // A thread of 12.7 mm is one of half an inch.
  const std::string thread = std::fmod(hole.diameter.mm, 0.5) == 0 ? "M" + figure(hole.diameter.mm) : "thread " + size;
  switch (entry.kind) {
    case HoleKind::centre_mark: return "centre mark";
    case HoleKind::thread: return thread + deep;
    case HoleKind::left_thread: return thread + " left" + deep;
    case HoleKind::countersink: return sentence({"countersink ", size, " ", entry.cone});
    case HoleKind::counterbore: return "counterbore " + size + deep;
    default: return size + deep;
  }
}

void draw_holes(const FaceView& view, const Projection& project, Svg& svg) {
  PathData near;
  PathData behind;
  for (const PartHole& entry : view.holes) {
    PathData& lines = entry.face == view.face || entry.kind == HoleKind::through ? near : behind;
    const Point at = project(entry.hole.at);
    lines.line(at - Point{3, 0}, at + Point{3, 0});
    lines.line(at - Point{0, 3}, at + Point{0, 3});
    if (entry.kind == HoleKind::through || entry.kind == HoleKind::centre_mark) continue;
    // A thread's crest is three quarters of a circle.
    Contour rim = outline_of(entry.hole);
    if (is_thread(entry)) rim.pop_back();
    lines.add(flattened(rim), project);
  }
  svg.path("thin", near);
  svg.path("behind", behind);
}

void draw_markings(const FaceView& view, const Projection& project, Svg& svg) {
  PathData near;
  PathData behind;
  for (const drivers::Scribe& scribe : view.scribes)
    (scribe.face == view.face ? near : behind).add(flattened(scribe.path), project);
  for (const drivers::Mark& mark : view.marks) {
    for (const Contour& stroke : drivers::text_strokes(mark))
      (mark.face == view.face ? near : behind).add(flattened(stroke), project);
  }
  svg.path("scribed", near);
  svg.path("behind", behind);
}

void draw_folds(const FaceView& view, const Projection& project, Svg& svg) {
  PathData lines;
  const Box box = kernel::bounds_of(view.outlines.front());
  for (const drivers::Fold& fold : view.folds) {
    // A fold runs through the whole plate, however much of its line is given.
    const Point along = unit(fold.to - fold.from);
    double least = -Box::kFar;
    double most = Box::kFar;
    for (double Point::* const axis : {&Point::x, &Point::y}) {
      if (std::abs(along.*axis) < 1e-9) continue;
      const double first = (box.low.*axis - fold.from.*axis) / along.*axis;
      const double second = (box.high.*axis - fold.from.*axis) / along.*axis;
      least = std::max(least, std::min(first, second));
      most = std::min(most, std::max(first, second));
    }
    lines.add({fold.from + along * least, fold.from + along * most}, project);
    svg.label(project(fold.from + along * (0.7 * least + 0.3 * most)) + Point{4, -8},
              sentence({fold.angle.deg > 0 ? "up " : "down ", fold.angle.magnitude()}), Svg::Anchor::start);
  }
  svg.path("foldline", lines);
}

}  // namespace

std::vector<Edge> FaceView::edges() const {
  std::vector<Edge> all;
  const auto add = [&](const Contour& contour) { all.insert(all.end(), contour.begin(), contour.end()); };
  std::ranges::for_each(outlines, add);
  std::ranges::for_each(cut_outs, add);
  for (const PartHole& hole : holes) {
    add(outline_of(hole.hole));
    all.push_back({hole.hole.at, hole.hole.at, {}});
  }
  for (const drivers::Scribe& scribe : scribes) add(scribe.path);
  for (const drivers::Mark& mark : marks) std::ranges::for_each(drivers::text_strokes(mark), add);
  for (const drivers::Fold& fold : folds) all.push_back({fold.from, fold.to, {}});
  return all;
}

std::vector<FaceView> views_of(const Part& part, const drivers::Recipe* recipe) {
  const auto* planned = dynamic_cast<const drivers::PartRecipe*>(recipe);
  // A special section may be worked as a tube is, on its surface unrolled.
  const drivers::PartShape::Wall* unrolled = nullptr;
  if (planned != nullptr && part.section.kind == SectionKind::special && planned->shape.walls.size() == 1) {
    unrolled = planned->shape.walls.data();
    planned = nullptr;
  }
  std::vector<FaceView> views;
  for (const drivers::Wall& wall : part.walls) {
    FaceView& view = views.emplace_back(view_of(wall, caption_of(part.section, wall.face)));
    view.shows_making = unrolled == nullptr;
    view.goes_round = kernel::is_round(part.section);
    std::vector<Contour> outlines;
    for (const auto& made :
         planned != nullptr ? std::span(planned->shape.walls) : std::span<const drivers::PartShape::Wall>()) {
      if (made.face == wall.face && !made.outline.empty()) outlines.push_back(made.outline);
    }
    if (!outlines.empty()) view.outlines = std::move(outlines);
    if (view.outlines.empty()) view.outlines.push_back(plain_outline(part, wall.face));
    const auto is_on_it = [&](const auto& work) {
      return kernel::wall_seen_from(part.section, work.face) == wall.face;
    };
    std::ranges::copy_if(part.holes, std::back_inserter(view.holes), is_on_it);
    std::ranges::copy_if(part.marks, std::back_inserter(view.marks), is_on_it);
    std::ranges::copy_if(part.scribes, std::back_inserter(view.scribes), is_on_it);
    if (wall.face == Face::v) view.folds = part.folds;
  }
  std::ranges::stable_partition(views, [](const FaceView& view) { return view.face == Face::o; });
  for (const drivers::InclinedPlane& plane : part.planes) {
    FaceView& view =
        views.emplace_back(view_of(plane.wall, sentence({"inclined plane of line ", std::to_string(plane.line)})));
    view.shows_making = false;
    view.holes = plane.holes;
    view.marks = plane.marks;
    view.scribes = plane.scribes;
  }
  if (unrolled != nullptr) {
    views.push_back({.caption = "all round, unrolled as the machine works it",
                     .goes_round = true,
                     .outlines = {unrolled->outline},
                     .cut_outs = unrolled->openings});
  }
  return views;
}

void draw_face(const FaceView& view, const Projection& project, Svg& svg) {
  PathData steel;
  for (const Contour& outline : view.outlines) steel.add(flattened(outline), project);
  svg.path("steel", steel);
  // Openings may overlap, so they are painted over the steel.
  PathData open;
  const auto add_opening = [&](Contour contour) {
    kernel::orient(contour, true);
    open.add(flattened(contour), project);
  };
  std::ranges::for_each(view.cut_outs, add_opening);
  for (const PartHole& entry : view.holes) {
    constexpr double kCoreShare = 0.85;
    if (entry.kind == HoleKind::through) add_opening(outline_of(entry.hole));
    if (is_thread(entry) && entry.depth.mm == 0)
      add_opening(outline_of({entry.hole.at, entry.hole.diameter * kCoreShare}));
  }
  svg.path("opening", open);

  PathData bevels;
  for (const drivers::Bevel& bevel : view.has_torch_angles ? std::span<const drivers::Bevel>() : view.bevels) {
    bevels.add(flattened({&bevel.edge, 1}), project);
    const Point at = project(bevel.edge.point_at(bevel.angle.deg > 0 ? 0.35 : 0.65));
    svg.label(at + Point{4, 9}, sentence({bevel.angle.magnitude(), bevel.angle.deg > 0 ? " near" : " far"}),
              Svg::Anchor::start, "slope");
  }
  svg.path("bevelled", bevels);
  draw_holes(view, project, svg);
  draw_markings(view, project, svg);
  if (!view.folds.empty()) draw_folds(view, project, svg);
}

std::vector<std::string> notes_on(const FaceView& view, Units units) {
  std::vector<std::pair<std::string, std::size_t>> counted;
  const auto count = [&](std::string note, Face face) {
    if (face != view.face) note += sentence({" from ", kernel::name_of(face)});
    const auto known = std::ranges::find(counted, note, &std::pair<std::string, std::size_t>::first);
    ++(known != counted.end() ? *known : counted.emplace_back(std::move(note), 0)).second;
  };
  for (const PartHole& hole : view.holes)
    count(name_of(hole, units), hole.kind == HoleKind::through ? view.face : hole.face);
  for (const Contour& outline : view.outlines) {
    for (const Edge& edge : outline) {
      const std::string note =
          edge.is_arc() && outline.size() <= kMostMeasuredEdges ? "R" + units.length(edge.radius_mm()) : "";
      if (!note.empty() && std::ranges::count(counted, note, &std::pair<std::string, std::size_t>::first) == 0)
        count(note, view.face);
    }
  }
  for (const drivers::Scribe& scribe : view.scribes)
    count(scribe.kind == drivers::ScribeKind::powder ? "powder line" : "punched line", scribe.face);
  for (const drivers::Mark& mark : view.marks) count("mark “" + mark.text + "”", mark.face);
  std::vector<std::string> notes;
  notes.reserve(counted.size());
  for (const auto& [note, times] : counted) notes.push_back(times == 1 ? note : sentence({times, " × ", note}));
  return notes;
}

std::vector<Point> measured_points(const FaceView& view) {
  std::vector<Point> points;
  const auto add_bounds = [&](const Contour& contour) {
    const Box box = kernel::bounds_of(contour);
    points.insert(points.end(), {box.low, box.high});
  };
  for (const Contour& outline : view.outlines) {
    add_bounds(outline);
    // An arc is named by its radius, and the corners round it by the straight edges' places.
    for (std::size_t index = 0; index < outline.size() && outline.size() <= kMostMeasuredEdges; ++index) {
      const Edge& next = outline[(index + 1) % outline.size()];
      if (!outline[index].is_arc() && !next.is_arc()) points.push_back(next.from);
    }
  }
  std::ranges::for_each(view.cut_outs, add_bounds);
  for (const PartHole& hole : view.holes) points.push_back(hole.hole.at);
  for (const drivers::Fold& fold : view.folds) points.push_back(fold.from);
  return points;
}

void draw_section(const Part& part, const Box& room_px, Svg& svg) {
  const kernel::Section& section = part.section;
  if (section.kind == SectionKind::plate) return;
  const double scale = std::min(room_px.size().x / section.width.mm, room_px.size().y / section.height.mm);
  const Point middle = (room_px.low + room_px.high) * 0.5;
  const Point half{section.width.mm * scale / 2, section.height.mm * scale / 2};
  const Projection project = [&](Point y_z) { return middle + Point{y_z.y * scale - half.x, half.y - y_z.x * scale}; };
  std::vector<Contour> rings = part.section_contours;
  if (kernel::is_round(section)) {
    const Point axis{section.height.mm / 2, section.height.mm / 2};
    rings = {outline_of({axis, section.height})};
    if (section.kind == SectionKind::tube) rings.push_back(outline_of({axis, section.height - section.web * 2}));
  }
  PathData whole;
  for (const Contour& ring : rings) whole.add(flattened(ring), project);
  svg.path("section", whole);
  for (const drivers::Wall& wall : rings.empty() ? std::span(part.walls) : std::span<const drivers::Wall>()) {
    const kernel::WallSpan span = kernel::span_of(section, wall.face);
    FlatLine corners{{0, span.low_mm}, {span.width_mm, span.low_mm}, {span.width_mm, span.high_mm}, {0, span.high_mm}};
    for (Point& corner : corners) corner = kernel::is_flange(wall.face) ? Point{corner.y, corner.x} : corner;
    PathData plate;
    plate.add(corners, project);
    svg.path("section", plate);
  }
  svg.label(middle + Point{half.x + 8, 0}, "v");
  svg.label(middle - Point{half.x + 8, 0}, "h");
  svg.label(middle - Point{0, half.y + 8}, "o");
  svg.label(middle + Point{0, half.y + 8}, kernel::is_round(section) ? "u: q = 0" : "u");
}

}  // namespace steelpost::postproc
