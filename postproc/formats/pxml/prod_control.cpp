#include "postproc/formats/pxml/prod_control.hpp"

#include <re2/re2.h>

#include <map>

#include "postproc/formats/convert/convert.hpp"
#include "postproc/formats/pxml/pxml.hpp"
#include "postproc/formats/pxml/tree.hpp"

namespace steelpost::postproc::pxml {
namespace {

constexpr std::size_t kMostEntries = 10'000;
constexpr std::size_t kMostFilters = 100;
constexpr std::string_view kFilter = "FILTER:";

class ControlReader {
 public:
  ControlReader(const File& file, Order& order) : file_(file), order_(order) {}

  std::optional<ControlEntry> read(Node node) {
    const std::string path = field_of(node, "CadData");
    if (flag(node, "NoData") || path.empty()) return std::nullopt;
    ControlEntry entry{path.substr(path.find_last_of("/\\:") + 1), field_of(node, "ProdSequence"), flag(node, "Wait")};
    if (const std::string count = field_of(node, "PieceCount"); !count.empty() && parse_number(count) != 1) {
      note(Severity::warning, "NotHonoured", node,
           {"has the PieceCount ", quoted(std::string_view(count)),
            ", but the order is made with its own counts. Put the count into the order's Product."});
    }
    for (const Node child : node.children()) {
      if (is(child, "ProdDirective")) read_directive(child, entry);
      for (const std::string_view vital : {"Wait", "ProdDirective"}) {
        if (is_slip_of(name_of(child), vital))
          note(Severity::error, "Misspelt", child, {"has ", quoted(name_of(child)), ". Write ", vital, "."});
      }
    }
    return entry;
  }

 private:
  void note(Severity severity, const char* code, Node node, Words words) {
    order_.note(severity, code, file_.name, file_.line_of(node), {"The ProdControl ", drivers::sentence(words)});
  }

  bool flag(Node node, const char* name) {
    const std::string text = field_of(node, name);
    if (!text.empty() && !truth_of(text)) {
      note(Severity::error, "BadValue", child_of(node, name),
           {"has ", quoted(std::string_view(text)), " as its ", name, ". Write true or false."});
    }
    return truth_of(text).value_or(false);
  }

  void read_directive(Node node, ControlEntry& entry) {
    const std::string code = field_of(node, "Code");
    const std::string shown = quoted(std::string_view(code));
    if (is_internal(code)) return;
    const std::size_t dot = code.find('.');
    if (!upper_case(code).starts_with(kFilter) || dot == std::string::npos || dot + 1 == code.size()) {
      return note(Severity::error, "BadValue", node,
                  {"has the directive ", shown, ". Write filter:Table.Field, or begin it with I_P_."});
    }
    ControlFilter filter{std::string(trimmed(code.substr(kFilter.size(), dot - kFilter.size()))), code.substr(dot + 1),
                         field_of(node, "Val")};
    if (!is_table(filter.table)) {
      note(Severity::error, "BadValue", node, {"has the directive ", shown, ", which names no table. Correct it."});
    } else if (const RE2 pattern(filter.pattern, RE2::Quiet); !pattern.ok()) {
      note(Severity::error, "BadValue", node,
           {"has a filter that is no regular expression of RE2: ", as_valid_utf8(pattern.error()), ". Correct it."});
    } else if (entry.filters.size() == kMostFilters) {
      note(Severity::error, "TooLarge", node, {"has over ", kMostFilters, " filters, which is the limit."});
    } else {
      entry.filters.push_back(std::move(filter));
    }
  }

  const File& file_;
  Order& order_;
};

// For each item, the Steel, Bar or Girder that it was read from, or a null node.
std::vector<Node> nodes_of(const Tree& tree, std::span<const Item> items) {
  using Place = std::tuple<std::string, std::uint32_t, std::string>;  // file, line, and id or nothing
  std::map<Place, std::deque<Node>> known;
  std::vector<std::pair<Node, std::string>> parents{{tree.delegate().root(), ""}};
  const auto children = [&](std::string_view name) {
    std::vector<std::pair<Node, std::string>> found;
    for (const auto& [parent, parent_id] : parents) {
      std::size_t index = 0;
      for (const Node child : parent.children()) {
        if (is(child, name)) found.emplace_back(child, id_of(child, parent_id, index++));
      }
    }
    return found;
  };
  for (const std::string_view level : {"Order", "Product", "Slab", "Steel"}) parents = children(level);
  for (const auto& level : {children("Bar"), children("Girder"), parents}) {
    for (const auto& [node, id] : level) {
      std::string source = tree.delegate().name;
      std::uint32_t line = tree.line_of(node);
      tree.locate(source, line);
      known[{source, line, id}].push_back(node);
      known[{source, line, ""}].push_back(node);
    }
  }
  std::vector<Node> nodes;
  for (const Item& item : items) {
    auto same = known.find({item.source, item.line, item.id});
    if (same == known.end()) same = known.find({item.source, item.line, ""});
    nodes.push_back(same == known.end() ? Node() : same->second.front());
    // A file that is included twice gives two items of one line.
    if (same != known.end() && same->second.size() > 1) same->second.pop_front();
  }
  return nodes;
}

// A mesh is made whole, so it passes a filter on bars where one of its wires does.
bool passes(Node item, const ControlFilter& filter, const RE2& pattern) {
  const auto matches = [&](Node node) {
    const std::string_view attribute = attribute_of(node, filter.field);
    return RE2::PartialMatch(attribute.empty() ? field_of(node, filter.field) : std::string(attribute), pattern);
  };
  for (Node node = item; !node.empty(); node = node.parent()) {
    if (is(node, filter.table)) return matches(node);
  }
  bool has_table = false;
  for (Node node = item.first_child(); !node.empty(); node = next_below(item, node)) {
    if (!is(node, filter.table)) continue;
    if (matches(node)) return true;
    has_table = true;
  }
  return !has_table;
}

}  // namespace

std::optional<std::vector<ControlEntry>> read_control(const SourceText& source, Order& order) {
  if (upper_case(source.text).find("PRODCONTROL") == std::string::npos) return std::nullopt;
  File file(source.name, source.text, 0);
  Order unused;
  if (!file.parse(pugi::parse_default, unused) || child_of(file.root(), "ProdControl").empty()) return std::nullopt;
  ControlReader reader(file, order);
  std::vector<ControlEntry> entries;
  for (const Node node : file.root().children()) {
    if (!is(node, "ProdControl")) continue;
    if (entries.size() == kMostEntries) {
      order.refuse("TooLarge", source.name, file.line_of(node),
                   {"The file has over ", kMostEntries, " ProdControl entries, which is the limit."});
      break;
    }
    if (std::optional<ControlEntry> entry = reader.read(node)) entries.push_back(std::move(*entry));
  }
  return entries;
}

std::vector<std::vector<bool>> pass_filters(SourceText source, std::span<const Item> items,
                                            std::span<const std::vector<ControlFilter>> sets) {
  Order unused;
  Tree tree;
  const bool is_read =
      (recognises(head_of(source.text)) || translate_to_pxml(source, unused)) && tree.load(source, unused);
  const std::vector<Node> nodes = is_read ? nodes_of(tree, items) : std::vector<Node>(items.size());
  std::vector<std::vector<bool>> verdicts;
  for (const std::vector<ControlFilter>& filters : sets) {
    std::vector<bool>& passed = verdicts.emplace_back();
    for (const Node node : nodes) passed.push_back(!node.empty());
    for (const ControlFilter& filter : filters) {
      const RE2 pattern(filter.pattern, RE2::Quiet);
      for (std::size_t item = 0; item < nodes.size(); ++item)
        passed[item] = passed[item] && passes(nodes[item], filter, pattern);
    }
  }
  return verdicts;
}

}  // namespace steelpost::postproc::pxml
