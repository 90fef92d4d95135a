#pragma once

#include <array>

#include "kernel/part/edge.hpp"

// The shape of a lattice girder's diagonal (PXML 3.11.13). x runs along the girder, y to its left, and z upwards from
// its lowest point.
namespace steelpost::kernel {

// One period of the diagonal, from a low point to the next.
struct LatticeSection {
  Length length;
  Length shift;  // PXML's S: half the length makes one flank upright, whatever the bend radius
  Length flat;   // along the bottom chord, beside the less steep flank

  friend constexpr bool operator==(LatticeSection, LatticeSection) = default;
};

struct LaidSection {
  Length from;
  LatticeSection section;

  [[nodiscard]] constexpr Length to() const { return from + section.length; }
};

// A girder's cross-section. Each diagonal is plane, and leans from the inside of a bottom chord to the side of the top
// one.
struct GirderProfile {
  Length height;
  Length width;
  Length top_excess;
  Length bottom_excess;
  Length top_diameter;
  Length bottom_diameter;
  Length diagonal_diameter;
  Length bend_radius;  // of the diagonal's centre line

  [[nodiscard]] constexpr Length top_chord_z() const { return height - top_excess - top_diameter * 0.5; }
  [[nodiscard]] constexpr Length bottom_chord_z() const { return bottom_excess + bottom_diameter * 0.5; }
  [[nodiscard]] constexpr Length bottom_chord_y() const { return (width - bottom_diameter) * 0.5; }
  // From the diagonal's low points to its high points: across the girder, upwards, and in its own plane.
  [[nodiscard]] constexpr Length lean() const {
    return (width - top_diameter) * 0.5 - bottom_diameter - diagonal_diameter;
  }
  [[nodiscard]] constexpr Length rise() const { return height - diagonal_diameter; }
  [[nodiscard]] Length slant() const { return {norm(Point{lean().mm, rise().mm})}; }
};

// PXML's V: how far the high point really lies past the section's middle.
constexpr Length true_shift(const LatticeSection& section, Length bend_radius) {
  return section.shift * (1 - 4 * bend_radius.mm / section.length.mm);
}

// What follows holds for a section that is longer than four bend radii, is shifted by at most half its length, and
// whose flat is at most twice its true shift.

// The centre line in the diagonal's own plane, with the low points on y = 0.
using DiagonalEdges = std::array<Edge, 7>;
std::span<Edge> diagonal_of(const LaidSection& laid, const GirderProfile& profile, DiagonalEdges& storage);

// Of one diagonal, between two cuts square to the girder.
Length diagonal_wire(const LaidSection& laid, const GirderProfile& profile, Length from, Length to);

// What is folded at one stop of the machine: a peak or a flat. It ends on the bottom chords, and is welded there.
struct FoldStroke {
  Length to;
  Length wire;
  Length apex;
  bool is_flat = false;
};

using FoldStrokes = std::array<FoldStroke, 2>;
std::span<FoldStroke> strokes_of(const LaidSection& laid, const GirderProfile& profile, FoldStrokes& storage);

}  // namespace steelpost::kernel
