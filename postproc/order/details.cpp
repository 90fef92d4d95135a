#include "postproc/order/details.hpp"

#include <array>

#include "drivers/remarks.hpp"

namespace steelpost::postproc {

const char* name_of(ManualWork::Kind kind) {
  return std::array{"coupler", "thread", "spacer", "label", "colour", "anchor"}[static_cast<std::size_t>(kind)];
}

std::string describe(const ManualWork& work) {
  std::string text = name_of(work.kind);
  if (!work.maker.empty()) text += " " + work.maker;
  if (!work.type.empty()) text += " " + work.type;
  if (!work.wire.empty()) text += " on wire " + work.wire;
  if (work.place == ManualWork::Place::along) return drivers::sentence({text, " at ", work.position});
  return text + (work.place == ManualWork::Place::start ? " at the start" : " at the end");
}

}  // namespace steelpost::postproc
