#include "app/station/desk/revision.hpp"

#include <algorithm>
#include <deque>

#include "app/station/desk/ledger.hpp"

namespace steelpost::station {

Revision::Revision(Sql& sql, std::int64_t unit_id, std::set<std::int64_t>& touched) : sql_(sql), unit_id_(unit_id) {
  sql.each(R"(SELECT s.id, i.shape, i.kind || iif(i.kind IN ('part', 'assembly'), i.ident, i.mark), s.count, i.has_work,
        s.state = 'open', s.aside, u.id, u.state, iif(u.kind = 'drawing' AND u.state = 'current', u.id, 0)
      FROM units u JOIN shares s ON s.unit_id = u.id JOIN items i ON i.id = s.item_id
      WHERE u.id IN (SELECT ?1 UNION SELECT id FROM units
                     WHERE key = (SELECT key FROM units WHERE id = ?1) AND state IN ('current', 'replaced'))
        AND i.status <> 'skipped' ORDER BY s.id)",
           {unit_id}, [&](const Row& row) {
             Line line{row.integer(0),      row.text(1),         row.text(2),   row.integer(3),
                       row.integer(4) != 0, row.integer(5) != 0, row.integer(9)};
             if (row.integer(7) == unit_id) return own_.push_back(std::move(line));
             line.begun = begun_of_share(sql, line.share_id) + row.integer(6);
             if (row.text(8) != "current") line.count = 0;
             line.unmatched = line.count;
             if (line.count + line.begun > 0 || line.is_open) earlier_.push_back(std::move(line));
           });
  for (const std::int64_t order : ids_of(sql,
                                         "SELECT order_id FROM units WHERE id = ?1 OR (state = 'current' AND key = "
                                         "(SELECT key FROM units WHERE id = ?1))",
                                         {unit_id}))
    touched.insert(order);
  match(true);
  match(false);
}

// A piece goes to the same position first, and then to any other of the same steel.
void Revision::match(bool by_label) {
  const auto key_of = [&](const Line& line) { return by_label ? line.shape + line.label : line.shape; };
  for (const auto& [from, to] : {std::pair(&Line::begun, &Line::begun), std::pair(&Line::unmatched, &Line::before)}) {
    std::map<std::string, std::deque<Line*>> pools;
    for (Line& line : earlier_) {
      if (line.*from > 0 && !key_of(line).empty()) pools[key_of(line)].push_back(&line);
    }
    for (Line& line : own_) {
      // An item without a shape, which people have made, stands for its mended self.
      for (const std::string& key : {key_of(line), by_label ? line.label : ""}) {
        for (std::deque<Line*>& pool = pools[key]; !pool.empty() && line.*to < line.count;) {
          const std::int64_t pieces = std::min(line.count - line.*to, pool.front()->*from);
          line.*to += pieces;
          pool.front()->*from -= pieces;
          if (pool.front()->*from == 0) pool.pop_front();
        }
      }
    }
  }
}

bool Revision::has_begun() const {
  const auto has_some = [](const Line& line) { return line.begun > 0; };
  return std::ranges::any_of(earlier_, has_some) || std::ranges::any_of(own_, has_some);
}

std::set<std::string_view> Revision::own_labels() const {
  std::set<std::string_view> labels;
  for (const Line& line : own_) labels.insert(line.label);
  return labels;
}

// An equal shape says nothing, as one drawing often has it under several positions.
bool Revision::shares_a_position() const {
  const std::set<std::string_view> labels = own_labels();
  std::map<std::int64_t, bool> shares;
  for (const Line& line : earlier_) {
    if (line.drawing_id != 0) shares[line.drawing_id] |= labels.contains(line.label);
  }
  return std::ranges::all_of(shares, [](const auto& part) { return part.second; });
}

bool Revision::leaves_out_a_position() const {
  const std::set<std::string_view> labels = own_labels();
  return std::ranges::any_of(earlier_, [&](const Line& line) {
    return line.drawing_id != 0 && !line.shape.empty() && !labels.contains(line.label);
  });
}

Json Revision::lines() const {
  Json list = Json::list();
  const auto add_line = [&](const Line& line, std::int64_t before, std::int64_t count, std::int64_t surplus) {
    Json entry = *sql_.json_row(
        "SELECT i.id AS item_id, ident AS id, mark, kind, length_mm FROM shares s JOIN items i ON i.id = s.item_id "
        "WHERE s.id = ?",
        {line.share_id});
    list.add(entry.set("count_before", before)
                 .set("count", count)
                 .set("begun", line.begun)
                 .set("to_make", std::max<std::int64_t>(0, count - line.begun))
                 .set("surplus", surplus));
  };
  for (const Line& line : own_) add_line(line, line.before, line.count, 0);
  for (const Line& line : earlier_) {
    if (line.unmatched + line.begun > 0) add_line(line, line.unmatched, 0, line.begun);
  }
  return list;
}

void Revision::wait(const std::string& why) {
  sql_.run("UPDATE units SET why = ? WHERE id = ?", {why, unit_id_});
  for (const Line& line : earlier_) {
    if (line.is_open && line.unmatched > 0) sql_.run("UPDATE shares SET is_held = 1 WHERE id = ?", {line.share_id});
  }
}

void Revision::replace() {
  for (const Line& line : earlier_) {
    if (line.is_open) withdraw_share(sql_, line.share_id, "replaced");
  }
  sql_.run("UPDATE units SET state = 'replaced' WHERE state = 'current' AND key = (SELECT key FROM units WHERE id = ?)",
           {unit_id_});
  open(true);
}

void Revision::add() {
  // The rest of a drawing stays a part of it, or the whole drawing would make that rest again.
  sql_.run("UPDATE units SET key = iif(why = 'no_common_position', key, NULL), other_order_id = NULL WHERE id = ?",
           {unit_id_});
  decline("declined");
  open(false);
}

void Revision::decline(const char* state) {
  for (const Line& line : earlier_) sql_.run("UPDATE shares SET is_held = 0 WHERE id = ?", {line.share_id});
  sql_.run("UPDATE units SET state = ?, why = NULL WHERE id = ?", {state, unit_id_});
  sql_.run("UPDATE shares SET state = iif(? = 'declined', 'cancelled', 'replaced') WHERE unit_id = ?",
           {state, unit_id_});
}

void Revision::open(bool carries) {
  sql_.run("UPDATE units SET state = 'current', why = NULL WHERE id = ?", {unit_id_});
  sql_.run("UPDATE shares SET state = 'open' WHERE unit_id = ?", {unit_id_});
  for (const Line& line : own_) {
    const std::int64_t carried = carries ? line.begun : 0;
    sql_.run("UPDATE shares SET carried = ?, wanted = ? WHERE id = ?",
             {carried, line.has_work ? line.count - carried : 0, line.share_id});
  }
}

}  // namespace steelpost::station
