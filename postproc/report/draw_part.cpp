#include "postproc/report/draw_part.hpp"

#include "postproc/report/draw_part_face.hpp"
#include "postproc/report/draw_part_steps.hpp"
#include "postproc/report/length_scale.hpp"
#include "postproc/report/spots.hpp"

namespace steelpost::postproc {
namespace {

using drivers::Edge;
using drivers::Face;
using drivers::sentence;
using kernel::Box;

constexpr double kLeftPx = 60;
constexpr double kRowPx = 14;
constexpr double kSectionPx = 64;
constexpr double kLeastTextPx = 420;

// What a page's style sheet would give.
constexpr std::string_view kFileStyle =
    "svg{font:11px sans-serif;fill:#1c2530;background:#fff}path{fill:none;stroke-linejoin:round}"
    ".steel{fill:#dde2e8;stroke:#8d99a8;stroke-width:1.5}.rule{stroke:#5b6673;stroke-width:.8}.note{fill:#5b6673}"
    ".heading{font-weight:700;font-size:13px}";

struct Room {
  double width_px = 0;
  double height_px = 0;  // of the widest face, where there is one; each of several gets less
  std::size_t most_rows = 0;
};

constexpr Room kOnPage{620, 240, 4};
constexpr Room kInFile{1000, 480, 40};

class Drawing {
 public:
  Drawing(const drivers::Part& part, const Outcome& outcome, Room room, Units units, Findings spots = {})
      : part_(part),
        outcome_(outcome),
        room_(room),
        units_(units),
        spots_(spots),
        steps_(steps_of(outcome)),
        svg_(units) {}

  void add_heading(const std::string& words) {
    svg_.label({kLeftPx, top_px_ + 10}, words, Svg::Anchor::start, "heading");
    top_px_ += 24;
  }

  std::string finish(std::string_view title) {
    const std::vector<FaceView> views = views_of(part_, outcome_.recipe);
    const auto walls = std::span(views).first(part_.walls.size());
    const LengthScale length = scale_for(walls, room_.height_px / 120);
    Box all;
    for (const FaceView& view : walls) all.include(steel_of(view));
    const double right_px = kLeftPx + length.pixels(all.high.x);
    text_px_ = std::max(right_px - kLeftPx, kLeastTextPx);
    const Point corner{kLeftPx + text_px_ + 36, top_px_ + 24};
    draw_section(part_, {corner, corner + Point{kSectionPx, kSectionPx}}, svg_);
    for (const FaceView& view : walls) add_view(view, length);
    svg_.dimension({kLeftPx + length.pixels(all.low.x), top_px_ + 4}, {right_px, top_px_ + 4}, all.size().x);
    if (length.shortened()) svg_.text({right_px, top_px_ + 14}, "plain stretches shortened", Svg::Anchor::end, "note");
    top_px_ += 26;
    for (const FaceView& view : std::span(views).subspan(walls.size()))
      add_view(view, scale_for({&view, 1}, length.scale()));
    add_list("Camber", camber_notes(), "note");
    add_list("Order of work", order_of_work(steps_, walls.size() > 1, units_), "step");
    return svg_.finish_around({{}, {right_px_ + 30, top_px_ + 4}}, title);
  }

 private:
  static Box steel_of(const FaceView& view) {
    Box box;
    for (const drivers::Contour& outline : view.outlines) box.include(kernel::bounds_of(outline));
    if (box.empty()) box = kernel::bounds_of(view.edges());
    if (box.empty()) box.include(Point{});
    return box;
  }

  [[nodiscard]] std::vector<WorkStep> steps_on(const FaceView& view) const {
    std::vector<WorkStep> own;
    std::ranges::copy_if(steps_, std::back_inserter(own), [&](const WorkStep& step) {
      if (!view.shows_making) return false;
      if (step.task == nullptr) return view.face == Face::v;
      return kernel::wall_seen_from(part_.section, step.task->side) == view.face;
    });
    return own;
  }

  [[nodiscard]] LengthScale scale_for(std::span<const FaceView> views, double most_scale) const {
    std::vector<std::pair<double, double>> busy_mm;
    const auto add = [&](const Edge& edge) {
      // A level edge can be shortened, but its ends stay.
      const Box box = kernel::bounds_of({&edge, 1});
      if (box.size().y >= 0.01 || box.size().x < 50) return void(busy_mm.emplace_back(box.low.x, box.high.x));
      busy_mm.insert(busy_mm.end(), {{box.low.x, box.low.x}, {box.high.x, box.high.x}});
    };
    double widest_mm = 1;
    for (const FaceView& view : views) {
      const Box steel = steel_of(view);
      widest_mm = std::max(widest_mm, steel.size().y);
      add({steel.low, steel.low, {}});
      std::ranges::for_each(view.edges(), add);
      for (const WorkStep& step : steps_on(view)) {
        for (const drivers::TorchPath& path : torch_paths_of(step)) std::ranges::for_each(path, add);
      }
    }
    const double height_px = room_.height_px / (0.6 + 0.4 * static_cast<double>(views.size()));
    return {busy_mm, std::min(most_scale, height_px / widest_mm), room_.width_px};
  }

  void add_view(const FaceView& view, const LengthScale& length) {
    add_list(view.caption, notes_on(view, units_), "note", true);
    const Box box = steel_of(view);
    const double top_px = top_px_ + 14;
    const Projection project = [&](Point point) {
      const double down_mm = view.is_flipped() ? point.y - box.low.y : box.high.y - point.y;
      return Point{kLeftPx + length.pixels(point.x), top_px + down_mm * length.scale()};
    };
    std::vector<std::pair<double, double>> columns;
    std::vector<std::pair<double, double>> rows;
    for (const Point point : measured_points(view)) {
      columns.emplace_back(project(point).x, point.x);
      rows.emplace_back(project(point).y, point.y);
    }
    const double bottom_px = top_px + box.size().y * length.scale();
    svg_.ordinates_below(bottom_px + 8, columns);
    svg_.ordinates_left(kLeftPx - 8, rows);
    draw_face(view, project, svg_);
    for (const Face face : {Face::v, Face::o, Face::u, Face::h}) {
      if (view.shows_making && kernel::wall_seen_from(part_.section, face) == view.face)
        svg_.formed(outcome_.formed, face, project);
    }
    draw_steps(steps_on(view), box, view.goes_round, project, svg_);
    mark_spots(view, project);
    top_px_ = bottom_px + 44;
    right_px_ = std::max(right_px_, project(box.high).x);
  }

  void mark_spots(const FaceView& view, const Projection& project) {
    for (std::size_t index = 0; index < spots_.size(); ++index) {
      const auto mark = [&](std::uint32_t line, Point at) {
        if (line == spots_[index]->line) draw_spot(project(at), index + 1, spots_[index]->severity, svg_);
      };
      for (const drivers::PartHole& hole : view.holes) mark(hole.line, hole.hole.at);
      for (const drivers::Mark& text : view.marks) mark(text.line, text.at);
      for (const drivers::Fold& fold : view.folds) mark(fold.line, (fold.from + fold.to) * 0.5);
    }
  }

  // In rows, as many as there is room for.
  void add_list(const std::string& name, const std::vector<std::string>& entries, const char* style,
                bool always = false) {
    if (entries.empty() && !always) return;
    std::vector<std::string> rows{name + (entries.empty() ? "" : ":")};
    for (std::size_t index = 0; index < entries.size(); ++index) {
      const std::string entry = " " + entries[index] + (index + 1 < entries.size() ? "," : "");
      if (index > 0 && Svg::width_px(rows.back() + entry) > text_px_) {
        if (rows.size() == room_.most_rows) {
          rows.back() += " …";
          break;
        }
        rows.emplace_back();
      }
      rows.back() += entry;
    }
    for (const std::string& row : rows) {
      const Point at{kLeftPx, top_px_ + 8};
      if (!svg_.label(at, row, Svg::Anchor::start, style)) svg_.text(at, row, Svg::Anchor::start, style);
      top_px_ += kRowPx;
    }
  }

  [[nodiscard]] std::vector<std::string> camber_notes() const {
    std::vector<std::string> notes;
    notes.reserve(part_.camber.size());
    for (const drivers::CamberPoint& point : part_.camber) {
      notes.push_back(sentence(
          {units_.length(point.offset.mm), " at ", units_.length(point.x.mm), " on ", kernel::name_of(point.face)}));
    }
    return notes;
  }

  const drivers::Part& part_;
  const Outcome& outcome_;
  Room room_;
  Units units_;
  Findings spots_;
  std::vector<WorkStep> steps_;
  Svg svg_;
  double top_px_ = 0;  // of what is drawn next
  double text_px_ = 0;
  double right_px_ = 0;
};

}  // namespace

std::string draw_part(const drivers::Part& part, const Outcome& outcome, std::string_view title, Units units,
                      Findings spots) {
  return part.walls.empty() ? std::string() : Drawing(part, outcome, kOnPage, units, spots).finish(title);
}

std::string part_svg(const Item& item, const drivers::Recipe* recipe, Units units) {
  const auto& part = item.workpiece.as<drivers::Part>();
  const Outcome outcome{.recipe = recipe};
  Drawing drawing(part, outcome, kInFile, units);
  drawing.add_heading(sentence({item.count, " × ", item.id, ", ", part.profile, " ", part.grade,
                                item.order.empty() ? "" : ", order ", item.order, ", in ", units.name()}));
  return as_svg_file(drawing.finish("Drawing of " + title_of(item)),
                     sentence({"<style>", kFileStyle, kPartStyle, "</style>"})) +
         "\n";
}

}  // namespace steelpost::postproc
