#pragma once

#include "postproc/report/json_stream.hpp"
#include "postproc/report/papers.hpp"

// The lists of bolts, welds and coatings that a model gives. Each is left out where the order has none.
namespace steelpost::postproc {

// lists.html, and bolts.csv, welds.csv and coatings.csv.
void write_lists(const Order& order, const PaperSink& sink);
// The report's keys "bolts", "welds" and "coatings".
void write_lists(const Order& order, JsonStream& json);
// A paragraph that leads to the files.
std::string list_links(const Order& order);

// Whether a text starts as one of those CSV files does.
bool starts_as_list(std::string_view start);

}  // namespace steelpost::postproc
