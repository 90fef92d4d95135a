#pragma once

#include "drivers/parts/part_work.hpp"

// The steps of `plan_tasks`.
namespace steelpost::drivers {

// One wall of one part, on one machine.
struct Planning {
  const Part& part;
  const HeadSettings& settings;
  const std::vector<CutRow>& chart;
  const Driver& machine;
  PartRecipe& recipe;
  Remarks& remarks;
  const WallPlan& plan;

  [[nodiscard]] Face face() const { return plan.wall->face; }
  // The side from which the tools go through it.
  [[nodiscard]] Face side() const { return plan.only_side.value_or(face()); }
  [[nodiscard]] bool is_mirrored() const { return side() == Face::o || side() == Face::h; }
  [[nodiscard]] Length thickness() const { return {kernel::span_of(part.section, face()).thickness_mm()}; }
  [[nodiscard]] bool sees(Face view) const { return kernel::wall_seen_from(part.section, view) == face(); }
  // The chart's first row for a cut so deep, and the one with the narrowest kerf.
  [[nodiscard]] std::optional<std::size_t> row_for(Length depth) const;
  [[nodiscard]] std::optional<std::size_t> narrowest_row_for(Length depth) const;

  void add(Task task) const;
  // `what` is work that the machine cannot do, for lack of `lacks`. It is listed for people where `by_hand` has `work`,
  // and else is an error.
  void leave_to_hand(const char* work, std::uint32_t line, const std::string& what, const std::string& lacks) const;
  // False, and `what` is left to hand, where the tools cannot get at that side.
  [[nodiscard]] bool reaches(Face view, std::uint32_t line, const std::string& what) const;
  void refuse_as_too_thick(Length depth, std::uint32_t line) const;
};

// holes.cpp

// A pierce needs a hole of so many kerfs.
inline constexpr double kLeastHoleKerfs = 2.2;

enum class HoleWay : std::uint8_t { made, burnt, spotted };

// What goes through the wall: its plain holes, and the core holes of its threads.
std::vector<PartHole> through_holes(const Planning& wall);
// Adds the hole's task, unless it is one for the torch. A hole that cannot be made has an error, and counts as made.
HoleWay choose_way(const Planning& wall, const PartHole& hole);
// At that speed and feed, to the depth at which the tool has its full diameter. A depth of 0 goes through.
Drilling boring(const Planning& wall, SpindleTool tool, Point at, Length diameter, Length depth);
// From a slot's first centre to its second. Empty for a rectangle.
std::optional<Point> travel_of(const kernel::Hole& hole);

// recesses.cpp

// The hole to drill for a thread, unless it is blind, the order lists one, or the machine has no drill for it.
std::optional<PartHole> core_hole(const Planning& wall, const PartHole& thread);
// Blind holes, countersinks, counterbores, threads and centre marks.
void plan_recesses(const Planning& wall, const PartShape::Wall& shape);

// marks.cpp

bool is_on_steel(const PartShape::Wall& shape, Point point);
// With the marker, or else the torch. False where there is neither.
bool add_centre_mark(const Planning& wall, const PartHole& hole, Face side);
void plan_marks(const Planning& wall, const PartShape::Wall& shape);

// bevels.cpp

void plan_bevels(const Planning& wall, const PartShape::Wall& shape);

}  // namespace steelpost::drivers
