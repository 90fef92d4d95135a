#include "app/station/desk/inbox_moves.hpp"

#include "app/station/base/files.hpp"
#include "postproc/formats/text.hpp"

namespace steelpost::station {
namespace {

namespace fs = std::filesystem;

// Leaves room for a number, the reason's ending, and that of a temporary file.
constexpr std::size_t kMostNameBytes = 190;

struct Move {
  std::string name;
  std::string stamp;
  fs::path target;
  std::string reason;
};

bool is_there(const fs::path& path) {
  std::error_code ignored;
  return fs::exists(fs::symlink_status(path, ignored));
}

// Where the inbox is a share, no rename leads out of it.
void copy_over(const fs::path& from, const fs::path& to) {
  const fs::path hidden = to.parent_path() / ".arriving";
  fs::remove_all(hidden);
  fs::copy(from, hidden, fs::copy_options::recursive | fs::copy_options::copy_symlinks);
  rename_synced(hidden, to);
}

void carry_out(const fs::path& inbox, const Move& move, DepartedFiles& departed) {
  const fs::path from = inbox / move.name;
  // It is gone, or has been written again and is a new arrival.
  if (look_at(inbox, move.name).stamp != move.stamp) return;
  fs::create_directories(move.target.parent_path());
  if (!move.reason.empty()) write_whole(move.target.native() + kReasonEnd, move.reason);
  if (!is_there(move.target)) {
    departed.watch(move.name, move.target);
    try {
      rename_synced(from, move.target);
      // A writer who came between the look and the rename must not lose the file.
      if (look_at(move.target.parent_path(), move.target.filename()).stamp != move.stamp && !is_there(from)) {
        fs::remove(move.target.native() + kReasonEnd);
        rename_synced(move.target, from);
      }
      return;
    } catch (const Refusal&) {
      if (!is_there(from)) return;
      copy_over(from, move.target);
    }
  }
  // All at once, as what a crash left of a folder would be a new order.
  const fs::path hidden = inbox / ".leaving";
  fs::remove_all(hidden);
  if (look_at(inbox, move.name).stamp == move.stamp) rename_synced(from, hidden);
  fs::remove_all(hidden);
}

}  // namespace

void plan_move(Site& site, Sql& sql, const Arrival& arrival, const Receipt& receipt) {
  const bool is_rejected = !receipt.is_accepted();
  const std::string folder = is_rejected ? "rejected/" : "accepted/";
  const fs::path name = arrival.name.size() <= kMostNameBytes
                            ? arrival.name
                            : postproc::as_valid_utf8(arrival.name.substr(0, kMostNameBytes));
  std::string target = folder + name.native();
  const auto is_taken = [&] {
    const std::string path = fs::path(site.options.data) / target;
    return is_there(path) || is_there(path + kReasonEnd) ||
           sql.integer("SELECT 1 FROM inbox_moves WHERE target = ? AND name <> ?", {target, arrival.name}).has_value();
  };
  for (std::int64_t number = receipt.id; is_taken(); ++number)
    target = folder + name.stem().native() + "~" + std::to_string(number) + name.extension().native();
  // A file that two orders include is accepted if one of them is.
  sql.run(
      "INSERT INTO inbox_moves VALUES (?, ?, ?, nullif(?, '')) ON CONFLICT DO UPDATE "
      "SET stamp = excluded.stamp, target = excluded.target, reason = excluded.reason "
      "WHERE reason IS NOT NULL OR stamp <> excluded.stamp",
      {arrival.name, arrival.stamp, target, is_rejected ? receipt.reason : ""});
}

std::map<std::string, std::string> finish_moves(Site& site, DepartedFiles& departed, const std::string& name) {
  std::vector<Move> moves;
  site.database.read([&](Sql& sql) {
    sql.each("SELECT name, stamp, target, reason FROM inbox_moves WHERE ?1 IN (name, '')", {name}, [&](const Row& row) {
      moves.push_back({row.text(0), row.text(1), fs::path(site.options.data) / row.text(2), row.text(3)});
    });
  });
  std::map<std::string, std::string> stuck;
  for (const Move& move : moves) {
    try {
      carry_out(site.folder("inbox"), move, departed);
      site.database.write([&](Sql& sql) { sql.run("DELETE FROM inbox_moves WHERE name = ?", {move.name}); });
    } catch (const std::runtime_error& error) {
      stuck[move.name] = error.what();
    }
  }
  return stuck;
}

}  // namespace steelpost::station
