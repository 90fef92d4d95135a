#include "app/station/desk/new_order.hpp"

#include "app/station/desk/control.hpp"
#include "app/station/desk/ledger.hpp"
#include "app/station/desk/revision.hpp"
#include "app/station/floor/queue.hpp"
#include "postproc/formats/text.hpp"

namespace steelpost::station {
namespace {

using postproc::Item;
using postproc::ItemKind;

// Before the content of a unit that was asked for again, so that nothing is taken for a repeat of it.
constexpr const char* kAgain = "again ";

bool is_put_together(const Item& item) { return item.kind == ItemKind::cage || item.kind == ItemKind::assembly; }

// What a unit is to those that are known.
struct Standing {
  enum class Kind : std::uint8_t { fresh, again, repeat, revision };
  Kind kind = Kind::fresh;
  std::int64_t other_order_id = 0;
  std::string doubt;
  bool is_enabled = false;  // whatever its file says

  [[nodiscard]] bool is_made() const { return kind == Kind::fresh || kind == Kind::again; }
};

class OrderWriter {
 public:
  OrderWriter(Sql& sql, const NewOrder& order)
      : sql_(sql),
        new_(order),
        delivery_(order.delivery),
        identity_(order.identity),
        items_(order.checked.report.order.items) {}

  void run(Receipt& receipt) {
    order_id_ = sql_.integer("SELECT order_id FROM again_keys WHERE key = ? AND content = ?",
                             {delivery_.again, identity_.content})
                    .value_or(0);
    if (order_id_ == 0) {
      for (const Unit& unit : identity_.units) standings_.push_back(repeat_of(unit));
      order_id_ = repeated_order();
    }
    receipt.outcome = order_id_ == 0 ? "taken" : "repeat";
    if (order_id_ == 0) {
      store();
    } else {
      sql_.run("UPDATE orders SET repeats = repeats + 1 WHERE id = ?", {order_id_});
    }
    receipt.order_id = order_id_;
    name_order(sql_, order_id_, delivery_.name, "");
    if (sql_.integer("SELECT control_changes FROM orders WHERE id = ?", {order_id_}) > 0) touched_.insert(order_id_);
    // The file that was damaged has come again, whole.
    for (const Standing& standing : standings_) {
      if (identity_.faults == 0 && standing.kind == Standing::Kind::repeat)
        sql_.run("UPDATE orders SET faults = 0 WHERE id = ? AND name = ?", {standing.other_order_id, delivery_.name});
    }
    for (const std::int64_t order : touched_) refresh_order(sql_, order);
  }

 private:
  Standing repeat_of(const Unit& unit) {
    if (unit.is_copy) return {Standing::Kind::repeat};
    std::optional<std::int64_t> same = sql_.integer(
        "SELECT min(id) FROM units WHERE content = ? AND state IN ('current', 'waiting', 'declined')", {unit.content});
    if (!same && unit.kind == "mark" && unit.shares.size() == 1) same = unit_of_twin(unit.shares.front().item, "%");
    const std::int64_t order = sql_.integer("SELECT order_id FROM units WHERE id = ?", {same.value_or(0)}).value_or(0);
    if (same && delivery_.via != "again") set_gate(*same, unit);
    // A person who asks for it at the station wants more steel, whatever else is ordered under its name.
    if (delivery_.via == "typed" || (!delivery_.again.empty() && (same || delivery_.via != "upload"))) {
      // Its stored file may be older than the word that opened its gate.
      const bool is_enabled = sql_.integer("SELECT is_enabled FROM units WHERE id = ?", {same.value_or(0)}) == 1;
      return {Standing::Kind::again, order, "", is_enabled};
    }
    return same ? Standing{Standing::Kind::repeat, order} : Standing{};
  }

  // The last word holds, also for what was asked for again.
  void set_gate(std::int64_t unit_id, const Unit& unit) {
    for (const std::int64_t order : ids_of(
             sql_,
             "UPDATE units SET is_enabled = ?1 WHERE (id = ?2 OR content = ?3) AND is_enabled <> ?1 RETURNING order_id",
             {unit.is_enabled, unit_id, kAgain + unit.content}))
      touched_.insert(order);
  }

  std::optional<std::int64_t> unit_of_twin(std::size_t item, const char* kind) {
    return sql_.integer(
        "SELECT min(u.id) FROM items i JOIN shares s ON s.item_id = i.id JOIN units u ON u.id = s.unit_id "
        "WHERE i.twin = ? AND u.state IN ('current', 'waiting') AND u.content NOT LIKE 'again %' AND u.kind LIKE ?",
        {identity_.items[item].twin, kind});
  }

  // 0 where something is new, even if only a fault.
  std::int64_t repeated_order() {
    std::int64_t newest = 0;
    for (const Standing& standing : standings_) {
      if (standing.kind != Standing::Kind::repeat) return 0;
      newest = std::max(newest, standing.other_order_id);
    }
    if (identity_.faults == 0) return newest;
    return sql_.integer("SELECT max(id) FROM orders WHERE content = ?", {identity_.content}).value_or(0);
  }

  // Steel that came ahead of its order, as a scan or a loose file, becomes an earlier revision of it.
  void absorb(const Unit& unit, Standing& standing) {
    const auto adopt = [&](std::string_view which, Value value) {
      for (const std::int64_t id : ids_of(sql_, which, {value}))
        sql_.run("UPDATE units SET key = ? WHERE id = ?", {unit.key, id});
    };
    for (const Share& share : unit.shares) {
      const ItemPrint& print = identity_.items[share.item];
      if (!print.tag.empty() && !unit.order_no.empty() && unit.kind != "scan")
        adopt("SELECT id FROM units WHERE key = ?", key_of_scan(print.tag));
      if (unit.kind != "assembly" || print.twin.empty()) continue;
      if (const auto loose = unit_of_twin(share.item, "mark")) adopt("SELECT ?", *loose);
    }
    for (const auto& [order, name] : delivery_.absorbed) {
      const auto holds_it = [&](const Unit& each) {
        return std::ranges::any_of(each.shares, [&, &file = name](const Share& share) {
          return postproc::same_ignoring_case(items_[share.item].source, file);
        });
      };
      if ((holds_it(unit) || std::ranges::none_of(identity_.units, holds_it)) && adopted_.insert(order).second)
        adopt("SELECT id FROM units WHERE order_id = ? AND key IS NOT NULL", order);
    }
    if (unit.kind != "file" || !unit.order_no.empty()) return;
    // A file without any identity may be the mended form of an incomplete one.
    const auto incomplete = sql_.integer(
        "SELECT max(u.id) FROM orders o JOIN units u ON u.order_id = o.id WHERE o.name = ? AND faults + bad_items > 0 "
        "AND u.kind = 'file' AND u.order_no = '' AND u.name = ? AND u.state = 'current'",
        {delivery_.name, unit.name});
    if (!incomplete) return;
    adopt("SELECT ?", *incomplete);
    standing.doubt = "doubtful_name";
  }

  // Whether the unit that waits may be another part of the same drawing, and so is not outdated by this one.
  bool is_other_part(std::int64_t waiting_id, const Unit& unit) {
    if (sql_.text("SELECT why FROM units WHERE id = ?", {waiting_id}) != "no_common_position") return false;
    std::set<std::string> marks;
    sql_.each("SELECT mark FROM shares JOIN items ON items.id = item_id WHERE unit_id = ?", {waiting_id},
              [&](const Row& row) { marks.insert(row.text(0)); });
    return std::ranges::none_of(unit.shares,
                                [&](const Share& share) { return marks.contains(items_[share.item].mark); });
  }

  void find_revised(const Unit& unit, Standing& standing) {
    const auto newest = [&] {
      return sql_.integer("SELECT max(order_id) FROM units WHERE key = ? AND state <> 'repeat'", {unit.key});
    };
    standing.doubt = unit.has_doubtful_name() && newest() ? "doubtful_name" : delivery_.doubt;
    absorb(unit, standing);
    if (!newest() && standing.doubt.empty()) return;
    standing.kind = Standing::Kind::revision;
    for (const std::int64_t outdated :
         ids_of(sql_, "SELECT id FROM units WHERE key = ? AND state IN ('waiting', 'declined')", {unit.key})) {
      if (!is_other_part(outdated, unit)) Revision(sql_, outdated, touched_).decline("dropped");
    }
    sql_.each(
        "SELECT o.id, o.is_restored, o.faults FROM units u JOIN orders o ON o.id = u.order_id "
        "WHERE u.key = ? AND u.state = 'current' ORDER BY o.id",
        {unit.key}, [&](const Row& row) {
          standing.other_order_id = row.integer(0);
          // What it seems to take away may only be what could not be read.
          if (identity_.faults > row.integer(2)) standing.doubt = "faulty_file";
          if (row.integer(1) != 0) standing.doubt = "restored";
        });
  }

  void store() {
    for (std::size_t unit = 0; unit < standings_.size(); ++unit) {
      if (standings_[unit].kind == Standing::Kind::fresh) find_revised(identity_.units[unit], standings_[unit]);
    }
    const bool is_released = new_.is_auto || delivery_.via == "scan" || delivery_.via == "typed";
    order_id_ = sql_.insert(
        "INSERT INTO orders (name, received_ms, received_by, via, content, is_released, faults, has_assemblies) "
        "VALUES (?, ?, ?, ?, ?, ?, ?, ?)",
        {delivery_.name, now_ms(), delivery_.user, delivery_.via, identity_.content, is_released, identity_.faults,
         std::ranges::any_of(items_, is_put_together)});
    touched_.insert(order_id_);
    if (new_.is_auto) audit(sql_, kAutoUser, "release", "order " + std::to_string(order_id_));
    if (!delivery_.again.empty())
      sql_.run("INSERT INTO again_keys VALUES (?, ?, ?)", {delivery_.again, identity_.content, order_id_});
    new_.files.store(sql_, order_id_);
    for (const std::string& input : new_.files.inputs()) {
      const std::string source = new_.files.source_of(input);
      if (new_.files.inputs().size() > 1) name_order(sql_, order_id_, source, source);
    }
    store_items(is_released ? nullptr : "not_released");
    for (std::size_t unit = 0; unit < standings_.size(); ++unit) store_unit(identity_.units[unit], standings_[unit]);
    for (const postproc::Finding& finding : new_.checked.report.order.findings)
      store_finding(sql_, order_id_, finding.item ? Value(item_ids_[*finding.item]) : Value(nullptr), finding);
  }

  [[nodiscard]] bool has_machine(std::size_t item) const { return new_.checked.assignments[item].machine != nullptr; }

  void store_items(const char* hold) {
    std::vector<std::uint64_t> wanted(items_.size());
    std::vector<bool> is_repeat(items_.size(), true);
    for (std::size_t unit = 0; unit < standings_.size(); ++unit) {
      for (const Share& share : identity_.units[unit].shares) {
        if (standings_[unit].kind != Standing::Kind::repeat) is_repeat[share.item] = false;
        if (standings_[unit].is_made() && has_machine(share.item)) wanted[share.item] += share.count;
      }
    }
    for (std::size_t place = 0; place < items_.size(); ++place) {
      const Item& item = items_[place];
      const ItemPrint& print = identity_.items[place];
      const postproc::Outcome& outcome = new_.checked.report.outcomes[place];
      const bool has_work = has_machine(place) && !is_repeat[place];
      const bool is_bad = is_put_together(item) ? print.was_unreadable : item.status == postproc::ItemStatus::error;
      item_ids_.push_back(sql_.insert(
          "INSERT INTO items (order_id, place, kind, ident, source, line, order_no, element, grade, count, mark, "
          "delivery, length_mm, weight_kg, wanted, status, is_bad, is_repeat, has_work, shape, twin, tag) "
          "VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, nullif(?, ''), nullif(?, ''))",
          {order_id_,
           place,
           name_of(item.kind),
           item.id,
           item.source,
           item.line,
           item.order,
           item.element,
           item.grade,
           item.count,
           item.mark,
           item.context->delivery,
           outcome.length_mm,
           outcome.weight_kg,
           wanted[place],
           name_of(item.status),
           is_bad,
           static_cast<bool>(is_repeat[place]),
           has_work,
           print.shape,
           print.twin,
           print.tag}));
    }
    for (const std::size_t place : new_.checked.sequence_of_making()) {
      if (!is_repeat[place]) enqueue(sql_, item_ids_[place], new_.checked.assignments[place], hold);
    }
  }

  void store_unit(const Unit& unit, const Standing& standing) {
    const bool is_repeat = standing.kind == Standing::Kind::repeat;
    const bool stands_alone = is_repeat || standing.kind == Standing::Kind::again;
    const std::string content = stands_alone ? kAgain + unit.content : unit.content;
    const std::int64_t unit_id =
        sql_.insert("INSERT INTO units VALUES (NULL, ?, ?, ?, ?, ?, ?, ?, NULL, ?, nullif(?, 0))",
                    {order_id_, unit.kind, unit.order_no, unit.name, stands_alone ? Value(nullptr) : Value(unit.key),
                     is_repeat ? Value(nullptr) : Value(content),
                     is_repeat            ? "repeat"
                     : standing.is_made() ? "current"
                                          : "waiting",
                     unit.is_enabled || standing.is_enabled, standing.other_order_id});
    for (const Share& share : unit.shares) {
      sql_.run(
          "INSERT INTO shares (unit_id, item_id, count, wanted, state) VALUES (?, ?, ?, ?, ?)",
          {unit_id, item_ids_[share.item], share.count, standing.is_made() && has_machine(share.item) ? share.count : 0,
           is_repeat            ? "repeat"
           : standing.is_made() ? "open"
                                : "revision"});
    }
    if (standing.kind != Standing::Kind::revision) return;
    // What ProdControl says of the earlier file holds for this one too.
    if (const auto name = sql_.text("SELECT name FROM orders WHERE id = ?", {standing.other_order_id}))
      name_order(sql_, order_id_, *name, "");
    Revision revision(sql_, unit_id, touched_);
    if (!standing.doubt.empty()) return revision.wait(standing.doubt);
    // More likely the rest of a drawing than a revision of it.
    if (unit.kind == "drawing" && !revision.shares_a_position()) return revision.wait("no_common_position");
    // A list of records that breaks off in one has no other sign of what is missing.
    if (identity_.items.back().was_unreadable && revision.leaves_out_a_position()) return revision.wait("faulty_file");
    if (revision.has_begun()) return revision.wait("started");
    revision.replace();
  }

  Sql& sql_;
  const NewOrder& new_;
  const Delivery& delivery_;
  const Identity& identity_;
  const std::vector<Item>& items_;
  std::int64_t order_id_ = 0;
  std::vector<Standing> standings_;  // of each unit
  std::vector<std::int64_t> item_ids_;
  std::set<std::int64_t> adopted_;  // both are orders
  std::set<std::int64_t> touched_;
};

}  // namespace

void store_order(Sql& sql, const NewOrder& order, Receipt& receipt) { OrderWriter(sql, order).run(receipt); }

}  // namespace steelpost::station
