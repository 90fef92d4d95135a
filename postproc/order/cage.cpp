#include "postproc/order/cage.hpp"

#include "kernel/math/segments.hpp"
#include "postproc/order/wire_legs.hpp"

namespace steelpost::postproc {
namespace {

using unrolling::kAtCoreMm;
using unrolling::LaidWire;

constexpr std::uint64_t kMostListedInOnePlace = 100;
// Stirrups come in rows of equal ones, so that so many are enough to find one that a bar passes through.
constexpr std::size_t kMostStirrupLegs = 5000;

// Empty for what is no bar, or a spiral.
LaidWire laid_at(const Item& item, const Pose& start) {
  const auto* bar = item.workpiece.find<drivers::Bar>();
  Remarks unsaid;
  return bar == nullptr ? LaidWire{} : unrolling::lay_out({{.diameter = bar->diameter}, bar->segments, start}, unsaid);
}

// How far a bar's longest leg must move to rest within the stirrup; none where it passes through no leg's core.
std::optional<Vector> way_inside(const LaidWire& bar, const LaidWire& stirrup) {
  const auto longest = std::ranges::max_element(bar.legs, {}, &kernel::WireLeg::length);
  const auto [from, to] = bar.drawn_line(static_cast<std::size_t>(longest - bar.legs.begin()));
  std::vector<Vector> ways;
  double radius_mm = 0;
  for (std::size_t leg = 0; leg < stirrup.legs.size() && ways.size() < 2; ++leg) {
    const auto [leg_from, leg_to] = stirrup.drawn_line(leg);
    if (norm(kernel::shortest_way(from, to, leg_from, leg_to)) > kAtCoreMm) continue;
    const Vector inside = stirrup.inside_of(leg);
    if (std::abs(dot(inside, longest->along)) > 0.5 || std::abs(dot(stirrup.legs[leg].along, longest->along)) > 0.9)
      continue;
    if (ways.empty() || std::abs(dot(ways.front(), inside)) < 0.99) ways.push_back(inside);
    radius_mm = std::max(radius_mm, stirrup.legs[leg].radius.mm);
  }
  const double touching_mm = bar.radius_mm + stirrup.radius_mm;
  if (ways.size() < 2) return ways.empty() ? std::nullopt : std::optional(ways.front() * touching_mm);
  // In a corner it lies against the middle of the arc, or against both legs if it is too thick for that.
  const Vector middle = (ways[0] + ways[1]) * 0.5;
  const double cosine = norm(middle);
  const double in_arc_mm = radius_mm / cosine - radius_mm + touching_mm;
  return middle * (std::max(in_arc_mm, touching_mm / cosine) / cosine);
}

// A main bar with hooks.
bool is_long(const drivers::Bar& bar) {
  double all_mm = 0;
  for (const kernel::BarSegment& segment : bar.segments) all_mm += segment.length.mm;
  return std::ranges::max(bar.segments, {}, &kernel::BarSegment::length).length.mm > 0.75 * all_mm;
}

bool is_stirrup(const Item& item) {
  const auto* bar = item.workpiece.find<drivers::Bar>();
  if (bar == nullptr) return false;
  double turned_deg = 0;
  for (const kernel::BarSegment& segment : std::span(bar->segments).subspan(1))
    turned_deg += segment.bend.magnitude().deg;
  return turned_deg > 179 && !is_long(*bar);
}

}  // namespace

std::span<const Item> members_of(const Order& order, std::size_t cage) {
  const auto after = std::span(order.items).subspan(cage + 1);
  const Context* context = &*order.items[cage].context;
  return {after.begin(), std::ranges::find_if(after, [&](const Item& item) { return &*item.context != context; })};
}

void check_cages(Order& order) {
  for (std::size_t cage = 0; cage < order.items.size(); ++cage) {
    if (order.items[cage].kind != ItemKind::cage || !order.items[cage].is_to_be_made()) continue;
    const std::span<const Item> members = members_of(order, cage);
    const auto lost = std::ranges::find(members, ItemStatus::error, &Item::status);
    if (lost == members.end()) continue;
    Remarks remarks;
    remarks.error("CageIncomplete", 0,
                  {"cannot be finished without ", title_of(*lost),
                   ", which is not made. Its other bars are: mend that one, or get it elsewhere."});
    order.attach(cage, remarks);
  }
}

std::vector<Placing> placing_list(const Order& order, std::size_t cage) {
  std::vector<Placing> list;
  std::size_t index = cage;
  for (const Item& item : members_of(order, cage)) {
    ++index;
    const Pose own = Pose{item.at} * Pose::about_z(item.heading);
    for (const Pose& move : item.extras->stagger) list.push_back({index, move * own});
    const std::uint64_t pieces = item.count / std::max<std::uint64_t>(1, order.items[cage].count);
    if (!item.extras->stagger.empty()) continue;
    if (pieces > kMostListedInOnePlace) {
      list.push_back({index, own, pieces});
    } else {
      list.insert(list.end(), pieces, {index, own});
    }
  }
  const auto others =
      std::ranges::stable_partition(list, [&](auto& each) { return is_stirrup(order.items[each.item]); });

  std::vector<LaidWire> stirrups;
  std::size_t legs = 0;
  for (auto each = list.begin(); each != others.begin() && legs < kMostStirrupLegs; ++each)
    legs += stirrups.emplace_back(laid_at(order.items[each->item], each->start)).legs.size();
  for (Placing& placing : others) {
    const LaidWire bar = laid_at(order.items[placing.item], placing.start);
    std::optional<Vector> way;
    for (std::size_t next = 0; !way && !bar.legs.empty() && next < stirrups.size(); ++next)
      way = way_inside(bar, stirrups[next]);
    placing.start.origin = placing.start.origin + way.value_or(Vector{});
  }
  return list;
}

}  // namespace steelpost::postproc
