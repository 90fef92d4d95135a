#pragma once

#include "postproc/report/papers.hpp"

// Output for shops that keep their own controller or nesting program.
namespace steelpost::postproc {

// Takes back the machines of plates that G-code cannot make, and says why.
void refuse_for_gcode(const Plant& plant, Order& order, std::vector<Assignment>& assignments);

// A file for each distinct sheet of a plate table's plan, named like "plate-table-0001-sheet2-x3.ngc", where 3 is how
// often it is run. Returns the sheets that it uses.
std::vector<drivers::StockUse> emit_gcode(const JobPlan& plan, const Machine& table,
                                          const std::vector<Assignment>& assignments, Report& report,
                                          const PaperSink& sink);

// A file for each item that is made, named by its mark. DXF holds parts alone, and any other item gets a finding of
// the severity `lacking`.
void emit_dxf(Report& report, Severity lacking, const PaperSink& sink);
void emit_svg(Report& report, const PaperSink& sink);

// Whether one of the above could have written a file of this name.
bool is_emitted_name(std::string_view name);
// Whether one of them did, going by the file's start.
bool starts_as_emitted(std::string_view start);

}  // namespace steelpost::postproc
