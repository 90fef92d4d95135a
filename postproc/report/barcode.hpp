#pragma once

#include <string>
#include <string_view>

namespace steelpost::postproc {

// PDF417 as SVG in its printed size, 82 mm wide with its quiet zones. Empty where the text is too long for one symbol.
std::string pdf417_svg(std::string_view text);

}  // namespace steelpost::postproc
