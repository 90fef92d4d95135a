#pragma once

#include <string>

namespace steelpost::postproc {

// For a file that a program reads: with a point, no exponent and no trailing zeros.
std::string decimal(double value, int most_places);

}  // namespace steelpost::postproc
