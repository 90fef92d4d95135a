#pragma once

#include "drivers/stock/cutting_layout.hpp"
#include "postproc/report/report.hpp"

namespace steelpost::postproc {

inline constexpr const char* kCuttingStyle = R"(
.cuts td{vertical-align:middle}.cuts svg{margin:2px 0;max-width:100%}.cuts p{font-size:12px;margin:0;overflow-wrap:anywhere}
.cuts text{stroke:none}.cuts .waste{fill:#5b6673}.cuts .kept{fill:#bfe3c8}.cuts .piece,.cuts .turned{stroke:#1c2530;stroke-width:.7}
.cuts .piece{fill:#dbe6f3}.cuts .turned{fill:#fbe3b8})";

inline constexpr const char* kCuttingLegend =
    "Each bar is cut from the left. Dark steel is lost, and green is a remnant to keep. A yellow part lies turned.";

// A table of the plan's first bars, each with its drawing.
std::string draw_cutting(const drivers::CuttingLayout& plan, std::size_t bars, const Report& report, Units units);

// "36 m, and no plan takes less than 35 m"
std::string bound_text(double steel_mm, double bound_mm);

}  // namespace steelpost::postproc
