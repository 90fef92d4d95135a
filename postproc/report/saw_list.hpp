#pragma once

#include "postproc/report/papers.hpp"

namespace steelpost::postproc {

// Whether people make any of the item: at a workbench, or where its machine lacks a tool.
bool is_on_saw_list(const Assignment& assignment);

// saw-list.html: the cuts for each section, and then each such part with its drawing and its work.
void write_saw_list(const Report& report, const std::vector<Assignment>& assignments, const PaperSink& sink);

}  // namespace steelpost::postproc
