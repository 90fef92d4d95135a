#pragma once

#include <string>

#include "postproc/assembly/contact.hpp"

namespace steelpost::postproc::solid {

struct Guest {
  std::string mark;
  std::vector<Footprint> prints;
};

// What is added to a main part for its fitter. It does not depend on the order of the guests.
struct Scribing {
  std::vector<drivers::Scribe> lines;
  std::vector<drivers::Mark> marks;
  std::vector<std::string> marks_without_room;

  // The same for two that scribe the same, and empty for one that scribes nothing.
  [[nodiscard]] std::string key() const;
};

Scribing scribing_of(Shaped host, std::span<const Guest> guests);

}  // namespace steelpost::postproc::solid
