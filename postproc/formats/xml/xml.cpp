#include "postproc/formats/xml/xml.hpp"

#include <algorithm>
#include <cstdint>

namespace steelpost::postproc::xml {
namespace {

// pugixml takes a subtree apart by recursion, and indents each level further when it writes one.
constexpr std::ptrdiff_t kMostDepth = 100;

}  // namespace

std::string text_of(Node node) {
  // A comment or a CDATA section parts a value into several texts.
  std::string text = node.value();
  for (const Node child : node.children()) {
    if (child.type() == pugi::node_element) text += "<" + std::string(child.name()) + ">";
    if (child.type() == pugi::node_pcdata || child.type() == pugi::node_cdata) text += child.value();
  }
  const std::string_view kept = trimmed(text);
  return kept.size() == text.size() ? text : std::string(kept);
}

std::string_view attribute_of(Node node, std::string_view name) {
  for (const pugi::xml_attribute attribute : node.attributes()) {
    if (same_ignoring_case(without_prefix(attribute.name()), name)) return trimmed(attribute.value());
  }
  return {};
}

Node child_of(Node parent, std::string_view name) {
  return parent.find_child([&](Node child) { return is(child, name); });
}

std::string field_of(Node parent, std::string_view name) { return as_valid_utf8(text_of(child_of(parent, name))); }

Node next_below(Node top, Node node, bool enter) {
  if (enter && !node.first_child().empty()) return node.first_child();
  while (node != top && node.next_sibling().empty()) node = node.parent();
  return node == top ? Node() : node.next_sibling();
}

std::uint32_t line_of(Node node, const LineIndex& lines) {
  return lines.line_of(static_cast<std::size_t>(std::max<std::ptrdiff_t>(0, node.offset_debug())));
}

bool has_element(std::string_view text, std::string_view name) {
  const std::size_t last_comment_end = text.rfind("-->");
  const std::size_t last_data_end = text.rfind("]]>");
  for (std::size_t at = text.find('<'); at != std::string_view::npos; at = text.find('<', at + 1)) {
    const std::string_view tag = text.substr(at + 1);
    if (tag.starts_with("!--") && last_comment_end != std::string_view::npos && last_comment_end > at) {
      at = text.find("-->", at);
    } else if (tag.starts_with("![CDATA[") && last_data_end != std::string_view::npos && last_data_end > at) {
      at = text.find("]]>", at);
    } else if (same_ignoring_case(without_prefix(tag.substr(0, tag.find_first_of(" \t\r\n/<>"))), name)) {
      return true;
    }
  }
  return false;
}

bool has_closing_tag(std::string_view text, std::string_view root_name) {
  constexpr std::size_t kTailBytes = 4096;
  const std::string tail = upper_case(text.substr(text.size() - std::min(text.size(), kTailBytes)));
  const std::size_t name = tail.rfind(upper_case(root_name));
  const std::size_t open = tail.rfind('<', name);
  return name != std::string::npos && open != std::string::npos && tail[open + 1] == '/' &&
         tail.find('>', name) != std::string::npos;
}

std::size_t find_endless_nesting(std::string_view text) {
  // Samples are enough: what lies between two of them is cheap to parse, and is refused then.
  constexpr std::size_t kStrideBytes = 4 << 20;
  constexpr std::size_t kSampleBytes = 64 << 10;
  // Far more than a comment could seem to have.
  constexpr std::ptrdiff_t kEndlessDepth = 10 * kMostDepth;
  for (std::size_t start = 0; start + kStrideBytes < text.size(); start += kStrideBytes) {
    const std::string_view sample = text.substr(start, kSampleBytes);
    std::ptrdiff_t depth = 0;
    for (std::size_t at = 1; at < sample.size(); ++at) {
      const std::string_view pair = sample.substr(at - 1, 2);
      if (pair == "</" || pair == "/>") {
        depth = std::max<std::ptrdiff_t>(0, depth - 1);
      } else if (pair[0] == '<' && pair[1] != '!' && pair[1] != '?' && ++depth > kEndlessDepth) {
        return start + at;
      }
    }
  }
  return std::string_view::npos;
}

Node first_too_deep(const pugi::xml_document& document) {
  constexpr std::ptrdiff_t kFewestBytesOfLevel = 7;  // <a></a>
  std::ptrdiff_t depth = 1;
  for (Node node = document.first_child(); !node.empty();) {
    if (depth > kMostDepth && node.type() == pugi::node_element) return node;
    // Most bars are too short to hold that many levels, which saves looking into them.
    const Node next = node.next_sibling();
    const bool has_room =
        next.empty() || next.offset_debug() - node.offset_debug() >= kFewestBytesOfLevel * (kMostDepth - depth);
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

std::string writable(std::string_view text, std::string_view kept) {
  std::string safe = as_valid_utf8(text);
  const auto is_banned = [&](char each) {
    return static_cast<std::uint8_t>(each) < ' ' && kept.find(each) == std::string_view::npos;
  };
  std::ranges::replace_if(safe, is_banned, ' ');
  for (const std::string_view banned : {"\xEF\xBF\xBE", "\xEF\xBF\xBF"}) {
    for (std::size_t at = safe.find(banned); at != std::string::npos; at = safe.find(banned, at))
      safe.replace(at, banned.size(), "\uFFFD");
  }
  return safe;
}

}  // namespace steelpost::postproc::xml
