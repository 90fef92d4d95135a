#include "postproc/formats/pxml/xml_limits.hpp"

#include "postproc/formats/text.hpp"

namespace steelpost::postproc::pxml {

pugi::xml_node first_too_deep(const pugi::xml_document& xml) {
  constexpr std::ptrdiff_t kFewestBytesOfLevel = 7;  // <a></a>
  std::ptrdiff_t depth = 1;
  for (pugi::xml_node node = xml.first_child(); !node.empty();) {
    if (depth > kMostXmlDepth && node.type() == pugi::node_element) return node;
    // Most bars are too short to hold that many levels, which saves looking into them.
    const pugi::xml_node next = node.next_sibling();
    const bool has_room =
        next.empty() || next.offset_debug() - node.offset_debug() >= kFewestBytesOfLevel * (kMostXmlDepth - depth);
    if (has_room && !node.first_child().empty()) {
      node = node.first_child();
      ++depth;
      continue;
    }
    for (; depth > 1 && node.next_sibling().empty(); --depth) node = node.parent();
    node = node.next_sibling();
  }
  return {};
}

std::size_t find_endless_bar(std::string_view text) {
  // Samples are enough: a bar that lies between two of them is cheap to parse, and is refused on its own.
  constexpr std::size_t kStrideBytes = 8 << 20;
  constexpr std::size_t kSampleBytes = 256 << 10;
  constexpr std::string_view kTag = "SEGMENT>";
  for (std::size_t start = kStrideBytes; start < text.size(); start += kStrideBytes) {
    const std::string sample = upper_case(text.substr(start, kSampleBytes));
    if (sample.find("BAR") != std::string::npos) continue;
    std::size_t tags = 0;
    for (std::size_t at = sample.find(kTag); at != std::string::npos; at = sample.find(kTag, at + 1)) ++tags;
    if (tags > 2 * kMostSegments) return start;
  }
  return std::string_view::npos;
}

}  // namespace steelpost::postproc::pxml
