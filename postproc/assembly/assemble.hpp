#pragma once

#include <span>

#include "drivers/shapes/assembly.hpp"
#include "postproc/order/order.hpp"

// Assemblies in an order, whichever format they came in.
namespace steelpost::postproc {

inline constexpr std::size_t kMostMembers = 5'000;  // of one assembly
// The `line` of the scribes and marks that `assemble` adds to a part. No file has it.
inline constexpr std::uint32_t kContactLine = 0;

inline Pose pose_of(const drivers::Member& member) {
  return {member.origin, member.x_axis, member.y_axis, cross(member.x_axis, member.y_axis)};
}

// Each of `items` is in the order and holds an Assembly, with its quantity as its count. Its members are in any one
// system, at least one is a main part, and each names an item of the order whose count is so far only the pieces that
// are wanted loose, which is usually 0.
//
// Adds the members to their parts' counts, has each main part scribed where the others touch it, and finds the members
// that overlap or touch nothing. Pieces of one part that are scribed differently become items of their own, which are
// appended. So give all the assemblies that share parts in one call. Time and memory grow with the members.
void assemble(std::span<const std::size_t> items, Order& order);

// How many lines and marks `assemble` has added to that face.
std::size_t contact_marks_on(const drivers::Workpiece& workpiece, kernel::Face face);

struct LessScribed {
  drivers::Workpiece workpiece;
  Remarks remarks;  // say what is left out
};

// Outlines only help the fitter, so a part that no machine can make with them may still be made without. This is the
// part without those of each one face, the least loss first, and then without any. Empty where it has none.
std::vector<LessScribed> with_fewer_outlines(const drivers::Workpiece& workpiece);

// An assembly is an error once one of its parts is. It may be called again when more is known.
void judge_assemblies(Order& order);

}  // namespace steelpost::postproc
