#include "app/station/store/database.hpp"

#include <fcntl.h>

#include <mutex>
#include <vector>

#include "app/station/base/refusal.hpp"
#include "app/station/store/migrations.hpp"
#include "transport/channel.hpp"

namespace steelpost::station {
namespace {

namespace fs = std::filesystem;

constexpr std::int64_t kApplicationId = 0x5374'6C50;  // "StlP"
constexpr std::size_t kMostIdleReaders = 4;

// For its owner alone, as it holds the passwords' hashes. SQLite's other files take after it.
fs::path created(const fs::path& file) {
  // Closing a descriptor of a file that is there would drop this process's locks on it.
  const transport::Descriptor made(open(file.c_str(), O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, 0600));
  return file;
}

std::size_t version_of(Sql& sql, const fs::path& file) {
  const auto version = static_cast<std::size_t>(*sql.integer("PRAGMA user_version"));
  if (*sql.integer("PRAGMA application_id") != kApplicationId && *sql.integer("SELECT count(*) FROM sqlite_schema") > 0)
    throw Refusal(Why::unusable, "Database", file.string() + " is another program's database.");
  if (version <= migrations().size()) return version;
  throw Refusal(Why::unusable, "Database",
                file.string() + " is from a newer steelpost: it has version " + std::to_string(version) +
                    ", and this one knows " + std::to_string(migrations().size()) +
                    ". It is left as it is. Use the newer program.");
}

void migrate(Sql& sql, const fs::path& file) {
  for (const char* migration : migrations().subspan(version_of(sql, file))) sql.script(migration);
  sql.script("PRAGMA application_id = " + std::to_string(kApplicationId) +
             "; PRAGMA user_version = " + std::to_string(migrations().size()));
}

}  // namespace

struct Database::Connections {
  explicit Connections(const fs::path& path) : file(path), writer(created(path), true) {}

  fs::path file;
  std::mutex writer_mutex;
  Sql writer;
  std::mutex readers_mutex;
  std::vector<std::unique_ptr<Sql>> idle_readers;
};

Database::Database(const fs::path& file) {
  // As it closes, a writer would move a log that a crash has left into the file, also of one that is refused.
  if (fs::exists(file) && fs::exists(file.native() + "-wal")) {
    Sql reader(file, false);
    version_of(reader, file);
  }
  connections_ = std::make_unique<Connections>(file);
  Sql& writer = connections_->writer;
  const bool is_current = version_of(writer, file) == migrations().size();
  if (writer.text("PRAGMA journal_mode = WAL") != "wal")
    throw Refusal(Why::unusable, "Database", file.string() + " must lie on a local disk.");
  writer.script("PRAGMA synchronous = FULL; PRAGMA foreign_keys = ON; PRAGMA journal_size_limit = 16777216");
  if (!is_current) write([&](Sql& sql) { migrate(sql, file); });
}

Database::~Database() = default;

void Database::write(const Transaction& work) {
  const std::scoped_lock lock(connections_->writer_mutex);
  connections_->writer.transact("BEGIN IMMEDIATE", work);
}

void Database::read(const Transaction& work) {
  std::vector<std::unique_ptr<Sql>>& idle = connections_->idle_readers;
  std::unique_ptr<Sql> reader;
  std::unique_lock lock(connections_->readers_mutex);
  if (!idle.empty()) {
    reader = std::move(idle.back());
    idle.pop_back();
  }
  lock.unlock();
  if (!reader) reader = std::make_unique<Sql>(connections_->file, false);
  reader->transact("BEGIN", work);
  lock.lock();
  if (idle.size() < kMostIdleReaders) idle.push_back(std::move(reader));
}

void Database::copy_to(const fs::path& file) {
  Sql(connections_->file, false).run("VACUUM INTO ?", {fs::absolute(created(file)).string()});
}

}  // namespace steelpost::station
