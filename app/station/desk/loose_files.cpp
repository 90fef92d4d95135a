#include "app/station/desk/loose_files.hpp"

#include "postproc/formats/text.hpp"

namespace steelpost::station {
namespace {

using postproc::upper_case;

constexpr std::int64_t kRecentMs = 600'000;
constexpr std::size_t kMostRecent = 10'000;
constexpr std::int64_t kMostSeekers = 100;

}  // namespace

std::string order_no_of(const postproc::Order& order) {
  const auto named = std::ranges::find_if(order.items, [](const postproc::Item& item) { return !item.order.empty(); });
  return named == order.items.end() ? "" : named->order;
}

std::optional<LooseFiles::File> LooseFiles::find(const std::string& name) {
  std::optional<File> file;
  site_.database.read([&](Sql& sql) {
    sql.each("SELECT path, bytes, is_own, order_id FROM inbox_files JOIN blobs ON blobs.id = blob_id WHERE name = ?",
             {upper_case(name)},
             [&](const Row& row) { file = File{row.text(0), row.text(1), row.integer(2) != 0, row.integer(3)}; });
  });
  return file;
}

bool LooseFiles::is_recent(const std::string& name) const {
  const std::string capitals = upper_case(name);
  const std::int64_t since_ms = steady_ms() - kRecentMs;
  return std::ranges::any_of(recent_,
                             [&](const auto& each) { return each.second > since_ms && each.first == capitals; });
}

bool LooseFiles::goes_with(const std::string& name, const std::string& seeker, const std::string& order_no) {
  bool is_known = false;
  site_.database.read([&](Sql& sql) {
    is_known =
        sql.integer("SELECT 1 FROM inbox_needs WHERE name = ? AND seeker = ? AND order_no = ? AND NOT was_missing",
                    {upper_case(name), upper_case(seeker), order_no})
            .has_value();
  });
  return is_known;
}

std::vector<LooseFiles::Seeker> LooseFiles::seekers_of(const std::string& name, const std::string& bytes,
                                                       const std::string& order_no) {
  struct Need {
    std::string seeker;
    std::string order_no;
    bool was_missing = false;
    bool is_open = false;
  };
  std::vector<Need> needs;
  site_.database.read([&](Sql& sql) {
    sql.each(
        "SELECT seeker, n.order_no, was_missing, o.is_open FROM inbox_needs n JOIN inbox_files f ON f.name = seeker "
        "LEFT JOIN orders o ON o.id = f.order_id WHERE n.name = ? ORDER BY n.rowid DESC LIMIT ?",
        {upper_case(name), kMostSeekers},
        [&](const Row& row) { needs.push_back({row.text(0), row.text(1), row.integer(2) != 0, row.integer(3) != 0}); });
  });
  const std::optional<File> last = needs.empty() ? std::nullopt : find(name);
  std::vector<Seeker> seekers;
  for (const Need& need : needs) {
    const bool is_certain = need.was_missing ? is_recent(need.seeker) : last && last->bytes == bytes;
    const bool is_same_order = !order_no.empty() && order_no == need.order_no;
    if (!is_certain && !is_same_order && !order_no.empty() && !need.order_no.empty()) continue;
    // Of the orders that are done, only the last can be meant.
    if (!need.was_missing && !need.is_open && !seekers.empty()) continue;
    seekers.push_back({*find(need.seeker), need.was_missing, is_certain || is_same_order});
  }
  return seekers;
}

void LooseFiles::remember(Sql& sql, const KeptFiles& files, const std::string& order_no, const Receipt& receipt) {
  const auto keep = [&](const std::string& name, bool is_own) {
    const std::string* bytes = files.bytes_of(name);
    if (bytes == nullptr) return;
    // A repeat may be a small part of the order that it repeats, which is then not its own.
    const bool has_order = is_own && receipt.outcome == "taken";
    sql.run(
        "INSERT INTO inbox_files VALUES (?1, ?2, ?3, ?4, nullif(?5, 0)) ON CONFLICT DO UPDATE "
        "SET path = ?2, blob_id = ?3, is_own = ?4, order_id = iif(?6, order_id, nullif(?5, 0))",
        {upper_case(name), name, store_blob(sql, *bytes), is_own, has_order ? receipt.order_id : 0,
         is_own && receipt.outcome == "repeat"});
    recent_.emplace_back(upper_case(name), steady_ms());
    if (recent_.size() > kMostRecent) recent_.pop_front();
  };
  const std::string seeker = upper_case(files.inputs().front());
  const auto need = [&](const std::string& name, bool is_missing) {
    sql.run("INSERT OR IGNORE INTO inbox_needs VALUES (?, ?, ?, ?)", {upper_case(name), seeker, order_no, is_missing});
  };
  keep(files.inputs().front(), true);
  sql.run("DELETE FROM inbox_needs WHERE seeker = ?", {seeker});
  for (const std::string& name : files.missed()) need(name, true);
  for (const std::string& name : files.companions()) {
    keep(name, false);
    need(name, false);
  }
}

}  // namespace steelpost::station
