#include "drivers/parts/unmade_work.hpp"

namespace steelpost::drivers {

void refuse_unmade_work(const Part& part, Remarks& remarks) {
  const auto refuse = [&](const char* work, std::uint32_t line) {
    remarks.error("NotSupported", line, {"has ", work, ", which this version does not make. Make it another way."});
  };
  const auto refuse_any = [&](const char* work, const auto& list) {
    if (!list.empty()) refuse(work, list.front().line);
  };

  refuse_any("a camber (block UE)", part.camber);

  // The beam line makes these, or says why not.
  if (part.section.kind == kernel::SectionKind::plate) {
    refuse_any("a special cut (block SC)", part.cuts);
    refuse_any("work on an inclined plane", part.planes);
    for (const Wall& wall : part.walls) refuse_any("a wall in several pieces", wall.islands);
  }

  if (part.tolerance) {
    remarks.info("NotHonoured", part.tolerance->line,
                 {"gives a tolerance (TO); the machine's own tolerance_mm is what is checked."});
  }
}

}  // namespace steelpost::drivers
