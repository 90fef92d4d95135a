#pragma once

#include "postproc/order/order.hpp"

namespace steelpost::postproc::pxml {

// "Eisen 2058"
std::string german_title_of(const Item& item);
// The cause and remedy that a finding's code stands for. The figures are in the English text alone.
std::string in_german(std::string_view code, Severity severity);
bool has_german(std::string_view code);

}  // namespace steelpost::postproc::pxml
