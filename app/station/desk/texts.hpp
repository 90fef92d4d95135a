#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace steelpost::station {

// 32 hexadecimal digits, which no two texts share.
std::string digest_of(std::string_view bytes);

// A path as UTF-8. A name in it that is not, as from a Windows archive, is read in the code page, as a text is.
std::string readable_path(std::string_view path, const std::string& code_page);

// Any texts as one, and back.
std::string packed(const std::vector<std::string>& texts);
std::vector<std::string> unpacked(std::string_view text);

}  // namespace steelpost::station
