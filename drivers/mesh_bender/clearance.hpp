#pragma once

#include "drivers/mesh_bender/hinges.hpp"

namespace steelpost::drivers::mesh_bender {

// All figures are assumed.
struct Tooling {
  double bar_diameter_mm = 16;  // of the clamp, and of the bar that folds
  double give_mm = 3;           // by which two wires spring past each other
  double most_beam_mm = 14'000;
  double most_flap_mm = 4000;
};

// The beam or the head bends, once.
struct Stroke {
  std::vector<std::size_t> hinges;
  kernel::Flap flap;  // from the middle of the tool
  Length span;        // between its outermost wires
  Angle tilt;
  BendingTool tool = BendingTool::beam;
  std::size_t wire = 0;  // one of them
  std::size_t wires = 0;
};

struct Collision {
  enum class Kind : std::uint8_t { wire, clamp, folding_bar, under_beam, long_beam, long_flap, undecided };
  Kind kind = Kind::wire;
  std::size_t wire = 0;  // that moves
  Member other;          // what is in the way
  Point at;
  Length size;  // of a beam or flap that is too long
};

// A sheet on the bender, with the strokes that have been made so far.
class Table {
 public:
  Table(const Sheet& sheet, const Tooling& tooling) : sheet_(sheet), tooling_(tooling), members_(sheet.members) {}

  void start_again() { members_ = sheet_.members; }
  std::optional<Collision> try_out(const Stroke& stroke);
  void make(const Stroke& stroke);

 private:
  // For each hinge, whether its members rise.
  [[nodiscard]] std::vector<std::uint8_t> raised_by(const Stroke& stroke) const;
  std::optional<Collision> sweep(const Stroke& stroke, const std::vector<bool>& is_bent,
                                 std::span<const Member* const> moving, std::span<const Member* const> standing);

  const Sheet& sheet_;
  const Tooling& tooling_;
  std::vector<Member> members_;
  std::uint64_t looks_left_ = 60'000'000;
};

}  // namespace steelpost::drivers::mesh_bender
