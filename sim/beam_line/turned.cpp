#include "sim/beam_line/turned.hpp"

#include <algorithm>

#include "kernel/job/job_generated.h"
#include "sim/conversions.hpp"

namespace steelpost::sim::beam {
namespace {

// Half a turn, by what it does to each of the part's axes.
class HalfTurn {
 public:
  HalfTurn(const fb::PartShape& ordered, const kernel::Placement& placement)
      : ordered_(ordered),
        x_origin_mm_(placement.origin.x),
        x_(placement.x_axis.x < 0 ? -1 : 1),
        y_(placement.y_axis.y < 0 ? -1 : 1),
        z_(x_ * y_) {
    for (const fb::Wall* wall : *ordered.walls()) (is_flange(wall->face()) ? width_mm_ : height_mm_) = wall->width_mm();
  }

  [[nodiscard]] bool is_none() const { return x_ > 0 && y_ > 0; }

  // Whether each wall then lies where the bar has one.
  [[nodiscard]] bool suits(const fb::Stock& stock) const {
    const std::vector<WallBody> walls = walls_of(stock, {height_mm_, width_mm_});
    return !walls.empty() && ordered_.slopes()->size() == 0 && std::ranges::all_of(walls, [&](const WallBody& wall) {
      const double near_mm =
          (wall.is_flange() ? y_ : z_) > 0 ? wall.near_mm : (wall.is_flange() ? height_mm_ : width_mm_) - wall.far_mm;
      return std::ranges::any_of(walls, [&](const WallBody& other) {
        return other.is_flange() == wall.is_flange() && std::abs(other.near_mm - near_mm) < 0.001;
      });
    });
  }

  const fb::PartShape& build(flatbuffers::FlatBufferBuilder& builder) const {
    std::vector<flatbuffers::Offset<fb::Wall>> walls;
    for (const fb::Wall* wall : *ordered_.walls()) {
      const auto contour = [&](const fb::Contour& from) {
        const std::vector<fb::Vertex> vertices = of(*from.vertices(), wall->face());
        return fb::CreateContourDirect(builder, &vertices, of(from.reference(), wall->face()));
      };
      std::vector<flatbuffers::Offset<fb::Contour>> openings;
      for (const fb::Contour* opening : *wall->openings()) openings.push_back(contour(*opening));
      walls.push_back(fb::CreateWallDirect(builder, wall_for(wall->face()), contour(*wall->outline()), &openings,
                                           nullptr, wall->width_mm()));
    }
    std::vector<flatbuffers::Offset<fb::Line>> lines;
    for (const fb::Line* line : *ordered_.lines()) {
      const std::vector<fb::Vertex> vertices = of(*line->vertices(), line->face());
      lines.push_back(fb::CreateLineDirect(builder, side_for(line->face()), &vertices, line->powder(),
                                           of(line->reference(), line->face())));
    }
    std::vector<fb::Recess> recesses;
    for (const fb::Recess* each : *ordered_.recesses()) {
      recesses.emplace_back(of(each->from(), each->face()), of(each->to(), each->face()), each->diameter_mm(),
                            each->depth_mm(), each->cone_deg(), each->pitch_mm(), side_for(each->face()), each->form(),
                            of(each->reference(), each->face()));
    }
    const std::vector<fb::Slope> slopes;
    builder.Finish(fb::CreatePartShapeDirect(builder, &walls, &lines, &recesses, &slopes));
    return *flatbuffers::GetRoot<fb::PartShape>(builder.GetBufferPointer());
  }

  // A half turn is its own inverse.
  void turn_back(Trace& trace, bool is_of_wall) const {
    const auto face = static_cast<fb::Face>(trace.face);
    for (Point& point : trace.points) point = of(point, face);
    trace.face = static_cast<std::uint8_t>(is_of_wall ? wall_for(face) : side_for(face));
  }

 private:
  static bool is_flange(fb::Face face) { return face == fb::Face::o || face == fb::Face::u; }
  [[nodiscard]] double q_sign(fb::Face face) const { return is_flange(face) ? z_ : y_; }

  [[nodiscard]] fb::Face side_for(fb::Face face) const {
    return (is_flange(face) ? y_ : z_) > 0 ? face : static_cast<fb::Face>(3 - static_cast<int>(face));
  }

  // A web or a stem is one wall from both sides.
  [[nodiscard]] fb::Face wall_for(fb::Face face) const {
    const auto is_opposite = [&](const fb::Wall* wall) { return wall->face() == side_for(face); };
    return std::any_of(ordered_.walls()->begin(), ordered_.walls()->end(), is_opposite) ? side_for(face) : face;
  }

  [[nodiscard]] Point of(Point point, fb::Face face) const {
    return {x_origin_mm_ + x_ * point.x,
            q_sign(face) > 0 ? point.y : (is_flange(face) ? width_mm_ : height_mm_) - point.y};
  }

  [[nodiscard]] fb::Point of(const fb::Point& point, fb::Face face) const {
    const Point turned = of(point_of(point), face);
    return {turned.x, turned.y};
  }

  [[nodiscard]] std::vector<fb::Vertex> of(const flatbuffers::Vector<const fb::Vertex*>& vertices,
                                           fb::Face face) const {
    std::vector<fb::Vertex> turned;
    for (const fb::Vertex* vertex : vertices)
      turned.emplace_back(of(vertex->at(), face), vertex->sweep_deg() * x_ * q_sign(face));
    return turned;
  }

  [[nodiscard]] fb::Reference of(fb::Reference reference, fb::Face face) const {
    if (q_sign(face) > 0 || reference == fb::Reference::axis) return reference;
    return reference == fb::Reference::top ? fb::Reference::bottom : fb::Reference::top;
  }

  const fb::PartShape& ordered_;
  double x_origin_mm_;
  double x_;
  double y_;
  double z_;
  double height_mm_ = 0;
  double width_mm_ = 0;
};

}  // namespace

Measurement measure_placed(const Bar& bar, const SawCut& first, const SawCut& second, Worked& worked,
                           const fb::PartShape& ordered, const kernel::Placement& placement) {
  const HalfTurn turn(ordered, placement);
  if (turn.is_none()) return measure_piece(bar, first, second, worked, ordered);
  if (!turn.suits(bar.stock())) return {.defects = {"the piece cannot lie turned that way"}};
  flatbuffers::FlatBufferBuilder builder;
  std::size_t wall_traces = 0;
  Measurement measurement = measure_piece(bar, first, second, worked, turn.build(builder), &wall_traces);
  for (std::size_t index = 0; index < measurement.traces.size(); ++index)
    turn.turn_back(measurement.traces[index], index < wall_traces);
  return measurement;
}

}  // namespace steelpost::sim::beam
