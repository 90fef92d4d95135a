#pragma once

#include "drivers/remarks.hpp"
#include "drivers/shapes/part.hpp"
#include "drivers/workpiece.hpp"

// What a profile's name says about a part. The name is free text, so only the usual forms are understood.
namespace steelpost::postproc::dstv {

// Tekla can write a pipe unrolled, as a plate. Its name tells, or else that its width is a circumference.
bool is_pipe(const drivers::Part& part);

// Steel is fetched by its name and worked by the header's sizes, so this warns where the two differ.
void compare_name_with_sizes(const drivers::Part& part, std::uint32_t line, drivers::Remarks& remarks);

}  // namespace steelpost::postproc::dstv
