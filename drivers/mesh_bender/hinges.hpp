#pragma once

#include "drivers/remarks.hpp"
#include "drivers/shapes/bent_mesh.hpp"
#include "kernel/mesh/flap.hpp"

// A welded sheet as stiff panels, and the hinges between them.
namespace steelpost::drivers::mesh_bender {

inline constexpr std::size_t kHeld = ~std::size_t{0};

// A straight of a wire, or a chord of one of its arcs.
struct Member {
  kernel::Rod rod;
  std::size_t wire = 0;
  std::size_t hinge = kHeld;            // the one whose panel it is part of
  std::size_t first_raised_by = kHeld;  // the hinge that took it out of the sheet's plane

  [[nodiscard]] bool is_raised() const { return first_raised_by != kHeld; }
};

struct Bend {
  std::size_t wire = 0;
  kernel::WireBend shape;
  kernel::Flap flap;
  std::size_t first_chord = 0;  // among the sheet's members, from the held side outwards
  std::size_t chords = 0;
};

// The bends that raise one panel. Welds tie them together, so they are one stroke.
struct Hinge {
  std::vector<Bend> bends;
  std::size_t parent = kHeld;  // the hinge that raises the panel which this one stands on
};

struct Sheet {
  std::vector<Member> members;
  std::vector<Hinge> hinges;
};

// Whether one stroke of a beam makes both: on one line, by one angle, of one steel.
bool are_alike(const Mesh& mesh, const Bend& a, const Bend& b);

// With an error where a cross wire lies in a bend, or welds tie unlike bends together.
Sheet find_hinges(const Mesh& mesh, std::span<const Point> welds, Remarks& remarks);

}  // namespace steelpost::drivers::mesh_bender
