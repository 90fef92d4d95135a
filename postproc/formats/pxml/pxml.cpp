#include "postproc/formats/pxml/pxml.hpp"

#include "postproc/formats/pxml/steel.hpp"

namespace steelpost::postproc::pxml {
namespace {

// Calls `read(child, id)` for each child of that name. Steel anywhere else would be lost, so it is an error.
template <typename Read>
void for_each(Node parent, std::string_view name, const std::string& parent_id, Document& document, Read read) {
  std::size_t index = 0;
  for (const Node child : parent.children()) {
    if (is(child, name)) {
      read(child, id_of(child, parent_id, index++));
    } else if (is(child, "Include")) {
      document.order.refuse("NotSupported", document.name, document.line_of(child),
                            {"The file includes ", quoted(text_of(child)),
                             "; this version follows no includes, so that steel is not made. Export it as one file."});
    } else if (holds_steel(child)) {
      document.order.refuse("Misplaced", document.name, document.line_of(child),
                            {"The steel in this ", name_of(child), " is not made: a ", name_of(parent),
                             " holds it only in a ", name, ". Nest it as Order, Product, Slab, Steel, Bar."});
    }
  }
}

void read_product(Node product, const std::string& id, const std::string& order_number, Document& document) {
  Surroundings surroundings{.order = order_number};
  Node count;
  Node element;
  document.read_fields(product, {{"PieceCount", &count}, {"ElementNo", &element}}, surroundings.remarks,
                       [](Node, auto) {});
  if (text_of(element).empty()) element = child_of(child_of(product, "Slab"), "SlabNo");
  surroundings.element = as_valid_utf8(text_of(element));
  surroundings.product_count = document.piece_count(count, product, surroundings.remarks);

  Order& order = document.order;
  const std::size_t first_item = order.items.size();
  for_each(product, "Slab", id, document, [&](Node slab, const std::string& slab_id) {
    for_each(slab, "Steel", slab_id, document,
             [&](Node steel, const std::string& steel_id) { read_steel(steel, steel_id, surroundings, document); });
  });
  if (!surroundings.element.empty() && order.items.size() > first_item) {
    order.claims.push_back({order_number, "Element", surroundings.element, document.name, document.line_of(product),
                            surroundings.product_count, first_item, order.items.size()});
  }
}

// False for a version whose syntax may differ.
bool read_info(Node info, Document& document) {
  const Node version = child_of(info, "MajorVersion");
  if (!version.empty() && parse_number(text_of(version)) != 1) {
    document.order.refuse(
        "FormatNotSupported", document.name, document.line_of(version),
        {"The file's MajorVersion is ", quoted(text_of(version)), "; only 1 is known. Export it as PXML 1.3."});
    return false;
  }
  const Node conventions = child_of(info, "ConvertConventions");
  const std::string convention_names = upper_case(text_of(conventions));
  document.outer_lengths = convention_names.find("SEGMENTSHAVEOUTERLEN") != std::string::npos;
  if (!convention_names.empty() && convention_names != "SEGMENTSHAVEOUTERLEN") {
    document.order.note(
        Severity::warning, "NotHonoured", document.name, document.line_of(conventions),
        {"The file names the conventions ", quoted(text_of(conventions)), ", and is read as plain PXML."});
  }
  for (const Node mode : info.children()) {
    const std::string id = text_of(child_of(mode, "ID"));
    const std::string value = upper_case(text_of(child_of(mode, "Val")));
    if ((same_ignoring_case(id, "EnableProduction") || same_ignoring_case(id, "EnableReinforcement")) &&
        (value == "FALSE" || value == "0")) {
      document.order.note(
          Severity::warning, "NotReleased", document.name, document.line_of(mode),
          {"The file sets ", id, " to false. Jobs are written all the same: check before you run them."});
    }
  }
  return true;
}

bool has_closing_tag(std::string_view text) {
  constexpr std::size_t kTailBytes = 4096;
  const std::string tail = upper_case(text.substr(text.size() - std::min(text.size(), kTailBytes)));
  const std::size_t name = tail.rfind("PXML_DOCUMENT");
  const std::size_t open = tail.rfind('<', name);
  return name != std::string::npos && open != std::string::npos && tail[open + 1] == '/' &&
         tail.find('>', name) != std::string::npos;
}

}  // namespace

void read(SourceText& source, Order& order) {
  Document document(source, order);
  const bool cut_off = !has_closing_tag(source.text);
  pugi::xml_document xml;
  const pugi::xml_parse_result parsed = xml.load_buffer_inplace(
      source.text.data(), source.text.size(), pugi::parse_default | pugi::parse_embed_pcdata, pugi::encoding_utf8);
  if (!parsed) {
    if (cut_off) {
      order.refuse("CutOff", source.name, document.line_at(parsed.offset),
                   {"The file ends before its closing tag, so it is cut off. Nothing of it is made: export it again."});
    } else {
      order.refuse("BadXml", source.name, document.line_at(parsed.offset),
                   {"The XML is broken here (", parsed.description(), "). Nothing of it is made: export it again."});
    }
    return;
  }

  const std::size_t known = order.items.size() + order.findings.size();
  for_each(xml, "PXML_Document", "", document, [&](Node root, const std::string&) {
    if (!read_info(child_of(root, "DocInfo"), document)) return;
    for_each(root, "Order", "", document, [&](Node entry, const std::string& order_id) {
      const std::string number = as_valid_utf8(text_of(child_of(entry, "OrderNo")));
      for_each(entry, "Product", order_id, document,
               [&](Node product, const std::string& id) { read_product(product, id, number, document); });
    });
  });
  if (order.items.size() + order.findings.size() == known) {
    order.note(Severity::warning, "NoSteel", source.name, 1, {"The file holds no steel, so nothing is made of it."});
  }
}

}  // namespace steelpost::postproc::pxml
