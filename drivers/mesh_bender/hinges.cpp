#include "drivers/mesh_bender/hinges.hpp"

#include <map>
#include <numeric>

#include "drivers/rules/shop_rules.hpp"

namespace steelpost::drivers::mesh_bender {
namespace {

constexpr double kSameMm = 0.1;
constexpr double kOnWireMm = 1;
constexpr double kChordDeg = 15;

Vector in_space(const Wire& wire, Length along) {
  const Point point = wire.point_at(along);
  return {point.x, point.y, wire.height.mm};
}

kernel::Flap flap_of(const Wire& wire, const kernel::WireBend& bend) {
  const Point along = unit(wire.to - wire.from) * (bend.raises_start ? -1 : 1);
  const Vector outward{along.x, along.y, 0};
  return {in_space(wire, bend.at), outward, turned({0, 0, 1}, outward, kernel::sine_cosine(bend.tilt)), bend.radius,
          bend.angle};
}

void check_cross_wires(const Mesh& mesh, const Wire& wire, Remarks& remarks) {
  const Point along = unit(wire.to - wire.from);
  for (const Wire& other : mesh.wires) {
    const double from_mm = cross(along, other.from - wire.from);
    const double to_mm = cross(along, other.to - wire.from);
    if (from_mm * to_mm > 0 || std::abs(from_mm - to_mm) < 1) continue;
    const Point at = other.from + (other.to - other.from) * (from_mm / (from_mm - to_mm));
    const double at_mm = dot(at - wire.from, along);
    for (const Stretch& arc : wire.bends) {
      const double inside_mm = std::min(at_mm - arc.from.mm, arc.to.mm - at_mm) + other.diameter.mm / 2;
      if (inside_mm <= kSameMm) continue;
      remarks.error("DistCBar", other.line,
                    {"has a cross wire in a bend: when flat, ", name_of(other), " reaches ", Length{inside_mm},
                     " into an arc of ", name_of(wire),
                     ", where the mandrel must lie. Move it that far, or give it the ReinforcementType 8."});
      return remarks.at_point(at);
    }
  }
}

// Each leg of each wire is a node, and the legs of one panel are a set.
class Panels {
 public:
  explicit Panels(const Mesh& mesh) : mesh_(mesh), wires_(mesh.bent->wires) {
    std::size_t count = 1;
    for (const BentWire& wire : wires_) first_nodes_.push_back(std::exchange(count, count + wire.bends.size() + 1));
    leaders_.resize(count);
    std::iota(leaders_.begin(), leaders_.end(), 0);
    for (std::size_t wire = 0; wire < wires_.size(); ++wire) {
      if (!wires_[wire].is_carried) join(kSheet, first_nodes_[wire] + wires_[wire].main_leg);
      directions_.push_back(unit(mesh.wires[wire].to - mesh.wires[wire].from));
    }
  }

  void weld(Point at) {
    std::optional<std::size_t> first;
    for (std::size_t index = 0; index < wires_.size(); ++index) {
      const Wire& wire = mesh_.wires[index];
      if (std::abs(cross(directions_[index], at - wire.from)) > kOnWireMm) continue;
      if (kernel::distance_to_segment(at, wire.from, wire.to) > kOnWireMm) continue;
      const Length along{dot(at - wire.from, directions_[index])};
      const auto leg = std::ranges::count_if(wire.bends, [&](const Stretch& arc) { return arc.from < along; });
      const std::size_t node = first_nodes_[index] + static_cast<std::size_t>(leg);
      if (!first) first = node;
      join(*first, node);
    }
  }

  // Legs that carry one panel between them can only move together.
  void join_carriers() {
    for (bool joined = true; joined;) {
      joined = false;
      std::map<std::size_t, std::size_t> carriers;
      for (std::size_t wire = 0; wire < wires_.size(); ++wire) {
        for (std::size_t bend = 0; bend < wires_[wire].bends.size(); ++bend) {
          const std::size_t known = carriers.try_emplace(raised_by(wire, bend), held_by(wire, bend)).first->second;
          joined = join(known, held_by(wire, bend)) || joined;
        }
      }
    }
  }

  std::size_t of_leg(std::size_t wire, std::size_t leg) { return leader_of(first_nodes_[wire] + leg); }
  std::size_t raised_by(std::size_t wire, std::size_t bend) {
    return of_leg(wire, wires_[wire].bends[bend].raises_start ? bend : bend + 1);
  }
  std::size_t held_by(std::size_t wire, std::size_t bend) {
    return of_leg(wire, wires_[wire].bends[bend].raises_start ? bend + 1 : bend);
  }

  static constexpr std::size_t kSheet = 0;

 private:
  std::size_t leader_of(std::size_t node) {
    while (leaders_[node] != node) node = leaders_[node] = leaders_[leaders_[node]];
    return node;
  }

  bool join(std::size_t a, std::size_t b) {
    a = leader_of(a);
    b = leader_of(b);
    leaders_[std::max(a, b)] = std::min(a, b);
    return a != b;
  }

  const Mesh& mesh_;
  const std::vector<BentWire>& wires_;
  std::vector<std::size_t> first_nodes_;
  std::vector<std::size_t> leaders_;
  std::vector<Point> directions_;
};

// Going inwards from any hinge must end at the sheet.
void check_hinges(const Mesh& mesh, const Sheet& sheet, Remarks& remarks) {
  for (const Hinge& hinge : sheet.hinges) {
    const Bend& first = hinge.bends.front();
    const auto odd = std::ranges::find_if(hinge.bends, [&](const Bend& bend) { return !are_alike(mesh, first, bend); });
    std::size_t inner = hinge.parent;
    for (std::size_t steps = 0; inner != kHeld && steps < sheet.hinges.size(); ++steps)
      inner = sheet.hinges[inner].parent;
    if (odd == hinge.bends.end() && inner == kHeld) continue;
    if (inner != kHeld || odd->wire == first.wire) {
      return remarks.error("UnlikeBends", mesh.wires[first.wire].line,
                           {"has welds on both sides of a bend of ", name_of(mesh.wires[first.wire]),
                            " that hold each other, so it cannot be bent. Remove the weld on its flap."});
    }
    const Bend& other = *odd;
    remarks.error("UnlikeBends", mesh.wires[other.wire].line,
                  {"has cross wires that tie ", name_of(mesh.wires[first.wire]), " to ",
                   name_of(mesh.wires[other.wire]), ", and one stroke of a beam cannot bend both. Give them one line, ",
                   "angle, mandrel, diameter and grade, or order those cross wires loose."});
    return remarks.at_point({other.flap.origin.x, other.flap.origin.y});
  }
}

}  // namespace

bool are_alike(const Mesh& mesh, const Bend& a, const Bend& b) {
  const Vector apart = b.flap.origin - a.flap.origin;
  const Wire& one = mesh.wires[a.wire];
  const Wire& other = mesh.wires[b.wire];
  return norm(a.flap.outward - b.flap.outward) < 1e-4 && norm(a.flap.inward - b.flap.inward) < 1e-4 &&
         norm(cross(apart, a.flap.line())) < kSameMm && (a.flap.angle - b.flap.angle).magnitude().deg < 1e-3 &&
         std::abs((a.flap.radius - b.flap.radius).mm) < 1e-3 && std::abs((one.diameter - other.diameter).mm) < 1e-3 &&
         (one.grade == other.grade || same_spelling(one.grade, other.grade));
}

Sheet find_hinges(const Mesh& mesh, std::span<const Point> welds, Remarks& remarks) {
  for (const Wire& wire : mesh.wires) {
    if (!wire.bends.empty()) check_cross_wires(mesh, wire, remarks);
    if (remarks.failed()) return {};
  }
  Panels panels(mesh);
  for (const Point weld : welds) panels.weld(weld);
  panels.join_carriers();

  std::map<std::size_t, std::size_t> hinge_of_panel;
  for (std::size_t wire = 0; wire < mesh.wires.size(); ++wire) {
    for (std::size_t bend = 0; bend < mesh.wires[wire].bends.size(); ++bend)
      hinge_of_panel.try_emplace(panels.raised_by(wire, bend), hinge_of_panel.size());
  }
  const auto hinge_of = [&](std::size_t panel) {
    return hinge_of_panel.contains(panel) ? hinge_of_panel.at(panel) : kHeld;
  };
  Sheet sheet{.hinges = std::vector<Hinge>(hinge_of_panel.size())};
  for (std::size_t index = 0; index < mesh.wires.size(); ++index) {
    const Wire& wire = mesh.wires[index];
    const auto add = [&](Length from, Length to, std::size_t panel) {
      sheet.members.push_back(
          {{in_space(wire, from), in_space(wire, to), wire.diameter.mm / 2}, index, hinge_of(panel)});
    };
    for (std::size_t leg = 0; leg <= wire.bends.size(); ++leg) {
      const bool is_last = leg == wire.bends.size();
      add(leg == 0 ? Length{} : wire.bends[leg - 1].to, is_last ? wire.length() : wire.bends[leg].from,
          panels.of_leg(index, leg));
      if (is_last) break;
      const kernel::WireBend& shape = mesh.bent->wires[index].bends[leg];
      Hinge& hinge = sheet.hinges[hinge_of(panels.raised_by(index, leg))];
      hinge.parent = hinge_of(panels.held_by(index, leg));
      const auto chords = static_cast<std::size_t>(1 + std::min(shape.angle.deg, 360.0) / (kChordDeg + 1e-3));
      hinge.bends.push_back({index, shape, flap_of(wire, shape), sheet.members.size(), chords});
      const Length step = shape.arc() * ((shape.raises_start ? -1 : 1) / static_cast<double>(chords));
      for (std::size_t chord = 0; chord < chords; ++chord) {
        const Length from = shape.at + step * static_cast<double>(chord);
        add(from, from + step, panels.held_by(index, leg));
      }
    }
  }
  check_hinges(mesh, sheet, remarks);
  return sheet;
}

}  // namespace steelpost::drivers::mesh_bender
