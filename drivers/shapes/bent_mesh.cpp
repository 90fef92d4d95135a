#include "drivers/shapes/bent_mesh.hpp"

#include "drivers/remarks.hpp"

namespace steelpost::drivers {

std::string name_of(const Wire& wire) {
  const auto rounded = [](Point point) { return Point{std::round(point.x), std::round(point.y)}; };
  return sentence({"the wire", wire.line == 0 ? "" : " of line " + std::to_string(wire.line), " from ",
                   rounded(wire.from), " to ", rounded(wire.to)});
}

}  // namespace steelpost::drivers
