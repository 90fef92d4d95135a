#include "postproc/formats/pxml/pxml.hpp"

#include "postproc/formats/pxml/placement.hpp"
#include "postproc/formats/pxml/steel.hpp"
#include "postproc/order/dates.hpp"

namespace steelpost::postproc::pxml {
namespace {

// Calls `read(child, id, surroundings)` for each child of that name. Steel anywhere else would be lost, so it is an
// error.
template <typename Read>
void for_each(Node parent, std::string_view name, const std::string& parent_id, Surroundings surroundings,
              const Document& document, Read read) {
  // It might have given a count or a field. Beside whole orders it would have brought only more of them.
  const Node failed = is(parent, "PXML_Document") ? Node() : child_of(parent, "Include");
  if (!failed.empty()) document.pass_over(failed, {}, surroundings.remarks);
  std::size_t index = 0;
  for (const Node child : parent.children()) {
    if (is(child, name)) {
      read(child, id_of(child, parent_id, index++), surroundings);
    } else if (holds_steel(child)) {
      document.order.refuse("Misplaced", document.name, document.line_of(child),
                            {"The steel in this ", name_of(child), " is not made: a ",
                             parent.type() == pugi::node_document ? "file" : name_of(parent), " holds it only in a ",
                             name, ". Nest it as Order, Product, Slab, Steel, Bar."});
    } else if (is_slip_of(name_of(child), "Include")) {
      document.order.refuse("Misspelt", document.name, document.line_of(child),
                            {"Nothing is included by ", quoted(name_of(child)),
                             ", which PXML does not know. Write Include if that is meant, or else begin it with I_."});
    }
  }
}

// Older programs write it on each slab (PXML 3.7.7).
std::string element_of(Node product) {
  std::string element = field_of(product, "ElementNo");
  for (Node slab = product.first_child(); element.empty() && !slab.empty(); slab = slab.next_sibling()) {
    if (is(slab, "Slab")) element = field_of(slab, "SlabNo");
  }
  return element;
}

void read_slab_steel(Node slab, const std::string& id, Surroundings surroundings, const Document& document) {
  Remarks remarks;
  surroundings.context.slab = Shared(read_slab(slab, id, document, remarks));
  document.note("Slab " + id, as_warnings(remarks));
  for_each(slab, "Steel", id, std::move(surroundings), document,
           [&](Node steel, const std::string& steel_id, const Surroundings& around) {
             read_steel(steel, steel_id, around, document);
           });
}

void read_product(Node product, const std::string& id, Surroundings surroundings, const Document& document) {
  Node count;
  Node element;
  document.read_fields(product, {{"PieceCount", &count}, {"ElementNo", &element}}, surroundings.remarks,
                       [&](Node other, std::string_view) { document.refuse_misspelt(other, surroundings.remarks); });
  surroundings.element = element_of(product);
  surroundings.product_count = document.piece_count(count, product, surroundings.remarks);

  Order& order = document.order;
  const std::size_t first_item = order.items.size();
  for_each(product, "Slab", id, surroundings, document,
           [&](Node slab, const std::string& slab_id, const Surroundings& around) {
             read_slab_steel(slab, slab_id, around, document);
           });
  const auto is_skipped = [](const Item& item) { return item.status == ItemStatus::skipped; };
  if (!surroundings.element.empty() && !std::ranges::all_of(std::span(order.items).subspan(first_item), is_skipped)) {
    order.claims.push_back({surroundings.order, "Element", surroundings.element, document.name,
                            document.line_of(product), surroundings.product_count, first_item, order.items.size()});
  }
}

// The day as it is written: a zone is the sender's own, and so the shop's.
std::string delivery_of(Node entry, const Document& document) {
  const std::string text = field_of(entry, "DeliveryDate");
  const ReadDate date = read_date(text);
  if (date.fault != nullptr) {
    document.order.note(Severity::warning, "BadDate", document.name, document.line_of(child_of(entry, "DeliveryDate")),
                        {"The DeliveryDate ", quoted(std::string_view(text)), " ", date.fault,
                         ". The order is made, but planned without a date."});
  }
  return date.day ? date_text(*date.day) : "";
}

void read_order_entry(Node entry, const std::string& id, const Document& document) {
  const Surroundings surroundings{.order = field_of(entry, "OrderNo"),
                                  .context = {field_of(entry, "GenericOrderInfo01"), field_of(entry, "DrawingNo"),
                                              field_of(entry, "DrawingRevision"), delivery_of(entry, document)}};
  for_each(entry, "Product", id, surroundings, document,
           [&](Node product, const std::string& product_id, const Surroundings& around) {
             read_product(product, product_id, around, document);
           });
}

void warn_of_unreleased(const Tree& tree, const ReadSettings& settings, Order& order) {
  for (const File& file : tree.files()) {
    if (file.info.released == false) {
      order.note(Severity::warning, "NotReleased", file.name, file.info.release_line,
                 {"The file says that its steel is not approved for production, ",
                  settings.accept_unreleased ? "and is read all the same."
                                             : "so it is skipped. Release it, or pass --accept-unreleased."});
    }
    if (tree.delegate().info.released) return;
  }
}

}  // namespace

bool recognises(std::string_view head) { return head.starts_with('<') && xml::has_element(head, "PXML_Document"); }

void read(SourceText& source, Order& order) {
  Tree tree;
  if (!tree.load(source, order)) return;
  warn_of_unreleased(tree, source.settings, order);

  const std::size_t items = order.items.size();
  const std::size_t findings = order.findings.size();
  const std::size_t claims = order.claims.size();
  const Document document(tree, source.settings, order);
  for_each(tree.delegate().xml, "PXML_Document", "", {}, document, [&](Node root, const auto&, const auto&) {
    for_each(root, "Order", "", {}, document,
             [&](Node entry, const std::string& id, const auto&) { read_order_entry(entry, id, document); });
  });
  if (tree.is_whole() && order.items.size() == items && order.findings.size() == findings) {
    order.note(Severity::warning, "NoSteel", source.name, 1, {"The file holds no steel, so nothing is made of it."});
  }

  if (tree.files().size() == 1) return;
  for (Item& item : std::span(order.items).subspan(items)) tree.locate(item.source, item.line);
  for (Finding& finding : std::span(order.findings).subspan(findings)) tree.locate(finding.source, finding.line);
  for (Claim& claim : std::span(order.claims).subspan(claims)) claim.line = document.line_beside(1, claim.line);
}

}  // namespace steelpost::postproc::pxml
