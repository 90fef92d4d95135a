#include "postproc/formats/pxml/merge.hpp"

#include <re2/re2.h>

#include <cstring>

namespace steelpost::postproc::pxml {
namespace {

using drivers::sentence;

constexpr std::size_t kMostFilters = 100;
// Looking at an element is one unit of work.
constexpr std::int64_t kWorkOfCopy = 10;
constexpr std::size_t kBytesInWork = 8;

bool is_element(Node node) { return node.type() == pugi::node_element; }
bool is_field(Node node) {
  return is_element(node) && !is_table(name_of(node)) && !is(node, "Include") && node.find_child(is_element).empty();
}

// Itself or the table of that name which holds it, or else a null node.
Node above(Node node, std::string_view table) {
  while (!node.empty() && !is(node, table)) node = node.parent();
  return node;
}

absl::StatusOr<Directive> read_complex(Node include) {
  if (const Node inner = child_of(include, "Include"); !inner.empty()) include = inner;
  Directive directive{field_of(include, "FileName")};
  if (directive.path.empty()) return absl::InvalidArgumentError("it has no FileName. Add one.");
  for (Node node = include.first_child(); !node.empty(); node = next_below(include, node, is(node, "Filter"))) {
    if (!is_element(node) || is(node, "FileName") || is(node, "Filter") || is_internal(name_of(node))) continue;
    const IncludeFilter filter{field_of(node, "DataTableName"), field_of(node, "DataColumnName"),
                               field_of(node, "Condition")};
    if (!is(node, "IncludeFilter") || !is_table(filter.table) || filter.column.empty()) {
      return absl::InvalidArgumentError(
          sentence({"its ", quoted(name_of(node)), " is no IncludeFilter with a PXML table as DataTableName, and a ",
                    "DataColumnName. Correct it."}));
    }
    directive.filters.push_back(filter);
  }
  if (directive.filters.size() <= kMostFilters) return directive;
  return absl::InvalidArgumentError(sentence({"it has over ", kMostFilters, " filters, which is the limit."}));
}

class Merger {
 public:
  Merger(File& file, const File& included, std::int64_t& work_left)
      : file_(file), included_(included), work_left_(work_left) {}

  absl::Status compile(const Directive& directive, bool ignore_case) {
    RE2::Options options(RE2::Quiet);
    options.set_case_sensitive(!ignore_case);
    for (const IncludeFilter& filter : directive.filters) {
      conditions_.push_back({&filter, std::make_unique<RE2>(filter.condition, options)});
      if (const RE2& pattern = *conditions_.back().pattern; !pattern.ok()) {
        return absl::InvalidArgumentError(sentence({"its Condition ", quoted(filter.condition),
                                                    " is no regular expression of RE2: ", quoted(pattern.error()),
                                                    ". Correct it; back references and look-around are not read."}));
      }
    }
    return absl::OkStatus();
  }

  absl::Status merge_into(Node target, bool takes_all) {
    for (Node node = target; node.parent() != node.root(); node = node.parent()) levels_.push_back(name_of(node));
    std::ranges::reverse(levels_);
    const absl::StatusOr<std::vector<Node>> found = matches(takes_all);
    if (!found.ok()) return found.status();
    absl::Status status = takes_all ? append_list(target, *found) : append_tables(target, found->front());
    if (!status.ok()) return status;
    for (Node own = target, other = found->front(); is_element(own); own = own.parent(), other = other.parent()) {
      // A list's Product holds only the count of a mesh.
      if (!takes_all || !is(own, "Product")) fill_fields(own, other);
    }
    return check_work();
  }

 private:
  struct Condition {
    const IncludeFilter* filter;
    std::unique_ptr<RE2> pattern;
  };

  [[nodiscard]] absl::Status check_work() const {
    if (work_left_ >= 0) return absl::OkStatus();
    return absl::ResourceExhaustedError("the includes of this input pass the limit of their size. Split the order.");
  }

  bool passes(Node node) {
    return std::ranges::all_of(conditions_, [&](const Condition& condition) {
      if (!is(node, condition.filter->table)) return true;
      const std::string& column = condition.filter->column;
      const std::string_view attribute = attribute_of(node, column);
      const std::string value = attribute.empty() ? text_of(child_of(node, column)) : std::string(attribute);
      work_left_ -= 1 + static_cast<std::int64_t>(value.size() / kBytesInWork);
      return RE2::FullMatch(value, *condition.pattern);
    });
  }

  // Each filter on a lower table leaves something of it.
  bool passes_below(Node top) {
    return std::ranges::all_of(conditions_, [&](const Condition& condition) {
      const std::string& table = condition.filter->table;
      if (std::ranges::any_of(levels_, [&](std::string_view level) { return same_ignoring_case(level, table); }))
        return true;
      bool passed = false;
      for (Node node = top.first_child(); !node.empty() && --work_left_ >= 0; node = next_below(top, node, passed)) {
        passed = passes(node);
        if (passed && is(node, table)) return true;
      }
      return false;
    });
  }

  absl::StatusOr<std::vector<Node>> matches(bool all) {
    std::vector<Node> candidates{included_.root()};
    for (const std::string_view level : levels_) {
      std::vector<Node> below;
      for (const Node candidate : candidates) {
        for (Node child = candidate.first_child(); !child.empty() && --work_left_ >= 0; child = child.next_sibling()) {
          // What it would have brought might have been the match, or a field of it.
          if (is(child, "Include")) return absl::AbortedError("its own Include fails. " + failure_of(child));
          if (is(child, level) && passes(child)) below.push_back(child);
        }
      }
      candidates = std::move(below);
    }
    std::vector<Node> found;
    for (const Node candidate : candidates) {
      if ((all || found.empty()) && passes_below(candidate)) found.push_back(candidate);
    }
    if (absl::Status status = check_work(); !status.ok()) return status;
    if (!found.empty()) return found;
    return absl::NotFoundError(sentence({"it has no ", levels_.empty() ? "steel" : levels_.back(),
                                         conditions_.empty() ? ". Check the path." : " that passes the filters."}));
  }

  // The delegate's Product has a count of its own, so a mesh is copied as often as the list asks for it.
  absl::Status append_list(Node target, const std::vector<Node>& found) {
    const bool holds_blocks = is(target, "Product") || is(target, "Slab");
    if (above(found.front(), "Order") != above(found.back(), "Order")) {
      return absl::InvalidArgumentError(
          "it has several drawings, and an Order holds one. Put the Include straight into the PXML_Document.");
    }
    for (const Node match : found) {
      const double count = parse_number(field_of(above(match, "Product"), "PieceCount")).value_or(1);
      if (!holds_blocks && (found.size() > 1 || count != 1)) {
        return absl::InvalidArgumentError(sentence(
            {"it has more than one ", name_of(target), " can hold. Put the Include into the Product or the Slab."}));
      }
      for (auto left = static_cast<std::int64_t>(count); left > 0; --left) {
        if (absl::Status status = append_tables(target, match); !status.ok()) return status;
      }
    }
    return absl::OkStatus();
  }

  bool afford_copy(Node top) {
    for (Node node = top; !node.empty() && work_left_ >= 0; node = next_below(top, node)) {
      std::size_t bytes = std::strlen(node.name()) + std::strlen(node.value());
      for (const pugi::xml_attribute attribute : node.attributes())
        bytes += sizeof(std::string) + std::strlen(attribute.name()) + std::strlen(attribute.value());
      work_left_ -= kWorkOfCopy + static_cast<std::int64_t>(bytes / kBytesInWork);
    }
    return work_left_ >= 0;
  }

  // Of the Bar and of the Girder elements.
  std::array<std::int64_t, 2> pieces_in(Node steel) {
    std::array<std::int64_t, 2> counts{};
    for (Node child = steel.first_child(); !child.empty() && --work_left_ >= 0; child = child.next_sibling()) {
      if (is(child, "Bar") || is(child, "Girder")) ++counts[is(child, "Bar") ? 0 : 1];
    }
    return counts;
  }

  absl::Status append_tables(Node target, Node match) {
    const auto own_counts = pieces_in(child_of(match, "Alloc").empty() ? Node() : target);
    const auto counts = pieces_in(match);
    for (const Node child : match.children()) {
      if (!is_element(child) || is_field(child) || is(child, "DocInfo")) continue;
      if (!afford_copy(child)) return check_work();
      const Node copy = target.append_copy(child);
      file_.remember_lines(copy, included_, child);
      if (is(copy, "Alloc")) {
        const std::size_t kind = same_ignoring_case(type_of(copy), "Girder") ? 1 : 0;
        renumber(child_of(copy, "GuidingBar"), counts[0], own_counts[0]);
        for (const Node region : copy.children())
          renumber(child_of(region, "RefIndex"), counts[kind], own_counts[kind]);
      }
      if (absl::Status status = prune(copy, match); !status.ok()) return status;
    }
    return absl::OkStatus();
  }

  // An Alloc counts its bars from the first of its own file.
  static void renumber(Node index, std::int64_t count, std::int64_t count_before) {
    const double old = parse_number(text_of(index)).value_or(-1);
    if (old < 0 || old != std::floor(old) || (count_before == 0 && old < static_cast<double>(count))) return;
    index.remove_children();
    index.text().set(old < static_cast<double>(count) ? static_cast<std::int64_t>(old) + count_before : -1);
  }

  absl::Status prune(Node top, Node original_parent) {
    if (conditions_.empty()) return absl::OkStatus();
    std::vector<Node> dropped;
    for (Node node = top; !node.empty(); node = next_below(top, node, dropped.empty() || dropped.back() != node)) {
      if (!passes(node)) dropped.push_back(node);
    }
    Node without_alloc;
    for (const Node node : dropped) {
      const Node parent = node == top ? original_parent : node.parent();
      const bool is_piece = is(node, "Bar") || is(node, "Girder");
      if (is(node, "Segment") || is(node, "Region") || is(node, "Alloc") ||
          (is_piece && parent != without_alloc && !child_of(parent, "Alloc").empty())) {
        return absl::InvalidArgumentError(sentence({"a filter would take a ", name_of(node), " out of its ",
                                                    name_of(parent), ", and so change the rest. Filter by Steel."}));
      }
      if (is_piece) without_alloc = parent;
      node.parent().remove_child(node);
    }
    return absl::OkStatus();
  }

  void fill_fields(Node own, Node other) {
    for (const pugi::xml_attribute attribute : other.attributes()) {
      if (!attribute_of(own, attribute.name()).empty() || *own.attribute(attribute.name()).value() != 0) continue;
      own.remove_attribute(attribute.name());
      own.append_copy(attribute);
    }
    std::vector<Node> missing;
    for (Node child = other.first_child(); !child.empty() && --work_left_ >= 0; child = child.next_sibling()) {
      if (!is_field(child) || text_of(child).empty()) continue;
      work_left_ -= std::ssize(missing);
      if (text_of(child_of(own, name_of(child))).empty()) missing.push_back(child);
    }
    for (const Node field : missing) {
      if (!afford_copy(field)) return;
      const Node null = child_of(own, name_of(field));
      const Node next = null.empty() ? own.find_child([](Node each) { return is_table(name_of(each)); }) : null;
      file_.remember_lines(next.empty() ? own.append_copy(field) : own.insert_copy_before(field, next), included_,
                           field);
      if (text_of(null).empty()) own.remove_child(null);
    }
  }

  File& file_;
  const File& included_;
  std::int64_t& work_left_;
  std::vector<Condition> conditions_;
  std::vector<std::string_view> levels_;  // the tables from the document down to the target
};

}  // namespace

absl::StatusOr<Directive> read_directive(Node include) {
  if (!include.find_child(is_element).empty()) return read_complex(include);
  const std::string text = as_valid_utf8(text_of(include));
  if (!text.starts_with('<')) return Directive{text};
  pugi::xml_document xml;
  const pugi::xml_parse_result parsed =
      xml.load_buffer(text.data(), text.size(), pugi::parse_default, pugi::encoding_utf8);
  if (parsed) return read_complex(xml);
  return absl::InvalidArgumentError(sentence({"the XML in it is broken (", parsed.description(), "). Correct it."}));
}

std::string file_name_in(Node include) {
  const auto is_name = [](Node node) { return is(node, "FileName"); };
  std::string path = text_of(include);
  pugi::xml_document xml;  // keeps what comes before a fault
  xml.load_buffer(path.data(), path.size(), pugi::parse_default, pugi::encoding_utf8);
  for (const Node name : {include.find_node(is_name), xml.find_node(is_name)}) {
    if (!name.empty()) path = text_of(name);
  }
  return path.substr(path.find_last_of("/\\:") + 1);
}

absl::Status merge(File& file, Node target, const File& included, const Directive& directive, bool ignore_case,
                   std::int64_t& work_left) {
  Merger merger(file, included, work_left);
  const absl::Status status = merger.compile(directive, ignore_case);
  return status.ok() ? merger.merge_into(target, directive.takes_all) : status;
}

}  // namespace steelpost::postproc::pxml
