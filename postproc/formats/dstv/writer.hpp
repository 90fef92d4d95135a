#pragma once

#include "postproc/formats/dstv/document.hpp"

namespace steelpost::postproc::dstv {

// From ST to EN, in UTF-8. Every number reads back to the bit.
std::string nc_text_of(const Document& document);

// The shortest decimal that reads back as `value`, without an exponent.
std::string exact_decimal(double value, std::size_t least_places = 0);

}  // namespace steelpost::postproc::dstv
