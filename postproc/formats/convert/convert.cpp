#include "postproc/formats/convert/convert.hpp"

#include <re2/re2.h>

#include "postproc/formats/bvbs/bvbs.hpp"
#include "postproc/formats/bvbs/checksum.hpp"
#include "postproc/formats/bvbs/writer.hpp"
#include "postproc/formats/convert/parts.hpp"
#include "postproc/formats/convert/pxml_writer.hpp"
#include "postproc/formats/dstv/dstv.hpp"
#include "postproc/formats/pxml/pxml.hpp"
#include "postproc/formats/pxml/tree.hpp"
#include "postproc/formats/step/exchange.hpp"
#include "postproc/formats/unitechnik/unitechnik.hpp"
#include "postproc/formats/xnc/xnc.hpp"

namespace steelpost::postproc {
namespace {

using Text = std::optional<std::string>;

// Its own text is the one form that loses nothing: comments, unknown tags, and each number as it is spelt.
Text pxml_from_pxml(SourceText& source, Order& order) {
  std::string text(trimmed(source.text));
  pxml::Tree tree;
  const unsigned flags = pugi::parse_default | pugi::parse_comments | pugi::parse_pi | pugi::parse_ws_pcdata_single;
  if (!tree.load(source, order, flags) || !tree.is_whole()) return std::nullopt;
  if (tree.files().size() == 1) {
    static const RE2 kEncoding(R"((?i)^(<\?xml[^>]*\sencoding\s*=\s*)(?:"[^"]*"|'[^']*'))");
    RE2::Replace(&text, kEncoding, R"(\1"utf-8")");
    return text + (text.find("\r\n") == std::string::npos ? "\n" : "\r\n");
  }
  const pxml::DocInfo& info = tree.delegate().info;
  for (const pxml::File& file : tree.files()) {
    const bool is_held_back = file.info.released == false && info.released != false;
    if (file.info.outer_lengths == info.outer_lengths && !is_held_back) continue;
    order.note(Severity::error, "NotConverted", file.name, 1,
               {"The file differs from the one that includes it in ",
                is_held_back ? "its release for production" : "SegmentsHaveOuterLen",
                ", which one PXML file cannot hold. Make them agree."});
    return std::nullopt;
  }
  order.note(Severity::info, "Merged", source.name, 1, {"What the file includes is merged into it."});
  return pxml::indented_text(tree.delegate().xml);
}

Text pxml_from_bvbs(const SourceText& source, Order& order) {
  pxml::Writer writer;
  bvbs::read_entries(source, order, [&](const bvbs::Record&, bvbs::Entry entry) {
    writer.write(entry);
    order.add(std::move(entry.item), entry.remarks);
  });
  return writer.text();
}

Text pxml_from_unitechnik(const SourceText& source, Order& order) {
  std::optional<unitechnik::Translation> translation = unitechnik::translate(source, order);
  if (!translation) return std::nullopt;
  for (unitechnik::Translation::Entry& entry : translation->entries) order.add(std::move(entry.item), entry.remarks);
  return std::move(translation->pxml);
}

Text bvbs_from_bvbs(const SourceText& source, Order& order) {
  std::string text;
  bvbs::read_entries(source, order, [&](const bvbs::Record& record, bvbs::Entry entry) {
    if (!entry.remarks.failed()) text += bvbs::with_checksum(std::string(record.body)) + "\r\n";
    // A copy rests on no assumption.
    Remarks remarks;
    for (const drivers::Remark& remark : entry.remarks.list()) {
      if (std::string_view(remark.code) != "Assumed") remarks.add(remark.severity, remark.code, 0, {remark.text});
    }
    order.add(std::move(entry.item), remarks);
  });
  return text;
}

Text bvbs_from_items(Order& order) {
  std::string text;
  for (std::size_t index = 0; index < order.items.size(); ++index) {
    const Item& item = order.items[index];
    Remarks remarks;
    if (item.is_to_be_made() && item.kind == ItemKind::cage) {
      remarks.warning("NotConverted", 0,
                      {"is written as its loose bars: BVBS cannot say where they go. Keep the PXML."});
    } else if (item.is_to_be_made()) {
      if (const Text record = bvbs::record_of(item, item.count, remarks)) text += *record + "\r\n";
    } else if (item.status == ItemStatus::error) {
      remarks.error("NotConverted", 0, {"is left out, for the cause that its other finding gives."});
    } else if (item.count > 0) {
      order.note(Severity::warning, "NotConverted", item.source, item.line,
                 {title_of(item), " is left out: BVBS cannot say that it is not to be made. Order it apart."});
      order.findings.back().item = index;
    }
    order.attach(index, remarks);
  }
  if (!text.empty()) {
    order.note(Severity::info, "NotConverted", order.items[0].source, 0,
               {"BVBS is a list of steel. Elements and their outlines, delivery dates, where the steel lies, notes and "
                "wishes for a machine are left out."});
  }
  return text;
}

Text indented(const Text& text) {
  pugi::xml_document document;
  return text && document.load_string(text->c_str()) ? Text(pxml::indented_text(document)) : std::nullopt;
}

Text converted(const std::string& name, std::string bytes, Target target, const ReadSettings& settings, Order& order) {
  DecodedText decoded = decode(bytes, settings.code_page);
  const std::string head = head_of(decoded.text);
  const bool is_pxml = pxml::recognises(head);
  const bool wants_parts = target == Target::nc || target == Target::xnc;
  if (wants_parts && (dstv::recognises(head) || xnc::recognises(head))) {
    note_code_page(decoded.guessed_code_page, name, order);
    return convert_parts({name, std::move(decoded.text), settings}, xnc::recognises(head), target, order);
  }
  const bool is_bvbs = !wants_parts && !is_pxml && bvbs::recognises(head);
  if (is_bvbs || (target == Target::pxml && (is_pxml || unitechnik::recognises(head)))) {
    note_code_page(decoded.guessed_code_page, name, order);
    SourceText source{name, std::move(decoded.text), settings, decoded.guessed_code_page};
    if (is_bvbs)
      return target == Target::bvbs ? bvbs_from_bvbs(source, order) : indented(pxml_from_bvbs(source, order));
    if (is_pxml) {
      source.settings.accept_unreleased = true;
      return pxml_from_pxml(source, order);
    }
    Text text = pxml_from_unitechnik(source, order);
    source.text = text.value_or("");
    // A path that is relative to the input would not hold for the output.
    text = source.text.find("<Include>") == std::string::npos ? indented(text) : pxml_from_pxml(source, order);
    if (text) {
      order.note(Severity::warning, "NotConverted", name, 0,
                 {"Contours, cut-outs, mount parts, concrete and stacking are left out, as their columns are not "
                  "established. Keep the Unitechnik file for those."});
    }
    return text;
  }

  const ReadOutcome outcome = read_order(name, std::move(bytes), order, settings);
  if (outcome == ReadOutcome::empty) order.refuse("EmptyFile", name, 1, {"The file is empty. Export it again."});
  if (outcome == ReadOutcome::foreign) {
    order.refuse(
        "UnknownFormat", name, 1,
        {"The file is not PXML, BVBS, Unitechnik, NC or XNC. Check that it is an order, and that its start is whole."});
  }
  if (target == Target::bvbs) return bvbs_from_items(order);
  Remarks remarks;
  remarks.error("NotConverted", 0,
                {wants_parts ? "does not come from NC or XNC, and is not written to either."
                             : "is no reinforcement, and PXML cannot hold it.",
                 step::recognises(head) ? " Convert a PSS model into a folder, such as parts/." : ""});
  for (std::size_t index = 0; index < order.items.size(); ++index) order.attach(index, remarks);
  return std::nullopt;
}

}  // namespace

Text convert(const std::string& name, std::string bytes, Target target, const ReadSettings& settings, Order& order) {
  Text text = converted(name, std::move(bytes), target, settings, order);
  const bool all_left_out = !order.items.empty() && std::ranges::none_of(order.items, &Item::is_to_be_made);
  if (text && !text->empty() && !all_left_out) return text;
  if (std::ranges::none_of(order.findings, [](const Finding& each) { return each.severity == Severity::error; }))
    order.note(Severity::error, "NotConverted", name, 0, {"The file holds nothing to make, so nothing is written."});
  return std::nullopt;
}

bool translate_to_pxml(SourceText& source, Order& order) {
  const std::string head = head_of(source.text);
  Order own;
  Text text = unitechnik::recognises(head) ? pxml_from_unitechnik(source, own)
              : bvbs::recognises(head)     ? pxml_from_bvbs(source, own)
                                           : std::nullopt;
  for (Finding& finding : own.findings) {
    finding.item.reset();
    order.findings.push_back(std::move(finding));
  }
  order.some_input_unreadable = order.some_input_unreadable || own.some_input_unreadable;
  if (text) source.text = std::move(*text);
  return text.has_value();
}

}  // namespace steelpost::postproc
