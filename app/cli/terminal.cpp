#include "app/cli/terminal.hpp"

#include <absl/strings/str_format.h>

#include <ostream>

#include "postproc/report/planning.hpp"

namespace steelpost::app {
namespace {

using drivers::sentence;

void show_table(const postproc::Report& report, const std::string& report_file, std::ostream& stream) {
  const postproc::Totals totals = report.totals();
  const auto row = [&](const char* name, drivers::Words value) {
    stream << absl::StrFormat("%-14s%s\n", name, sentence(value));
  };
  row("Items", {totals.items_made, " of ", totals.items});
  row("Pieces", {totals.pieces});
  row("Weight", {std::round(totals.weight_kg * 10) / 10, " kg"});
  if (!report.files.empty()) row("Files", {report.files.size()});
  if (report.jobs && (report.files.empty() || !report.jobs->empty())) {
    row("Machine time", {postproc::duration_text(totals.seconds), " in ", report.jobs->size(),
                         report.jobs->size() == 1 ? " job" : " jobs"});
  }
  if (totals.most_deviation_mm)
    row("Deviation", {absl::StrFormat("%.2f mm at most, in simulation", *totals.most_deviation_mm)});
  for (const auto& [name, text] : postproc::planning_rows(report)) row(name, {printable(text)});
  row("Findings", {postproc::findings_text(totals)});
  if (report.has_saw_list) row("By hand", {"as saw-list.html says, beside the report"});
  if (!report_file.empty()) row("Report", {printable(report_file)});
}

}  // namespace

ProgressBar::~ProgressBar() {
  if (shown_percent_ >= 0) console_.err << "\r\033[K" << std::flush;
}

void ProgressBar::advance(double amount) {
  constexpr int kWidth = 30;
  done_ += amount;
  const int percent = total_ > 0 ? static_cast<int>(100 * std::min(1.0, done_ / total_)) : 100;
  if (!console_.shows_progress || percent == shown_percent_) return;
  shown_percent_ = percent;
  const std::string filled(static_cast<std::size_t>(percent * kWidth / 100), '#');
  console_.err << absl::StrFormat("\r%-11s[%-*s] %3d %%", doing_, kWidth, filled, percent) << std::flush;
}

std::string printable(std::string_view text) {
  std::string safe(text);
  std::ranges::replace_if(
      safe, [](char each) { return static_cast<unsigned char>(each) < ' ' || each == '\x7F'; }, ' ');
  // U+0080 to U+009F are controls too.
  for (std::size_t at = 1; at < safe.size(); ++at) {
    if (safe[at - 1] == '\xC2' && (safe[at] & 0xE0) == 0x80) safe[at - 1] = safe[at] = ' ';
  }
  return safe;
}

void show_findings(const postproc::Order& order, const std::string& report_file, std::ostream& stream) {
  constexpr std::size_t kMostShown = 40;
  const std::size_t shown = report_file.empty() ? order.findings.size() : std::min(order.findings.size(), kMostShown);
  std::vector<const postproc::Finding*> findings;
  findings.reserve(order.findings.size());
  for (const postproc::Finding& finding : order.findings) findings.push_back(&finding);
  std::ranges::stable_sort(findings, std::greater{}, &postproc::Finding::severity);
  std::string text;
  for (const postproc::Finding* finding : std::span(findings).first(shown)) {
    text +=
        printable(sentence({postproc::place_text(finding->source, finding->line), ": ",
                            postproc::name_of(finding->severity), ": ", finding->message, " [", finding->code, "]"}));
    text += '\n';
  }
  if (shown < findings.size())
    text += sentence({"... and ", findings.size() - shown, " more in ", printable(report_file), "\n"});
  stream << text;
}

int show(const postproc::Report& report, bool json, const std::string& report_file, const Console& console) {
  show_findings(report.order, report_file, console.err);
  if (json) {
    postproc::write_json(report, console.out);
  } else {
    show_table(report, report_file, console.out);
  }
  return report.exit_status();
}

}  // namespace steelpost::app
