#include "drivers/job/bent_mesh_shape.hpp"

#include "drivers/job/tables.hpp"
#include "drivers/shapes/bent_mesh.hpp"

namespace steelpost::drivers {

StoredShape store(JobWriter& job, const BentMeshShape& shape) {
  flatbuffers::FlatBufferBuilder& builder = JobBuilder::of(job);
  const auto in_space = [](Vector point) { return fb::SpacePoint(point.x, point.y, point.z); };
  std::size_t index = 0;
  const auto wires = write_tables(builder, shape.mesh.wires, [&](const Wire& wire) {
    const BentWire& bent = shape.mesh.bent->wires[index];
    const auto stock = static_cast<std::uint32_t>(job.add_stock(shape.steel[index++]));
    const StoredShape bar = store(job, Bar{wire.diameter, {}, bent.segments});
    const std::array ends{stored(wire.from), stored(wire.to)};
    const std::array pose{in_space(bent.origin), in_space(bent.x_axis), in_space(bent.z_axis)};
    return fb::CreateBentWire(builder, &ends.front(), &ends.back(), wire.height.mm, stock, &pose.front(), &pose[1],
                              &pose.back(), bar.offset);
  });
  return {static_cast<std::uint8_t>(fb::Shape::BentMeshShape), fb::CreateBentMeshShape(builder, wires).o};
}

}  // namespace steelpost::drivers
