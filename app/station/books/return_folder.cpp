#include "app/station/books/return_folder.hpp"

#include <absl/strings/str_format.h>

#include <charconv>
#include <fstream>
#include <set>

#include "app/station/base/files.hpp"

namespace steelpost::station {
namespace {

namespace fs = std::filesystem;

constexpr const char* kReturn = "return";
constexpr const char* kStaging = "return-staging";
// Within `return/`, where that is on another file system, to which nothing can be renamed.
constexpr const char* kRelay = ".staging";
// The number from which the last restore went on. It lies outside the database, since a backup may be restored twice.
constexpr const char* kRestoredAt = "restored-at";
// More files than a station writes in fifteen years.
constexpr std::int64_t kNumbersSkipped = 1'000'000'000;

// 0 for a name that is no return's.
std::int64_t number_of(const std::string& name) {
  std::int64_t number = 0;
  if (name.ends_with(".pxml")) std::from_chars(name.data(), name.data() + name.size(), number);
  return number;
}

std::set<std::string> returns_in(const fs::path& folder) {
  std::set<std::string> names;
  if (!fs::exists(folder)) return names;
  for (const fs::directory_entry& entry : fs::directory_iterator(folder)) {
    if (number_of(entry.path().filename()) > 0) names.insert(entry.path().filename());
  }
  return names;
}

// So that it cannot come back after a power cut.
void remove_synced(const fs::path& file) {
  const fs::path junk = file.parent_path() / "dropped";
  rename_synced(file, junk);
  fs::remove(junk);
}

}  // namespace

std::string ReturnFolder::catch_up() {
  std::string station;
  bool is_restored = false;
  site_.database.read([&](Sql& sql) {
    sql.each("SELECT station, number, suffix, restored FROM return_files", {}, [&](const Row& row) {
      station = row.text(0);
      number_ = row.integer(1);
      suffix_ = row.text(2);
      is_restored = row.integer(3) != 0;
    });
  });
  if (is_restored) skip_numbers();

  const fs::path staging = site_.folder(kStaging);
  std::set<std::string> names = returns_in(staging);
  names.merge(returns_in(site_.folder(kReturn) / kRelay));
  for (const std::string& name : names) {
    if (number_of(name) > number_ && fs::exists(staging / name)) {
      remove_synced(staging / name);
    } else {
      deliver(name);
    }
  }
  return station + "-" + fs::path(next_name()).stem().string();
}

void ReturnFolder::send(std::string_view bytes, const Transaction& settle) {
  const std::string name = next_name();
  write_whole(site_.folder(kStaging) / name, bytes);
  site_.database.write([&](Sql& sql) {
    sql.run("UPDATE return_files SET number = ?, written = written + 1, last_file = ?", {number_ + 1, name});
    settle(sql);
  });
  deliver(name);
}

// Nobody knows how many files followed the backup. The jump keeps the names in order, and a random suffix keeps them
// new even where the same backup is restored on another computer.
void ReturnFolder::skip_numbers() {
  const fs::path note = site_.folder(kStaging) / kRestoredAt;
  std::int64_t restored_at = 0;
  std::ifstream(note) >> restored_at;
  number_ = (std::max(number_, restored_at) / kNumbersSkipped + 1) * kNumbersSkipped;
  write_whole(note, std::to_string(number_) + "\n");
  site_.database.write([&](Sql& sql) {
    sql.run("UPDATE return_files SET number = ?, suffix = '-' || lower(hex(randomblob(4))), restored = 0", {number_});
    suffix_ = sql.text("SELECT suffix FROM return_files").value_or("");
  });
}

// Until the staged file is gone, its copy in the relay counts for nothing.
void ReturnFolder::deliver(const std::string& name) const {
  const fs::path staged = site_.folder(kStaging) / name;
  const fs::path folder = site_.folder(kReturn);
  const fs::path relayed = folder / kRelay / name;
  if (fs::exists(staged)) {
    if (fs::exists(relayed)) remove_synced(relayed);
    try {
      return rename_synced(staged, folder / name);
    } catch (const Refusal&) {
      if (!fs::exists(staged)) throw;
    }
    std::string bytes(fs::file_size(staged), '\0');
    if (!std::ifstream(staged, std::ios::binary).read(bytes.data(), std::ssize(bytes)))
      throw Refusal(Why::broken, "CannotRead", staged.string() + " cannot be read.");
    fs::create_directory(folder / kRelay);
    write_synced(relayed, bytes);
    remove_synced(staged);
  }
  rename_synced(relayed, folder / name);
}

std::string ReturnFolder::next_name() const { return absl::StrFormat("%012d%s.pxml", number_ + 1, suffix_); }

}  // namespace steelpost::station
