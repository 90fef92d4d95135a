#include "app/station/desk/fingerprint.hpp"
#include "app/station/desk/intake.hpp"
#include "app/station/desk/ledger.hpp"
#include "app/station/desk/routes.hpp"
#include "app/station/floor/queue.hpp"
#include "postproc/formats/bvbs/writer.hpp"
#include "postproc/formats/text.hpp"
#include "postproc/plan/plant.hpp"

namespace steelpost::station {
namespace {

using drivers::sentence;
using postproc::Item;
using postproc::Order;

// One position of one drawing, over all its revisions and elements.
constexpr std::int64_t kMostCandidates = 200;

// A tag shows a bar with the radii that its machine gave it, rounded as BVBS has it.
bool prints_as(const postproc::Plant& plant, const Item& item, const std::string& shape) {
  std::vector<Item> forms{item};
  for (const postproc::Machine& machine : plant.machines) {
    if (!item.workpiece.is<drivers::Bar>() || !machine.driver->takes(item.workpiece)) continue;
    postproc::Remarks unused;
    const auto recipe = machine.driver->prepare(item.workpiece, unused);
    if (recipe && recipe->bar_as_made() != nullptr) forms.emplace_back(item).workpiece = *recipe->bar_as_made();
  }
  return std::ranges::any_of(forms, [&](const Item& form) {
    postproc::Remarks unused;
    Order printed;
    postproc::read_order("tag", postproc::bvbs::record_of(form, 1, unused).value_or(""), printed);
    return printed.items.size() == 1 && shape_digest(printed, 0) == shape;
  });
}

class Scanner {
 public:
  Scanner(Site& site, StoredOrders& orders) : site_(site), orders_(orders) {}

  Answer scan(const Call& call) {
    KeptFiles files = KeptFiles::of_upload(site_, "scan.abs", call.text("text"));
    Order order = read_tag(files);
    const auto pieces = static_cast<std::int64_t>(order.items.front().count);
    // Two scans of a new tag at once must not load it twice, nor both count as the first.
    const std::lock_guard lock(mutex_);
    const Delivery delivery{"scan " + order.items.front().id, "scan", call.user, call.text("again", "")};
    if (delivery.again.empty()) {
      if (const std::vector<std::int64_t> items = find(order); !items.empty())
        return select(items, pieces, call.user, "selected");
    }
    const Receipt receipt = take(site_, orders_, delivery, files, std::move(order));
    if (receipt.outcome == "rejected") return answer_of(site_, receipt);
    std::vector<std::int64_t> items;
    site_.database.read(
        [&](Sql& sql) { items = ids_of(sql, "SELECT id FROM items WHERE order_id = ?", {receipt.order_id}); });
    return select(items, pieces, call.user, receipt.outcome == "taken" ? "loaded" : "selected");
  }

 private:
  static Order read_tag(KeptFiles& files) {
    std::string fault = "It is not one BVBS record.";
    if (postproc::head_of(files.text_of(files.inputs().front()).text).starts_with("BF")) {
      Order order = files.read_order();
      const auto error = std::ranges::find(order.findings, postproc::Severity::error, &postproc::Finding::severity);
      if (error == order.findings.end() && order.items.size() == 1) return order;
      if (error != order.findings.end())
        fault = error->code == std::string_view("BadChecksum") ? "Its checksum is wrong." : error->message;
    }
    throw Refusal(Why::unusable, "BadTag",
                  "The tag cannot be read. " + fault + " Scan it again, and check the scanner's keyboard layout.");
  }

  // The items that are ordered and that it is a tag of. Empty only where it may be loaded.
  std::vector<std::int64_t> find(const Order& tag) {
    struct Candidate {
      std::int64_t id;
      std::string shape;
      bool is_ordered;
    };
    const Item& scanned = tag.items.front();
    std::vector<Candidate> candidates;
    site_.database.read([&](Sql& sql) {
      sql.each(
          "SELECT i.id, i.shape, s.state IN ('open', 'by_hand') FROM items i JOIN shares s ON s.item_id = i.id "
          "WHERE i.tag = ? AND NOT i.is_repeat ORDER BY i.id DESC LIMIT ?",
          {postproc::bvbs::name_on_tag(scanned), kMostCandidates},
          [&](const Row& row) { candidates.push_back({row.integer(0), row.text(1), row.integer(2) != 0}); });
    });
    const std::string shape = shape_digest(tag, 0);
    const auto plant = site_.plant();
    std::map<std::string, bool> fits{{"", false}, {shape, true}};
    std::vector<std::int64_t> items;
    bool is_outdated = false;
    for (const Candidate& candidate : candidates) {
      if (!fits.contains(candidate.shape))
        fits[candidate.shape] = prints_as(*plant, orders_.item(candidate.id).item(), shape);
      if (!fits[candidate.shape]) continue;
      if (candidate.is_ordered) items.insert(items.begin(), candidate.id);
      is_outdated = true;
    }
    if (!items.empty()) return items;
    if (is_outdated) {
      throw Refusal(
          Why::conflict, "TagOutdated",
          sentence({"Position ", scanned.id, " was cancelled or revised, or its revision is not yet accepted. ",
                    "Look at its order."}));
    }
    if (!candidates.empty() && !scanned.order.empty()) {
      throw Refusal(Why::conflict, "TagDiffers",
                    sentence({"Position ", scanned.id, " is ordered with another shape or steel than this tag has. ",
                              "Check which is right, and print a new tag."}));
    }
    return {};
  }

  Json select(const std::vector<std::int64_t>& items, std::int64_t pieces, const std::string& user,
              const char* outcome) {
    Json answer;
    site_.database.write([&](Sql& sql) {
      // Elements of one drawing can have equal tags. The scan goes to the first that has room for it and work left.
      std::int64_t chosen = items.back();
      int best = -1;
      for (const std::int64_t item : items) {
        const auto merit = static_cast<int>(*sql.integer(
            "SELECT 2 * (scanned + ? <= count) + (made < wanted + aside) FROM items WHERE id = ?", {pieces, item}));
        if (merit > best) chosen = item;
        best = std::max(best, merit);
      }
      sql.run("UPDATE items SET scanned = scanned + ? WHERE id = ?", {pieces, chosen});
      move_to_front(sql, {chosen});
      audit(sql, user, "scan", "item " + std::to_string(chosen));
      answer = *sql.json_row(
          "SELECT order_id, id AS item_id, ident AS id, count, scanned, made, hold "
          "FROM items WHERE items.id = ?",
          {chosen});
      answer.set("outcome", outcome);
      if (best == 3) return;
      const std::string message =
          best < 2 ? *sql.text(
                         "SELECT printf('Tags for %d pieces have been scanned, and %d are ordered. No more are made.', "
                         "scanned, count) FROM items WHERE id = ?",
                         {chosen})
                   : "No piece of this position is left to make.";
      answer.set("warning", Json::object().set("code", best < 2 ? "PastCount" : "AlreadyMade").set("message", message));
    });
    note_orders(site_);
    return answer;
  }

  Site& site_;
  StoredOrders& orders_;
  std::mutex mutex_;
};

}  // namespace

void add_scan_route(Site& site, StoredOrders& orders, Routes& routes) {
  routes.push_back(
      {"POST",
       "/api/scan",
       Access::operator_only,
       "Puts the work of a BVBS tag first in its queue, and loads its bar where there is none",
       {{"text", "string", "The record, as the scanner types it"},
        {"again", "string", "A new key loads it although it is known"}},
       [scanner = std::make_shared<Scanner>(site, orders)](const Call& call) { return scanner->scan(call); }});
}

}  // namespace steelpost::station
