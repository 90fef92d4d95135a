#include <absl/strings/str_replace.h>

#include "app/station/base/files.hpp"
#include "app/station/base/site.hpp"
#include "app/station/commands.hpp"
#include "app/station/gate/data_folder.hpp"

namespace steelpost::station {
namespace {

namespace fs = std::filesystem;

void remove_database(const fs::path& file) {
  std::error_code ignored;
  for (const char* ending : {"", "-wal", "-shm", "-journal"}) fs::remove(file.string() + ending, ignored);
}

// The mark is in the copy itself, so a station also knows one that was put back by hand.
void mark_as_copy(const fs::path& file) {
  Database(file).write([](Sql& sql) {
    if (const std::optional<std::string> damage = sql.text("PRAGMA quick_check(1)"); damage != "ok")
      throw Refusal(Why::unusable, "Database", "The database is damaged: " + damage.value_or(""));
    sql.run("INSERT OR REPLACE INTO facts VALUES ('restored', 1)");
  });
}

// `fill` copies `source` under a hidden name beside `file`, which is returned.
fs::path staged_copy(const fs::path& source, const fs::path& file, const std::function<void(const fs::path&)>& fill) {
  fs::path hidden = file.parent_path() / ("." + file.filename().string() + ".part");
  remove_database(hidden);
  try {
    fill(hidden);
    mark_as_copy(hidden);
  } catch (const Refusal& refusal) {
    remove_database(hidden);
    // What it is, is said of the file that people know.
    throw Refusal(refusal.why, refusal.code,
                  absl::StrReplaceAll(refusal.what(), {{hidden.native() + " is ", source.native() + " is "}}));
  } catch (...) {
    remove_database(hidden);
    throw;
  }
  return hidden;
}

}  // namespace

void back_up(const std::string& data, const std::string& file) {
  Database database(existing_database(data));
  const fs::path target = fs::is_directory(file) ? fs::path(file) / kDatabaseFile : fs::path(file);
  if (fs::exists(target))
    throw Refusal(Why::conflict, "Exists", target.string() + " exists, and is not written over. Choose another name.");
  if (!fs::is_directory(fs::absolute(target).parent_path()))
    throw Refusal(Why::not_found, "NotFound", "The folder of " + target.string() + " does not exist.");
  rename_synced(staged_copy(existing_database(data), target, [&](const fs::path& hidden) { database.copy_to(hidden); }),
                target);
  Site::log("The backup is " + target.string() + ".");
}

void restore(const std::string& data, const std::string& file) {
  const fs::path source = fs::is_directory(file) ? fs::path(file) / kDatabaseFile : fs::path(file);
  if (!fs::is_regular_file(source) || fs::file_size(source) == 0)
    throw Refusal(Why::not_found, "NotFound", source.string() + " is no backup.");
  const transport::Descriptor lock = lock_data_folder(data);
  const fs::path target = fs::path(data) / kDatabaseFile;
  const auto copy = [&](const fs::path& hidden) {
    fs::copy_file(source, hidden);
    fs::permissions(hidden, fs::perms::owner_read | fs::perms::owner_write);
    // A log beside the source is part of it.
    if (fs::exists(source.string() + "-wal")) fs::copy_file(source.string() + "-wal", hidden.string() + "-wal");
  };
  const fs::path staged = staged_copy(source, target, copy);
  std::string aside;
  for (int number = 1; aside.empty() || fs::exists(aside); ++number)
    aside = target.string() + ".replaced-" + std::to_string(number);
  if (fs::exists(target)) Site::log("The database that was there is now " + aside + ".");
  for (const char* ending : {"", "-wal", "-shm"}) {
    if (fs::exists(target.string() + ending)) rename_synced(target.string() + ending, aside + ending);
  }
  rename_synced(staged, target);
  Site::log("Restored. Each open order waits until its counts are confirmed.");
}

}  // namespace steelpost::station
