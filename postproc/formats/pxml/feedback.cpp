#include "postproc/formats/pxml/feedback.hpp"

#include <absl/strings/str_format.h>

#include <ostream>
#include <pugixml.hpp>

#include "postproc/formats/pxml/german.hpp"
#include "postproc/formats/pxml/shape.hpp"
#include "postproc/formats/text.hpp"

namespace steelpost::postproc::pxml {
namespace {

// XML has no way to write control characters, nor U+FFFE and U+FFFF.
std::string writable(std::string_view text) {
  std::string clean = as_valid_utf8(text);
  std::ranges::replace_if(clean, [](char character) { return static_cast<std::uint8_t>(character) < ' '; }, ' ');
  for (const std::string_view banned : {"\xEF\xBF\xBE", "\xEF\xBF\xBF"}) {
    for (std::size_t at = clean.find(banned); at != std::string::npos; at = clean.find(banned, at))
      clean.replace(at, banned.size(), "\uFFFD");
  }
  return clean;
}

std::string decimal(double number) {
  const std::string text = absl::StrFormat("%.1f", number);
  return text.ends_with(".0") ? text.substr(0, text.size() - 2) : text;
}

std::string with_comma(double number) {
  std::string text = decimal(number);
  std::ranges::replace(text, '.', ',');
  return text;
}

// From the bar's start, over its theoretical lengths: the arc of the bend, or the whole of a leg that is at fault.
std::string interval_of(const drivers::Bar& bar, std::size_t index, std::string_view code) {
  std::vector<double> starts_mm{0};
  for (const BarSegment& segment : bar.segments) starts_mm.push_back(starts_mm.back() + theoretical_length(segment).mm);
  const BarSegment& segment = bar.segments[index];
  double from_mm = starts_mm[index];
  double to_mm = starts_mm[index + 1];
  const bool about_leg = index == 0 || code == "MinSegLen" || code == "SegmentGrown";
  if (!about_leg && segment.rolled) {
    to_mm -= segment.length.mm;
  } else if (!about_leg) {
    // Wide enough to see, where the bend is slight or has no radius.
    const double reach_mm = std::max(set_back(segment).mm, bar.diameter.mm * 2);
    to_mm = std::min(from_mm + reach_mm, starts_mm.back());
    from_mm = std::max(from_mm - reach_mm, 0.0);
  }
  return decimal(from_mm) + ";" + decimal(to_mm);
}

// Block by block, so that the answer to a large order is never whole in memory.
class Writer {
 public:
  Writer(const Order& order, std::span<const Forecast> forecasts, std::ostream& out)
      : order_(order), forecasts_(forecasts), out_(out) {}

  void write_info() {
    block_ = xml_.append_child("DocInfo");
    if (order_.requests.size() == 1 && !order_.requests[0].id.empty()) set(block_, "GlobalID", order_.requests[0].id);
    add_field("MajorVersion", "1");
    add_field("MinorVersion", "3");
    add_field("Comment", "steelpost " STEELPOST_VERSION);
    flush();
  }

  void write_finding(const Finding& finding) {
    const Item* item = finding.item ? &order_.items[*finding.item] : nullptr;
    begin(item, finding.source, name_of(finding.severity), finding.code);
    if (finding.item) add_machine(*finding.item);
    const std::string subject = item != nullptr ? german_title_of(*item) : finding.source;
    const std::string line = std::to_string(finding.line);
    describe(item != nullptr ? finding.message
                             : finding.source + (finding.line != 0 ? ", line " + line : "") + ": " + finding.message,
             subject + (finding.line != 0 ? ", Zeile " + line : "") + ": " + in_german(finding.code, finding.severity));
    if (item != nullptr) add_names(*item);
    const auto* bar = item != nullptr ? item->workpiece.find<drivers::Bar>() : nullptr;
    if (bar != nullptr && finding.segment && *finding.segment < bar->segments.size())
      add_value("HltBarTIntvl", interval_of(*bar, *finding.segment, finding.code));
    flush();
  }

  void write_times() {
    double total_s = 0;
    for (std::size_t index = 0; index < forecasts_.size(); ++index) {
      const Item& item = order_.items[index];
      if (!item.is_to_be_made()) continue;
      total_s += forecasts_[index].seconds;
      begin(&item, item.source, "program", "ProdTime");
      add_field("InfoValue", decimal(forecasts_[index].seconds));
      add_machine(index);
      flush();
    }
    begin(nullptr, order_.requests.size() == 1 ? order_.requests[0].source : "", "info", "ProdTime");
    add_field("InfoValue", decimal(total_s));
    describe("The machines need " + decimal(total_s) + " s in all for what can be made.",
             "Die Maschinen brauchen für das Herstellbare zusammen " + with_comma(total_s) + " s.");
    flush();
  }

 private:
  // What is about no item is about its document.
  void begin(const Item* item, const std::string& source, const char* type, const char* code) {
    block_ = xml_.append_child("Feedback");
    if (item != nullptr) {
      constexpr std::array kTables{"Bar", "Steel", "Steel", "Girder", "Part", "Assembly"};
      static_assert(kTables.size() == static_cast<std::size_t>(ItemKind::assembly) + 1);
      set(block_, "ItemType", kTables.at(static_cast<std::size_t>(item->kind)));
      set(block_, "GlobalID", item->id);
    } else {
      const auto request = order_.requests.size() == 1 ? order_.requests.begin()
                                                       : std::ranges::find(order_.requests, source, &Request::source);
      set(block_, "ItemType", "DocInfo");
      set(block_, "GlobalID", request != order_.requests.end() ? request->id : "");
    }
    add_field("MessageType", type);
    add_field("Code", code);
  }

  static void set(pugi::xml_node node, const char* attribute, std::string_view value) {
    node.append_attribute(attribute).set_value(writable(value).c_str());
  }
  void add_field(const char* name, std::string_view value) {
    block_.append_child(name).text().set(writable(value).c_str());
  }

  void add_machine(std::size_t item) {
    if (item < forecasts_.size() && !forecasts_[item].machine.empty()) add_field("Machine", forecasts_[item].machine);
  }

  void describe(const std::string& english, const std::string& german) {
    for (const auto& [culture, text] : {std::pair{"en", &english}, std::pair{"de", &german}}) {
      const pugi::xml_node description = block_.append_child("Description");
      set(description, "Culture", culture);
      set(description, "Text", *text);
    }
  }

  void add_value(const char* type, const std::string& value) {
    if (value.empty()) return;
    const pugi::xml_node node = block_.append_child("FbVal");
    set(node, "T", type);
    set(node, "V", value);
  }

  // Ids repeat in real files, and these tell such items apart.
  void add_names(const Item& item) {
    add_value("OrdNo", item.order);
    add_value("ElemNo", item.element);
    add_value("Pos", item.mark);
  }

  void flush() {
    block_.print(out_, "  ", pugi::format_indent, pugi::encoding_utf8, 1);
    xml_.reset();
  }

  const Order& order_;
  std::span<const Forecast> forecasts_;
  std::ostream& out_;
  pugi::xml_document xml_;
  pugi::xml_node block_;
};

}  // namespace

void write_feedback(const Order& order, std::span<const Forecast> forecasts, std::ostream& out) {
  out << "<?xml version=\"1.0\" encoding=\"utf-8\"?>\n"
         "<PXML_Document xmlns=\"http://progress-m.com/ProgressXML/Version1\">\n";
  Writer writer(order, forecasts, out);
  writer.write_info();
  for (const Finding& finding : order.findings) writer.write_finding(finding);
  if (order.wants_production_time()) writer.write_times();
  out << "</PXML_Document>\n";
}

}  // namespace steelpost::postproc::pxml
