#pragma once

#include "app/station/base/site.hpp"

namespace steelpost::station::shop {

struct Tidied {
  std::size_t changes_before = 0;
  std::size_t changes_after = 0;
};

// Orders the head of a machine's released work for the fewest changes of material. An earlier date of delivery stays
// ahead of a later one. The queue is left as it is unless that saves a change; meshes always are, for their pallets.
Tidied tidy_queue(Site& site, const std::string& machine, const std::string& user);

}  // namespace steelpost::station::shop
