#include "postproc/report/draw_bar.hpp"

#include "postproc/report/bar_view.hpp"

namespace steelpost::postproc {
namespace {

using Leg = BarFigure::Leg;

constexpr std::size_t kMostLegsNamed = 14;
constexpr std::size_t kDepthLayers = 7;

class BarDrawing {
 public:
  BarDrawing(const BarFigure& figure, const BarStyle& style) : figure_(figure), view_(choose_view(figure)) {
    for (const Vector point : figure.centre_line) {
      const Vector laid = view_.laid.turned(point);
      line_.push_back(laid);
      low_ = {std::min(low_.x, laid.x), std::min(low_.y, laid.y), std::min(low_.z, laid.z)};
      high_ = {std::max(high_.x, laid.x), std::max(high_.y, laid.y), std::max(high_.z, laid.z)};
    }
    low_.z -= figure.in_space ? 0.12 * norm(high_ - low_) : 0;
    kernel::Box box;
    for (const Vector point : line_) box.include(to_px(point));
    for (const Vector corner : figure.in_space ? floor() : std::vector<Vector>{}) box.include(to_px(corner));
    scale_ = scale_to_fit(box.size(), style.room_px);
    thickness_px_ = std::clamp(figure.diameter.mm * scale_, style.least_thickness_px, style.most_thickness_px);
  }

  std::string finish(std::span<const FormedLine> formed, std::string_view title, Findings spots) {
    if (figure_.in_space) {
      draw_floor();
      draw_by_depth();
    } else {
      svg_.path("bar", path_of(line_), thickness_px_);
    }
    for (const FormedLine& line : formed) draw_formed(line);
    name_end(figure_.at_start, line_[0], line_[1]);
    name_end(figure_.at_finish, line_.back(), line_[line_.size() - 2]);
    // Many figures would bury the bar, and its shape is given in words as well.
    if (const std::size_t legs = figure_.legs.size(); legs <= kMostLegsNamed) {
      // End legs last: a hook's figure finds room more easily than a side's.
      for (std::size_t index = 1; index <= legs; ++index) name_leg(index % legs);
      for (const Leg& leg : figure_.legs) name_bend(leg);
    }
    for (std::size_t index = 0; index < spots.size(); ++index) mark_segment(*spots[index], index + 1);
    return svg_.finish_around(extent_.grown(thickness_px_), title);
  }

 private:
  [[nodiscard]] Point to_px(Vector laid) const {
    const Vector seen = view_.eye.turned(laid);
    return Point{seen.x, -seen.y} * scale_;
  }
  [[nodiscard]] Point own_to_px(Vector own) const { return to_px(view_.laid.turned(own)); }

  PathData path_of(std::span<const Vector> points) {
    PathData path;
    add(points, path);
    return path;
  }

  void add(std::span<const Vector> points, PathData& path) {
    FlatLine flat;
    for (const Vector point : points) extent_.include(flat.emplace_back(to_px(point)));
    path.add(flat);
  }

  [[nodiscard]] std::vector<Vector> floor() const {
    return {low_, {high_.x, low_.y, low_.z}, {high_.x, high_.y, low_.z}, {low_.x, high_.y, low_.z}, low_};
  }

  // A line drawing alone can be read from above or from below, and the two readings are mirror images. A floor with
  // the bar's shadow, and posts down to it, leave only one.
  void draw_floor() {
    svg_.path("floor", path_of(floor()));
    const auto is_spiral = [](const Leg& leg) { return leg.pitch.mm != 0; };
    if (figure_.legs.size() > kMostLegsNamed || std::ranges::any_of(figure_.legs, is_spiral)) return;
    std::vector<Vector> shadow = line_;
    for (Vector& point : shadow) point.z = low_.z;
    svg_.path("shadow", path_of(shadow));
    PathData posts;
    const auto post = [&](Vector top) { posts.line(to_px(top), to_px({top.x, top.y, low_.z})); };
    post(line_.front());
    for (const Leg& leg : figure_.legs) post(view_.laid.turned(leg.bend_middle));
    svg_.path("post", posts);
  }

  // From far to near, each layer thicker than the last, and with a rim that cuts what lies behind it.
  void draw_by_depth() {
    const auto depth_of = [&](Vector point) { return view_.eye.turned(point).z; };
    const auto [far, near] = std::ranges::minmax(line_, {}, depth_of);
    const double layer_mm = (depth_of(near) - depth_of(far) + 1e-3) / kDepthLayers;
    const auto layer_of = [&](Vector point) {
      return static_cast<std::size_t>((depth_of(point) - depth_of(far)) / layer_mm);
    };
    std::array<PathData, kDepthLayers> layers;
    std::vector<Vector> run{line_.front()};
    std::size_t layer = layer_of(line_.front());
    for (const Vector to : std::span(line_).subspan(1)) {
      while (layer != layer_of(to)) {
        const std::size_t next = layer < layer_of(to) ? layer + 1 : layer - 1;
        const double border_mm = depth_of(far) + layer_mm * static_cast<double>(std::max(layer, next));
        const Vector from = run.back();
        const Vector cut = from + (to - from) * ((border_mm - depth_of(from)) / (depth_of(to) - depth_of(from)));
        run.push_back(cut);
        add(run, layers[std::exchange(layer, next)]);
        run = {cut};
      }
      run.push_back(to);
    }
    add(run, layers[layer]);
    for (std::size_t index = 0; index < kDepthLayers; ++index) {
      const double width_px = thickness_px_ * (0.55 + 0.9 * static_cast<double>(index) / (kDepthLayers - 1));
      svg_.path("rim", layers[index], width_px + 3);
      svg_.path("bar round", layers[index], width_px);
    }
  }

  void draw_formed(const FormedLine& formed) {
    std::vector<Vector> points;
    for (std::size_t index = 0; index < formed.points.size(); ++index) {
      const double y_mm = index < formed.depths_mm.size() ? formed.depths_mm[index] : 0;
      points.push_back(view_.laid.turned({formed.points[index].x, y_mm, formed.points[index].y}));
    }
    svg_.path("formed", path_of(points));
  }

  // A segment is a bend and the straight after it. Both are traced, and the ring lies between them.
  void mark_segment(const Finding& finding, std::size_t number) {
    const std::vector<Leg>& legs = figure_.legs;
    const std::size_t segment = finding.segment.value_or(0);
    std::size_t index = 0;
    while (index + 1 < legs.size() && legs[index].bend_segment <= segment) ++index;
    const Point start_px = own_to_px(legs[index].start.origin);
    PathData trace;
    if (index > 0) trace.line(own_to_px(legs[index - 1].bend_middle), start_px);
    trace.line(start_px, own_to_px(legs[index].end()));
    svg_.path(finding.severity == Severity::error ? "spot bad" : "spot", trace);
    extent_.include(kernel::Box{start_px, start_px}.grown(6));
    draw_spot(start_px, number, finding.severity, svg_);
  }

  // A point of the bar, and the direction in which words could stand beside it.
  struct Side {
    Point at_px;
    Point away;
  };

  // Takes the first and nearest side on which the words are clear of the bar and of other words. Where there is none,
  // they may cover the bar.
  void write_beside(std::initializer_list<Side> sides, const std::string& words, const char* style) {
    const Point half{Svg::width_px(words) / 2, 6};
    for (const bool may_cover_bar : {false, true}) {
      for (const double gap_px : {2, 8, 15}) {
        for (const auto& [at_px, away] : sides) {
          const Point centre =
              at_px + away * (thickness_px_ / 2 + gap_px + std::abs(away.x) * half.x + std::abs(away.y) * half.y);
          if (!may_cover_bar && covers_bar({centre - half, centre + half})) continue;
          if (svg_.label(centre, words, Svg::Anchor::middle, style)) return;
        }
      }
    }
  }

  [[nodiscard]] bool covers_bar(const kernel::Box& box) const {
    const Point half = box.size() * 0.5;
    for (std::size_t index = 1; index < line_.size(); ++index) {
      const Point from = to_px(line_[index - 1]);
      const Point run = to_px(line_[index]) - from;
      kernel::Box around;
      around.include(from);
      around.include(from + run);
      const double off_centre = std::abs(cross(run, box.low + half - from));
      if (around.meets(box) && off_centre <= std::abs(run.x) * half.y + std::abs(run.y) * half.x) return true;
    }
    return false;
  }

  static Point direction_of(Point run) { return norm(run) > 0 ? unit(run) : Point{0, -1}; }

  void name_end(const std::string& words, Vector end, Vector before) {
    if (words.empty()) return;
    PathData dot;
    dot.line(to_px(end), to_px(end));
    svg_.path("bar round", dot, thickness_px_ + 4);
    const Point away = direction_of(to_px(end) - to_px(before));
    write_beside({{to_px(end), away}, {to_px(end), left_of(away)}, {to_px(end), left_of(away) * -1}}, words, "note");
  }

  void name_leg(std::size_t index) {
    const Leg& leg = figure_.legs[index];
    if (leg.outer_mm <= 0) return;
    Point away = left_of(direction_of(own_to_px(leg.start.x_axis)));
    // To the outside of its bends.
    Vector outwards = leg.bend.deg != 0 ? leg.bend_outwards : Vector{};
    if (index > 0) outwards = outwards + figure_.legs[index - 1].bend_outwards;
    if (dot(own_to_px(outwards), away) < 0) away = away * -1;
    const auto side = [&](double share, double sign) {
      return Side{own_to_px(leg.start.placed({leg.straight.mm * share, 0, 0})), away * sign};
    };
    const Point along = direction_of(own_to_px(leg.start.x_axis));
    const Side past_free_end = index == 0          ? Side{own_to_px(leg.start.origin), along * -1}
                               : leg.bend.deg == 0 ? Side{own_to_px(leg.end()), along}
                                                   : side(0.5, 1);
    write_beside({side(0.5, 1), side(0.5, -1), past_free_end, side(0.8, 1), side(0.2, 1), side(0.8, -1), side(0.2, -1)},
                 figure_.leg_text(leg), nullptr);
  }

  void name_bend(const Leg& leg) {
    if (leg.bend.deg == 0) return;
    if (leg.pitch.mm != 0) {
      for (double drop_px = 12;
           !svg_.label({(extent_.low.x + extent_.high.x) / 2, extent_.high.y + drop_px}, arc_text(leg, figure_.units));)
        drop_px += 13;
      return;
    }
    const bool is_square = std::abs(leg.bend.magnitude().deg - 90) < 0.05;
    const bool is_wide = leg.radius.mm > 10 * figure_.diameter.mm;
    if (is_square && !leg.rolled && !is_wide) return;
    const Point away = direction_of(own_to_px(leg.bend_outwards));
    const Point at_px = own_to_px(leg.bend_middle);
    const std::string words =
        leg.rolled || is_wide ? arc_text(leg, figure_.units) : figure(leg.bend.magnitude().deg) + "°";
    write_beside({{at_px, away}, {at_px, turned(away, {45})}, {at_px, turned(away, {-45})}}, words,
                 leg.rolled ? nullptr : "note");
  }

  const BarFigure& figure_;
  BarView view_;
  std::vector<Vector> line_;  // as it is laid; it starts at the origin
  Vector low_;
  Vector high_;
  double scale_ = 1;
  double thickness_px_ = 0;
  kernel::Box extent_;
  Svg svg_;
};

}  // namespace

std::string draw_bar(const BarFigure& figure, const BarStyle& style, std::span<const FormedLine> formed,
                     std::string_view title, Findings spots) {
  return figure.centre_line.size() < 2 ? std::string() : BarDrawing(figure, style).finish(formed, title, spots);
}

}  // namespace steelpost::postproc
