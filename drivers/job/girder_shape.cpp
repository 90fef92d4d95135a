#include "drivers/job/girder_shape.hpp"

#include "drivers/job/tables.hpp"

namespace steelpost::drivers {

StoredShape store(JobWriter& job, const GirderShape& shape) {
  flatbuffers::FlatBufferBuilder& builder = JobBuilder::of(job);
  const auto sections = write_structs(builder, shape.sections, [](const kernel::LaidSection& laid) {
    return fb::GirderSection(laid.from.mm, laid.section.length.mm, laid.section.shift.mm, laid.section.flat.mm);
  });
  const kernel::GirderProfile& profile = shape.profile;
  return {static_cast<std::uint8_t>(fb::Shape::GirderShape),
          fb::CreateGirderShape(builder, profile.height.mm, profile.width.mm, profile.top_excess.mm,
                                profile.bottom_excess.mm, profile.top_diameter.mm, profile.bottom_diameter.mm,
                                profile.diagonal_diameter.mm, profile.bend_radius.mm, sections)
              .o};
}

}  // namespace steelpost::drivers
