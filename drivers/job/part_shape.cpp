#include "drivers/job/part_shape.hpp"

#include "drivers/job/tables.hpp"

namespace steelpost::drivers {
namespace {

using flatbuffers::FlatBufferBuilder;
using flatbuffers::Offset;

Offset<fb::Contour> write_contour(FlatBufferBuilder& builder, const Contour& contour, Reference reference = {}) {
  const auto vertices =
      write_structs(builder, contour, [](const Edge& edge) { return fb::Vertex(stored(edge.from), edge.sweep.deg); });
  return fb::CreateContour(builder, vertices, static_cast<fb::Reference>(reference));
}

Offset<fb::Wall> write_wall(FlatBufferBuilder& builder, const PartShape::Wall& wall) {
  const auto outline = write_contour(builder, wall.outline, wall.reference);
  std::size_t index = 0;
  const auto openings = write_tables(builder, wall.openings, [&](const Contour& opening) {
    return write_contour(builder, opening, index < wall.references.size() ? wall.references[index++] : Reference::none);
  });
  const auto leans = write_structs(builder, wall.leans, [](const PartShape::Lean& lean) {
    return fb::Lean(stored(lean.from), stored(lean.to), lean.angle.deg);
  });
  return fb::CreateWall(builder, static_cast<fb::Face>(wall.face), outline, openings, leans, wall.width.mm);
}

Offset<fb::Line> write_line(FlatBufferBuilder& builder, const PartShape::Line& line) {
  std::vector<fb::Vertex> vertices;
  for (const Edge& edge : line.path) vertices.emplace_back(stored(edge.from), edge.sweep.deg);
  vertices.emplace_back(stored(line.path.back().to), 0);
  return fb::CreateLine(builder, static_cast<fb::Face>(line.face), builder.CreateVectorOfStructs(vertices),
                        line.kind == ScribeKind::powder, static_cast<fb::Reference>(line.reference));
}

}  // namespace

StoredShape store(JobWriter& job, const PartShape& shape) {
  FlatBufferBuilder& builder = JobBuilder::of(job);
  const auto walls =
      write_tables(builder, shape.walls, [&](const PartShape::Wall& wall) { return write_wall(builder, wall); });
  const auto lines =
      write_tables(builder, shape.lines, [&](const PartShape::Line& line) { return write_line(builder, line); });
  const auto recesses = write_structs(builder, shape.recesses, [](const PartShape::Recess& recess) {
    return fb::Recess(stored(recess.from), stored(recess.to), recess.diameter.mm, recess.depth.mm, recess.cone.deg,
                      recess.pitch.mm, static_cast<fb::Face>(recess.face), static_cast<fb::RecessForm>(recess.form),
                      static_cast<fb::Reference>(recess.reference));
  });
  const auto slopes = write_structs(builder, shape.slopes, [](const PartShape::Slope& slope) {
    return fb::Slope(stored(slope.edge.from), stored(slope.edge.to), slope.edge.sweep.deg, slope.angle.deg,
                     slope.start_height.mm, slope.thickness.mm, static_cast<fb::Face>(slope.face),
                     static_cast<fb::Reference>(slope.reference));
  });
  return {static_cast<std::uint8_t>(fb::Shape::PartShape),
          fb::CreatePartShape(builder, walls, lines, recesses, slopes).o};
}

}  // namespace steelpost::drivers
