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

}  // namespace

StoredShape store(JobWriter& job, const PartShape& shape) {
  FlatBufferBuilder& builder = JobBuilder::of(job);
  const auto walls =
      write_tables(builder, shape.walls, [&](const PartShape::Wall& wall) { return write_wall(builder, wall); });
  const auto marks = write_tables(builder, shape.marks, [&](const Mark& mark) {
    const fb::Point at = stored(mark.at);
    return fb::CreateMark(builder, static_cast<fb::Face>(mark.face), &at, mark.angle.deg, mark.height.mm,
                          builder.CreateVector(glyphs_of(mark.text)));
  });
  return {static_cast<std::uint8_t>(fb::Shape::PartShape), fb::CreatePartShape(builder, walls, marks).o};
}

}  // namespace steelpost::drivers
