#pragma once

#include "postproc/formats/formats.hpp"

// A master computer's list of what to make next (PXML 4.1, in the German text only).
namespace steelpost::postproc::pxml {

struct ControlFilter {
  std::string table;
  std::string field;
  std::string pattern;  // a regular expression that is sought in the value
};

struct ControlEntry {
  std::string cad_data;  // the order's file, without its folders
  std::string sequence;
  bool waits = false;
  std::vector<ControlFilter> filters;
};

// The entries that name an order. Empty where the text has no ProdControl, or is not sound XML. An entry that cannot be
// understood is an error among the findings.
std::optional<std::vector<ControlEntry>> read_control(const SourceText& source, Order& order);

// For each set of filters, and each of `items`: whether it comes from `source` and passes them all.
std::vector<std::vector<bool>> pass_filters(SourceText source, std::span<const Item> items,
                                            std::span<const std::vector<ControlFilter>> sets);

}  // namespace steelpost::postproc::pxml
