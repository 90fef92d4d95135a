#pragma once

#include "postproc/report/papers.hpp"

namespace steelpost::postproc {

// placing.html: for each cage its drawing, and where each of its bars goes. Without a cage there is none.
void write_placing_lists(const Report& report, const PaperSink& sink);

}  // namespace steelpost::postproc
