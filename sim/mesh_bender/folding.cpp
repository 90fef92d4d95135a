#include "sim/mesh_bender/folding.hpp"

#include <optional>

#include "kernel/math/segments.hpp"

namespace steelpost::sim {
namespace {

constexpr double kGripMm = 2;
constexpr double kChordRad = 0.262;
// An overlap this much deeper than the steel gives is a crash.
constexpr double kPlayMm = 0.75;

// Steel is wound round a centre. Along `out` the flap first lies, and `in` leads from there to the centre.
struct Winding {
  Vector foot;
  Vector out;
  Vector in;
  double radius_mm = 0;
  double angle_rad = 0;

  // Steel that lies within the wound length stays on the mandrel, unless it is rigid.
  [[nodiscard]] Vector moved(Vector point, double share, bool is_rigid = true) const {
    const double out_mm = dot(point - foot, out);
    const double in_mm = dot(point - foot, in);
    const double wound_rad = is_rigid ? angle_rad * share : std::min(angle_rad * share, out_mm / radius_mm);
    const double free_mm = out_mm - wound_rad * radius_mm;
    const double arm_mm = radius_mm - in_mm;
    const double sine = std::sin(wound_rad);
    const double cosine = std::cos(wound_rad);
    return point + out * (arm_mm * sine + free_mm * cosine - out_mm) + in * (arm_mm * (1 - cosine) + free_mm * sine);
  }
};

struct Piece {
  Vector from;
  Vector to;
  double radius_mm = 0;
  std::size_t wire = 0;
  const Winding* winding = nullptr;  // null where it stands still
  bool is_flat = true;
};

double overlap_mm(const Piece& a, const Piece& b) {
  return a.radius_mm + b.radius_mm - norm(kernel::shortest_way(a.from, a.to, b.from, b.to));
}

bool runs_into(const Piece& moving, const Piece& standing, double most_overlap_mm) {
  const Winding& winding = *moving.winding;
  const Vector line = cross(winding.out, winding.in);
  const auto [low, high] = std::minmax({dot(moving.from, line), dot(moving.to, line)});
  const auto [other_low, other_high] = std::minmax({dot(standing.from, line), dot(standing.to, line)});
  if (std::max(low - other_high, other_low - high) > moving.radius_mm + standing.radius_mm) return false;
  const auto arm_mm = [&](Vector point) { return norm(cross(point - winding.foot, line)); };
  const double way_mm =
      (std::max(arm_mm(moving.from), arm_mm(moving.to)) + winding.radius_mm * winding.angle_rad) * winding.angle_rad;
  for (double share = 0;;) {
    const Piece now{winding.moved(moving.from, share), winding.moved(moving.to, share), moving.radius_mm};
    const double room_mm = most_overlap_mm - overlap_mm(now, standing);
    if (room_mm < 0) return true;
    if (!(share < 1)) return false;
    share = std::min(1.0, share + std::max({room_mm, 0.5, way_mm * 1e-4}) / way_mm);
  }
}

class Folding {
 public:
  Folding(Cage& cage, const Grip& grip) : cage_(cage), grip_(grip), motions_(cage.wires.size()) {}

  std::vector<const char*> run(const KeptAngle& kept_rad) {
    for (std::size_t wire = 0; wire < motions_.size(); ++wire) take_hold_of(wire, kept_rad);
    if (gripped_.empty()) return {"the tool closed on no wire"};
    if (grip_.is_head && gripped_.size() > 1) defects_.push_back("the head closed on several wires");
    if (!grip_.is_head && std::abs(std::sin(grip_.tilt_rad)) > 0.01) defects_.push_back("the beam was tilted");
    if (!follow_welds()) return defects_;
    look_for_crashes();
    for (std::size_t wire = 0; wire < motions_.size(); ++wire) {
      for (Cage::Node& node : cage_.wires[wire].nodes) {
        if (!moves(wire, node.along_mm)) continue;
        const Motion& motion = motions_[wire];
        node = {node.along_mm, motion.winding->moved(node.at, 1, !is_in_arc(wire, node.along_mm, 0)), false};
      }
    }
    return defects_;
  }

 private:
  struct Motion {
    std::optional<Winding> winding;
    // Of a wire in the tool: its flap lies from `from_mm` on, the way of `sense`. 0 for one that is carried whole.
    double sense = 0;
    double from_mm = 0;
  };

  [[nodiscard]] bool moves(std::size_t wire, double along_mm) const {
    const Motion& motion = motions_[wire];
    return motion.winding && (motion.sense == 0 || (along_mm - motion.from_mm) * motion.sense > 1e-9);
  }

  [[nodiscard]] bool is_in_arc(std::size_t wire, double along_mm, double margin_mm) const {
    const Motion& motion = motions_[wire];
    if (!motion.winding || motion.sense == 0) return false;
    const double past_mm = (along_mm - motion.from_mm) * motion.sense;
    return past_mm > margin_mm && past_mm < motion.winding->radius_mm * motion.winding->angle_rad - margin_mm;
  }

  void take_hold_of(std::size_t index, const KeptAngle& kept_rad) {
    Cage::Wire& wire = cage_.wires[index];
    const auto out_mm = [&](const Cage::Node& node) {
      return dot(Point{node.at.x, node.at.y} - grip_.middle, grip_.outward);
    };
    for (std::size_t next = 1; next < wire.nodes.size(); ++next) {
      const Cage::Node a = wire.nodes[next - 1];
      const Cage::Node b = wire.nodes[next];
      if (!a.is_flat || !b.is_flat || out_mm(a) * out_mm(b) > 0 || std::abs(out_mm(a) - out_mm(b)) < 1e-3) continue;
      const double share = out_mm(a) / (out_mm(a) - out_mm(b));
      const Vector foot = a.at + (b.at - a.at) * share;
      if (distance({foot.x, foot.y}, grip_.middle) > grip_.span_mm / 2 + kGripMm) continue;
      const Vector out{grip_.outward.x, grip_.outward.y, 0};
      const Vector up{0, 0, 1};
      const double radius_mm = (grip_.mandrel_mm + wire.diameter_mm) / 2;
      const double angle_rad = std::clamp(kept_rad(wire, radius_mm), 1e-6, 2 * std::numbers::pi);
      Motion& motion = motions_[index];
      motion = {Winding{foot, out, up * std::cos(grip_.tilt_rad) + cross(out, up) * std::sin(grip_.tilt_rad), radius_mm,
                        angle_rad},
                out_mm(b) > out_mm(a) ? 1.0 : -1.0, a.along_mm + (b.along_mm - a.along_mm) * share};
      gripped_.push_back(index);
      const int chords = 1 + static_cast<int>(angle_rad / kChordRad);
      for (int chord = 0; chord <= chords; ++chord) {
        const double along_mm = motion.from_mm + motion.sense * radius_mm * angle_rad * chord / chords;
        if (along_mm <= a.along_mm || along_mm >= b.along_mm) continue;
        const double part = (along_mm - a.along_mm) / (b.along_mm - a.along_mm);
        wire.nodes.insert(std::ranges::upper_bound(wire.nodes, along_mm, {}, &Cage::Node::along_mm),
                          {along_mm, a.at + (b.at - a.at) * part});
      }
      return;
    }
  }

  bool follow_welds() {
    for (std::vector<std::size_t> open = gripped_; !open.empty();) {
      const std::size_t wire = open.back();
      open.pop_back();
      for (const Cage::Weld& weld : cage_.wires[wire].welds) {
        if (!moves(wire, weld.along_mm)) continue;
        if (is_in_arc(wire, weld.along_mm, kPlayMm)) defects_.push_back("a weld lay in a bend");
        if (!motions_[weld.other].winding) {
          motions_[weld.other].winding = motions_[wire].winding;
          open.push_back(weld.other);
        } else if (!moves(weld.other, weld.other_along_mm)) {
          defects_.push_back("a flap was welded to the sheet that the clamp held");
          return false;
        }
      }
    }
    return true;
  }

  [[nodiscard]] std::vector<Piece> pieces() const {
    std::vector<Piece> all;
    for (std::size_t index = 0; index < motions_.size(); ++index) {
      const Cage::Wire& wire = cage_.wires[index];
      const std::optional<Winding>& winding = motions_[index].winding;
      for (std::size_t next = 1; next < wire.nodes.size(); ++next) {
        const Cage::Node& a = wire.nodes[next - 1];
        const Cage::Node& b = wire.nodes[next];
        const double middle_mm = (a.along_mm + b.along_mm) / 2;
        if (is_in_arc(index, middle_mm, 0)) continue;
        all.push_back({a.at, b.at, wire.diameter_mm / 2, index,
                       winding && moves(index, middle_mm) ? &*winding : nullptr, a.is_flat && b.is_flat});
      }
    }
    return all;
  }

  // The clamp and the folding bar are round, and touch the wires from either side at either end of the arc.
  void look_for_crashes() {
    const std::optional<Winding>& first = motions_[gripped_.front()].winding;
    if (!first) return;
    const Vector middle{grip_.middle.x, grip_.middle.y, first->foot.z};
    const Vector half = cross(first->out, first->in) * (grip_.span_mm / 2);
    const double round_mm = grip_.tool_radius_mm;
    const Vector off = first->in * (round_mm + cage_.wires[gripped_.front()].diameter_mm / 2);
    const Vector held = middle - first->out * round_mm + off;
    const Vector pushed = middle + first->out * (first->radius_mm * first->angle_rad + round_mm) - off;
    const Piece clamp{held - half, held + half, round_mm};
    const Piece folding_bar{pushed - half, pushed + half, round_mm, 0, &*first};

    std::vector<Piece> moving = pieces();
    std::vector<Piece> standing = moving;
    std::erase_if(moving, [](const Piece& piece) { return piece.winding == nullptr; });
    std::erase_if(standing, [](const Piece& piece) { return piece.winding != nullptr; });
    const auto note = [&](const char* what, const std::vector<Piece>& among, auto is_hit) {
      if (std::ranges::any_of(among, is_hit)) defects_.push_back(what);
    };
    note("a flap hit another wire", moving, [&](const Piece& own) {
      return std::ranges::any_of(standing, [&](const Piece& other) {
        // Only a pair that touches needs a look at how deep it lay at the start.
        return other.wire != own.wire && runs_into(own, other, grip_.give_mm + kPlayMm) &&
               runs_into(own, other, std::max(grip_.give_mm, overlap_mm(own, other)) + kPlayMm);
      });
    });
    note("a flap hit the clamp", moving, [&](const Piece& own) { return runs_into(own, clamp, 2 * kPlayMm); });
    note("the tool hit a wire that it did not bend", standing, [&](const Piece& other) {
      return motions_[other.wire].sense == 0 &&
             (runs_into(folding_bar, other, 2 * kPlayMm) || (!other.is_flat && overlap_mm(clamp, other) > 2 * kPlayMm));
    });
  }

  Cage& cage_;
  const Grip& grip_;
  std::vector<Motion> motions_;
  std::vector<std::size_t> gripped_;
  std::vector<const char*> defects_;
};

}  // namespace

std::vector<const char*> fold(Cage& cage, const Grip& grip, const KeptAngle& kept_rad) {
  return Folding(cage, grip).run(kept_rad);
}

}  // namespace steelpost::sim
