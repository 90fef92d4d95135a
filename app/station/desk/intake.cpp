#include "app/station/desk/intake.hpp"

#include "app/cli/terminal.hpp"
#include "app/station/desk/control.hpp"
#include "app/station/desk/ledger.hpp"
#include "app/station/desk/new_order.hpp"
#include "app/station/desk/order_views.hpp"
#include "postproc/formats/inputs.hpp"

namespace steelpost::station {
namespace {

using postproc::Finding;
using postproc::Order;
using postproc::Severity;
using Controls = std::map<std::string, std::vector<postproc::pxml::ControlEntry>>;

constexpr std::size_t kMostReasons = 100;
// A row, its work, its share and their indexes, and as much again for the log.
constexpr std::uint64_t kBytesOfItem = 2000;

bool is_error(const Finding& finding) { return finding.severity == Severity::error; }

bool holds_only_strays(const Order& order) {
  return order.items.empty() && !order.findings.empty() && std::ranges::all_of(order.findings, [](const Finding& each) {
           return each.severity == Severity::info && each.code == std::string_view("PassedOver");
         });
}

// A file with a faulty entry changes nothing, as half of a list could let through what was to wait.
Controls read_controls(KeptFiles& files, Order& order) {
  Controls controls;
  for (const std::string& input : files.inputs()) {
    const std::string source = files.source_of(input);
    if (std::ranges::count(order.requests, source, &postproc::Request::source) == 0) continue;
    const std::size_t known = order.findings.size();
    auto entries = postproc::pxml::read_control(files.text_of(input), order);
    if (!entries) continue;
    if (std::ranges::none_of(std::span(order.findings).subspan(known), is_error))
      controls[source] = std::move(*entries);
    std::erase_if(order.findings, [&](const Finding& finding) {
      return finding.source == source && finding.line == 1 && finding.code == std::string_view("NoSteel");
    });
  }
  return controls;
}

// The readers speak of the command line, which does these two things differently.
void reword(Order& order, const Identity& identity) {
  std::set<std::string_view> copies;
  for (const Unit& unit : identity.units) {
    for (const Share& share : unit.shares) {
      if (unit.is_copy) copies.insert(order.items[share.item].source);
    }
  }
  for (Finding& finding : order.findings) {
    if (finding.code == std::string_view("NotReleased")) {
      finding.message =
          "The file says that its steel is not approved for production. It waits until it comes again "
          "as approved.";
    } else if (finding.code == std::string_view("Repeated") && copies.contains(finding.source)) {
      finding.message = finding.source + " repeats another file of this delivery. What both say is made once.";
    }
  }
}

std::string reason_of(const Order& order, Severity least) {
  std::string reason;
  std::size_t lines = 0;
  for (const Finding& finding : order.findings) {
    if (finding.severity < least || ++lines > kMostReasons) continue;
    reason += app::printable(postproc::place_text(finding.source, finding.line) + ": " + finding.code + ": " +
                             finding.message) +
              "\n";
  }
  return lines > kMostReasons ? reason + drivers::sentence({"And ", lines - kMostReasons, " more.\n"}) : reason;
}

void record(Sql& sql, const Delivery& delivery, Receipt& receipt) {
  receipt.id = sql.insert(
      "INSERT INTO deliveries VALUES (NULL, ?, ?, ?, ?, ?, nullif(?, 0), nullif(?, ''))",
      {now_ms(), delivery.name, delivery.via, delivery.user, receipt.outcome, receipt.order_id, receipt.reason});
  audit(sql, delivery.user, "deliver",
        delivery.name + ": " + receipt.outcome +
            (receipt.order_id == 0 ? "" : ", order " + std::to_string(receipt.order_id)));
  if (delivery.on_stored) delivery.on_stored(sql, receipt);
}

}  // namespace

Receipt take(Site& site, StoredOrders& orders, const Delivery& delivery, KeptFiles& files, Order order) {
  site.need_room(2 * files.size_bytes() + kBytesOfItem * order.items.size());
  const Controls controls = read_controls(files, order);
  const Identity identity = identify(order, files, delivery.name, delivery.via == "scan");
  reword(order, identity);
  const Checked checked(site, std::move(order));
  const Order& judged = checked.report.order;

  Receipt receipt;
  for (const auto& [file, entries] : controls) receipt.entries += entries.size();
  if (delivery.via != "inbox") receipt.report = checked.json();
  if (checked.has_work()) {
    receipt.reason = reason_of(judged, Severity::error);
  } else if (!controls.empty() && std::ranges::none_of(judged.findings, is_error)) {
    receipt.outcome = "control";
    receipt.reason = reason_of(judged, Severity::warning);
  } else {
    receipt.outcome = delivery.via == "inbox" && holds_only_strays(judged) ? "passed_over" : "rejected";
    receipt.reason =
        reason_of(judged, std::ranges::any_of(judged.findings, is_error) ? Severity::error : Severity::info);
    if (receipt.reason.empty()) receipt.reason = "It holds no steel.\n";
  }
  site.database.write([&](Sql& sql) {
    if (receipt.is_accepted()) {
      for (const auto& [file, entries] : controls) store_control(sql, file, entries);
    }
    if (checked.has_work()) store_order(sql, {delivery, files, identity, checked, site.options.is_auto}, receipt);
    record(sql, delivery, receipt);
  });
  note_orders(site);
  apply_control(site, orders);
  return receipt;
}

void reject(Site& site, const Delivery& delivery, const std::string& reason) {
  Receipt receipt{.outcome = "rejected", .reason = app::printable(reason) + "\n"};
  site.database.write([&](Sql& sql) { record(sql, delivery, receipt); });
  site.note(Topic::orders);
}

Answer answer_of(Site& site, const Receipt& receipt) {
  Json json = Json::object();
  int status = 200;
  if (receipt.outcome == "rejected") {
    status = static_cast<int>(Why::unusable);
    json.set("code", "NothingToMake");
    json.set("message", "Nothing in it can be made. " + receipt.reason.substr(0, receipt.reason.find('\n')));
  } else if (receipt.outcome == "control") {
    json.set("entries", receipt.entries);
  } else {
    if (receipt.outcome == "taken") status = 201;
    json.set("id", receipt.order_id);
    site.database.read([&](Sql& sql) { json.set("state", state_of(sql, receipt.order_id)); });
  }
  return {json.set("outcome", receipt.outcome).set("report", Json::raw(receipt.report)), status};
}

}  // namespace steelpost::station
