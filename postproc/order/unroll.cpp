#include "postproc/order/unroll.hpp"

#include <numeric>
#include <set>

#include "kernel/math/segments.hpp"
#include "postproc/order/layout.hpp"
#include "postproc/order/wire_legs.hpp"

namespace steelpost::postproc {
namespace {

using drivers::Wire;
using kernel::Length;
using kernel::Point;
using kernel::WireLeg;
using unrolling::kAtCoreMm;
using unrolling::kLeastSine;
using unrolling::kOffPlaneMm;
using unrolling::LaidWire;

constexpr std::size_t kMostWires = 2000;
// A level wire that touches nothing still belongs to the sheet where it is this near.
constexpr double kLooseHeightMm = 50;
// A wire may be carried by one that is carried itself, and so on.
constexpr int kMostCarriers = 3;

drivers::Mesh flat_mesh(std::span<const DrawnWire> wires, drivers::Remarks& remarks) {
  drivers::Mesh mesh;
  for (const DrawnWire& drawn : wires) {
    const Polyline line = centre_line(drawn.segments, drawn.start);
    if (std::abs(line.back().z - line.front().z) > kOffPlaneMm) {
      remarks.error("OffSheet", drawn.wire.line,
                    {"has a straight wire that is not level, and no other plane holds all its wires. Move that wire, ",
                     "give it the ReinforcementType 8, or make the block a cage."});
      break;
    }
    Wire& wire = mesh.wires.emplace_back(drawn.wire);
    wire.from = {line.front().x, line.front().y};
    wire.to = {line.back().x, line.back().y};
    wire.height = {line.front().z};
  }
  return mesh;
}

// Where the order gives no layer, bent wires are the stirrups.
int rank_of(const DrawnWire& drawn, const LaidWire& wire, bool both_ways_bent) {
  switch (drawn.wire.layer) {
    case 1:
    case 5: return 1;
    case 2:
    case 6: return 2;
    case 4:
    case 7: return 3;
    default: break;
  }
  const Vector along = std::ranges::max_element(wire.legs, {}, &WireLeg::length)->along;
  return wire.is_bent() && !(both_ways_bent && std::abs(along.y) > std::abs(along.x) + 0.5) ? 1 : 2;
}

class Unroller {
 public:
  Unroller(std::span<const DrawnWire> drawn, drivers::Remarks& remarks) : drawn_(drawn), remarks_(remarks) {}

  drivers::Mesh run(drivers::BendingTool wanted_tool) {
    if (!lay_out_all()) return {};
    double depth_mm = 0;
    for (const LaidWire& wire : wires_) depth_mm = std::max(depth_mm, 4 * wire.radius_mm + 1);
    if (const std::optional<double> height_mm = unrolling::sheet_height_mm(wires_, depth_mm)) {
      const std::vector<bool> rides = unrolling::find_riders(wires_, *height_mm, depth_mm);
      for (const std::size_t index : by_rank_) {
        if (!rides[index]) put_in_sheet(index, *height_mm, depth_mm);
      }
      for (int round = 0; round < kMostCarriers; ++round) {
        for (const std::size_t index : by_rank_) put_on_flap(index);
      }
      for (const std::size_t index : by_rank_) put_in_sheet(index, *height_mm, kLooseHeightMm);
    }
    if (const auto lost = std::ranges::find(wires_, false, &LaidWire::is_placed); lost != wires_.end()) {
      const Vector at = lost->bent.origin;
      remarks_.error("OffSheet", drawn_[static_cast<std::size_t>(lost - wires_.begin())].wire.line,
                     {"has a wire, from ", Point{at.x, at.y}, " at a height of ", Length{at.z},
                      ", that lies neither level in the sheet nor on a leg of another wire, so it cannot be unrolled. ",
                      "Move it, give it the ReinforcementType 8, or make the block a cage."});
      return {};
    }
    for (std::size_t index = 0; index < wires_.size(); ++index) {
      if (wires_[index].bent.is_carried) allow_welds_to(index);
    }
    drivers::BentForm form{.wanted_tool = wanted_tool};
    for (LaidWire& wire : wires_) form.wires.push_back(std::move(wire.bent));
    mesh_.bent = std::make_shared<const drivers::BentForm>(std::move(form));
    return std::move(mesh_);
  }

 private:
  // A leg of a slave that lies across a leg of its master. It must move by `lift_mm` to rest on it.
  struct Contact {
    std::size_t master = 0;
    std::size_t master_leg = 0;
    std::size_t leg = 0;
    double lift_mm = 0;
    bool at_core = false;
  };

  bool lay_out_all() {
    drivers::Remarks said;
    std::array<bool, 2> is_bent_along{};
    for (const DrawnWire& drawn : drawn_) {
      const LaidWire& wire = wires_.emplace_back(unrolling::lay_out(drawn, said));
      if (said.failed()) break;
      mesh_.wires.push_back(drawn.wire);
      const Vector axis = cross(wire.legs[0].along, wire.legs[0].inward);
      if (wire.is_bent()) is_bent_along[std::abs(axis.x) > std::abs(axis.y) ? 1 : 0] = true;
    }
    std::set<std::string> texts;
    for (const drivers::Remark& remark : said.list()) {
      if (texts.insert(remark.text).second) remarks_.add(remark.severity, remark.code, remark.line, {remark.text});
    }
    if (said.failed()) return false;
    for (std::size_t index = 0; index < wires_.size(); ++index)
      wires_[index].bent.rank = rank_of(drawn_[index], wires_[index], is_bent_along[0] && is_bent_along[1]);
    by_rank_.resize(wires_.size());
    std::iota(by_rank_.begin(), by_rank_.end(), 0);
    std::ranges::stable_sort(by_rank_, {}, [&](std::size_t index) { return wires_[index].bent.rank; });
    return true;
  }

  [[nodiscard]] std::optional<Contact> contact(const LaidWire& slave, std::size_t leg, std::size_t master_index,
                                               std::size_t master_leg) const {
    const LaidWire& master = wires_[master_index];
    const WireLeg& own = slave.legs[leg];
    const WireLeg& other = master.legs[master_leg];
    const double above_mm = dot(slave.drawn_starts[leg] - master.drawn_starts[master_leg], other.up);
    const double touching_mm = slave.radius_mm + master.radius_mm;
    if (std::abs(above_mm) > 2 * touching_mm || std::abs(dot(own.along, other.up)) * own.length.mm > kOffPlaneMm ||
        norm(cross(own.along, other.along)) < kLeastSine) {
      return std::nullopt;
    }
    const auto [from, to] = slave.drawn_line(leg);
    const auto [other_from, other_to] = master.drawn_line(master_leg);
    const Vector way = kernel::shortest_way(other_from, other_to, from, to);
    if (own.length.mm == 0 || norm(way - other.up * dot(way, other.up)) > kAtCoreMm) return std::nullopt;
    const bool at_core = std::abs(above_mm) <= kAtCoreMm;
    const double side = (at_core ? dot(master.inside_of(master_leg), other.up) : above_mm) < -1e-6 ? -1 : 1;
    return Contact{master_index, master_leg, leg, side * touching_mm - above_mm, at_core};
  }

  [[nodiscard]] Pose flat_pose(std::size_t index, std::size_t leg) const {
    const Wire& wire = mesh_.wires[index];
    const Point at = wire.point_at(wires_[index].legs[leg].flat_start);
    const Point along = unit(wire.to - wire.from);
    return {{at.x, at.y, wire.height.mm}, {along.x, along.y, 0}, {-along.y, along.x, 0}};
  }

  // The leg `main` goes from its drawn place by `to_real`, and by `to_flat` into the sheet.
  void place(std::size_t index, std::size_t main, Vector up, const Pose& to_real, const Pose& to_flat) {
    LaidWire& laid = wires_[index];
    drivers::BentWire& bent = laid.bent;
    const Vector shift = to_real.placed(laid.drawn_starts[main]) - laid.legs[main].start;
    bent.origin = bent.origin + shift;
    for (WireLeg& leg : laid.legs) leg.start = leg.start + shift;
    bent.main_leg = main;
    if (laid.marked_leg.value_or(main) != main) {
      remarks_.warning("Assumed", drawn_[index].wire.line,
                       {"has a wire whose marked main segment is not in the sheet's plane. It is unrolled about "
                        "another, with the same finished shape. Check the WeldingPoint of type -17."});
    }
    bent.bends.resize(laid.legs.size() - 1);
    kernel::unroll_wire(laid.legs, main, up, bent.bends);
    laid.is_placed = true;

    const Vector start = to_flat.placed(laid.drawn_starts[main]);
    const Vector run = to_flat.turned(laid.legs[main].along);
    const Point along = unit(Point{run.x, run.y});
    Wire& wire = mesh_.wires[index];
    wire.from = Point{start.x, start.y} - along * laid.legs[main].flat_start.mm;
    wire.to = wire.from + along * laid.legs.back().flat_end().mm;
    wire.height = {start.z};
    for (std::size_t leg = 0; leg + 1 < laid.legs.size(); ++leg)
      wire.bends.push_back({laid.legs[leg].flat_end(), laid.legs[leg + 1].flat_start});
  }

  // With its arcs: a cross wire in a bend is for the bender to refuse, which can say why.
  [[nodiscard]] drivers::Stretch with_arcs(std::size_t index, std::size_t leg) const {
    const std::vector<WireLeg>& legs = wires_[index].legs;
    return {leg == 0 ? Length{} : legs[leg - 1].flat_end(),
            leg + 1 == legs.size() ? legs[leg].flat_end() : legs[leg + 1].flat_start};
  }

  void put_in_sheet(std::size_t index, double height_mm, double depth_mm) {
    const LaidWire& wire = wires_[index];
    const std::optional<std::size_t> main = wire.is_placed ? std::nullopt : leg_in_plane(wire, height_mm, depth_mm);
    if (!main) return;
    // A bent master decides the side, and the thickest how far.
    std::pair<bool, double> weightiest{};
    double lift_mm = 0;
    for (std::size_t other = 0; other < wires_.size(); ++other) {
      const LaidWire& master = wires_[other];
      if (!master.is_placed || master.bent.is_carried || master.bent.rank >= wire.bent.rank) continue;
      const std::size_t leg = master.bent.main_leg;
      const std::optional<Contact> found = contact(wire, *main, other, leg);
      if (!found || !found->at_core) continue;
      const double needed_mm = found->lift_mm + master.legs[leg].start.z - master.drawn_starts[leg].z;
      if (std::pair(master.is_bent(), std::abs(needed_mm)) <= weightiest) continue;
      weightiest = {master.is_bent(), std::abs(needed_mm)};
      lift_mm = needed_mm;
    }
    const Pose lift{{0, 0, lift_mm}};
    place(index, *main, {0, 0, 1}, lift, lift);
    if (wire.is_bent()) mesh_.wires[index].weldable = {with_arcs(index, *main)};
  }

  void put_on_flap(std::size_t index) {
    LaidWire& wire = wires_[index];
    if (wire.is_placed) return;
    std::optional<Contact> best;
    const auto merit = [&](const Contact& each) {
      return std::tuple(each.leg == wire.marked_leg, wire.legs[each.leg].length.mm, -wires_[each.master].bent.rank,
                        each.at_core, -std::round(std::abs(each.lift_mm) * 10));
    };
    for (std::size_t other = 0; other < wires_.size(); ++other) {
      const LaidWire& master = wires_[other];
      for (std::size_t master_leg = 0; master.is_placed && master_leg < master.legs.size(); ++master_leg) {
        if (master_leg == master.bent.main_leg && !master.bent.is_carried) continue;
        for (std::size_t leg = 0; leg < wire.legs.size(); ++leg) {
          const std::optional<Contact> found = contact(wire, leg, other, master_leg);
          if (found && (!best || merit(*found) > merit(*best))) best = found;
        }
      }
    }
    if (!best) return;
    const LaidWire& master = wires_[best->master];
    const Pose on_leg = Pose{{0, 0, best->lift_mm}} * master.drawn_pose(best->master_leg).inverse();
    wire.bent.is_carried = true;
    place(index, best->leg, master.legs[best->master_leg].up, master.real_pose(best->master_leg) * on_leg,
          flat_pose(best->master, best->master_leg) * on_leg);
    if (best->at_core || std::abs(best->lift_mm) <= kAtCoreMm) return;
    remarks_.warning("WireMoved", mesh_.wires[index].line,
                     {"has ", name_of(mesh_.wires[index]), " drawn ", Length{std::abs(best->lift_mm)},
                      " from where it would rest on the wires that carry it. It is moved there: check the order."});
  }

  // A carried wire is welded where it crosses a leg both in the flat sheet and in the finished mesh.
  void allow_welds_to(std::size_t index) {
    constexpr Length kMargin{1};
    Wire& wire = mesh_.wires[index];
    const std::size_t main = wires_[index].bent.main_leg;
    const Pose to_real = wires_[index].real_pose(main) * flat_pose(index, main).inverse();
    const auto holds = [](drivers::Stretch stretch, Length at) {
      return at.mm >= stretch.from.mm - kAtCoreMm && at.mm <= stretch.to.mm + kAtCoreMm;
    };
    for (std::size_t other = 0; other < wires_.size(); ++other) {
      Wire& crossed = mesh_.wires[other];
      const Point along = unit(wire.to - wire.from);
      const Point other_along = unit(crossed.to - crossed.from);
      const double sine = cross(along, other_along);
      if (std::abs(sine) < kLeastSine) continue;
      const Length at{cross(crossed.from - wire.from, other_along) / sine};
      const Length other_at{cross(crossed.from - wire.from, along) / sine};
      for (std::size_t leg = 0; holds(with_arcs(index, main), at) && leg < wires_[other].legs.size(); ++leg) {
        const Pose own = to_real * flat_pose(other, leg);
        const Pose real = wires_[other].real_pose(leg);
        if (!holds(with_arcs(other, leg), other_at) || norm(own.origin - real.origin) > kOffPlaneMm ||
            norm(own.x_axis - real.x_axis) > 1e-3) {
          continue;
        }
        wire.weldable.push_back({at - kMargin, at + kMargin});
        crossed.weldable.push_back({other_at - kMargin, other_at + kMargin});
      }
    }
    // No stretch at all would allow every weld.
    if (wire.weldable.empty()) wire.weldable.push_back({{-kLooseHeightMm}, {-kLooseHeightMm}});
  }

  std::span<const DrawnWire> drawn_;
  drivers::Remarks& remarks_;
  std::vector<LaidWire> wires_;
  std::vector<std::size_t> by_rank_;
  drivers::Mesh mesh_;
};

}  // namespace

bool is_straight(const DrawnWire& wire) {
  return std::ranges::all_of(std::span(wire.segments).subspan(1),
                             [](const kernel::BarSegment& each) { return each.bend.magnitude().deg < 1e-4; });
}

drivers::Mesh unroll(std::span<const DrawnWire> wires, drivers::Remarks& remarks, drivers::BendingTool wanted_tool) {
  if (std::ranges::all_of(wires, is_straight)) return flat_mesh(wires, remarks);
  std::size_t segments = 0;
  std::array<bool, 2> has_set{};
  for (const DrawnWire& wire : wires) {
    segments += wire.segments.size();
    if (wire.wire.layer > 0) has_set[wire.wire.layer >= 5 ? 1 : 0] = true;
  }
  if (wires.size() > kMostWires || segments > kMostBentSegments) {
    remarks.error("TooLarge", 0,
                  {"is bent, and has ", wires.size(), " wires with ", segments, " segments; the limits are ",
                   kMostWires, " and ", kMostBentSegments, ". Split it."});
    return {};
  }
  if (has_set[0] && has_set[1]) {
    remarks.error("NotSupported", 0,
                  {"is bent, and has both lower and upper layers, which are two sheets. Give each a Steel block of its "
                   "own."});
    return {};
  }
  return Unroller(wires, remarks).run(wanted_tool);
}

}  // namespace steelpost::postproc
