#pragma once

#include "optimise/cutting/filler.hpp"

namespace steelpost::optimise::cutting {

// Fills the bars from `style.most_open` pieces at a time: a new one comes in only when another is finished. It tries
// several orders of coming in. Each piece is a kind of its own. `unlimited` has the bound, and the bars of a plan
// without that limit where one is known.
Patterns pack_with_few_open(const Catalogue& catalogue, const Filler::Style& style, const Plan& unlimited, Work& work);

}  // namespace steelpost::optimise::cutting
