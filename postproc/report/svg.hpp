#pragma once

#include <functional>
#include <span>

#include "postproc/report/report.hpp"

// Drawing in pixels, with y downwards. The page's style sheet gives each class its look.
namespace steelpost::postproc {

using kernel::Point;
using FlatLine = std::vector<Point>;
// From millimetres to pixels.
using Projection = std::function<Point(Point)>;

std::string escaped(std::string_view text);
FlatLine flattened(std::span<const kernel::Edge> edges);

// The pixels for a millimetre at which something of that size fills the room.
double scale_to_fit(Point size_mm, Point room_px);

// Fits a box into the room, with its y upwards and its top left corner at the origin.
struct PlanView {
  PlanView(const kernel::Box& shown, Point room_px) : box(shown), scale(scale_to_fit(shown.size(), room_px)) {}

  Point operator()(Point point) const { return Point{point.x - box.low.x, box.high.y - point.y} * scale; }
  [[nodiscard]] Point size_px() const { return box.size() * scale; }

  kernel::Box box;
  double scale;
};

// The data of one path element.
class PathData {
 public:
  // One point alone is a dot.
  void add(const FlatLine& points, const Projection& project);
  void add(const FlatLine& points_px);
  void line(Point from, Point to);
  // With every corner, however near, so that areas which adjoin leave no gap.
  void area(const FlatLine& corners, const Projection& project);
  [[nodiscard]] const std::string& text() const { return text_; }

 private:
  std::string text_;
};

class Svg {
 public:
  enum class Anchor : std::uint8_t { start, middle, end };

  // `units` are those of its dimensions and ordinates.
  explicit Svg(Units units = {}) : units_(units) {}

  // `width_px` of 0 leaves the stroke's width to the class.
  void path(const char* style, const PathData& data, double width_px = 0);
  // Centred on `at` in height.
  void text(Point at, std::string_view words, Anchor anchor = Anchor::middle, const char* style = nullptr);
  // As `text`, but false, and nothing drawn, where it would cover a label that is there.
  bool label(Point at, std::string_view words, Anchor anchor = Anchor::middle, const char* style = nullptr);
  // A level or upright dimension line, with its figure outside it: below, or to the right.
  void dimension(Point from, Point to, double value_mm);
  // Ticks with their figures below the level line at `y_px`, or left of the upright one at `x_px`. Each pair is a
  // place in pixels and its value.
  void ordinates_below(double y_px, std::vector<std::pair<double, double>> marks);
  void ordinates_left(double x_px, std::vector<std::pair<double, double>> marks);
  // The simulated piece's lines on `face`.
  void formed(std::span<const FormedLine> lines, drivers::Face face, const Projection& project);

  // Just large enough for `drawn` and for every label.
  [[nodiscard]] std::string finish_around(kernel::Box drawn, std::string_view title) const;
  static double width_px(std::string_view words);

 private:
  Units units_;
  std::string body_;
  PathData rules_;
  std::vector<kernel::Box> labels_;
};

// "1250" or "76.2"
std::string figure(double value);

// A drawing as a file of its own. `head` holds its <style>, and any <title>.
std::string as_svg_file(std::string drawing, std::string_view head);

}  // namespace steelpost::postproc
