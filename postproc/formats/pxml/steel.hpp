#pragma once

#include "postproc/formats/pxml/elements.hpp"

namespace steelpost::postproc::pxml {

// What the items of a Steel block take from the elements round it.
struct Surroundings {
  std::string order;
  std::string element;
  std::uint64_t product_count = 1;
  Context context;
  Remarks remarks;
};

void read_steel(Node steel, const std::string& id, const Surroundings& surroundings, const Document& document);

}  // namespace steelpost::postproc::pxml
