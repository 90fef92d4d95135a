#pragma once

#include <array>
#include <cstdint>

#include "kernel/math/plane.hpp"

namespace steelpost::kernel {

// The DSTV views: front, top, bottom and back.
enum class Face : std::uint8_t { v, o, u, h };

enum class OperationKind : std::uint8_t {
  feed,
  bend,
  bend_wires,
  cut,
  weld,
  saw,
  drill,
  burn,
  mark,
  roll,
  rotate,
  punch,
  tap,
  countersink,
  fold,
  place
};

// A step as people read it, with nominal values: no springback, kerf or tool offset.
struct Operation {
  static constexpr std::uint32_t kNoText = ~std::uint32_t{0};

  OperationKind kind = OperationKind::cut;
  Face face = Face::v;
  std::uint8_t figure_count = 0;
  std::uint32_t mark = 0;  // which of the part's marks has the text, or which part is placed
  std::array<double, 4> figures{};
  std::uint32_t step = 0;  // its place in the making, from 1; 0 where operations are made as they stand

  static constexpr Operation feed(Length length) { return {OperationKind::feed, {}, 1, 0, {length.mm}}; }
  static constexpr Operation bend(Angle angle, Length radius) {
    return {OperationKind::bend, {}, 2, 0, {angle.deg, radius.mm}};
  }
  // The bar gains `stretch` in this bend, and the feeds on either side are each shorter by half of that.
  static constexpr Operation bend(Angle angle, Length radius, Length stretch) {
    return stretch.mm == 0 ? bend(angle, radius)
                           : Operation{OperationKind::bend, {}, 3, 0, {angle.deg, radius.mm, stretch.mm}};
  }
  // One stroke of a mesh bender.
  static constexpr Operation bend_wires(Angle angle, Length radius, std::size_t wires) {
    return {OperationKind::bend_wires, {}, 3, 0, {angle.deg, radius.mm, static_cast<double>(wires)}};
  }
  static constexpr Operation roll(Angle angle, Length radius, Length pitch) {
    return {
        OperationKind::roll, {}, static_cast<std::uint8_t>(pitch.mm == 0 ? 2 : 3), 0, {angle.deg, radius.mm, pitch.mm}};
  }
  static constexpr Operation rotate(Angle angle) { return {OperationKind::rotate, {}, 1, 0, {angle.deg}}; }
  static constexpr Operation cut() { return {}; }
  static constexpr Operation weld(Point at) { return {OperationKind::weld, {}, 2, 0, {at.x, at.y}}; }
  static constexpr Operation saw(Length x, Angle web, Angle flange) {
    return {OperationKind::saw, {}, 3, 0, {x.mm, web.deg, flange.deg}};
  }
  static constexpr Operation burn(Face face, Length edge) { return {OperationKind::burn, face, 1, 0, {edge.mm}}; }
  static constexpr Operation burn_hole(Face face, Length edge, Point at, Length diameter) {
    return {OperationKind::burn, face, 4, 0, {edge.mm, at.x, at.y, diameter.mm}};
  }
  static constexpr Operation text(Face face, Point at, std::uint32_t mark) {
    return {OperationKind::mark, face, 2, mark, {at.x, at.y}};
  }
  // A line that is scribed from `start` on, or a centre mark.
  static constexpr Operation scribe(Face face, Point start) { return text(face, start, kNoText); }
  // `kind` is drill, punch, tap or countersink. A `depth` of 0 goes through.
  static constexpr Operation hole(OperationKind kind, Face face, Point at, Length diameter, Length depth = {}) {
    return {kind, face, static_cast<std::uint8_t>(depth.mm == 0 ? 3 : 4), 0, {at.x, at.y, diameter.mm, depth.mm}};
  }
  static constexpr Operation fold(Angle angle, Length radius) {
    return {OperationKind::fold, {}, 2, 0, {angle.deg, radius.mm}};
  }
};

// How the report and a job's dump name an operation and its figures.
struct OperationNames {
  const char* kind;
  bool has_face;
  std::array<const char*, 4> figures;
};

constexpr OperationNames names_of(OperationKind kind) {
  switch (kind) {
    case OperationKind::feed: return {"feed", false, {"length_mm"}};
    case OperationKind::bend: return {"bend", false, {"angle_deg", "radius_mm", "stretch_mm"}};
    case OperationKind::bend_wires: return {"bend", false, {"angle_deg", "radius_mm", "wires"}};
    case OperationKind::roll: return {"roll", false, {"angle_deg", "radius_mm", "pitch_mm"}};
    case OperationKind::rotate: return {"rotate", false, {"angle_deg"}};
    case OperationKind::weld: return {"weld", false, {"x_mm", "y_mm"}};
    case OperationKind::saw: return {"saw", false, {"x_mm", "web_angle_deg", "flange_angle_deg"}};
    case OperationKind::drill: return {"drill", true, {"x_mm", "y_mm", "diameter_mm", "depth_mm"}};
    case OperationKind::punch: return {"punch", true, {"x_mm", "y_mm", "diameter_mm"}};
    case OperationKind::tap: return {"tap", true, {"x_mm", "y_mm", "diameter_mm", "depth_mm"}};
    case OperationKind::countersink: return {"countersink", true, {"x_mm", "y_mm", "diameter_mm", "depth_mm"}};
    case OperationKind::fold: return {"fold", false, {"angle_deg", "radius_mm"}};
    case OperationKind::place: return {"place", false, {"x_mm", "y_mm", "z_mm"}};
    case OperationKind::burn: return {"burn", true, {"length_mm", "x_mm", "y_mm", "diameter_mm"}};
    case OperationKind::mark: return {"mark", true, {"x_mm", "y_mm"}};
    default: return {"cut", false, {}};
  }
}

constexpr const char* name_of(Face face) { return std::array{"v", "o", "u", "h"}[static_cast<std::size_t>(face)]; }

}  // namespace steelpost::kernel
