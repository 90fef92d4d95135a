#include "postproc/formats/pxml/placement.hpp"

namespace steelpost::postproc::pxml {
namespace {

using kernel::Angle;
using kernel::Point;

// Outlines may stand in a building site's coordinates.
constexpr double kFarthestPlaceMm = 1e10;
constexpr double kChordDeg = 10;

// X, Y, Z, RotX, RotY and RotZ, or the same with "Prod" before them.
struct Move {
  Vector shift;
  Angle about_x;
  Angle about_y;
  Angle about_z;

  [[nodiscard]] Pose z_first() const {
    return Pose::about_x(about_x) * Pose::about_y(about_y) * Pose::about_z(about_z);
  }
  [[nodiscard]] Pose x_first() const {
    return Pose::about_z(about_z) * Pose::about_y(about_y) * Pose::about_x(about_x);
  }
  // Oddly, a thing is shifted before it is turned.
  [[nodiscard]] Pose placement() const { return z_first() * Pose{shift}; }
};

class Reader {
 public:
  Reader(const Document& document, Remarks& remarks) : document_(document), remarks_(remarks) {}

  double number(Node node) { return document_.number(node, -kFarthestPlaceMm, kFarthestPlaceMm, remarks_); }

  // Its own move, and the one in production. They are read together, as a Steel block may have very many children.
  std::pair<Move, Move> moves(Node node) {
    std::array<Node, 6> own;
    std::array<Node, 6> production;
    document_.read_fields(node,
                          {{"X", own.data()},
                           {"Y", &own[1]},
                           {"Z", &own[2]},
                           {"RotX", &own[3]},
                           {"RotY", &own[4]},
                           {"RotZ", &own[5]},
                           {"ProdX", production.data()},
                           {"ProdY", &production[1]},
                           {"ProdZ", &production[2]},
                           {"ProdRotX", &production[3]},
                           {"ProdRotY", &production[4]},
                           {"ProdRotZ", &production[5]}},
                          remarks_, [](Node, std::string_view) {});
    return {move_of(own), move_of(production)};
  }

  void add_outlines(Node outline, std::vector<SlabOutline>& outlines) {
    const bool is_mount_part = same_ignoring_case(type_of(outline), "mountpart");
    const double instruction = parse_number(field_of(outline, "MountingInstruction")).value_or(0);
    if (is_mount_part && (instruction == 2 || instruction == 3)) return;  // which say not to draw it
    const bool is_void = is_mount_part && instruction != 1 && parse_number(field_of(outline, "MountPartType")) == 21;
    const Pose place = moves(outline).first.placement();
    const std::string name = field_of(outline, "Name");
    for (const Node shape : outline.children()) {
      if (!is(shape, "Shape")) continue;
      const bool is_cutout = document_.flag(child_of(shape, "Cutout"), remarks_);
      SlabOutline read{.name = name};
      if (is_mount_part) read.kind = SlabOutline::Kind::mount_part;
      if (is_mount_part ? is_void && !is_cutout : is_cutout) read.kind = SlabOutline::Kind::cutout;
      const double height_mm = number(child_of(shape, "RefHeight"));
      for (const Point point : polygon(shape)) read.points.push_back(place.placed({point.x, point.y, height_mm}));
      if (!read.points.empty()) outlines.push_back(std::move(read));
    }
  }

 private:
  Move move_of(const std::array<Node, 6>& field) {
    return {{number(field[0]), number(field[1]), number(field[2])},
            {number(field[3])},
            {number(field[4])},
            {number(field[5])}};
  }

  std::vector<Point> polygon(Node shape) {
    std::vector<std::pair<Point, double>> vertices;
    for (const Node vertex : shape.children()) {
      if (!is(vertex, "SVertex")) continue;
      vertices.emplace_back(Point{number(child_of(vertex, "X")), number(child_of(vertex, "Y"))},
                            number(child_of(vertex, "Bulge")));
    }
    if (vertices.size() == 1) {  // the centre of a circle, whose diameter is the bulge
      const auto [centre, diameter_mm] = vertices.front();
      const Point radius{diameter_mm / 2, 0};
      vertices = {{centre + radius, radius.x}, {centre - radius, radius.x}};
    }
    std::vector<Point> points;
    for (std::size_t index = 0; index < vertices.size(); ++index)
      add_edge(vertices[index].first, vertices[(index + 1) % vertices.size()].first, vertices[index].second, points);
    return points;
  }

  // All but its last point. A positive bulge is the height of an anticlockwise arc.
  static void add_edge(Point from, Point to, double bulge_mm, std::vector<Point>& points) {
    points.push_back(from);
    const double half_chord_mm = distance(from, to) / 2;
    if (std::abs(bulge_mm) < 1e-3 || half_chord_mm < 1e-3) return;
    const Angle sweep = kernel::arc_tangent(bulge_mm, half_chord_mm) * 4;
    const double to_centre_mm = (half_chord_mm * half_chord_mm - bulge_mm * bulge_mm) / (2 * bulge_mm);
    const Point centre = (from + to) * 0.5 + left_of(unit(to - from)) * to_centre_mm;
    const auto chords = std::max<std::int64_t>(2, kernel::nearest_integer(sweep.magnitude().deg / kChordDeg));
    for (std::int64_t chord = 1; chord < chords; ++chord)
      points.push_back(centre +
                       turned(from - centre, sweep * (static_cast<double>(chord) / static_cast<double>(chords))));
  }

  const Document& document_;
  Remarks& remarks_;
};

// It is drawn as it lies on its pallet, and is turned over onto the second half.
bool is_first_half_of_double_wall(Node slab) {
  const std::string type = upper_case(field_of(slab.parent(), "ProductType"));
  const std::string part = field_of(slab, "PartType");
  return (type == "DW" || type == "NW" || type == "TW") && (part == "1" || part == "01");
}

}  // namespace

Slab read_slab(Node slab, const std::string& id, const Document& document, Remarks& remarks) {
  Reader reader(document, remarks);
  auto [own, production] = reader.moves(slab);
  if (is_first_half_of_double_wall(slab)) {
    const Vector over{0, reader.number(child_of(slab.parent(), "TurnWidth")),
                      reader.number(child_of(slab.parent(), "TotalThickness"))};
    own.shift = own.shift - over;
    own.about_x.deg += 180;
    production.shift = production.shift + over;
    production.about_x.deg += 180;
  }
  Slab read{.id = id, .in_element = own.placement()};
  read.on_pallet = Pose{production.shift} * production.x_first() * read.in_element;
  for (const Node child : slab.children()) {
    if (is(child, "Outline")) reader.add_outlines(child, read.outlines);
  }
  return read;
}

void place_steel(Node steel, const Document& document, Context& context, Remarks& remarks) {
  Reader reader(document, remarks);
  const auto [own, production] = reader.moves(steel);
  context.in_slab = own.placement();
  context.in_production = Pose{production.shift} * production.z_first() * context.slab->on_pallet * context.in_slab;
}

}  // namespace steelpost::postproc::pxml
