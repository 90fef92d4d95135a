#pragma once

#include "postproc/report/report.hpp"

namespace steelpost::postproc {

// For the press brake's operator: the folds on the flat plate in their order, the folded part, and a table of tools,
// gauge, depth and force. It is HTML, and empty for an item that is not folded.
std::string draw_folds(const Outcome& outcome);

}  // namespace steelpost::postproc
