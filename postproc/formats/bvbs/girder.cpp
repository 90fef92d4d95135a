#include "postproc/formats/bvbs/girder.hpp"

namespace steelpost::postproc::bvbs {
namespace {

void read_place(const Block& block, drivers::Girder& girder, Entry& entry) {
  Remarks& remarks = entry.remarks;
  for (const Field field : block.fields) {
    if (std::string_view("xylwz").find(field.letter) == std::string_view::npos) refuse_field(field, block, remarks);
  }
  const auto number = [&](char letter) { return number_in(block[letter], -kFarthestMm, kFarthestMm, remarks); };
  entry.item.at = {number('x'), number('y'), number('z')};
  girder.start = {entry.item.at.x, entry.item.at.y};
  girder.heading = entry.item.heading = {number('w')};
  if (const Length length{number('l')}; length.mm != 0 && std::abs((length - girder.length).mm) > 1) {
    remarks.error("BadRecord", 0,
                  {"is ", girder.length, " long in its header and ", length, " in its block E. Correct one of them."});
  }
  if (!remarks.failed())
    remarks.info("Assumed", 0, {"has a block E, whose x, y and z are taken as its start and w as its direction."});
}

}  // namespace

void read_girder(const Record& record, Entry& entry) {
  Remarks& remarks = entry.remarks;
  drivers::Girder girder{.type = entry.article,
                         .grade = entry.item.grade,
                         .length = {number_in(record.header['l'], 0, kFarthestMm, remarks)},
                         .profile = {.height = entry.height, .width = entry.width},
                         .stated_kg = entry.weight_kg};
  if (const Block* place = record.find('E'); place != nullptr && !remarks.failed()) read_place(*place, girder, entry);
  if (record.find('X') != nullptr || record.find('Y') != nullptr ||
      std::ranges::count(record.blocks, 'E', &Block::letter) > 1) {
    remarks.warning("NotHonoured", 0,
                    {"has a block X or Y, or a second E, which is not read in a girder. Check its count and wires."});
  }
  entry.item.workpiece = std::move(girder);
}

Drawing drawing_of(const drivers::Girder& girder, double z_mm, Remarks& remarks) {
  const auto is_splice = [](const auto& point) { return point.kind == drivers::GirderPoint::Kind::splice; };
  if (!girder.sections.empty() || girder.offset.mm != 0 || girder.is_for_shear ||
      std::ranges::any_of(girder.points, is_splice)) {
    remarks.error("NotConverted", 0,
                  {"has sections, an offset, a splice or a shear girder's diagonals, which BVBS cannot hold. Keep the "
                   "PXML."});
  }
  const kernel::GirderProfile& profile = girder.profile;
  if ((girder.period + profile.top_diameter + profile.bottom_diameter + profile.diagonal_diameter + profile.width +
       profile.top_excess + profile.bottom_excess)
              .mm > 0 ||
      !girder.points.empty()) {
    remarks.warning("NotConverted", 0,
                    {"is written by type, height and length alone. Check that the type stands for its wires, width and "
                     "period, and hand over its points apart."});
  }
  return {.type = RecordType::girder,
          .blocks = "E" + field('x', Length{girder.start.x}) + field('y', Length{girder.start.y}) +
                    field('l', Length{std::round(girder.length.mm)}) + field('w', girder.heading) +
                    field('z', Length{z_mm}),
          .length = girder.length,
          .weight_kg = girder.stated_kg};
}

}  // namespace steelpost::postproc::bvbs
