#pragma once

#include "postproc/report/papers.hpp"

namespace steelpost::postproc {

// saw-list.html: what people make, at a workbench or where a machine lacks a tool. False where there is nothing.
bool write_saw_list(const Report& report, const std::vector<Assignment>& assignments, const PaperSink& sink);

}  // namespace steelpost::postproc
