#pragma once

#include "postproc/report/json_stream.hpp"
#include "postproc/report/report.hpp"

// What the optimisers have saved, the cutting plans, and what becomes of the stock on hand.
namespace steelpost::postproc {

// The report's keys "savings", "cutting_plans", "stock_taken" and "remnants". Each is left out where it is empty.
void write_planning(const Report& report, JsonStream& json);
// The same as sections of report.html.
void write_planning(const Report& report, std::ostream& page);
// The same as rows of the closing table, each with its name.
std::vector<std::pair<const char*, std::string>> planning_rows(const Report& report);

// Each row of the yard that the jobs draw on, once, with the count that they take.
std::vector<drivers::StockRow> taken_rows(const drivers::Yard& yard);

// A figure of a saving, in the unit that people read: "12.5 m" or "3 min 07 s".
std::string amount_text(double amount, const std::string& unit);

}  // namespace steelpost::postproc
