#pragma once

#include "postproc/formats/convert/convert.hpp"

namespace steelpost::postproc {

// From NC or XNC to either. The result is read again and compared, so whatever it has lost is a finding.
std::optional<std::string> convert_parts(const SourceText& source, bool is_xnc, Target target, Order& order);

}  // namespace steelpost::postproc
