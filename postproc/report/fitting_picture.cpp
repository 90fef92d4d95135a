#include "postproc/report/fitting_picture.hpp"

#include <algorithm>
#include <array>

#include "postproc/assembly/survey.hpp"

namespace steelpost::postproc {
namespace {

using solid::Polygon;
using solid::Segment;

// Each facet is held against all the others. Past this many, parts are drawn as their boxes.
constexpr std::size_t kMostFacets = 16'000;
constexpr std::size_t kMostMouths = 2'000;
constexpr double kInFrontMm = 1e-4;
constexpr double kSliverMm = 0.02;
constexpr double kMouthLiftMm = 0.05;
constexpr double kSeamLiftMm = 3;
constexpr int kShades = 6;
constexpr std::array<const char*, 2 * kShades + 1> kFills{"m0", "m1", "m2", "m3", "m4", "m5",  "a0",
                                                          "a1", "a2", "a3", "a4", "a5", "bore"};
constexpr std::size_t kBoreFill = kFills.size() - 1;

// How near to the viewer a plane is, at each place in the picture.
struct Nearness {
  Point slope;
  double at_origin_mm = 0;
};

// A facet that faces the viewer, in the picture's plane.
struct Patch {
  Polygon polygon;
  kernel::Box box;
  Nearness nearness;
  std::size_t member = 0;
  std::size_t fill = 0;
  std::array<std::int64_t, 4> surface{};  // the same for those of one member that have no edge between them

  [[nodiscard]] Polygon in_front_of(const Nearness& other) const {
    return solid::clipped(polygon, other.slope - nearness.slope,
                          nearness.at_origin_mm - other.at_origin_mm - kInFrontMm);
  }
};

bool is_sliver(const Polygon& polygon) {
  return solid::area_mm2(polygon) < kSliverMm * norm(solid::bounds_of(polygon).size());
}

class Painter {
 public:
  Painter(const Camera& camera, Units units) : camera_(camera), svg_(units) {
    const Vector toward = camera.toward * (1 / norm(camera.toward));
    const Vector right = cross(camera.up, toward) * (1 / norm(cross(camera.up, toward)));
    to_view_ = Pose{{}, right, cross(toward, right), toward}.inverse();
  }

  void add(std::size_t index, const drivers::Member& member, const Scene::Shape& shape) {
    const Pose pose = to_view_ * pose_of(member);
    for (const solid::Convex& body : shape.bodies) {
      for (const solid::Facet& facet : body.facets()) {
        Patch* patch = add_patch(facet, pose, index);
        if (patch == nullptr) continue;
        patch->fill += member.is_main ? 0 : kShades;
        const double from_axis_mm = -facet.plane.height_mm({0, shape.radius_mm, shape.radius_mm});
        if (shape.radius_mm > 0 && std::abs(facet.plane.normal.x) < 1e-9 && std::abs(from_axis_mm) > kSliverMm)
          patch->surface = {0, 0, 0, from_axis_mm > 0 ? 1 : -1};
      }
    }
    for (const solid::Facet& mouth : shape.mouths) {
      Patch* patch = add_patch(mouth, pose, index);
      if (patch == nullptr) continue;
      patch->fill = kBoreFill;
      patch->nearness.at_origin_mm += kMouthLiftMm;
    }
  }

  [[nodiscard]] bool is_blank() const { return patches_.empty(); }

  void paint() {
    const Point size = drawn_.size();
    scale_ = std::min(camera_.room_px.x / size.x, camera_.room_px.y / size.y);
    std::array<PathData, kFills.size()> fills;
    std::map<std::pair<std::size_t, std::array<std::int64_t, 4>>, solid::Region> surfaces;
    for (const Patch& patch : patches_) {
      for (Polygon& piece : visible(patch)) {
        fills[patch.fill].area(piece, projection());
        if (patch.fill == kBoreFill) continue;
        seen_[patch.member].push_back(piece);
        surfaces[{patch.member, patch.surface}].add(std::move(piece));
      }
    }
    for (std::size_t fill = 0; fill < fills.size(); ++fill) svg_.path(kFills[fill], fills[fill]);
    PathData edges;
    for (const auto& [key, region] : surfaces) {
      for (const Segment line : region.outline()) edges.line(pixel(line.from), pixel(line.to));
    }
    svg_.path("edge", edges);
  }

  // Gives the middle of what shows of each seam.
  std::map<std::size_t, Point> paint_seams(std::span<const drivers::Seam> seams) {
    std::map<std::size_t, Point> middles;
    PathData lines;
    for (std::size_t seam = 0; seam < seams.size(); ++seam) {
      const std::vector<Vector>& path = seams[seam].path;
      for (std::size_t index = 1; index < path.size(); ++index) {
        for (const Segment line : visible(to_view_.placed(path[index - 1]), to_view_.placed(path[index]))) {
          lines.line(pixel(line.from), pixel(line.to));
          if (line.length_mm() > 3 * kSeamLiftMm) middles.try_emplace(seam, pixel(line.at(0.5)));
        }
      }
    }
    svg_.path("seam", lines);
    return middles;
  }

  void number_parts() {
    for (auto& [member, pieces] : seen_) {
      std::ranges::stable_sort(pieces, std::greater{}, solid::area_mm2);
      for (const Polygon& piece : pieces) {
        Point sum;
        for (const Point corner : piece) sum = sum + corner;
        const Point middle = pixel(sum * (1 / static_cast<double>(piece.size())));
        if (svg_.label(middle, std::to_string(member + 1), Svg::Anchor::middle, "no")) break;
      }
    }
  }

  void name_seams(const std::map<std::size_t, Point>& middles) {
    for (const auto& [seam, middle] : middles) {
      for (const Point step : {Point{16, 0}, Point{-16, 0}, Point{0, 12}, Point{0, -12}}) {
        if (svg_.label(middle + step, "W" + std::to_string(seam + 1), Svg::Anchor::middle, "weld")) break;
      }
    }
  }

  void add_distances(std::span<const double> distances_mm) {
    std::vector<std::pair<double, double>> marks;
    marks.reserve(distances_mm.size());
    for (const double x_mm : distances_mm) marks.emplace_back(pixel({x_mm, 0}).x, x_mm);
    svg_.ordinates_below(drawn_.size().y * scale_ + 4, std::move(marks));
  }

  [[nodiscard]] std::string finish(std::string_view title) const {
    return svg_.finish_around(kernel::Box{{}, drawn_.size() * scale_}.grown(3), title);
  }

 private:
  [[nodiscard]] Point pixel(Point point) const {
    return Point{point.x - drawn_.low.x, drawn_.high.y - point.y} * scale_;
  }
  [[nodiscard]] Projection projection() const {
    return [this](Point point) { return pixel(point); };
  }

  Patch* add_patch(const solid::Facet& facet, const Pose& pose, std::size_t member) {
    const solid::Plane plane = facet.plane.placed(pose);
    const Vector normal = plane.normal;
    if (normal.z < 1e-4) return nullptr;
    Polygon polygon;
    for (const Vector corner : facet.corners) polygon.push_back({pose.placed(corner).x, pose.placed(corner).y});
    const kernel::Box box = solid::bounds_of(polygon);
    if (box.size().x <= 0 || box.size().y <= 0) return nullptr;
    drawn_.include(box);
    const double light = std::clamp(dot(normal, {-0.35, 0.72, 0.6}), 0.0, 0.999);
    const auto steps = [](double value, double step) { return kernel::nearest_integer(value / step); };
    return &patches_.emplace_back(Patch{solid::anticlockwise(std::move(polygon)),
                                        box,
                                        {Point{normal.x, normal.y} * (-1 / normal.z), plane.offset_mm / normal.z},
                                        member,
                                        static_cast<std::size_t>(light * kShades),
                                        {steps(facet.plane.normal.x, 0.01), steps(facet.plane.normal.y, 0.01),
                                         steps(facet.plane.normal.z, 0.01), steps(facet.plane.offset_mm, 0.37)}});
  }

  [[nodiscard]] std::vector<Polygon> visible(const Patch& patch) const {
    std::vector<Polygon> pieces{patch.polygon};
    for (const Patch& other : patches_) {
      if (pieces.empty()) break;
      if (other.fill == kBoreFill || !other.box.meets(patch.box)) continue;
      const Polygon cover = other.in_front_of(patch.nearness);
      if (cover.empty()) continue;
      std::vector<Polygon> rest;
      for (Polygon& piece : pieces) solid::subtract(std::move(piece), cover, rest);
      std::erase_if(rest, is_sliver);
      pieces = std::move(rest);
    }
    return pieces;
  }

  [[nodiscard]] std::vector<Segment> visible(Vector from, Vector to) const {
    const Segment line{{from.x, from.y}, {to.x, to.y}};
    if (line.length_mm() < kSliverMm) return {};
    const Point slope = (line.to - line.from) * ((to.z - from.z) / (line.length_mm() * line.length_mm()));
    const kernel::Box box = solid::bounds_of({line.from, line.to});
    solid::Region cover;
    for (const Patch& patch : patches_) {
      if (patch.box.meets(box)) cover.add(patch.in_front_of({slope, from.z - dot(slope, line.from) + kSeamLiftMm}));
    }
    return cover.outside({&line, 1});
  }

  const Camera& camera_;
  Svg svg_;
  Pose to_view_;
  std::vector<Patch> patches_;
  kernel::Box drawn_;
  double scale_ = 1;
  std::map<std::size_t, std::vector<Polygon>> seen_;  // of each member
};

Scene::Shape shape_of(const drivers::Part& part) {
  Scene::Shape shape{.radius_mm = is_round(part.section) ? part.section.height.mm / 2 : 0};
  for (solid::Cell& cell : solid::solid_of(part).cells) shape.bodies.push_back(std::move(cell.body));
  if (part.holes.size() > kMostMouths) return shape;
  for (const solid::Bore& bore : solid::bores_of(part))
    shape.mouths.insert(shape.mouths.end(), bore.mouths.begin(), bore.mouths.end());
  return shape;
}

Scene::Shape box_around(const Scene::Shape& shape) {
  solid::Bounds bounds;
  for (const solid::Convex& body : shape.bodies) bounds.include(body.bounds());
  const kernel::Box section{{bounds.low.y, bounds.low.z}, {bounds.high.y, bounds.high.z}};
  return {{solid::Convex::prism(solid::rectangle(section), bounds.low.x, bounds.high.x)}};
}

std::size_t facets_in(std::span<const Scene::Shape* const> shapes) {
  std::size_t count = 0;
  for (const Scene::Shape* shape : shapes) {
    if (shape == nullptr) continue;
    count += shape->mouths.size();
    for (const solid::Convex& body : shape->bodies) count += body.facets().size();
  }
  return count;
}

}  // namespace

Scene::Scene(const drivers::Assembly& assembly, const Order& order)
    : assembly_(assembly), shape_of_(assembly.members.size()), bounds_(assembly.members.size()) {
  for (std::size_t index = 0; index < assembly.members.size(); ++index) {
    const drivers::Member& member = assembly.members[index];
    const drivers::Part* part = placed_part(member, order);
    if (part == nullptr) continue;
    const auto [entry, is_new] = shapes_.try_emplace(member.item.value_or(0));
    if (is_new) entry->second = shape_of(*part);
    shape_of_[index] = &entry->second;
    for (const solid::Convex& body : entry->second.bodies)
      bounds_[index].include(body.placed(pose_of(member)).bounds());
  }
  if (facets_in(shape_of_) <= kMostFacets) return;
  for (auto& [item, shape] : shapes_) shape = box_around(shape);
}

std::string Scene::draw(const Camera& camera, Units units, std::string_view title) const {
  if (facets_in(shape_of_) > kMostFacets) return {};
  Painter painter(camera, units);
  std::vector<double> distances_mm;
  for (std::size_t index = 0; index < shape_of_.size(); ++index) {
    if (bounds_[index].empty()) continue;
    painter.add(index, assembly_.members[index], *shape_of_[index]);
    distances_mm.push_back(bounds_[index].low.x);
    if (index == 0) distances_mm.push_back(bounds_[index].high.x);
  }
  if (painter.is_blank()) return {};
  painter.paint();
  const std::map<std::size_t, Point> seams =
      painter.paint_seams(std::span(assembly_.seams).first(camera.shows_seams ? assembly_.seams.size() : 0));
  if (camera.shows_distances) painter.add_distances(distances_mm);
  if (camera.numbers_parts) painter.number_parts();
  painter.name_seams(seams);
  return painter.finish(title);
}

}  // namespace steelpost::postproc
