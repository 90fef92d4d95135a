#include "postproc/formats/convert/parts.hpp"

#include <absl/strings/str_split.h>

#include "postproc/formats/dstv/dstv.hpp"
#include "postproc/formats/dstv/item.hpp"
#include "postproc/formats/dstv/writer.hpp"
#include "postproc/formats/text.hpp"
#include "postproc/formats/xnc/xnc.hpp"

namespace steelpost::postproc {
namespace {

// All that a document says, in no order. A plane's name is only a link to its work.
std::vector<std::string> statements_of(dstv::Document document) {
  for (std::uint32_t index = 0; index < document.planes.size(); ++index) document.planes[index].name = index;
  std::vector<std::string> statements;
  for (const std::string& line : std::vector<std::string>(absl::StrSplit(xnc::text_of(document), '\n'))) {
    // An element without children closes itself, and a comment may have moved to another.
    std::string_view statement = trimmed(line);
    statement = statement.substr(0, statement.find_last_not_of(" />") + 1);
    if (!statement.starts_with("</")) statements.emplace_back(statement);
  }
  std::ranges::sort(statements);
  return statements;
}

void check_result(const dstv::Document& document, const std::string& text, Target target, Remarks& remarks) {
  const char* form = target == Target::xnc ? "XNC" : "NC";
  Order unused;
  const SourceText written{"", text, {}};
  const std::vector<dstv::Reading> again =
      target == Target::xnc ? xnc::parse(written, unused) : dstv::parse(written, unused);
  if (again.size() != 1 || again.front().error) {
    const bool has_cause = !again.empty() && again.front().error;
    remarks.error("NotConverted", 0,
                  {"is left out, as it could not be read back from ", form, ": ",
                   has_cause ? again.front().error->cause : "its texts would be taken for blocks", ". Change that."});
    return;
  }
  const std::vector<std::string> before = statements_of(document);
  const std::vector<std::string> after = statements_of(again.front().document);
  const auto [lost, gained] = std::ranges::mismatch(before, after);
  if (lost == before.end() && gained == after.end()) return;
  const bool is_lost = gained == after.end() || (lost != before.end() && *lost < *gained);
  remarks.warning("NotConverted", 0,
                  {"has something that ", form, " cannot hold as it is, at ", quoted(is_lost ? *lost : *gained),
                   ". Compare the result with the original."});
}

}  // namespace

std::optional<std::string> convert_parts(const SourceText& source, bool is_xnc, Target target, Order& order) {
  std::string all;
  for (const dstv::Reading& reading : is_xnc ? xnc::parse(source, order) : dstv::parse(source, order)) {
    const dstv::Document& document = reading.document;
    Remarks remarks;
    if (reading.error) {
      dstv::refuse_part(*reading.error, remarks, order);
    } else if (target == Target::xnc && !all.empty()) {
      remarks.error("NotConverted", 0, {"is left out: an XNC file holds one part. Give it a file of its own."});
    } else {
      const std::string text = target == Target::xnc ? xnc::text_of(document) : dstv::nc_text_of(document);
      check_result(document, text, target, remarks);
      if (!remarks.failed()) all += text;
      if (!remarks.failed() && !document.unknown.empty()) {
        remarks.warning(
            "UnknownBlock", document.unknown.front().origin.line,
            {"has something that the standard does not know. It is kept as text, which other programs pass over."});
      }
    }
    order.add(dstv::item_of(document.header, source.name), remarks);
  }
  return all;
}

}  // namespace steelpost::postproc
