#pragma once

#include "postproc/formats/pxml/elements.hpp"

// Where things lie in an element, and on its pallet.
namespace steelpost::postproc::pxml {

// A Slab's places (PXML 3.7.2 to 3.7.4) and its outlines (3.8).
Slab read_slab(Node slab, const std::string& id, const Document& document, Remarks& remarks);

// Sets the places of a Steel block in `context`, which has its slab (PXML 3.9.1, 3.9.9).
void place_steel(Node steel, const Document& document, Context& context, Remarks& remarks);

}  // namespace steelpost::postproc::pxml
