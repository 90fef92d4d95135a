#include "postproc/assembly/survey.hpp"

#include <algorithm>
#include <map>

namespace steelpost::postproc {
namespace {

using drivers::Length;
using drivers::Member;
using drivers::sentence;

// Of members whose boxes meet, and of their cells. Far more than any assembly that can be welded has.
constexpr std::size_t kLeastPairLimit = 2'000;
constexpr std::size_t kMostPairsForMember = 20;
constexpr std::size_t kMostCellPairs = 100'000'000;

using Pair = std::pair<std::size_t, std::size_t>;

std::string place_of(Vector point) {
  const auto whole = [](double mm) { return std::to_string(kernel::nearest_integer(mm)); };
  return sentence({"(", whole(point.x), ", ", whole(point.y), ", ", whole(point.z), ")"});
}

class Survey {
 public:
  Survey(drivers::Assembly& assembly, const Order& order, Remarks& remarks)
      : members_(assembly.members), order_(order), remarks_(remarks), guests_(members_.size()) {}

  std::vector<solid::Scribing> run() {
    std::vector<solid::Scribing> scribings(members_.size());
    if (members_.size() < 2) return scribings;
    const std::optional<std::vector<Pair>> pairs = neighbours();
    if (!pairs) {
      remarks_.error("TooLarge", 0,
                     {"has too many parts in one place to find where they touch: the limit is ", most_pairs(),
                      " pairs of parts, with ", kMostCellPairs, " pairs of facets. Check their places, or split it."});
      return scribings;
    }
    std::vector<bool> has_overlapped(members_.size());
    for (const auto& [first, second] : *pairs) meet(first, second, has_overlapped);
    // A part that is missing may be the one that holds another.
    if (std::ranges::all_of(members_, [&](const Member& each) { return placed_part(each, order_) != nullptr; }))
      find_loose();
    for (std::size_t index = 0; index < members_.size(); ++index) {
      if (guests_[index].empty()) continue;
      scribings[index] = scribing_of(shaped(index), guests_[index]);
      for (const std::string& mark : scribings[index].marks_without_room) {
        remarks_.info("NotScribed", members_[index].line,
                      {"has no room on ", name(index), " for the mark ", mark, ". The fitting sheet names the part."});
      }
    }
    return scribings;
  }

 private:
  [[nodiscard]] std::size_t most_pairs() const { return kLeastPairLimit + kMostPairsForMember * members_.size(); }
  [[nodiscard]] const std::string& mark(std::size_t member) const { return order_.items[item_of(member)].id; }
  [[nodiscard]] std::size_t item_of(std::size_t member) const { return members_[member].item.value_or(0); }
  [[nodiscard]] std::string name(std::size_t member) const {
    return sentence({"part ", mark(member), " (no. ", member + 1, ")"});
  }

  solid::Shaped shaped(std::size_t member) {
    const auto& part = order_.items[item_of(member)].workpiece.as<drivers::Part>();
    const auto [entry, is_new] = solids_.try_emplace(item_of(member));
    if (is_new) entry->second = solid::solid_of(part);
    return {part, entry->second};
  }

  // In rising order. None where there are too many.
  std::optional<std::vector<Pair>> neighbours() {
    std::vector<std::pair<solid::Bounds, std::size_t>> boxes;
    for (std::size_t index = 0; index < members_.size(); ++index) {
      if (placed_part(members_[index], order_) == nullptr || shaped(index).solid.cells.empty()) continue;
      boxes.emplace_back(shaped(index).solid.bounds.placed(pose_of(members_[index])).grown(solid::kMostGapMm), index);
    }
    std::ranges::stable_sort(boxes, {}, [](const auto& each) { return each.first.low.x; });
    std::vector<Pair> pairs;
    std::uint64_t cell_pairs = 0;
    for (auto one = boxes.begin(); one != boxes.end(); ++one) {
      for (auto other = one + 1; other != boxes.end() && other->first.low.x <= one->first.high.x; ++other) {
        if (!one->first.meets(other->first)) continue;
        pairs.emplace_back(std::minmax(one->second, other->second));
        cell_pairs += std::uint64_t{shaped(one->second).solid.cells.size()} * shaped(other->second).solid.cells.size();
        if (pairs.size() > most_pairs() || cell_pairs > kMostCellPairs) return std::nullopt;
      }
    }
    std::ranges::sort(pairs);
    return pairs;
  }

  solid::Meeting meeting(std::size_t host, std::size_t guest) {
    return {shaped(host), shaped(guest), pose_of(members_[host]).inverse() * pose_of(members_[guest])};
  }

  void scribe(drivers::Touch& touch, std::size_t guest, const solid::Meeting& met) {
    std::vector<solid::Footprint> prints = met.footprints();
    if (prints.empty()) return;
    kernel::Box box;
    for (const solid::Footprint& print : prints) {
      if (touch.scribed_on.empty() || touch.scribed_on.back() != print.face) touch.scribed_on.push_back(print.face);
      box.include(print.bounds());
    }
    touch.from_x = {box.low.x};
    touch.to_x = {box.high.x};
    guests_[touch.member].push_back({mark(guest), std::move(prints)});
  }

  void meet(std::size_t host, std::size_t guest, std::vector<bool>& has_overlapped) {
    if (members_[guest].is_main && !members_[host].is_main) std::swap(host, guest);
    const solid::Meeting met = meeting(host, guest);
    if (!met.touches()) return;
    const std::optional<solid::Overlap> overlap = has_overlapped[guest] ? std::nullopt : met.overlap();
    if (overlap) {
      has_overlapped[guest] = true;
      remarks_.warning(
          "PartsOverlap", members_[guest].line,
          {"has ", name(guest), " overlapping ", name(host), " by ", Length{std::round(overlap->depth_mm * 10) / 10},
           " at ", place_of(pose_of(members_[host]).placed(overlap->at)), "; ", Length{solid::kMostOverlapMm},
           " is allowed. They will not fit as drawn: check the part's place and its cuts."});
    }
    drivers::Touch on_host{host, {}};
    drivers::Touch on_guest{guest, {}};
    if (members_[host].is_main) scribe(on_host, guest, met);
    // Of two main parts, the one whose face is met gets the outline.
    if (members_[guest].is_main && on_host.scribed_on.empty())
      scribe(on_guest, on_host.member, meeting(on_guest.member, on_host.member));
    if (members_[host].is_main && !overlap && on_host.scribed_on.empty() && on_guest.scribed_on.empty()) {
      remarks_.info("NotScribed", members_[guest].line,
                    {"has ", name(guest), " on an end, an edge or an inner side of ", name(host),
                     ", where no marker reaches. The fitting sheet gives its place."});
    }
    members_[guest].touches.push_back(std::move(on_host));
    members_[host].touches.push_back(std::move(on_guest));
  }

  void find_loose() {
    std::vector<bool> is_held(members_.size());
    is_held[0] = true;
    for (std::vector<std::size_t> waiting{0}; !waiting.empty();) {
      const Member& member = members_[waiting.back()];
      waiting.pop_back();
      for (const drivers::Touch& touch : member.touches) {
        if (!is_held[touch.member]) waiting.push_back(touch.member);
        is_held[touch.member] = true;
      }
    }
    for (std::size_t index = 0; index < members_.size(); ++index) {
      if (is_held[index]) continue;
      remarks_.warning("TouchesNothing", members_[index].line,
                       {"has ", name(index), " at ", place_of(members_[index].origin), ", where it touches nothing",
                        members_[index].touches.empty() ? "" : " that is joined to the main part", "; a gap of up to ",
                        Length{solid::kMostGapMm}, " counts as touching. Check its place."});
    }
  }

  std::vector<Member>& members_;
  const Order& order_;
  Remarks& remarks_;
  std::map<std::size_t, solid::Solid> solids_;     // by item
  std::vector<std::vector<solid::Guest>> guests_;  // of each member
};

}  // namespace

const drivers::Part* placed_part(const Member& member, const Order& order) {
  return member.item && member.is_placed ? order.items[*member.item].workpiece.find<drivers::Part>() : nullptr;
}

std::vector<solid::Scribing> survey(drivers::Assembly& assembly, const Order& order, Remarks& remarks) {
  return Survey(assembly, order, remarks).run();
}

}  // namespace steelpost::postproc
