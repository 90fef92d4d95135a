#pragma once

#include <optional>

#include "postproc/order/order.hpp"

namespace steelpost::postproc {

// A plant file as people save it, turned into strict TOML with the same lines. Empty after a finding.
std::optional<std::string> as_strict_toml(const std::string& name, std::string bytes, Order& order);

}  // namespace steelpost::postproc
