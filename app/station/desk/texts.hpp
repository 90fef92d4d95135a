#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace steelpost::station {

// 32 hexadecimal digits, which no two texts share.
std::string digest_of(std::string_view bytes);

std::string joined(std::initializer_list<std::string_view> texts);

// Any texts as one, and back.
std::string packed(const std::vector<std::string>& texts);
std::vector<std::string> unpacked(std::string_view text);

}  // namespace steelpost::station
