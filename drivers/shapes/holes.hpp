#pragma once

#include <string>

#include "drivers/remarks.hpp"
#include "drivers/shapes/part.hpp"

namespace steelpost::drivers {

constexpr bool is_thread(const PartHole& hole) {
  return hole.kind == HoleKind::thread || hole.kind == HoleKind::left_thread;
}

// A blind hole or a counterbore that is as deep as its wall is a plain hole too.
constexpr bool is_plain_hole(const PartHole& hole, Length thickness) {
  const bool is_flat = hole.kind == HoleKind::blind || hole.kind == HoleKind::counterbore;
  return hole.kind == HoleKind::through || (is_flat && hole.depth >= thickness);
}

// "a slot of 14 mm at (50, 20)"
inline std::string words_for(const kernel::Hole& hole) {
  return sentence({hole.is_round() ? "a hole" : "a slot", " of ", hole.diameter, " at ", hole.at});
}

}  // namespace steelpost::drivers
