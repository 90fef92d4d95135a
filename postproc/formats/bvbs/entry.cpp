#include "postproc/formats/bvbs/entry.hpp"

#include "postproc/formats/bvbs/bent_mesh.hpp"
#include "postproc/formats/bvbs/girder.hpp"
#include "postproc/formats/bvbs/mesh.hpp"
#include "postproc/formats/bvbs/shape.hpp"
#include "postproc/formats/bvbs/stock_mesh.hpp"

namespace steelpost::postproc::bvbs {
namespace {

bool among(char letter, std::string_view letters) { return letters.find(letter) != std::string_view::npos; }

class EntryReader {
 public:
  EntryReader(const Record& record, Entry& entry)
      : record_(record), header_(record.header), entry_(entry), remarks_(entry.remarks) {}

  void read() {
    Item& item = entry_.item;
    item.id = item.mark = header_['p'].value;
    item.order = header_['j'].value;
    item.grade = header_['g'].value;
    if (record_.type == RecordType::mesh) item.kind = ItemKind::mesh;
    if (record_.type == RecordType::girder) item.kind = ItemKind::girder;
    if (remarks_.failed()) {
      Remarks unused;
      item.count = count_in(header_['n'], kMostPieces, unused);
      return;
    }
    read_header();
    if (record_.type == RecordType::mesh) {
      read_mesh();
    } else if (record_.type == RecordType::girder || record_.type == RecordType::support) {
      entry_.kind = record_.type == RecordType::girder ? Entry::Kind::girder : Entry::Kind::support;
      check_blocks("XYEP");
      if (entry_.kind == Entry::Kind::girder) require('l', "length");
      if (entry_.kind == Entry::Kind::girder && !remarks_.failed()) read_girder(record_, entry_);
    } else {
      read_bar();
    }
    if (remarks_.failed()) item.workpiece = {};
    if (!extras_.manual_work.empty() || !extras_.note.empty()) item.extras = Shared(std::move(extras_));
  }

 private:
  void require(char letter, const char* meaning) {
    if (header_[letter].value.empty())
      remarks_.error("MissingValue", 0, {"has no ", meaning, " ", std::string(1, letter), " in its header. Give it."});
  }

  void read_header() {
    require('n', "number of pieces");
    entry_.item.count = count_in(header_['n'], kMostPieces, remarks_);
    entry_.article = header_['m'].value;
    // These two mostly only inform. Where a piece is cut to the length, that is checked.
    entry_.length = {parse_number(header_['l'].value).value_or(0)};
    entry_.weight_kg = parse_number(header_['e'].value).value_or(0);
    entry_.width = {number_in(header_['b'], 0, kFarthestMm, remarks_)};
    entry_.height = {number_in(header_['h'], 0, kFarthestMm, remarks_)};
    if (!header_['c'].value.empty()) extras_.note = "stepped series " + std::string(header_['c'].value);
    if (number_in(header_['t'], -kFarthestMm, kFarthestMm, remarks_) != 0) {
      remarks_.error("NotSupported", 0,
                     {"is a stepped series in the old form (", header_['t'].text(),
                      " in its header), whose lengths are not known. Export one record for each length."});
    }
    for (const Field field : header_.fields) {
      if (!among(field.letter, "jriplnedgsmbhvatc"))
        remarks_.warning("NotHonoured", 0, {"has ", field.text(), " in its header, which BVBS does not define."});
    }
  }

  void check_blocks(std::string_view allowed) {
    std::string seen;
    for (const Block& block : record_.blocks) {
      const bool repeats = among(block.letter, "GAM") && among(block.letter, seen);
      if (!among(block.letter, allowed) || repeats) {
        remarks_.error("BadRecord", 0,
                       {"has a ", repeats ? "second " : "", "block ", std::string(1, block.letter), ", which a ",
                        code_of(record_.type), " record cannot have. Export it again."});
        return;
      }
      if (!among(block.letter, seen)) seen += block.letter;
      if (block.letter == 'P') check_private(block);
    }
  }

  // Known to be harmless: a name, a shape code, an output box, and a place in space.
  void check_private(const Block& block) {
    bool has_warned = false;
    for (const Field field : block.fields) {
      if (field.value.starts_with("SEGOPT")) {
        if (field.value.find_first_of("123456789") == std::string_view::npos) continue;
        remarks_.error("NotSupported", 0,
                       {"has the private field ", field.text(),
                        ", with which its exporter takes legs out of the plane. Export it as BF3D."});
        return;
      }
      if (among(field.letter, "nhfxyz") || std::exchange(has_warned, true)) continue;
      remarks_.warning("NotHonoured", 0,
                       {"has the private field ", quoted(as_valid_utf8(field.letter + std::string(field.value))),
                        ", which is not understood. Check that it does not change the shape."});
    }
  }

  void read_bar() {
    check_blocks(record_.type == RecordType::plane_bar ? "GAMXYEP" : "GMXYEP");
    require('d', "diameter");
    const Tooling tooling{{number_in(header_['d'], 0.1, 1000, remarks_)},
                          {number_in(header_['s'], 0, kFarthestMm, remarks_)}};
    if (remarks_.failed()) return;
    Shape shape = read_shape(tooling);
    if (remarks_.failed()) return;
    check_against_header(shape, tooling.diameter);
    if (const Block* ends = record_.find('M')) read_ends(*ends);
    if (const Block* spacers = record_.find('A')) read_spacers(*spacers);
    if (std::ranges::any_of(record_.blocks, [](const Block& block) { return among(block.letter, "XYE"); }))
      remarks_.warning("NotHonoured", 0, {"has a block X, Y or E, which is not read in a bar. Check its count."});
    entry_.item.workpiece = drivers::Bar{tooling.diameter, entry_.item.grade, std::move(shape.segments)};
  }

  Shape read_shape(Tooling tooling) {
    const Block* geometry = record_.find('G');
    const bool has_spacers = record_.find('A') != nullptr;
    if (geometry != nullptr && has_spacers) {
      remarks_.error("BadRecord", 0, {"has both a geometry G and spacers A, which BVBS forbids. Remove one."});
      return {};
    }
    if (geometry != nullptr && record_.type == RecordType::spiral) return spiral_shape(*geometry, tooling, remarks_);
    if (geometry != nullptr && record_.type == RecordType::bar_in_space)
      return shape_in_space(*geometry, tooling, remarks_);
    if (geometry != nullptr) return plane_shape(*geometry, tooling, remarks_);
    if (record_.type != RecordType::plane_bar) {
      remarks_.error("MissingValue", 0, {"has no geometry G, so its shape is not known. Export it again."});
      return {};
    }
    require('l', "length");
    const Length length{number_in(header_['l'], 1, kFarthestMm, remarks_)};
    if (!has_spacers && !remarks_.failed()) {
      remarks_.warning("Assumed", 0,
                       {"has no geometry, and is taken as a straight bar of its header's length, ", length,
                        ". Check it against the drawing."});
    }
    return {{{.length = length}}, length};
  }

  // The checksum is blind to swapped digits, but the header says some things twice.
  void check_against_header(const Shape& shape, Length diameter) {
    const Length cut = cut_length(shape.segments, diameter);
    // Exporters state the sum of the legs, or a cut length by a rule of their own and rounded up to 25 mm.
    const Length slack = Length{25} + diameter;
    const auto [least, most] = std::minmax(cut, shape.sum_of_legs);
    if (entry_.length.mm > 0 && (entry_.length < least - slack || entry_.length > most + slack)) {
      remarks_.warning("HeaderDiffers", 0,
                       {"states a length of ", entry_.length, ", but its legs add up to ", shape.sum_of_legs,
                        ". It is cut from its geometry: check that against the drawing."});
      return;
    }
    const double piece_kg = drivers::wire_weight_kg(diameter, cut);
    const auto fits = [&](double kg) { return std::abs(entry_.weight_kg - kg) <= 0.25 * kg + 0.05; };
    if (entry_.weight_kg > 0 && !fits(piece_kg) && !fits(piece_kg * static_cast<double>(entry_.item.count))) {
      remarks_.add(Severity::hint, "HeaderDiffers", 0,
                   {"states a mass of ", entry_.weight_kg, " kg, but one piece of ", diameter, " weighs ", piece_kg,
                    " kg. Check the diameter."});
    }
  }

  void read_ends(const Block& block) {
    for (const Field field : block.fields) {
      if (!among(field.letter, "abcnop")) refuse_field(field, block, remarks_);
    }
    for (const std::string_view letters : {"abc", "nop"}) {
      ManualWork work{.place = letters == "abc" ? ManualWork::Place::start : ManualWork::Place::finish,
                      .type = std::string(block[letters[1]].value),
                      .maker = std::string(block[letters[0]].value),
                      .line = entry_.item.line};
      const Field kind = block[letters[2]];
      if ((kind.value.empty() || kind.value == "0") && work.type.empty() && work.maker.empty()) continue;
      if (kind.value != "1" && kind.value != "2") {
        remarks_.error("NotSupported", 0,
                       {"has an end of the kind ", kind.text(),
                        "; only 1 (coupler) and 2 (thread) are known. Give one of those, or empty that end's fields."});
        continue;
      }
      work.kind = kind.value == "1" ? ManualWork::Kind::coupler : ManualWork::Kind::thread;
      extras_.manual_work.push_back(std::move(work));
    }
    if (extras_.manual_work.empty() || remarks_.failed()) return;
    remarks_.warning("Assumed", 0,
                     {"is cut with no allowance for a coupler or thread, and the first end that its block M names is "
                      "taken as its start. Check both against the drawing."});
  }

  void read_spacers(const Block& block) {
    std::string_view type;
    for (const Field field : block.fields) {
      if (field.letter == 't') {
        type = field.value;
      } else if (field.letter != 'p') {
        refuse_field(field, block, remarks_);
      } else if (!field.value.empty() && !remarks_.failed()) {
        extras_.manual_work.push_back({.kind = ManualWork::Kind::spacer,
                                       .position = {number_in(field, 0, entry_.length.mm, remarks_)},
                                       .type = std::string(type),
                                       .line = entry_.item.line});
      }
    }
    remarks_.info("Assumed", 0, {"has spacers, whose t is taken as their type and p as their places from its start."});
  }

  void read_bent_stock_mesh(const Block& geometry) {
    entry_.kind = Entry::Kind::drawn_mesh;
    const std::optional<drivers::Mesh> flat = stock_mesh_of(entry_, remarks_);
    if (!flat) return remarks_.error("MissingValue", 0, {"is to be bent, but its wires are not known. Draw them."});
    const Length mandrel{number_in(header_['s'], 0, kFarthestMm, remarks_)};
    drivers::Mesh mesh = bent_mesh_of(*flat, geometry, mandrel, remarks_);
    mesh.density_percent = flat->density_percent;
    entry_.item.workpiece = std::move(mesh);
  }

  void read_mesh() {
    check_blocks("GXYEP");
    if (remarks_.failed()) return;
    const bool has_wires = record_.find('X') != nullptr || record_.find('Y') != nullptr || record_.find('E') != nullptr;
    const Block* geometry = record_.find('G');
    if (has_wires) {
      drivers::Mesh mesh = mesh_of(record_, entry_.item.line, remarks_);
      const Length mandrel{number_in(header_['s'], 0, kFarthestMm, remarks_)};
      if (geometry != nullptr && !remarks_.failed()) mesh = bent_mesh_of(mesh, *geometry, mandrel, remarks_);
      entry_.kind = Entry::Kind::drawn_mesh;
      entry_.item.workpiece = std::move(mesh);
      if (!remarks_.failed())
        remarks_.info("Assumed", 0, {"has its Y wires below its X wires; BVBS does not say which lie on top."});
      return;
    }
    // With no wires given, the header's length is the one that the sheet is cut to.
    entry_.length = {number_in(header_['l'], 0, kFarthestMm, remarks_)};
    if (geometry == nullptr) {
      entry_.kind = Entry::Kind::stock_mesh;
      require('m', "wires, and no type");
    } else if (!remarks_.failed()) {
      read_bent_stock_mesh(*geometry);
    }
  }

  const Record& record_;
  const Block& header_;
  Entry& entry_;
  Remarks& remarks_;
  Extras extras_;
};

}  // namespace

void read_entry(const Record& record, Entry& entry) { EntryReader(record, entry).read(); }

}  // namespace steelpost::postproc::bvbs
