#include <map>
#include <set>

#include "drivers/mesh_welder/joints.hpp"

namespace steelpost::drivers::welder {
namespace {

// Half of the closest spacing of wires, so that a point means one crossing at most.
constexpr double kReachMm = 12.5;

// A joint, as one of its wires meets it.
struct Meeting {
  double along_mm = 0;
  std::uint32_t joint = 0;
  std::uint32_t other_wire = 0;

  friend auto operator<=>(const Meeting&, const Meeting&) = default;
};

struct Stray {
  const Wire* wire;
  const WeldPoint* point;
  const char* what;
};

class PointMatcher {
 public:
  PointMatcher(const Task& task, std::span<Joint> joints)
      : task_(task), wires_(task.mesh.wires), joints_(joints), meetings_(wires_.size()) {
    for (std::uint32_t index = 0; index < joints.size(); ++index) {
      const kernel::Crossing& crossing = joints[index].crossing;
      for (std::size_t side = 0; side < 2 && joints[index].weldable; ++side)
        meetings_[crossing.wires[side]].push_back({crossing.along_mm[side], index, crossing.wires[1 - side]});
    }
    for (std::uint32_t wire = 0; wire < wires_.size(); ++wire) {
      std::ranges::sort(meetings_[wire]);
      for (const WeldPoint& point : wires_[wire].points) {
        if (!point.group.empty()) groups_[point.group].insert(wire);
      }
    }
  }

  void run() {
    for (std::uint32_t wire = 0; wire < wires_.size(); ++wire) {
      for (const WeldPoint& point : wires_[wire].points) match(wire, point);
    }
    say_first_few(strays_.size(), [&](std::size_t index, const std::string& more) {
      const auto& [wire, point, what] = strays_[index];
      task_.remarks.warning("StrayWeldPoint", point->line,
                            {"has a WeldingPoint at ", point->position, " along ", words_for(*wire), what, more});
      task_.remarks.at_point(wire->point_at(std::clamp(point->position, Length{}, wire->length())));
    });
  }

 private:
  [[nodiscard]] const Meeting* at_position(std::uint32_t wire, double along_mm) const {
    const std::vector<Meeting>& meetings = meetings_[wire];
    const Meeting* nearest = nullptr;
    for (auto each = std::ranges::lower_bound(meetings, Meeting{along_mm - kReachMm});
         each != meetings.end() && each->along_mm <= along_mm + kReachMm; ++each) {
      if (nearest == nullptr || std::abs(each->along_mm - along_mm) < std::abs(nearest->along_mm - along_mm))
        nearest = &*each;
    }
    return nearest;
  }

  [[nodiscard]] const Meeting* in_group(std::uint32_t wire, double along_mm,
                                        const std::set<std::uint32_t>& group) const {
    const Meeting* nearest = nullptr;
    for (const Meeting& each : meetings_[wire]) {
      if (!group.contains(each.other_wire)) continue;
      if (nearest == nullptr || std::abs(each.along_mm - along_mm) < std::abs(nearest->along_mm - along_mm))
        nearest = &each;
    }
    return nearest;
  }

  // A group names the two wires, which says more than a position does.
  void match(std::uint32_t wire, const WeldPoint& point) {
    const auto stray = [&](const char* what) { strays_.push_back({&wires_[wire], &point, what}); };
    const Meeting* meeting = at_position(wire, point.position.mm);
    if (!point.group.empty()) {
      const std::set<std::uint32_t>& group = groups_.at(point.group);
      const bool agrees = meeting != nullptr && group.contains(meeting->other_wire);
      const Meeting* linked = agrees ? meeting : in_group(wire, point.position.mm, group);
      if (linked != nullptr && !agrees && (meeting == nullptr || group.size() == 2)) {
        stray(", and the wire of its GroupID crosses elsewhere. It holds for that crossing: check its Position.");
        meeting = linked;
      } else if (linked == nullptr && meeting != nullptr && group.size() == 2 &&
                 wires_[*group.begin()].line != wires_[*group.rbegin()].line) {
        stray(", and the wire of its GroupID does not cross it. It holds for the crossing there: check its GroupID.");
      }
    }
    if (meeting != nullptr) {
      apply(point, joints_[meeting->joint]);
    } else if (point.forbidden) {
      stray(", where no weld could be. It forbids nothing: check its Position.");
    } else {
      stray(", where no wire touches it that it can be welded to. Nothing is welded there: check its Position.");
    }
  }

  void apply(const WeldPoint& point, Joint& joint) {
    (point.forbidden ? joint.forbidden : joint.forced) = &point;
    if (point.forbidden) return;
    const auto differ = [](auto a, auto b) { return a != 0 && b != 0 && a != b; };
    if ((differ(joint.output_percent, point.output_percent) || differ(joint.program, point.program)) &&
        !std::exchange(said_they_differ_, true)) {
      task_.remarks.warning("WeldPointsDiffer", point.line,
                            {"has two WeldingPoints at ", joint.crossing.at,
                             " with different outputs or programs. The higher of each holds: give both the same."});
      task_.remarks.at_point(joint.crossing.at);
    }
    joint.output_percent = std::max(joint.output_percent, point.output_percent);
    if (point.program != 0) joint.program = joint.program == 0 ? point.program : std::max(joint.program, point.program);
  }

  const Task& task_;
  const std::vector<Wire>& wires_;
  std::span<Joint> joints_;
  std::vector<std::vector<Meeting>> meetings_;
  std::map<std::string_view, std::set<std::uint32_t>> groups_;
  std::vector<Stray> strays_;
  bool said_they_differ_ = false;
};

}  // namespace

void apply_weld_points(const Task& task, std::span<Joint> joints) {
  if (std::ranges::any_of(task.mesh.wires, [](const Wire& wire) { return !wire.points.empty(); }))
    PointMatcher(task, joints).run();
}

}  // namespace steelpost::drivers::welder
