#pragma once

#include <string>
#include <string_view>

namespace steelpost::postproc {

// For text that is no Unicode: Windows-1252, -1250 or -1251, or DOS's 850 or 866, by which of them gives words.
const char* likely_code_page(std::string_view bytes);

// The system's name for "1251", "cp1251", "latin2" and the like. Empty where it knows none.
std::string code_page_named(std::string_view name);

}  // namespace steelpost::postproc
