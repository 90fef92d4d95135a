#pragma once

#include <pugixml.hpp>
#include <string_view>

namespace steelpost::postproc::pxml {

inline constexpr std::size_t kMostSegments = 1000;  // of one bar

// pugixml takes a subtree apart by recursion, and indents each level further when it writes one.
inline constexpr std::ptrdiff_t kMostXmlDepth = 100;
inline constexpr const char* kNestsTooDeep = "its elements nest over 100 deep, which is the limit";

// Null where no element of a document that has just been parsed lies too deep.
pugi::xml_node first_too_deep(const pugi::xml_document& xml);

// An offset within a bar that has megabytes of segments, or npos. Its tree would cost five times its text.
std::size_t find_endless_bar(std::string_view text);

}  // namespace steelpost::postproc::pxml
