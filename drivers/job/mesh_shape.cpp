#include "drivers/job/mesh_shape.hpp"

#include "drivers/job/tables.hpp"

namespace steelpost::drivers {

using flatbuffers::FlatBufferBuilder;

StoredShape store(JobWriter& job, const MeshShape& shape) {
  FlatBufferBuilder& builder = JobBuilder::of(job);
  const auto wires = write_structs(builder, shape.wires, [](const MeshShape::Wire& wire) {
    return fb::Wire(stored(wire.from), stored(wire.to), wire.diameter.mm, wire.level, wire.sheet);
  });
  const auto welds = write_structs(builder, shape.welds, stored);
  const auto tacks = shape.tacks.empty() ? 0 : builder.CreateVector(shape.tacks);
  return {static_cast<std::uint8_t>(fb::Shape::MeshShape), fb::CreateMeshShape(builder, wires, welds, tacks).o};
}

}  // namespace steelpost::drivers
