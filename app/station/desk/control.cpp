#include "app/station/desk/control.hpp"

#include "app/station/desk/kept_files.hpp"
#include "app/station/desk/ledger.hpp"
#include "app/station/desk/texts.hpp"
#include "app/station/floor/queue.hpp"
#include "postproc/formats/text.hpp"

namespace steelpost::station {
namespace {

using postproc::pxml::ControlEntry;
using postproc::pxml::ControlFilter;

// Where each list comes under a new name, the oldest entries lapse.
constexpr std::int64_t kMostEntries = 20'000;

// So that "A9" comes before "A10".
std::string rank_of(const std::string& sequence) {
  constexpr std::size_t kDigits = 20;
  std::string rank;
  for (std::size_t at = 0; at < sequence.size();) {
    const std::size_t digits = std::min(sequence.find_first_not_of("0123456789", at), sequence.size()) - at;
    if (digits > 0) rank.append(kDigits - std::min(kDigits, digits), '0');
    rank.append(sequence, at, std::max<std::size_t>(1, digits));
    at += std::max<std::size_t>(1, digits);
  }
  return rank;
}

std::string packed_filters(const std::vector<ControlFilter>& filters) {
  std::vector<std::string> texts;
  for (const ControlFilter& filter : filters) texts.insert(texts.end(), {filter.table, filter.field, filter.pattern});
  return packed(texts);
}

std::vector<ControlFilter> unpacked_filters(const std::string& all) {
  const std::vector<std::string> texts = unpacked(all);
  std::vector<ControlFilter> filters;
  for (std::size_t at = 0; at + 2 < texts.size(); at += 3) filters.push_back({texts[at], texts[at + 1], texts[at + 2]});
  return filters;
}

// What decides the holds of the orders of that name.
std::string rules_for(Sql& sql, const std::string& order_name) {
  std::string rules;
  sql.each("SELECT waits || filters || ';' FROM controls WHERE order_name = ? ORDER BY id", {order_name},
           [&](const Row& row) { rules += row.text(0); });
  return rules;
}

std::vector<std::string> sequence_of(Sql& sql) {
  std::vector<std::string> names;
  sql.each("SELECT name FROM controls ORDER BY rank, id", {}, [&](const Row& row) { names.push_back(row.text(0)); });
  return names;
}

void sort_queues(Sql& sql) {
  move_to_front(sql, ids_of(sql,
                            "SELECT i.id FROM controls c CROSS JOIN items i ON i.control = c.name "
                            "WHERE i.wanted + i.aside > i.made ORDER BY c.rank, c.id, "
                            "(SELECT min(id) FROM work WHERE item_id = i.id)"));
}

struct Verdict {
  std::string control;  // empty for an item that no entry is about
  std::string hold;
};

struct Rules {
  std::vector<std::pair<std::string, bool>> entries;  // their names, and whether they wait
  std::vector<std::vector<ControlFilter>> filters;
};

// An item goes by the first entry that lets it be made, or else by the first that it passes.
void judge(const postproc::Order& order, KeptFiles& files, const std::string& input, const Rules& rules,
           std::vector<Verdict>& verdicts) {
  std::vector<std::vector<bool>> passed;
  if (!std::ranges::all_of(rules.filters, [](const auto& filters) { return filters.empty(); })) {
    passed = postproc::pxml::pass_filters(files.text_of(input.empty() ? files.inputs().front() : input), order.items,
                                          rules.filters);
  }
  // A delegate's items have the sources of the files that it includes.
  const auto request = std::ranges::find(order.requests, input, &postproc::Request::source);
  std::set<std::string> sources{input};
  for (const postproc::Item& item : order.items) {
    if (input.empty() || sources.contains(item.source)) continue;
    const std::string path = files.resolved(item.source);
    if (request != order.requests.end() && std::ranges::count(request->included_paths, path) > 0)
      sources.insert(item.source);
  }
  for (std::size_t item = 0; item < order.items.size(); ++item) {
    if (!input.empty() && !sources.contains(order.items[item].source)) continue;
    Verdict& verdict = verdicts[item];
    for (std::size_t entry = 0; entry < rules.entries.size(); ++entry) {
      const auto& [name, waits] = rules.entries[entry];
      const bool passes = rules.filters[entry].empty() || passed[entry][item];
      const std::string hold = !passes ? "filtered" : waits ? "wait" : "";
      if (verdict.control.empty() || (hold != verdict.hold && !verdict.hold.empty() && passes)) verdict = {name, hold};
    }
  }
}

std::vector<Verdict> verdicts_of(Site& site, StoredOrders& orders, std::int64_t order_id) {
  std::map<std::string, Rules> by_input;
  std::optional<KeptFiles> files;
  site.database.read([&](Sql& sql) {
    files.emplace(sql, order_id);
    sql.each(
        "SELECT n.input, c.name, c.waits, c.filters FROM order_names n JOIN controls c ON c.order_name = n.name "
        "WHERE n.order_id = ? ORDER BY c.rank, c.id",
        {order_id}, [&](const Row& row) {
          Rules& rules = by_input[row.text(0)];
          rules.entries.emplace_back(row.text(1), row.integer(2) != 0);
          rules.filters.push_back(unpacked_filters(row.text(3)));
        });
  });
  const std::shared_ptr<const postproc::Order> order = orders.order(order_id);
  std::vector<Verdict> verdicts(order->items.size());
  for (const auto& [input, rules] : by_input) judge(*order, *files, input, rules, verdicts);
  return verdicts;
}

Json list_control(Sql& sql) {
  Json list = Json::list();
  sql.each(R"(SELECT id, filters FROM controls ORDER BY rank, id LIMIT 10000)", {}, [&](const Row& row) {
    Json filters = Json::list();
    for (const ControlFilter& filter : unpacked_filters(row.text(1)))
      filters.add(filter.table + "." + filter.field + " ~ " + filter.pattern);
    list.add(sql.json_row(R"(SELECT file, cad_data, sequence, waits AS "wait?",
                               (SELECT max(order_id) FROM order_names WHERE name = order_name) AS order_id
                             FROM controls WHERE id = ?)",
                          {row.integer(0)})
                 ->set("filters", filters));
  });
  return list;
}

}  // namespace

void store_control(Sql& sql, const std::string& file, const std::vector<ControlEntry>& entries) {
  const std::vector<std::string> sequence = sequence_of(sql);
  std::map<std::string, std::string> before;
  sql.each("SELECT order_name FROM controls WHERE file = ?", {file}, [&](const Row& row) { before[row.text(0)]; });
  for (const ControlEntry& entry : entries) before[postproc::upper_case(entry.cad_data)];
  for (auto& [name, rules] : before) {
    rules = rules_for(sql, name);
    sql.run("DELETE FROM controls WHERE order_name = ?", {name});
  }
  std::map<std::string, int> counts;
  for (const ControlEntry& entry : entries) {
    const std::string name = postproc::upper_case(entry.cad_data);
    sql.run("INSERT INTO controls VALUES (NULL, ?, ?, ?, ?, ?, ?, ?, ?)",
            {file, entry.cad_data, name, name + "/" + std::to_string(counts[name]++), entry.sequence,
             rank_of(entry.sequence), entry.waits, packed_filters(entry.filters)});
  }
  sql.run("DELETE FROM controls WHERE id <= (SELECT id FROM controls ORDER BY id DESC LIMIT 1 OFFSET ?)",
          {kMostEntries});
  for (const auto& [name, rules] : before) {
    if (rules == rules_for(sql, name)) continue;
    for (const std::int64_t order : ids_of(sql,
                                           "SELECT o.id FROM order_names n JOIN orders o ON o.id = n.order_id "
                                           "WHERE n.name = ? AND o.is_open",
                                           {name})) {
      sql.run("UPDATE orders SET control_changes = control_changes + 1 WHERE id = ?", {order});
      refresh_order(sql, order);
    }
  }
  // A master computer writes the same list over and over, which must not undo what an operator has moved.
  if (sequence != sequence_of(sql)) sort_queues(sql);
}

void name_order(Sql& sql, std::int64_t order_id, const std::string& name, const std::string& input) {
  const std::string capitals = postproc::upper_case(name.substr(name.rfind('/') + 1));
  if (sql.run("INSERT OR IGNORE INTO order_names VALUES (?, ?, ?)", {capitals, order_id, input}) == 0) return;
  sql.run(
      "UPDATE orders SET control_changes = control_changes + 1 "
      "WHERE id = ? AND EXISTS (SELECT 1 FROM controls WHERE order_name = ?)",
      {order_id, capitals});
}

std::optional<std::string> rank_in_control(Sql& sql, const std::string& name) {
  return sql.text("SELECT min(rank || printf(' %20d', id)) FROM controls WHERE order_name = ?",
                  {postproc::upper_case(name)});
}

void apply_control(Site& site, StoredOrders& orders) {
  std::map<std::int64_t, std::int64_t> changes;
  site.database.read([&](Sql& sql) {
    sql.each("SELECT id, control_changes FROM orders WHERE control_changes > 0", {},
             [&](const Row& row) { changes[row.integer(0)] = row.integer(1); });
  });
  if (changes.empty()) return;
  std::map<std::int64_t, std::vector<Verdict>> verdicts;
  for (const auto& [order, seen] : changes) verdicts[order] = verdicts_of(site, orders, order);
  site.database.write([&](Sql& sql) {
    for (const auto& [order, seen] : changes) {
      if (sql.run("UPDATE orders SET control_changes = 0 WHERE id = ? AND control_changes = ?", {order, seen}) == 0)
        continue;
      std::int64_t place = 0;
      for (const Verdict& verdict : verdicts[order]) {
        sql.run(
            "UPDATE items SET control = nullif(?, ''), control_hold = nullif(?, '') WHERE order_id = ? AND place = ?",
            {verdict.control, verdict.hold, order, place++});
      }
      refresh_order(sql, order);
    }
    sort_queues(sql);
  });
  note_orders(site);
}

void add_control_routes(Site& site, Routes& routes) {
  routes.push_back({"GET",
                    "/api/control",
                    Access::viewer,
                    "The ProdControl entries that hold now, in their sequence",
                    {},
                    [&site](const Call&) {
                      Json list;
                      site.database.read([&](Sql& sql) { list = list_control(sql); });
                      return Answer(list);
                    }});
}

}  // namespace steelpost::station
