#include "postproc/formats/pss/structure.hpp"

namespace steelpost::postproc::pss {
namespace {

using drivers::Assembly;
using drivers::Member;

// Equal for assemblies that are the same to a hundredth of a millimetre, in whatever order they list their members.
using Key = std::pair<std::string, std::vector<std::vector<std::int64_t>>>;

Key key_of(const std::string& mark, const Assembly& assembly) {
  Key key{mark, {}};
  const auto add = [&](Vector vector, double steps) {
    for (const double value : {vector.x, vector.y, vector.z})
      key.second.back().push_back(kernel::nearest_integer(value * steps));
  };
  for (const Member& member : assembly.members) {
    key.second.push_back({static_cast<std::int64_t>(member.item.value_or(0)), member.is_main ? 1 : 0});
    add(member.origin, 100);
    add(member.x_axis, 1e5);
    add(member.y_axis, 1e5);
  }
  for (const drivers::Seam& seam : assembly.seams) {
    key.second.push_back({-1, kernel::nearest_integer(seam.throat.mm * 100)});
    key.second.back().insert(key.second.back().end(), seam.kind.begin(), seam.kind.end());
    for (const Vector point : seam.path) add(point, 100);
  }
  std::ranges::sort(key.second);
  return key;
}

class Gatherer {
 public:
  Gatherer(Model& model, Structure& structure, const Item& pattern)
      : model_(model), structure_(structure), order_(model.order), pattern_(pattern) {}

  std::vector<std::size_t> run() {
    std::vector<std::vector<const Location*>> by_root(structure_.locations.size());
    for (const Location& location : structure_.locations) {
      if (location.root == nullptr) {
        hold_back(location);
        continue;
      }
      std::vector<const Location*>& own =
          by_root[static_cast<std::size_t>(location.root - structure_.locations.data())];
      own.insert(location.root == &location ? own.begin() : own.end(), &location);
    }
    for (const std::vector<const Location*>& locations : by_root) {
      if (!locations.empty()) gather(locations);
    }
    return items_;
  }

 private:
  // A piece whose assembly is unknown might lack the outlines of what is welded on to it.
  void hold_back(const Location& location) {
    const Fault& fault = *location.fault;
    if (location.position == nullptr) {
      if (refused_.insert(fault.text).second) order_.refuse(fault.code, model_.source, fault.line, {fault.text});
      return;
    }
    const auto [held, is_new] = held_.try_emplace({location.position->first_item, fault.text}, order_.items.size());
    if (is_new) {
      Item item = pattern_;
      item.id = item.mark = location.position->mark;
      item.line = location.record.line();
      Remarks remarks;
      note_fault(fault, model_, remarks);
      order_.add(std::move(item), remarks);
    }
    ++order_.items[held->second].count;
  }

  static void add_members(const Location& location, Assembly& assembly) {
    const Position* position = location.position;
    const std::size_t pieces = position == nullptr ? 1 : std::max<std::size_t>(1, position->shape.pieces.size());
    for (std::size_t piece = 0; piece < pieces; ++piece) {
      Member& member = assembly.members.emplace_back();
      member.is_main = !location.is_attached && piece == 0;
      member.name = location.name.empty() && position != nullptr ? position->name : location.name;
      member.line = location.record.line();
      if (position != nullptr) member.item = position->first_item + piece;
      member.is_placed = location.pose && position != nullptr && !position->shape.pieces.empty();
      if (!member.is_placed) continue;
      const Pose pose = *location.pose * position->shape.pieces[piece].in_member;
      member.origin = pose.origin;
      member.x_axis = pose.x_axis;
      member.y_axis = pose.y_axis;
    }
  }

  void gather(std::span<const Location* const> locations) {
    const Location& root = *locations.front();
    Assembly assembly;
    Remarks remarks;
    std::map<const Location*, std::size_t> member_of;
    const Location* first = nullptr;
    for (const Location* location : locations) {
      if (location->fault) note_fault(*location->fault, model_, remarks);
      if (location->is_group || (location->position != nullptr && location->position->is_bought())) continue;
      if (first == nullptr) first = location;
      member_of.emplace(location, assembly.members.size());
      add_members(*location, assembly);
    }
    if (assembly.members.size() < 2) {
      if (first != nullptr && first->position != nullptr) ++first->position->loose;
      for (const Location* location : locations) {
        if (location->fault)
          order_.refuse(location->fault->code, model_.source, location->fault->line, {location->fault->text});
      }
      return;
    }
    if (std::ranges::none_of(assembly.members, &Member::is_main)) assembly.members.front().is_main = true;
    for (ShopSeam& each : structure_.seams_by_root[&root]) {
      for (const Location* joined : each.joins) {
        if (member_of.contains(joined)) each.seam.members.push_back(member_of.at(joined));
      }
      assembly.seams.push_back(std::move(each.seam));
    }
    add(root, std::move(assembly), std::move(remarks));
  }

  void add(const Location& root, Assembly assembly, Remarks remarks) {
    const std::string mark = !root.mark.empty()         ? root.mark
                             : root.position != nullptr ? root.position->mark
                                                        : "#" + std::to_string(root.record.id());
    if (!remarks.failed()) {
      const auto [same, is_new] = known_.try_emplace(key_of(mark, assembly), order_.items.size());
      if (!is_new) return void(++order_.items[same->second].count);
    }
    Item item = pattern_;
    item.kind = ItemKind::assembly;
    item.id = item.mark = mark;
    item.line = root.record.line();
    item.count = 1;
    item.workpiece = std::move(assembly);
    if (const std::size_t forms = ++forms_[mark]; forms > 1) {
      item.id += "-" + std::to_string(forms);
      if (!root.mark.empty()) {
        remarks.warning("MarkReused", 0,
                        {"has the mark ", mark, " of an assembly that differs from it. Give it its own."});
      }
    }
    items_.push_back(order_.items.size());
    order_.add(std::move(item), remarks);
  }

  Model& model_;
  Structure& structure_;
  Order& order_;
  const Item& pattern_;
  std::vector<std::size_t> items_;
  std::map<Key, std::size_t> known_;
  std::map<std::string, std::size_t> forms_;
  std::map<std::pair<std::size_t, std::string>, std::size_t> held_;
  std::set<std::string> refused_;
};

}  // namespace

std::vector<std::size_t> add_assemblies(Model& model, Structure& structure, const Item& pattern) {
  return Gatherer(model, structure, pattern).run();
}

}  // namespace steelpost::postproc::pss
