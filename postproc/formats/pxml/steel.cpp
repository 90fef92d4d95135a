#include "postproc/formats/pxml/steel.hpp"

#include <set>

#include "postproc/formats/pxml/mesh.hpp"

namespace steelpost::postproc::pxml {
namespace {

class SteelReader {
 public:
  SteelReader(Node steel, const std::string& id, const Surroundings& surroundings, Document& document)
      : steel_(steel), id_(id), surroundings_(surroundings), document_(document), remarks_(surroundings.remarks) {}

  void read() {
    document_.read_fields(steel_, {{"MeshType", &mesh_type_}, {"WeldingDensity", &density_}, {"ToTurn", &to_turn_}},
                          remarks_, [&](Node child, std::string_view name) { sort_child(child, name); });
    const std::string type = upper_case(attribute_of(steel_, "Type"));
    if (type == "MESH") {
      read_mesh();
    } else if (type.empty() || type == "NONE" || type == "EXTIRON") {
      note_own_remarks();
      for (std::size_t index = 0; index < bars_.size(); ++index) read_loose_bar(index, type == "EXTIRON");
    } else {
      remarks_.error("NotSupported", 0,
                     {"is a Steel block of type ", quoted(attribute_of(steel_, "Type")),
                      "; this version makes the types none and mesh. Order its bars loose."});
      add(item(ItemKind::cage, steel_, id_, 1), remarks_);
    }
    for (std::size_t index = 0; index < girders_.size(); ++index) read_girder(index);
  }

 private:
  void sort_child(Node child, std::string_view name) {
    if (same_ignoring_case(name, "Bar")) return bars_.push_back(child);
    if (same_ignoring_case(name, "Alloc")) return allocs_.push_back(child);
    if (same_ignoring_case(name, "Girder")) return girders_.push_back(child);
    // Where a block lies in its element changes nothing about its pieces.
    document_.pass_over(child,
                        {"X", "Y", "Z", "RotX", "RotY", "RotZ", "Prod*", "Name", "GenericInfo*", "Layer", "ObjectID",
                         "ContentIPTable", "SteelExt", "BorderStrength", "StopOnTurningSide"},
                        remarks_);
  }

  // For a block that is no item itself.
  void note_own_remarks() {
    for (const drivers::Remark& remark : std::span(remarks_.list()).subspan(surroundings_.remarks.list().size())) {
      document_.order.note(remark.severity, remark.code, document_.name, remark.line,
                           {"Steel ", id_, " ", remark.text});
    }
  }

  [[nodiscard]] Item item(ItemKind kind, Node node, std::string id, std::uint64_t count) const {
    return {.id = std::move(id),
            .source = document_.name,
            .line = document_.line_of(node),
            .kind = kind,
            .count = count * surroundings_.product_count,
            .order = surroundings_.order,
            .element = surroundings_.element};
  }

  static void skip(Item& item, const char* why, Remarks& remarks) {
    if (item.status == ItemStatus::skipped) return;
    item.status = ItemStatus::skipped;
    remarks.info("Skipped", 0, {"is not made: ", why, "."});
  }

  void add(Item made, Remarks& remarks) {
    if (made.count == 0) skip(made, "its count is 0", remarks);
    if (made.count > kMostPieces) {
      remarks.error("TooLarge", 0, {"has ", made.count, " pieces; the limit is ", kMostPieces, ". Split the order."});
    }
    if (remarks.failed()) made.workpiece = {};
    document_.order.add(std::move(made), remarks);
  }

  void read_loose_bar(std::size_t index, bool supplied_apart) {
    Remarks remarks = surroundings_.remarks;
    BarEntry entry = read_bar(bars_[index], document_, remarks);
    Item bar = item(ItemKind::bar, bars_[index], id_of(bars_[index], id_, index), entry.count);
    if (supplied_apart) skip(bar, "it is an extiron, which is supplied apart", remarks);
    if (entry.not_to_be_made) skip(bar, "it is marked NoAutoProd", remarks);
    if (entry.weld_point_line != 0) {
      remarks.warning("NotHonoured", entry.weld_point_line,
                      {"has WeldingPoints, but is a loose bar and is not welded."});
    }
    bar.grade = entry.bar.grade;
    bar.workpiece = std::move(entry.bar);
    add(std::move(bar), remarks);
  }

  void read_girder(std::size_t index) {
    const Node node = girders_[index];
    Remarks remarks = surroundings_.remarks;
    Item girder = item(ItemKind::girder, node, id_of(node, id_, index),
                       document_.piece_count(child_of(node, "PieceCount"), node, remarks));
    if (document_.flag(child_of(node, "NoAutoProd"), remarks)) skip(girder, "it is marked NoAutoProd", remarks);
    remarks.error("NotSupported", 0, {"is a lattice girder; this version makes none. Make or buy it apart."});
    add(std::move(girder), remarks);
  }

  void read_mesh() {
    std::vector<BarEntry> entries;
    std::set<std::string> grades;
    std::vector<std::size_t> loose;
    for (const Node node : bars_) {
      // A loose bar is read again below, with remarks of its own.
      Remarks unused;
      const bool is_loose = parse_number(text_of(child_of(node, "ReinforcementType"))) == kLooseLayer;
      if (is_loose) loose.push_back(entries.size());
      entries.push_back(read_bar(node, document_, is_loose ? unused : remarks_));
      if (!is_loose && !entries.back().bar.grade.empty()) grades.insert(entries.back().bar.grade);
    }
    if (loose.size() < bars_.size()) {
      Item mesh = item(ItemKind::mesh, steel_, id_, 1);
      for (const std::string& grade : grades) mesh.grade += (mesh.grade.empty() ? "" : ", ") + grade;
      read_directions(mesh);
      if (!remarks_.failed()) mesh.workpiece = mesh_of(entries, allocs_, document_, remarks_);
      add(std::move(mesh), remarks_);
    } else {
      note_own_remarks();
    }
    if (bars_.empty() && girders_.empty()) {
      document_.order.note(Severity::warning, "NoSteel", document_.name, document_.line_of(steel_),
                           {"Mesh ", id_, " has no bars, so nothing is made of it."});
    }
    for (const std::size_t index : loose) read_loose_bar(index, false);
  }

  void read_directions(Item& mesh) {
    const std::string type_text = text_of(mesh_type_);
    const double type =
        type_text.empty() ? 0 : parse_number(trimmed(type_text.substr(0, type_text.find('#')))).value_or(-1);
    if (type == 8) {
      skip(mesh, "its MeshType says that it comes from the store", remarks_);
    } else if (type < 0 || type == 2 || type > 6) {
      remarks_.error(
          "NotSupported", document_.line_of(mesh_type_),
          {"has the MeshType ", quoted(type_text), ", which is no process of this version. Make it another way."});
    }
    const std::int64_t density = document_.integer(density_, 0, 1e9, remarks_).value_or(0) % 1000;
    if (density != 0 && density != 100) {
      remarks_.warning("NotHonoured", document_.line_of(density_),
                       {"asks for a WeldingDensity of ", density, " %; this version welds every crossing."});
    }
    if (document_.flag(to_turn_, remarks_)) {
      remarks_.warning("NotHonoured", document_.line_of(to_turn_),
                       {"is to be delivered turned; this version turns no mesh. Turn it by hand."});
    }
  }

  Node steel_;
  const std::string& id_;
  const Surroundings& surroundings_;
  Document& document_;
  Remarks remarks_;
  Node mesh_type_;
  Node density_;
  Node to_turn_;
  std::vector<Node> bars_;
  std::vector<Node> allocs_;
  std::vector<Node> girders_;
};

}  // namespace

void read_steel(Node steel, const std::string& id, const Surroundings& surroundings, Document& document) {
  SteelReader(steel, id, surroundings, document).read();
}

}  // namespace steelpost::postproc::pxml
