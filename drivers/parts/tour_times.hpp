#pragma once

#include <cstdint>
#include <string>

namespace steelpost::drivers {

struct PlanContext;

// What one piece spends on travel and tool changes, in the plain order of its tasks and in the one that it has.
struct TourTimes {
  double plain_s = 0;
  double saved_s = 0;

  void add_to(PlanContext& context, const std::string& machine, std::uint32_t pieces) const;
};

}  // namespace steelpost::drivers
