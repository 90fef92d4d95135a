#include "postproc/formats/pxml/steel.hpp"

#include <absl/strings/str_join.h>

#include <map>
#include <set>

#include "postproc/formats/pxml/alloc.hpp"
#include "postproc/formats/pxml/girder.hpp"
#include "postproc/formats/pxml/mesh.hpp"
#include "postproc/formats/pxml/placement.hpp"
#include "postproc/formats/pxml/welding.hpp"
#include "postproc/order/cutouts.hpp"
#include "postproc/order/picking.hpp"
#include "postproc/order/unroll.hpp"

namespace steelpost::postproc::pxml {
namespace {

// Values of MeshType.
constexpr double kByHand = 2;
constexpr double kFromStore = 8;

class SteelReader {
 public:
  SteelReader(Node steel, const std::string& id, const Surroundings& surroundings, const Document& document)
      : steel_(steel), id_(id), surroundings_(surroundings), document_(document), shared_(surroundings.remarks) {}

  void read() {
    document_.read_fields(steel_,
                          {{"MeshType", &mesh_type_},
                           {"WeldingDensity", &welding_.density},
                           {"BorderStrength", &welding_.border},
                           {"ToTurn", &welding_.to_turn}},
                          own_, [&](Node child, std::string_view name) { sort_child(child, name); });
    Context context = surroundings_.context;
    context.is_released = is_released();
    Remarks about_place;
    place_steel(steel_, document_, context, about_place);
    append(own_, as_warnings(about_place));
    context_ = Shared(std::move(context));

    const std::string written_type = type_of(steel_);
    const std::string type = upper_case(written_type);
    supplied_apart_ = type == "EXTIRON";
    is_past_budget_ = (type == "MESH" || !allocs_.empty()) && !document_.wires.admits(shared_);
    if (is_past_budget_) allocs_.clear();
    const bool is_whole = type == "MESH" || type == "CAGE";
    if (is_whole && (type == "CAGE" || mesh_type() == kByHand)) {
      read_cage();
    } else if (is_whole) {
      read_mesh();
    } else if (type.empty() || type == "NONE" || supplied_apart_) {
      read_loose_bars();
    } else {
      own_.error("BadValue", 0,
                 {"is a Steel block of type ", quoted(std::string_view(written_type)),
                  "; PXML has none, mesh, cage and extiron. Correct it."});
      add(item(ItemKind::cage, steel_, id_, 1), own_);
    }
    std::size_t index = 0;
    for (GirderEntry& entry : read_girders(girders_, bars_, allocs_, document_))
      add_girder(index++, std::move(entry), is_whole && !bars_.empty());
  }

 private:
  // Its pieces may come from other files than the block does.
  [[nodiscard]] bool is_released() const {
    const auto holds_for = [&](Node node) { return document_.is_released(document_.line_of(node)); };
    return holds_for(steel_) && (document_.tree.files().size() == 1 ||
                                 (std::ranges::all_of(bars_, holds_for) && std::ranges::all_of(girders_, holds_for)));
  }

  void sort_child(Node child, std::string_view name) {
    if (same_ignoring_case(name, "Bar")) return bars_.push_back(child);
    if (same_ignoring_case(name, "Alloc")) return allocs_.push_back(child);
    if (same_ignoring_case(name, "Girder")) return girders_.push_back(child);
    // What a failed Include would have brought might have changed any of the block's items.
    document_.pass_over(child,
                        {"X", "Y", "Z", "RotX", "RotY", "RotZ", "Prod*", "Name", "GenericInfo*", "Layer", "ObjectID",
                         "ContentIPTable", "SteelExt", "StopOnTurningSide", "Type"},
                        same_ignoring_case(name, "Include") ? shared_ : own_);
  }

  [[nodiscard]] Item item(ItemKind kind, Node node, std::string id, std::uint64_t count) const {
    return {.id = std::move(id),
            .source = document_.name,
            .line = document_.line_of(node),
            .kind = kind,
            .count = count * surroundings_.product_count,
            .order = surroundings_.order,
            .element = surroundings_.element,
            .context = context_};
  }

  static void skip(Item& item, const char* why, Remarks& remarks) {
    if (item.status == ItemStatus::skipped) return;
    item.status = ItemStatus::skipped;
    remarks.info("Skipped", 0, {"is not made: ", why, "."});
  }

  void skip_if_supplied(Item& item, bool is_no_auto_prod, Remarks& remarks) const {
    if (supplied_apart_) skip(item, "it is an extiron, which is supplied apart", remarks);
    if (from_store_) skip(item, "its cage comes from the store", remarks);
    if (is_no_auto_prod) skip(item, "it is marked NoAutoProd", remarks);
  }

  void skip_unless_released(Item& item, std::uint32_t line, Remarks& remarks) const {
    if (!document_.may_make(line)) skip(item, "its file is not released for production", remarks);
  }

  void set_extras(Item& item, Extras extras) const {
    for (ManualWork& work : extras.manual_work) work.line = document_.line_beside(item.line, work.line);
    if (!extras.machine.empty() || !extras.note.empty() || !extras.bin.empty() || !extras.manual_work.empty() ||
        !extras.stagger.empty()) {
      item.extras = Shared(std::move(extras));
    }
  }

  void add(Item made, Remarks& remarks) {
    if (made.count == 0) skip(made, "its count is 0", remarks);
    skip_unless_released(made, made.line, remarks);
    if (made.count > kMostPieces) {
      remarks.error("TooLarge", 0, {"has ", made.count, " pieces; the limit is ", kMostPieces, ". Split the order."});
    }
    if (shared_.failed() || remarks.failed()) made.workpiece = {};
    document_.wires.spend(made);
    document_.order.add(std::move(made), shared_);
    document_.order.attach(document_.order.items.size() - 1, remarks);
  }

  void add_loose_bar(std::size_t index, BarEntry entry) {
    Item bar = item(ItemKind::bar, bars_[index], id_of(bars_[index], id_, index), entry.count);
    skip_if_supplied(bar, entry.not_to_be_made, entry.remarks);
    if (!entry.weld_points.empty()) {
      entry.remarks.warning("NotHonoured", entry.weld_points.front().line,
                            {"has WeldingPoints, but is a loose bar and is not welded."});
    }
    bar.grade = entry.bar.grade;
    bar.workpiece = std::move(entry.bar);
    bar.mark = std::move(entry.mark);
    bar.at = entry.at + entry.schematic_shift;
    bar.heading = entry.heading;
    set_extras(bar, std::move(entry.extras));
    add(std::move(bar), entry.remarks);
  }

  [[nodiscard]] std::vector<BarEntry> read_bars() const {
    std::vector<BarEntry> entries;
    for (const Node node : bars_) entries.push_back(read_bar(node, document_));
    return entries;
  }

  void read_loose_bars() {
    if (!allocs_.empty()) return add_staggered_loose_bars(read_bars());
    document_.note("Steel " + id_, own_);
    // One at a time, as there may be very many.
    std::vector<Item>& items = document_.order.items;
    if (bars_.size() > items.capacity()) items.reserve(items.size() + bars_.size());
    for (std::size_t index = 0; index < bars_.size(); ++index) add_loose_bar(index, read_bar(bars_[index], document_));
  }

  void add_staggered_loose_bars(std::vector<BarEntry> entries) {
    Remarks about_places;
    stagger(entries, allocs_, document_, about_places);
    append(own_, as_warnings(about_places));
    document_.note("Steel " + id_, own_);
    for (std::size_t index = 0; index < entries.size(); ++index) add_loose_bar(index, std::move(entries[index]));
  }

  void add_girder(std::size_t index, GirderEntry entry, bool is_part_of_block) {
    Item girder = item(ItemKind::girder, girders_[index], id_of(girders_[index], id_, index), entry.count);
    skip_if_supplied(girder, entry.not_to_be_made, entry.remarks);
    if (is_part_of_block && girder.is_to_be_made()) {
      entry.remarks.info("ManualWork", 0,
                         {"belongs to the mesh or cage ", id_, ", and is made apart. Fix it there by hand."});
      entry.extras.note += (entry.extras.note.empty() ? "Belongs to " : "; belongs to ") + id_;
    }
    girder.at = entry.at;
    girder.heading = entry.girder.heading;
    girder.workpiece = std::move(entry.girder);
    set_extras(girder, std::move(entry.extras));
    add(std::move(girder), entry.remarks);
  }

  // Its bars follow it as items of their own, and people join them (PXML 3.9).
  void read_cage() {
    std::vector<BarEntry> entries = read_bars();
    stagger(entries, allocs_, document_, own_);
    Item cage = item(ItemKind::cage, steel_, id_, 1);
    cage.mark = field_of(steel_, "Name");
    from_store_ = mesh_type() == kFromStore;
    if (from_store_) {
      skip(cage, "its MeshType says that it comes from the store", own_);
    } else if (bars_.empty() && girders_.empty()) {
      own_.error("NoSteel", 0, {"has no bars, so nothing is made of it. Check the export."});
    } else {
      own_.info("ManualWork", 0, {"is put together by hand from its bars, as the placing list says."});
    }
    add(std::move(cage), own_);
    for (std::size_t index = 0; index < entries.size(); ++index) add_loose_bar(index, std::move(entries[index]));
  }

  [[nodiscard]] drivers::BendingTool wanted_tool() const {
    const double type = mesh_type();
    if (type == 1 || type == 5) return drivers::BendingTool::beam;
    return type == 3 || type == 6 ? drivers::BendingTool::head : drivers::BendingTool::any;
  }

  void read_mesh() {
    const bool is_named_only = bars_.empty() && mesh_type() == kFromStore;
    if (bars_.empty() && girders_.empty() && !shared_.failed() && !is_named_only) {
      document_.order.note(Severity::warning, "NoSteel", document_.name, document_.line_of(steel_),
                           {"Mesh ", id_, " has no bars, so nothing is made of it."});
    }
    std::vector<BarEntry> entries = read_bars();
    for (BarEntry& entry : entries) entry.is_wire = entry.layer != kLooseLayer && !entry.not_to_be_made;
    if (std::ranges::none_of(entries, &BarEntry::is_wire) && !is_named_only)
      return add_staggered_loose_bars(std::move(entries));

    Item mesh = item(ItemKind::mesh, steel_, id_, 1);
    check_mesh_type();
    const bool can_be_made = check_wires(entries, own_) && !is_past_budget_;
    if (can_be_made) stagger(entries, allocs_, document_, own_);
    std::map<std::size_t, BarEntry> unmounted = take_all_unmounted(entries);
    take_from_wires(entries, mesh);
    if (can_be_made && !own_.failed()) {
      drivers::Mesh shape = mesh_of(entries, mesh, wanted_tool(), document_, own_);
      read_welding(steel_, welding_, entries, mesh, document_, shape, own_);
      mesh.workpiece = std::move(shape);
      if (!own_.failed()) check_cutouts(mesh, own_);
    }
    if (mesh_type() == kFromStore)
      list_for_picking(mesh, picking_of(mesh_type_, mesh.workpiece.find<drivers::Mesh>(), document_, own_), own_);
    mesh.mark = field_of(steel_, "Name");
    // Apart from the rest, so that the mesh keeps its drawing.
    Remarks about_sheet;
    if (can_be_made && !own_.failed()) check_flat_sheet(mesh.workpiece.as<drivers::Mesh>(), about_sheet);
    add(std::move(mesh), own_);
    if (document_.order.items.back().is_to_be_made())
      document_.order.attach(document_.order.items.size() - 1, about_sheet);
    for (std::size_t index = 0; index < entries.size(); ++index) {
      if (!entries[index].is_wire) add_loose_bar(index, std::move(entries[index]));
    }
    for (auto& [index, entry] : unmounted) add_loose_bar(index, std::move(entry));
  }

  std::map<std::size_t, BarEntry> take_all_unmounted(std::span<BarEntry> entries) {
    std::map<std::size_t, BarEntry> all;
    for (std::size_t index = 0; index < entries.size() && !own_.failed(); ++index) {
      std::optional<BarEntry> loose = take_unmounted(entries[index]);
      if (!loose) continue;
      own_.warning(
          "WireLeftOut", loose->line,
          {"is welded without ", loose->count, " of the wire ", id_of(bars_[index], id_, index),
           ", which a Pitch of 0 puts where one lies already. ", "Those are made as loose bars: supply them with it."});
      all.emplace(index, std::move(*loose));
    }
    return all;
  }

  void take_from_wires(std::span<const BarEntry> entries, Item& mesh) {
    std::set<std::string> grades;
    std::set<std::string> machines;
    std::set<std::string> notes;
    Extras extras;
    for (std::size_t index = 0; index < entries.size(); ++index) {
      const BarEntry& entry = entries[index];
      const std::string wire_id = id_of(bars_[index], id_, index);
      if (entry.not_to_be_made && entry.layer != kLooseLayer && entry.count > 0) {
        own_.warning("WireLeftOut", entry.line,
                     {"is welded without the wire ", wire_id, ", which is marked NoAutoProd. Add that by hand."});
      }
      if (!entry.is_wire) continue;
      // A note that holds for many wires is said once.
      const auto is_known = [&](const drivers::Remark& remark) {
        return remark.severity == Severity::info && notes.contains(remark.text);
      };
      if (!std::ranges::all_of(entry.remarks.list(), is_known)) append(own_, entry.remarks);
      for (const drivers::Remark& remark : entry.remarks.list()) notes.insert(remark.text);
      skip_unless_released(mesh, entry.line, own_);
      if (!entry.bar.grade.empty()) grades.insert(entry.bar.grade);
      if (!entry.extras.machine.empty()) machines.insert(entry.extras.machine);
      for (const ManualWork& work : entry.extras.manual_work) extras.manual_work.emplace_back(work).wire = wire_id;
    }
    mesh.grade = absl::StrJoin(grades, ", ");
    if (machines.size() == 1) extras.machine = *machines.begin();
    if (machines.size() > 1) {
      own_.warning("NotHonoured", 0,
                   {"has wires that ask for the machines ", absl::StrJoin(machines, " and "),
                    ". It goes to any one that can weld it: name one, or none."});
    }
    set_extras(mesh, std::move(extras));
  }

  // Without its details, which follow a "#". -1 where it is no number.
  [[nodiscard]] double mesh_type() const {
    const std::string text = text_of(mesh_type_);
    return text.empty() ? 0 : parse_number(trimmed(text.substr(0, text.find('#')))).value_or(-1);
  }

  void check_mesh_type() {
    const double type = mesh_type();
    if (type != kFromStore && (type < 0 || type > 6)) {
      own_.error("NotSupported", document_.line_of(mesh_type_),
                 {"has the MeshType ", quoted(text_of(mesh_type_)),
                  "; only 0 to 6 and 8 are known. Give one of those, or make it another way."});
    }
  }

  Node steel_;
  const std::string& id_;
  const Surroundings& surroundings_;
  const Document& document_;
  Remarks shared_;  // about every item in the block
  Remarks own_;     // about the block itself
  Shared<Context> context_;
  bool supplied_apart_ = false;
  bool from_store_ = false;
  bool is_past_budget_ = false;
  Node mesh_type_;
  WeldingFields welding_;
  std::vector<Node> bars_;
  std::vector<Node> allocs_;
  std::vector<Node> girders_;
};

}  // namespace

void read_steel(Node steel, const std::string& id, const Surroundings& surroundings, const Document& document) {
  SteelReader(steel, id, surroundings, document).read();
}

}  // namespace steelpost::postproc::pxml
