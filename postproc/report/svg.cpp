#include "postproc/report/svg.hpp"

#include <absl/strings/str_replace.h>

#include "drivers/shapes/part.hpp"

namespace steelpost::postproc {
namespace {

constexpr double kCharacterPx = 6.6;
constexpr double kLinePx = 12;
constexpr double kTickPx = 4;
constexpr double kMostReachPx = 50;

std::string pair_of(Point point) { return figure(point.x) + " " + figure(point.y); }

void sort_and_merge(std::vector<std::pair<double, double>>& marks) {
  std::ranges::sort(marks);
  const auto same = std::ranges::unique(marks, [](auto& a, auto& b) { return std::abs(a.second - b.second) < 0.05; });
  marks.erase(same.begin(), same.end());
  // The two ends get their figures first.
  if (marks.size() > 2) std::rotate(marks.begin(), marks.end() - 1, marks.end());
}

}  // namespace

std::string figure(double value) { return drivers::to_tenths(value); }

std::string escaped(std::string_view text) {
  std::string safe;
  for (const char character : text) {
    switch (character) {
      case '&': safe += "&amp;"; break;
      case '<': safe += "&lt;"; break;
      case '>': safe += "&gt;"; break;
      case '"': safe += "&quot;"; break;
      default: safe += static_cast<unsigned char>(character) < ' ' ? ' ' : character;
    }
  }
  // XML has no U+FFFE and no U+FFFF.
  absl::StrReplaceAll({{"\xEF\xBF\xBE", " "}, {"\xEF\xBF\xBF", " "}}, &safe);
  return safe;
}

FlatLine flattened(std::span<const kernel::Edge> edges) {
  constexpr double kStepDeg = 10;
  FlatLine points;
  for (const kernel::Edge& edge : edges) {
    if (points.empty()) points.push_back(edge.from);
    const int steps = 1 + static_cast<int>(edge.sweep.magnitude().deg / kStepDeg);
    for (int step = 1; step <= steps; ++step) points.push_back(edge.point_at(1.0 * step / steps));
  }
  return points;
}

double scale_to_fit(Point size_mm, Point room_px) {
  return std::min(room_px.x / std::max(size_mm.x, 1.0), room_px.y / std::max(size_mm.y, 1.0));
}

void PathData::add(const FlatLine& points, const Projection& project) {
  constexpr double kLeastStepPx = 0.9;
  if (points.empty()) return;
  Point last = project(points.front());
  text_ += "M" + pair_of(last) + (points.size() == 1 ? "h0" : "");
  for (std::size_t index = 1; index < points.size(); ++index) {
    const Point point = project(points[index]);
    if (index + 1 < points.size() && distance(point, last) < kLeastStepPx) continue;
    text_ += " " + pair_of(point);
    last = point;
  }
}

void PathData::add(const FlatLine& points_px) {
  add(points_px, [](Point point) { return point; });
}

void PathData::area(const FlatLine& corners, const Projection& project) {
  for (const Point& corner : corners) text_ += (&corner == corners.data() ? "M" : " ") + pair_of(project(corner));
}

void PathData::line(Point from, Point to) { text_ += "M" + pair_of(from) + " " + pair_of(to); }

void Svg::path(const char* style, const PathData& data, double width_px) {
  if (data.text().empty()) return;
  body_ += drivers::sentence({"<path class=\"", style, "\" d=\"", data.text(),
                              width_px > 0 ? "\" stroke-width=\"" + figure(width_px) : "", "\"/>"});
}

void Svg::text(Point at, std::string_view words, Anchor anchor, const char* style) {
  body_ += "<text x=\"" + figure(at.x) + "\" y=\"" + figure(at.y + 4) + "\"";
  if (anchor != Anchor::middle) body_ += anchor == Anchor::start ? " text-anchor=\"start\"" : " text-anchor=\"end\"";
  if (style != nullptr) body_ += std::string(" class=\"") + style + "\"";
  body_ += ">" + escaped(words) + "</text>";
}

double Svg::width_px(std::string_view words) {
  return static_cast<double>(drivers::glyphs_of(std::string(words)).size()) * kCharacterPx + 4;
}

bool Svg::label(Point at, std::string_view words, Anchor anchor, const char* style) {
  const double wide_px = width_px(words);
  const double left_px = at.x - wide_px * static_cast<double>(anchor) / 2;
  const kernel::Box box{{left_px, at.y - kLinePx / 2 + 0.5}, {left_px + wide_px, at.y + kLinePx / 2 - 0.5}};
  if (std::ranges::any_of(labels_, [&](const kernel::Box& other) { return other.meets(box); })) return false;
  labels_.push_back(box);
  text(at, words, anchor, style);
  return true;
}

void Svg::dimension(Point from, Point to, double value_mm) {
  const bool level = from.y == to.y;
  const Point tick = level ? Point{0, kTickPx} : Point{kTickPx, 0};
  rules_.line(from, to);
  for (const Point end : {from, to}) rules_.line(end - tick, end + tick);
  text((from + to) * 0.5 + (level ? Point{0, 10} : Point{6, 0}), units_.length(value_mm),
       level ? Anchor::middle : Anchor::start);
}

void Svg::ordinates_below(double y_px, std::vector<std::pair<double, double>> marks) {
  sort_and_merge(marks);
  for (const auto& [x_px, value_mm] : marks) {
    // A figure that has no room drops to a second row, and is left out where that has none either.
    const double drop_px = label({x_px, y_px + 12}, units_.length(value_mm))   ? 0
                           : label({x_px, y_px + 25}, units_.length(value_mm)) ? 2
                                                                               : -2;
    rules_.line({x_px, y_px}, {x_px, y_px + kTickPx + drop_px});
  }
}

void Svg::ordinates_left(double x_px, std::vector<std::pair<double, double>> marks) {
  sort_and_merge(marks);
  for (const auto& [y_px, value_mm] : marks) {
    // A figure that has no room moves out by a column, at the end of a longer tick.
    double reach_px = kTickPx;
    while (reach_px < kMostReachPx && !label({x_px - reach_px - 2, y_px}, units_.length(value_mm), Anchor::end))
      reach_px += kCharacterPx;
    if (reach_px >= kMostReachPx) reach_px = 2;
    rules_.line({x_px, y_px}, {x_px - reach_px, y_px});
  }
}

void Svg::formed(std::span<const FormedLine> lines, drivers::Face face, const Projection& project) {
  PathData strokes;
  PathData dots;
  for (const FormedLine& line : lines) {
    if (line.face == face) (line.points.size() == 1 ? dots : strokes).add(line.points, project);
  }
  path("formed", strokes);
  path("dots", dots);
}

std::string Svg::finish_around(kernel::Box drawn, std::string_view title) const {
  for (const kernel::Box& label : labels_) drawn.include(label.grown(1));
  Svg rules;
  rules.path("rule", rules_);
  return drivers::sentence({"<svg role=\"img\" aria-label=\"", escaped(title), "\" width=\"", figure(drawn.size().x),
                            "\" viewBox=\"", pair_of(drawn.low), " ", pair_of(drawn.size()),
                            "\" text-anchor=\"middle\">", rules.body_, body_, "</svg>"});
}

std::string as_svg_file(std::string drawing, std::string_view head) {
  if (drawing.empty()) return drawing;
  // The title in the opening tag is escaped, so the first bracket ends that tag.
  drawing.insert(drawing.find('>') + 1, head);
  return drawing.insert(std::string_view("<svg").size(), R"( xmlns="http://www.w3.org/2000/svg")");
}

}  // namespace steelpost::postproc
