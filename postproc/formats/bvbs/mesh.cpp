#include "postproc/formats/bvbs/mesh.hpp"

#include <absl/strings/str_split.h>

namespace steelpost::postproc::bvbs {
namespace {

using kernel::Point;

constexpr std::size_t kMostWires = 10'000;

std::vector<Field> parts_of(Field field, char separator) {
  if (field.value.empty()) return {field};
  std::vector<Field> parts;
  const absl::string_view whole(field.value.data(), field.value.size());
  for (const absl::string_view part : absl::StrSplit(whole, separator))
    parts.push_back({field.letter, trimmed({part.data(), part.size()})});
  return parts;
}

// How far each wire lies from the first. "e250,2;100,1" is two more at 250, and then one more at 100.
std::vector<double> offsets_mm(const Block& block, Remarks& remarks) {
  std::vector<double> offsets{0};
  for (const Field field : block.fields) {
    if (field.letter != 'e') continue;
    for (const Field run : parts_of(field, ';')) {
      if (run.value.empty()) continue;
      const std::vector<Field> pair = parts_of(run, ',');
      if (pair.size() != 2 || pair[0].value.empty() || pair[1].value.empty()) {
        remarks.error("BadValue", 0, {"has ", run.text(), " where a pitch, a comma and a count belong. Correct it."});
        return {};
      }
      const double pitch_mm = number_in(pair[0], -kFarthestMm, kFarthestMm, remarks);
      const std::uint64_t count = count_in(pair[1], kMostWires, remarks);
      for (std::uint64_t more = 0; more < count && offsets.size() <= kMostWires; ++more)
        offsets.push_back(offsets.back() + pitch_mm);
    }
  }
  return offsets;
}

// One wire, or the two partners of a double wire.
std::vector<drivers::Wire> first_wires(const Block& block, Remarks& remarks) {
  const bool along_y = block.letter == 'Y';
  const bool is_skew = block.letter == 'E';
  const Point way = is_skew   ? kernel::turned({1, 0}, {number_in(block['w'], -360, 360, remarks)})
                    : along_y ? Point{0, 1}
                              : Point{1, 0};
  Field size = block['d'];
  const std::size_t count = size.value.ends_with('d') ? 2 : 1;
  size.value.remove_suffix(count - 1);
  if (size.value.empty() || block['l'].value.empty()) {
    remarks.error("MissingValue", 0, {"has a wire without its diameter d or its length l. Give it."});
    return {};
  }
  const kernel::Length diameter{number_in(size, 0.1, 1000, remarks)};
  std::vector<drivers::Wire> wires;
  for (std::size_t partner = 0; partner < count; ++partner) {
    const auto value = [&](char letter, double least) {
      const std::vector<Field> parts = parts_of(block[letter], ';');
      if (parts.size() > count) {
        refuse_field(block[letter], block, remarks);
      } else if (parts.size() == 2 && parts[partner].value.empty()) {
        remarks.error("MissingValue", 0, {"has ", block[letter].text(), ", with no value for one partner. Give both."});
      }
      return number_in(parts[std::min(partner, parts.size() - 1)], least, kFarthestMm, remarks);
    };
    const Point from{value('x', -kFarthestMm), value('y', -kFarthestMm)};
    wires.push_back({.from = from,
                     .to = from + way * value('l', 1),
                     .height = diameter * (along_y ? -0.5 : 0.5),
                     .diameter = diameter,
                     .layer = is_skew   ? 4
                              : along_y ? 1
                                        : 2});
  }
  // Partners that are drawn on one line lie side by side.
  const Point aside = along_y ? Point{1, 0} : left_of(way);
  if (count == 2 && kernel::dot(wires[1].from - wires[0].from, aside) == 0) {
    for (std::size_t partner = 0; partner < count; ++partner) {
      const Point shift = aside * (diameter.mm * (partner == 0 ? -0.5 : 0.5));
      wires[partner].from = wires[partner].from + shift;
      wires[partner].to = wires[partner].to + shift;
    }
  }
  return wires;
}

void lay_skew_wires_on_top(drivers::Mesh& mesh, Remarks& remarks) {
  kernel::Length top;
  for (const drivers::Wire& wire : mesh.wires) {
    if (wire.layer == 2) top = std::max(top, wire.diameter);
  }
  for (drivers::Wire& wire : mesh.wires) {
    if (wire.layer == 4) wire.height = wire.height + top;
  }
  remarks.warning("Assumed", 0,
                  {"has skew wires, which are laid on top of the others with their angle w anticlockwise from x. Check "
                   "them against the drawing."});
}

}  // namespace

drivers::Mesh mesh_of(const Record& record, std::uint32_t line, Remarks& remarks) {
  drivers::Mesh mesh;
  for (const Block& block : record.blocks) {
    if (block.letter != 'X' && block.letter != 'Y' && block.letter != 'E') continue;
    const std::string_view letters = block.letter == 'E' ? "dxylw" : "dxyl";
    for (const Field field : block.fields) {
      const bool is_first = block[field.letter].value.data() == field.value.data();
      if (field.letter != 'e' && (!is_first || letters.find(field.letter) == std::string_view::npos))
        refuse_field(field, block, remarks);
    }
    const std::vector<drivers::Wire> first = first_wires(block, remarks);
    const std::vector<double> offsets = offsets_mm(block, remarks);
    if (block.letter == 'E' && offsets.size() > 1) {
      remarks.error("NotSupported", 0,
                    {"has skew wires with a pitch e, whose direction is not known. Give each a block E of its own."});
    }
    for (const double offset_mm : offsets) {
      const Point shift = block.letter == 'Y' ? Point{offset_mm, 0} : Point{0, offset_mm};
      for (const drivers::Wire& wire : first) {
        mesh.wires.push_back({wire.from + shift, wire.to + shift, wire.height, wire.diameter,
                              std::string(record.header['g'].value), wire.layer, line});
      }
    }
    if (mesh.wires.size() > kMostWires)
      remarks.error("TooLarge", 0, {"has more than ", kMostWires, " wires, which is the limit. Split it."});
    if (remarks.failed()) return {};
  }
  if (record.find('E') != nullptr) lay_skew_wires_on_top(mesh, remarks);
  return mesh;
}

}  // namespace steelpost::postproc::bvbs
