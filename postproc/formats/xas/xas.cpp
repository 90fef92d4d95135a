#include "postproc/formats/xas/xas.hpp"

#include <re2/re2.h>

#include <algorithm>
#include <filesystem>
#include <map>

#include "postproc/assembly/assemble.hpp"
#include "postproc/formats/pxml/nodes.hpp"
#include "postproc/formats/size_limits.hpp"
#include "postproc/formats/xas/document.hpp"

namespace steelpost::postproc::xas {
namespace {

using drivers::Assembly;
using drivers::AssemblyValue;

constexpr std::size_t kMostUnknownNamed = 100;

std::optional<AssemblyValue::Kind> kind_of(Node node) {
  if (is(node, "STRING")) return AssemblyValue::Kind::text;
  if (is(node, "INT")) return AssemblyValue::Kind::whole;
  return is(node, "DOUBLE") ? std::optional(AssemblyValue::Kind::number) : std::nullopt;
}

// 0, with an error, where it is not clear.
std::uint64_t quantity_of(std::span<const Node> nodes, Node head, Document& document) {
  if (nodes.empty()) {
    document.remarks.info("Assumed", document.line_of(head), {"gives no Quantity, and is made once."});
    return 1;
  }
  const std::string text = attribute(nodes.front(), "value");
  const std::optional<double> value = parse_number(text);
  static const RE2 kWhole(R"(\+?[0-9]+([.,]0{0,2})?)");
  for (const Node node : nodes) {
    if (const std::string name = attribute(node, "name"); !same_ignoring_case(name, "Quantity")) {
      document.remarks.error("Misspelt", document.line_of(node),
                             {"has the value ", name, ", so its count is not clear. Write Quantity if that is meant."});
      return 0;
    }
    const std::string own = attribute(node, "value");
    if (value && RE2::FullMatch(own, kWhole) && parse_number(own) == value && *value <= kMostPieces) continue;
    document.remarks.error(
        "BadValue", document.line_of(node),
        {"has the Quantity ", quoted(std::string_view(own)), "; it must be one whole number from 0 to ", kMostPieces,
         ". Nothing of it is made: correct it."});
    return 0;
  }
  return static_cast<std::uint64_t>(value.value_or(0));
}

void read_head(Node head, Document& document, Item& item, Assembly& assembly) {
  Remarks& remarks = document.remarks;
  if (const std::string name = attribute(head, "name"); !name.empty()) item.id = name;
  item.order = attribute(head, xml::attribute_of(head, "job").empty() ? "job_nr" : "job");
  assembly.state = upper_case(attribute(head, "state"));
  if (!assembly.state.empty() && assembly.state != "MANUFACTURING" && assembly.state != "DESIGN") {
    remarks.warning("Assumed", document.line_of(head),
                    {"has the state ", quoted(std::string_view(assembly.state)),
                     ", and is made all the same. Take its file out if it is already made."});
  }
  std::vector<Node> quantities;
  for (const Node child : head.children()) {
    const std::optional<AssemblyValue::Kind> kind = kind_of(child);
    if (!kind) continue;
    AssemblyValue value{*kind, attribute(child, "name"), attribute(child, "value")};
    if (same_ignoring_case(value.name, "Quantity") || pxml::is_slip_of(value.name, "Quantity")) {
      quantities.push_back(child);
      continue;
    }
    const std::optional<double> number = parse_number(value.text);
    const bool is_whole = *kind == AssemblyValue::Kind::whole;
    if (*kind != AssemblyValue::Kind::text && (!number || (is_whole && *number != std::floor(*number)))) {
      remarks.warning("BadValue", document.line_of(child),
                      {"has ", quoted(std::string_view(value.text)), " as its ", value.name, ", which is no ",
                       is_whole ? "whole " : "", "number. It is kept as text."});
      value.kind = AssemblyValue::Kind::text;
    }
    assembly.values.push_back(std::move(value));
  }
  item.count = quantity_of(quantities, head, document);
  if (item.count == 0 && !remarks.failed()) {
    item.status = ItemStatus::skipped;
    remarks.info("Skipped", 0, {"is not made: its Quantity is 0."});
  }
}

void read_seam(Node node, const std::map<std::string, std::size_t>& members, Document& document, Assembly& assembly) {
  drivers::Seam seam{.name = attribute(node, xml::attribute_of(node, "id").empty() ? "name" : "id"),
                     .kind = attribute(node, "seam_type"),
                     .line = document.line_of(node)};
  const auto warn = [&](Words words) {
    document.remarks.warning("BadSeam", seam.line,
                             {"has the seam ", quoted(std::string_view(seam.name)), " ", drivers::sentence(words),
                              ". Take it from the drawing."});
  };
  const std::string size = attribute(node, "a");
  if (const double throat_mm = parse_number(size).value_or(-1); throat_mm >= 0 && throat_mm <= kFarthestMm) {
    seam.throat = {throat_mm};
  } else if (!size.empty()) {
    warn({"with the size ", quoted(std::string_view(size)), ", which is no length"});
  }
  // Each contour is a run of its own, with nothing welded between them.
  std::size_t runs = 0;
  for (const Node contour : node.children()) {
    if (!is(contour, "CONTOUR")) continue;
    drivers::Seam& run = assembly.seams.emplace_back(seam);
    bool is_whole = true;
    for (Node each = contour; !each.empty(); each = xml::next_below(contour, each)) {
      if (is(each, "POINT")) {
        const std::optional<Vector> point = document.vector_of(each);
        is_whole = is_whole && point;
        run.path.push_back(point.value_or(Vector{}));
      }
      if (!is(each, "FACE_REF")) continue;
      const auto member = members.find(upper_case(attribute(each, "part_id")));
      if (member == members.end()) {
        warn({"on ", quoted(std::string_view(attribute(each, "part_id"))), ", which is the id of no part"});
      } else if (std::ranges::count(run.members, member->second) == 0) {
        run.members.push_back(member->second);
      }
    }
    if (!is_whole) run.path.clear();
    if (run.path.size() < 2) warn({"without two points, so its length is unknown"});
    ++runs;
  }
  if (runs > 0) return;
  warn({"without a CONTOUR, so its place and length are unknown"});
  assembly.seams.push_back(seam);
}

void read_process(Node process, Document& document, Assembly& assembly) {
  std::map<std::string, std::size_t> members;
  for (std::size_t index = 0; index < assembly.members.size(); ++index)
    members.emplace(upper_case(assembly.members[index].id), index);
  Node unknown;
  for (Node node = process.first_child(); !node.empty(); node = xml::next_below(process, node, !is(node, "SEAM"))) {
    if (is(node, "SEAM")) {
      read_seam(node, members, document, assembly);
    } else if (unknown.empty() && !is(node, "WELDING")) {
      unknown = node;
    }
  }
  if (unknown.empty()) return;
  document.remarks.info("NotHonoured", document.line_of(unknown),
                        {"has data in PROCESS that are no WIA seams. The fitting sheet does not show them."});
}

bool is_known(Node node) {
  const auto is_one_of = [&](std::initializer_list<std::string_view> names) {
    return std::ranges::any_of(names, [&](std::string_view name) { return is(node, name); });
  };
  const Node parent = node.parent();
  if (is(parent, "HEAD")) return kind_of(node).has_value();
  if (is(parent, "ASSEMBLY")) return is(node, "PART");
  if (is(parent, "PART")) return is_one_of({"FRAME", "BASE", "RX", "RY", "CONNECT", "REFERENCE"});
  if (is(parent, "FRAME")) return is_one_of({"BASE", "RX", "RY"});
  return parent.parent().type() == pugi::node_document && is_one_of({"HEAD", "ASSEMBLY", "CHECKING", "PROCESS"});
}

void remark_on_unknown(Node root, Document& document) {
  bool enters = false;
  std::size_t unknown = 0;
  for (Node node = root.first_child(); !node.empty(); node = xml::next_below(root, node, enters)) {
    const bool known = node.type() != pugi::node_element || is_known(node);
    enters = known && !is(node, "PROCESS") && !is(node, "CHECKING");
    if (is(node, "CHECKING") && !node.first_child().empty()) {
      document.remarks.info("NotHonoured", document.line_of(node),
                            {"has data in CHECKING, which the standard has not defined. They are passed over."});
    }
    if (known) continue;
    // These may hold a part, or say what a place counts from.
    bool matters = pxml::is_slip_of(xml::name_of(node), "CONNECT");
    for (Node each = node; !each.empty(); each = xml::next_below(node, each))
      matters = matters || is(each, "PART") || is(each, "REFERENCE") || is(each, "CONNECT");
    if (++unknown > kMostUnknownNamed && (!matters || document.remarks.failed())) continue;
    document.remarks.add(matters ? Severity::error : Severity::warning, "UnknownTag", document.line_of(node),
                         {"has the element ", quoted(std::string_view(as_valid_utf8(xml::name_of(node)))),
                          " where XAS has none, and it is passed over. Check its spelling and its place."});
  }
}

// Its parts' files must not be taken for orders of their own, so it keeps the names that can still be made out.
void add_unreadable(const SourceText& source, Item item, std::uint32_t line, const char* code, Words cause,
                    Order& order) {
  static const RE2 kFileName(R"((?i)file_name\s*=\s*["']([^"'<>]+)["'])");
  Assembly assembly;
  re2::StringPiece rest(source.text.data(), source.text.size());
  for (std::string file; assembly.members.size() <= 4 * kMostMembers && RE2::FindAndConsume(&rest, kFileName, &file);)
    assembly.members.push_back({.is_placed = false, .file = file});
  item.workpiece = std::move(assembly);
  Remarks remarks;
  remarks.error(code, line,
                {"cannot be read: ", drivers::sentence(cause), ". Nothing of it is made: export it again."});
  order.some_input_unreadable = true;
  order.add(std::move(item), remarks);
}

}  // namespace

bool recognises(std::string_view head) {
  static const RE2 kStart(
      R"((?s)^(<\?.*?\?>|<!--.*?-->|<!DOCTYPE[^>\[]*(\[.*?\]\s*)?>|\s)*<([\w.-]+:)?(WIA[\s>/]|DSTV-DATA.*(URN:DSTV:XAS|[<:]ASSEMBLY[\s>/])))",
      RE2::Latin1);
  return head.starts_with('<') && RE2::PartialMatch({head.data(), head.size()}, kStart);
}

void read(SourceText& source, Order& order) {
  Item item{
      .id = std::filesystem::path(source.name).stem(), .source = source.name, .line = 1, .kind = ItemKind::assembly};
  if (const std::string excess = excess_of(source.text, kMostAssemblyBytes); !excess.empty())
    return add_unreadable(source, item, 1, "TooLarge", {excess}, order);
  Document document(source.text);
  const Node root = document.xml.document_element();
  if (!document.parsed) {
    const std::uint32_t line = document.lines.line_of(static_cast<std::size_t>(document.parsed.offset));
    if (root.empty() || !xml::has_closing_tag(source.text, xml::name_of(root)))
      return add_unreadable(source, item, line, "CutOff", {"it ends before its closing tag"}, order);
    return add_unreadable(source, item, line, "BadXml",
                          {"the XML is broken here (", document.parsed.description(), ")"}, order);
  }
  if (const Node deep = xml::first_too_deep(document.xml); !deep.empty())
    return add_unreadable(source, item, document.line_of(deep), "TooLarge", {xml::kNestsTooDeep}, order);
  const Node head = document.only_child(root, "HEAD");
  const Node parts = document.only_child(root, "ASSEMBLY");
  const Node second = root.next_sibling();
  if (!second.empty() || document.remarks.failed()) {
    return add_unreadable(source, item,
                          second.empty() ? document.remarks.list().front().line : document.line_of(second), "BadXml",
                          {"a second assembly starts here, and a file holds one"}, order);
  }
  item.line = document.line_of(parts.empty() ? root : parts);
  if (head.empty() || parts.empty())
    return add_unreadable(source, item, 0, "BadXml", {"it has no ", head.empty() ? "HEAD" : "ASSEMBLY"}, order);
  if (const auto count = static_cast<std::size_t>(std::distance(parts.begin(), parts.end())); count > kMostMembers)
    return add_unreadable(source, item, 0, "TooLarge", {"it has ", count, " parts, and the limit is ", kMostMembers},
                          order);

  Assembly assembly;
  read_head(head, document, item, assembly);
  assembly.members = read_members(parts, document);
  for (const Node child : root.children()) {
    if (is(child, "PROCESS")) read_process(child, document, assembly);
  }
  remark_on_unknown(root, document);
  item.workpiece = std::move(assembly);
  const std::size_t place = order.items.size();
  order.claims.push_back({item.order, "Assembly", item.id, source.name, item.line, item.count, place, place + 1});
  order.add(std::move(item), document.remarks);
}

}  // namespace steelpost::postproc::xas
