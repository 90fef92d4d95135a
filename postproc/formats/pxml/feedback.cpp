#include "postproc/formats/pxml/feedback.hpp"

#include "postproc/formats/pxml/feedback_file.hpp"
#include "postproc/formats/pxml/german.hpp"
#include "postproc/formats/pxml/shape.hpp"

namespace steelpost::postproc::pxml {
namespace {

std::string with_comma(double number) {
  std::string text = in_tenths(number);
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
  return in_tenths(from_mm) + ";" + in_tenths(to_mm);
}

class Writer {
 public:
  Writer(const Order& order, std::span<const Forecast> forecasts, FeedbackFile& file)
      : order_(order), forecasts_(forecasts), file_(file) {}

  void write_finding(const Finding& finding) {
    const Item* item = finding.item ? &order_.items[*finding.item] : nullptr;
    begin(item, finding.source, name_of(finding.severity), finding.code);
    if (finding.item) add_machine(*finding.item);
    const std::string subject = item != nullptr ? german_title_of(*item) : finding.source;
    const std::string line = std::to_string(finding.line);
    file_.describe(
        item != nullptr ? finding.message
                        : finding.source + (finding.line != 0 ? ", line " + line : "") + ": " + finding.message,
        subject + (finding.line != 0 ? ", Zeile " + line : "") + ": " + in_german(finding.code, finding.severity));
    if (item != nullptr) file_.add_names(item->order, item->element, item->mark);
    const auto* bar = item != nullptr ? item->workpiece.find<drivers::Bar>() : nullptr;
    if (bar != nullptr && finding.segment && *finding.segment < bar->segments.size())
      file_.add_value("HltBarTIntvl", interval_of(*bar, *finding.segment, finding.code));
  }

  void write_times() {
    double total_s = 0;
    for (std::size_t index = 0; index < forecasts_.size(); ++index) {
      const Item& item = order_.items[index];
      if (!item.is_to_be_made()) continue;
      total_s += forecasts_[index].seconds;
      begin(&item, item.source, "program", "ProdTime");
      file_.add_field("InfoValue", in_tenths(forecasts_[index].seconds));
      add_machine(index);
    }
    begin(nullptr, order_.requests.size() == 1 ? order_.requests[0].source : "", "info", "ProdTime");
    file_.add_field("InfoValue", in_tenths(total_s));
    file_.describe("The machines need " + in_tenths(total_s) + " s in all for what can be made.",
                   "Die Maschinen brauchen für das Herstellbare zusammen " + with_comma(total_s) + " s.");
  }

 private:
  // What is about no item is about its document.
  void begin(const Item* item, const std::string& source, const char* type, const char* code) {
    if (item != nullptr) return file_.begin_item(name_of(item->kind), item->id, type, code);
    const auto request = order_.requests.size() == 1 ? order_.requests.begin()
                                                     : std::ranges::find(order_.requests, source, &Request::source);
    file_.begin_document(request != order_.requests.end() ? request->id : "", type, code);
  }

  void add_machine(std::size_t item) {
    if (item < forecasts_.size()) file_.add_field("Machine", forecasts_[item].machine);
  }

  const Order& order_;
  std::span<const Forecast> forecasts_;
  FeedbackFile& file_;
};

}  // namespace

void write_feedback(const Order& order, std::span<const Forecast> forecasts, std::ostream& out) {
  FeedbackFile file(out, order.requests.size() == 1 ? order.requests[0].id : "");
  Writer writer(order, forecasts, file);
  for (const Finding& finding : order.findings) writer.write_finding(finding);
  if (order.wants_production_time()) writer.write_times();
  file.finish();
}

}  // namespace steelpost::postproc::pxml
