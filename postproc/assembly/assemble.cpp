#include "postproc/assembly/assemble.hpp"

#include <algorithm>
#include <map>
#include <set>
#include <utility>

#include "postproc/assembly/survey.hpp"

namespace steelpost::postproc {
namespace {

using drivers::Assembly;
using drivers::Member;
using drivers::sentence;

LessScribed without_outlines_on(std::span<const kernel::Face> faces, drivers::Part part) {
  const auto goes = [&](const auto& work) {
    return work.line == kContactLine && std::ranges::count(faces, work.face) > 0;
  };
  std::erase_if(part.scribes, goes);
  std::erase_if(part.marks, goes);
  std::string names;
  for (const kernel::Face face : faces) names += sentence({names.empty() ? "" : " and ", kernel::name_of(face)});
  Remarks remarks;
  remarks.warning("NotScribed", 0,
                  {"is made without the outlines of the parts that are fitted on ", names,
                   ", as no machine here can scribe them too. Measure their places from the fitting sheet."});
  return {std::move(part), std::move(remarks)};
}

void put_main_first(Assembly& assembly) {
  std::vector<Member>& members = assembly.members;
  const auto main = std::ranges::find_if(members, &Member::is_main);
  if (main == members.end()) return;
  const auto place = static_cast<std::size_t>(main - members.begin());
  std::rotate(members.begin(), main, main + 1);
  const Pose to_main = pose_of(members.front()).inverse();
  const bool is_placed = members.front().is_placed;
  for (Member& member : members) {
    const Pose pose = &member == members.data() ? Pose{} : to_main * pose_of(member);
    member.origin = pose.origin;
    member.x_axis = pose.x_axis;
    member.y_axis = pose.y_axis;
    member.is_placed = member.is_placed && is_placed;
  }
  for (drivers::Seam& seam : assembly.seams) {
    for (Vector& point : seam.path) point = to_main.placed(point);
    for (std::size_t& member : seam.members) member = member == place ? 0 : member + (member < place ? 1 : 0);
  }
}

// The pieces of one part that are scribed alike.
struct Variant {
  solid::Scribing scribing;
  std::uint64_t count = 0;
  std::vector<Member*> members;
  std::vector<std::size_t> assemblies;  // as items
  Remarks remarks;
};

struct Uses {
  std::vector<Variant> variants;
  std::map<std::string, std::size_t> by_key;

  Variant& variant_for(solid::Scribing scribing) {
    const auto [entry, is_new] = by_key.try_emplace(scribing.key(), variants.size());
    if (is_new) variants.push_back({std::move(scribing)});
    return variants[entry->second];
  }
};

class Assembler {
 public:
  explicit Assembler(Order& order) : order_(order) {
    for (std::size_t index = 0; index < order.findings.size(); ++index) {
      if (const std::optional<std::size_t> item = order.findings[index].item) findings_.emplace(*item, index);
    }
  }

  void add(std::size_t item, Assembly& assembly) {
    put_main_first(assembly);
    Remarks remarks;
    std::vector<solid::Scribing> scribings(assembly.members.size());
    if (assembly.members.size() > kMostMembers) {
      remarks.error("TooLarge", 0,
                    {"has ", assembly.members.size(), " parts; the limit is ", kMostMembers, ". Split it."});
    } else {
      scribings = survey(assembly, order_, remarks);
    }
    const bool is_whole = !remarks.failed() && std::ranges::all_of(assembly.members, [&](const Member& member) {
      return placed_part(member, order_) != nullptr;
    });
    order_.attach(item, remarks);
    const Item& whole = order_.items[item];
    for (std::size_t index = 0; index < assembly.members.size(); ++index) {
      Member& member = assembly.members[index];
      if (!member.item) continue;
      Uses& uses = uses_[*member.item];
      if (whole.count == 0) continue;
      if (const std::uint64_t loose = order_.items[*member.item].count; uses.variants.empty() && loose > 0)
        uses.variant_for({}).count = loose;
      Variant& variant = uses.variant_for(std::move(scribings[index]));
      variant.count += whole.count;
      variant.members.push_back(&member);
      if (!variant.assemblies.empty() && variant.assemblies.back() == item) continue;
      variant.assemblies.push_back(item);
      if (member.is_main && !is_whole) {
        variant.remarks.warning("NotScribed", 0,
                                {"may lack outlines, because assembly ", whole.id,
                                 " has parts whose shape or place is unknown. Mend that before this is made."});
      }
    }
  }

  void make_items() {
    for (auto& [item, uses] : uses_) {
      const Item plain = order_.items[item];
      if (uses.variants.empty() && plain.count == 0 && plain.is_to_be_made()) {
        order_.items[item].status = ItemStatus::skipped;
        Remarks remarks;
        remarks.info("Skipped", 0, {"is not made: no assembly that is to be made has it."});
        order_.attach(item, remarks);
      }
      for (Variant& variant : uses.variants) {
        const std::size_t place = &variant == uses.variants.data() ? item : add_copy(plain, item);
        fill(place, variant, uses.variants.size());
      }
    }
  }

 private:
  std::size_t add_copy(const Item& plain, std::size_t original) {
    order_.items.push_back(plain);
    for (auto [entry, end] = findings_.equal_range(original); entry != end; ++entry) {
      Finding copy = order_.findings[entry->second];
      copy.item = order_.items.size() - 1;
      order_.findings.push_back(std::move(copy));
    }
    return order_.items.size() - 1;
  }

  [[nodiscard]] std::string names_of(std::span<const std::size_t> assemblies) const {
    constexpr std::size_t kMostNamed = 3;
    std::string names;
    for (const std::size_t item : assemblies.first(std::min(kMostNamed, assemblies.size())))
      names += (names.empty() ? "" : ", ") + order_.items[item].id;
    return assemblies.size() > kMostNamed ? sentence({names, " and ", assemblies.size() - kMostNamed, " more"}) : names;
  }

  void fill(std::size_t place, Variant& variant, std::size_t variants) {
    Item& item = order_.items[place];
    item.count = variant.count;
    for (Member* member : variant.members) member->item = place;
    const solid::Scribing& scribing = variant.scribing;
    const bool is_scribed = !scribing.lines.empty() || !scribing.marks.empty();
    if (is_scribed) {
      drivers::Part part = item.workpiece.as<drivers::Part>();
      part.scribes.insert(part.scribes.end(), scribing.lines.begin(), scribing.lines.end());
      part.marks.insert(part.marks.end(), scribing.marks.begin(), scribing.marks.end());
      item.workpiece = std::move(part);
    }
    if (variants > 1 && is_scribed) {
      item.element = names_of(variant.assemblies);
      variant.remarks.info("ScribedDifferently", 0,
                           {"is made in ", variants, " forms, which differ in their scribing. This one is for ",
                            item.element, ": keep its pieces apart from the others."});
    }
    if (item.count > kMostPieces) {
      variant.remarks.error("TooLarge", 0,
                            {"is needed ", item.count, " times; the limit is ", kMostPieces, ". Split the order."});
    }
    order_.attach(place, variant.remarks);
  }

  Order& order_;
  std::multimap<std::size_t, std::size_t> findings_;  // by item
  std::map<std::size_t, Uses> uses_;                  // the same
};

}  // namespace

void assemble(std::span<const std::size_t> items, Order& order) {
  Assembler assembler(order);
  std::vector<Assembly> assemblies(items.size());
  for (std::size_t index = 0; index < items.size(); ++index) {
    assemblies[index] = std::exchange(order.items[items[index]].workpiece, {}).as<Assembly>();
    assembler.add(items[index], assemblies[index]);
  }
  assembler.make_items();
  for (std::size_t index = 0; index < items.size(); ++index)
    order.items[items[index]].workpiece = std::move(assemblies[index]);
}

std::size_t contact_marks_on(const drivers::Workpiece& workpiece, kernel::Face face) {
  const auto* part = workpiece.find<drivers::Part>();
  if (part == nullptr) return 0;
  const auto counts = [&](const auto& work) { return work.line == kContactLine && work.face == face; };
  return static_cast<std::size_t>(std::ranges::count_if(part->scribes, counts) +
                                  std::ranges::count_if(part->marks, counts));
}

std::vector<LessScribed> with_fewer_outlines(const drivers::Workpiece& workpiece) {
  using kernel::Face;
  const auto marks_on = [&](Face face) { return contact_marks_on(workpiece, face); };
  std::vector<Face> faces{Face::h, Face::u, Face::o, Face::v};
  std::erase_if(faces, [&](Face face) { return marks_on(face) == 0; });
  std::ranges::stable_sort(faces, {}, marks_on);
  std::vector<LessScribed> choices;
  choices.reserve(faces.size() + 1);
  for (const Face& face : faces) choices.push_back(without_outlines_on({&face, 1}, workpiece.as<drivers::Part>()));
  if (faces.size() > 1) choices.push_back(without_outlines_on(faces, workpiece.as<drivers::Part>()));
  return choices;
}

void judge_assemblies(Order& order) {
  for (std::size_t index = 0; index < order.items.size(); ++index) {
    const auto* assembly = order.items[index].workpiece.find<Assembly>();
    if (assembly == nullptr || !order.items[index].is_to_be_made()) continue;
    Remarks remarks;
    std::set<std::size_t> named;
    for (const Member& member : assembly->members) {
      if (!member.item || order.items[*member.item].is_to_be_made() || !named.insert(*member.item).second) continue;
      remarks.error("PartNotMade", member.line,
                    {"cannot be fitted, because its part ", order.items[*member.item].id,
                     " is not made. That part's findings say why."});
    }
    order.attach(index, remarks);
  }
}

}  // namespace steelpost::postproc
