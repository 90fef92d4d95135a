#include "app/station/books/metrics.hpp"

#include <absl/strings/str_format.h>
#include <absl/strings/str_replace.h>
#include <unistd.h>

#include <ctime>
#include <fstream>

#include "app/station/books/brokers.hpp"
#include "app/station/books/returns.hpp"
#include "app/station/books/totals.hpp"
#include "postproc/formats/text.hpp"

namespace steelpost::station {
namespace {

std::string label(const char* name, const std::string& value) {
  const std::string text =
      absl::StrReplaceAll(postproc::as_valid_utf8(value), {{"\\", "\\\\"}, {"\"", "\\\""}, {"\n", "\\n"}});
  return std::string(name) + "=\"" + text + "\"";
}

// Prometheus's text format, version 0.0.4.
class Exposition {
 public:
  // A name that ends in `_total` is a counter's.
  Exposition& family(std::string name, const char* help) {
    name_ = std::move(name);
    absl::StrAppendFormat(&text_, "# HELP %s %s\n# TYPE %s %s\n", name_, help, name_,
                          name_.ends_with("_total") ? "counter" : "gauge");
    return *this;
  }
  void sample(double value, const std::string& labels = "") {
    absl::StrAppendFormat(&text_, "%s%s %.15g\n", name_, labels.empty() ? "" : "{" + labels + "}", value);
  }

  [[nodiscard]] const std::string& text() const { return text_; }

 private:
  std::string name_;
  std::string text_;
};

void add_machines(const std::vector<MachineTotals>& machines, Exposition& out) {
  const auto labels_of = [](const MachineState& now) {
    return label("machine", now.name) + "," + label("simulated", now.is_simulated ? "true" : "false");
  };
  const auto add = [&](const char* name, const char* help, auto figure) {
    out.family(name, help);
    for (const MachineTotals& totals : machines)
      out.sample(static_cast<double>(std::invoke(figure, totals)), labels_of(totals.now));
  };
  add("steelpost_pieces_total", "Pieces off the machine, scrap included.", &MachineTotals::pieces);
  add("steelpost_weight_kilograms_total", "Their weight.", &MachineTotals::weight_kg);
  add("steelpost_piece_seconds_total", "The machine time that they took.", &MachineTotals::seconds);
  add("steelpost_scrap_pieces_total", "Those of them that are scrap.", &MachineTotals::scrap_pieces);
  add("steelpost_scrap_kilograms_total", "The weight of the scrap pieces.", &MachineTotals::scrap_kg);
  add("steelpost_queued_pieces", "Pieces that the machine has yet to make, held ones included.",
      &MachineTotals::queued_pieces);
  add("steelpost_controller_seconds_total", "The controller's own time since the station started.",
      [](const MachineTotals& totals) { return static_cast<double>(totals.now.ticks) * totals.now.tick_us / 1e6; });
  add("steelpost_machine_alarm", "1 while the machine has an alarm.",
      [](const MachineTotals& totals) { return totals.now.alarm.empty() ? 0 : 1; });
  out.family("steelpost_machine_state", "1 for the state that the machine is in.");
  for (const MachineTotals& totals : machines)
    out.sample(1,
               labels_of(totals.now) + "," + label("kind", totals.now.kind) + "," + label("state", totals.now.state));
}

void add_process(Exposition& out) {
  double pages = 0;
  double resident_pages = 0;
  std::ifstream("/proc/self/statm") >> pages >> resident_pages;
  out.family("process_resident_memory_bytes", "Resident memory.")
      .sample(resident_pages * static_cast<double>(sysconf(_SC_PAGESIZE)));
  out.family("process_cpu_seconds_total", "User and system CPU time.")
      .sample(static_cast<double>(std::clock()) / CLOCKS_PER_SEC);
}

}  // namespace

void add_metrics(Site& site, const Floor& floor, const Returns& returns, const Brokers& brokers, Routes& routes) {
  const auto answer = [&](const Call&) {
    Exposition out;
    add_machines(read_totals(site, floor), out);
    site.database.read([&](Sql& sql) {
      out.family("steelpost_orders_total", "Orders taken.")
          .sample(sql.number("SELECT max(id) FROM orders").value_or(0));
      out.family("steelpost_return_files_total", "Files of machine return.")
          .sample(sql.number("SELECT written FROM return_files").value_or(0));
    });
    out.family("steelpost_return_blocked", "1 while the machine return cannot be written.")
        .sample(returns.problem().empty() ? 0 : 1);
    out.family("steelpost_brokers_unreached", "MQTT brokers to which there is no connection.")
        .sample(brokers.unreached());
    std::error_code unknown;
    const std::filesystem::space_info space = std::filesystem::space(site.options.data, unknown);
    if (!unknown)
      out.family("steelpost_disk_free_bytes", "Room on the data folder's disk.")
          .sample(static_cast<double>(space.available));
    add_process(out);
    return Answer(out.text(), "text/plain; version=0.0.4; charset=utf-8");
  };
  routes.push_back({"GET", "/metrics", Access::viewer, "States and running totals, as Prometheus text", {}, answer});
}

}  // namespace steelpost::station
