#include <algorithm>
#include <array>
#include <map>
#include <set>
#include <tuple>

#include "postproc/formats/xas/document.hpp"

namespace steelpost::postproc::xas {
namespace {

using drivers::Member;

// Axes of three decimals can be so far out of square.
constexpr double kMostAxisCosine = 0.002;
constexpr double kMostAxisStretch = 0.01;

// In the order of their claims to lead.
enum class Role : std::uint8_t { virtual_part, leading, main, attached };

struct Entry {
  Node node;
  Role role = Role::attached;
  Member member;
  std::optional<Pose> pose;  // in its parent's system, and in the end in the leader's
  std::size_t parent = 0;
  bool has_known_type = true;

  [[nodiscard]] bool is_connected() const { return !attribute(child_of(node, "CONNECT"), "ref_id").empty(); }

  [[nodiscard]] std::string title() const {
    const std::string& name = !member.file.empty() ? member.file : member.name.empty() ? member.id : member.name;
    return "the part " + quoted(std::string_view(name));
  }
};

bool is_far_away(Node point) {
  return std::ranges::any_of(std::array{"x", "y", "z"}, [&](const char* name) {
    return std::abs(parse_number(attribute(point, name)).value_or(0)) > kFarthestMm;
  });
}

class MemberReader {
 public:
  explicit MemberReader(Document& document) : document_(document), remarks_(document.remarks) {}

  std::vector<Member> read(Node assembly) {
    for (const Node child : assembly.children()) {
      if (is(child, "PART")) entries_.push_back(entry_of(child));
    }
    settle_roles(assembly);
    if (entries_.empty()) return {};
    const auto leader =
        static_cast<std::size_t>(std::ranges::min_element(entries_, {}, &Entry::role) - entries_.begin());
    for (std::size_t index = 0; index < entries_.size(); ++index) read_frame(entries_[index], index == leader);
    link(leader);
    follow_chains(leader);
    // The leading part is the first main one.
    std::ranges::stable_partition(entries_, [](const Entry& entry) { return entry.role == Role::leading; });
    std::vector<Member> members;
    for (Entry& entry : entries_) {
      if (entry.role == Role::virtual_part) continue;
      const Pose pose = entry.pose.value_or(Pose{});
      Member& member = members.emplace_back(std::move(entry.member));
      member.is_main = entry.role != Role::attached;
      member.is_placed = entry.pose.has_value();
      member.origin = pose.origin;
      member.x_axis = pose.x_axis;
      member.y_axis = pose.y_axis;
    }
    return members;
  }

 private:
  Entry entry_of(Node node) {
    Entry entry{node};
    entry.member = {.name = attribute(node, "name"),
                    .id = attribute(node, "id"),
                    .file = attribute(document_.only_child(node, "REFERENCE"), "file_name"),
                    .line = document_.line_of(node)};
    const std::string type = upper_case(attribute(node, "type"));
    const auto has = [](const std::string& text, const char* word) { return text.find(word) != std::string::npos; };
    if (has(type, "VIRTU") || has(upper_case(attribute(node, "representation")), "VIRTU")) {
      entry.role = Role::virtual_part;
    } else if (has(type, "LEAD")) {
      entry.role = Role::leading;
    } else if (has(type, "MAIN")) {
      entry.role = Role::main;
    } else if (!has(type, "ATTACH")) {
      entry.has_known_type = false;
      remarks_.warning("Assumed", entry.member.line,
                       {"gives ", entry.title(), " the type ", quoted(std::string_view(type)),
                        ", which is not known. Write VIRTUAL_PART, LEADING_PART, MAIN_PART or ATTACHED_PART."});
    }
    return entry;
  }

  // The types' names are inferred, so an unknown one may be the virtual part's.
  void find_virtual_part() {
    const auto may_be = [](const Entry& each) {
      return !each.has_known_type && !each.is_connected() && child_of(each.node, "REFERENCE").empty();
    };
    if (std::ranges::any_of(entries_, [](const Entry& each) { return each.role <= Role::leading; }) ||
        std::ranges::count_if(entries_, may_be) != 1)
      return;
    Entry& entry = *std::ranges::find_if(entries_, may_be);
    entry.role = Role::virtual_part;
    remarks_.warning("Assumed", entry.member.line,
                     {"names no file for ", entry.title(), ", so it is taken as virtual. Give it one if it is steel."});
  }

  // Where no type says so, the main part is the first that hangs on no other steel, and if it can, holds others.
  Entry* likely_main() {
    std::set<std::string> held;
    std::set<std::string> steel;
    for (const Entry& entry : entries_) {
      if (entry.is_connected()) held.insert(upper_case(attribute(child_of(entry.node, "CONNECT"), "ref_id")));
      if (entry.role != Role::virtual_part) steel.insert(upper_case(entry.member.id));
    }
    const auto rank = [&](const Entry& each) {
      const std::string parent = upper_case(attribute(child_of(each.node, "CONNECT"), "ref_id"));
      return std::tuple(each.role == Role::virtual_part, each.is_connected() && steel.contains(parent),
                        each.has_known_type, !held.contains(upper_case(each.member.id)));
    };
    const auto best = std::ranges::min_element(entries_, {}, rank);
    return best == entries_.end() || best->role == Role::virtual_part ? nullptr : &*best;
  }

  void settle_roles(Node assembly) {
    const auto count = [&](Role role) { return std::ranges::count(entries_, role, &Entry::role); };
    find_virtual_part();
    const bool has_mains = count(Role::main) > 0;
    for (Entry& entry : entries_) {
      const bool has_file = !entry.member.file.empty();
      // A leading part over main parts need not be steel.
      if (entry.role == Role::leading && has_mains && child_of(entry.node, "REFERENCE").empty())
        entry.role = Role::virtual_part;
      if (entry.role == Role::virtual_part && has_file) {
        remarks_.warning("Assumed", entry.member.line,
                         {"calls ", entry.title(), " virtual, so it is not made. Change its type if it is steel."});
      } else if (entry.role != Role::virtual_part && !has_file) {
        remarks_.error("MissingPart", entry.member.line,
                       {"names no file for ", entry.title(), ". Give it a REFERENCE with a file_name."});
      }
    }
    Entry* const first = likely_main();
    if (first == nullptr) {
      remarks_.error("MissingPart", document_.line_of(assembly), {"has no parts. Export it again."});
    } else if (!has_mains && count(Role::leading) == 0) {
      first->role = Role::main;
      remarks_.warning("Assumed", first->member.line,
                       {"has no main part, so ", first->title(), " is taken as that. Give one the type LEADING_PART."});
    } else if (const auto leaders = count(std::ranges::min(entries_, {}, &Entry::role).role); leaders > 1) {
      remarks_.warning("Assumed", document_.line_of(assembly),
                       {"has ", leaders, " parts that could lead, so places count from the first of them. Give ",
                        "several main parts one virtual part."});
    }
  }

  // The leader's own place is in the building, and of no use to the shop.
  void read_frame(Entry& entry, bool leads) {
    const Node frame = document_.only_child(entry.node, "FRAME");
    std::vector<Vector> vectors;
    for (const char* name : {"BASE", "RX", "RY"}) {
      const Node node = document_.only_child(child_of(frame, name).empty() ? entry.node : frame, name);
      if (node.empty() && !leads) {
        remarks_.error("BadValue", entry.member.line,
                       {"gives ", entry.title(), " no ", name, ", so its place is unknown. Export it again."});
      }
      // A surveyor's coordinates are far beyond those of any part.
      if (leads && vectors.empty() && is_far_away(node)) {
        vectors.emplace_back();
        continue;
      }
      const std::optional<Vector> vector = node.empty() ? std::nullopt : document_.vector_of(node);
      if (!vector) return;
      vectors.push_back(*vector);
    }
    const double shorter = std::min(norm(vectors[1]), norm(vectors[2]));
    const double longer = std::max(norm(vectors[1]), norm(vectors[2]));
    if (shorter < kMostAxisStretch) {
      return remarks_.error("AxesNotSquare", entry.member.line,
                            {"gives ", entry.title(), " an axis of no length. RX and RY must be square directions."});
    }
    const Vector x_axis = vectors[1] * (1 / norm(vectors[1]));
    const double cosine = dot(x_axis, vectors[2]) / norm(vectors[2]);
    if (std::abs(cosine) > kMostAxisCosine) {
      return remarks_.error(
          "AxesNotSquare", entry.member.line,
          {"gives ", entry.title(), " the axes RX and RY at ", kernel::Angle{90} - kernel::arc_sine(cosine),
           " to each other; they must be square to 0.1°. Correct them, or export it again."});
    }
    if (shorter < 1 - kMostAxisStretch || longer > 1 + kMostAxisStretch) {
      remarks_.warning("Assumed", entry.member.line,
                       {"gives ", entry.title(), " axes of the lengths ", norm(vectors[1]), " and ", norm(vectors[2]),
                        ". They are taken as directions: write them with the length 1."});
    }
    const Vector square = vectors[2] - x_axis * dot(x_axis, vectors[2]);
    const Vector y_axis = square * (1 / norm(square));
    entry.pose = Pose{vectors[0], x_axis, y_axis, cross(x_axis, y_axis)};
  }

  void link(std::size_t leader) {
    std::map<std::string, std::vector<std::size_t>> by_id;
    for (std::size_t index = 0; index < entries_.size(); ++index) {
      if (entries_[index].member.id.empty()) continue;
      std::vector<std::size_t>& same = by_id[upper_case(entries_[index].member.id)];
      same.push_back(index);
      if (same.size() != 2) continue;
      remarks_.warning("Repeated", entries_[index].member.line,
                       {"has the id ", quoted(std::string_view(entries_[index].member.id)),
                        " twice, and both parts are made. Remove one if it repeats the other."});
    }
    for (Entry& entry : entries_) {
      entry.parent = leader;
      const Node connect = document_.only_child(entry.node, "CONNECT");
      if (connect.empty()) continue;
      const std::string id = attribute(connect, "ref_id");
      const std::vector<std::size_t>& found = by_id[upper_case(id)];
      if (found.size() == 1) {
        entry.parent = found.front();
      } else if (!id.empty() || &entry != &entries_[leader]) {
        entry.pose.reset();
        remarks_.error("BadConnect", document_.line_of(connect),
                       {"connects ", entry.title(), " to ", quoted(std::string_view(id)), ", which is the id of ",
                        found.empty() ? "no part" : "several parts", ". Its place is unknown: correct the ref_id."});
      }
      if (&entry == &entries_[leader] && found.size() == 1) refuse_cycle(entry);
    }
  }

  void refuse_cycle(const Entry& entry) {
    remarks_.error("ConnectCycle", document_.line_of(child_of(entry.node, "CONNECT")),
                   {"has a cycle: the chain of CONNECT from ", entry.title(),
                    " leads back to it. Every chain must end at the leading part."});
  }

  void follow_chains(std::size_t leader) {
    enum class State : std::uint8_t { open, followed, done };
    std::vector<State> states(entries_.size());
    entries_[leader].pose = Pose{};
    states[leader] = State::done;
    for (std::size_t start = 0; start < entries_.size(); ++start) {
      std::vector<std::size_t> chain;
      std::size_t end = start;
      for (; states[end] == State::open; end = entries_[end].parent) {
        states[end] = State::followed;
        chain.push_back(end);
      }
      if (states[end] == State::followed) {
        refuse_cycle(entries_[end]);
        entries_[end].pose.reset();
      }
      for (; !chain.empty(); chain.pop_back()) {
        Entry& entry = entries_[chain.back()];
        const std::optional<Pose>& parent = entries_[entry.parent].pose;
        entry.pose = parent && entry.pose ? std::optional(*parent * *entry.pose) : std::nullopt;
        states[chain.back()] = State::done;
      }
    }
  }

  Document& document_;
  Remarks& remarks_;
  std::vector<Entry> entries_;
};

}  // namespace

std::vector<Member> read_members(Node assembly, Document& document) { return MemberReader(document).read(assembly); }

}  // namespace steelpost::postproc::xas
