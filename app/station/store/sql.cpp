#include <sqlite3.h>

#include <utility>

#include "app/station/base/refusal.hpp"
#include "app/station/store/database.hpp"

namespace steelpost::station {
namespace {

// Only `steelpost user` and `steelpost backup` share the file, and they are brief.
constexpr int kBusyMs = 10'000;

int bind(sqlite3_stmt* statement, int place, const Value& value) {
  if (const auto* integer = std::get_if<std::int64_t>(&value.held))
    return sqlite3_bind_int64(statement, place, *integer);
  if (const auto* number = std::get_if<double>(&value.held)) return sqlite3_bind_double(statement, place, *number);
  // A null pointer would be bound as NULL.
  if (const auto* text = std::get_if<std::string_view>(&value.held))
    return sqlite3_bind_text64(statement, place, text->empty() ? "" : text->data(), text->size(), SQLITE_STATIC,
                               SQLITE_UTF8);
  if (const auto* blob = std::get_if<Blob>(&value.held))
    return sqlite3_bind_blob64(statement, place, blob->bytes.empty() ? "" : blob->bytes.data(), blob->bytes.size(),
                               SQLITE_STATIC);
  return sqlite3_bind_null(statement, place);
}

template <typename Read>
auto first_of(Sql& sql, std::string_view statement, Values values, Read read) {
  std::optional<std::invoke_result_t<Read, const Row&, int>> value;
  bool is_first = true;
  sql.each(statement, values, [&](const Row& row) {
    if (std::exchange(is_first, false) && !row.is_null(0)) value = std::invoke(read, row, 0);
  });
  return value;
}

}  // namespace

bool Row::is_null(int column) const { return sqlite3_column_type(statement_, column) == SQLITE_NULL; }

std::int64_t Row::integer(int column) const { return sqlite3_column_int64(statement_, column); }

double Row::number(int column) const { return sqlite3_column_double(statement_, column); }

std::string Row::text(int column) const {
  const auto* bytes = static_cast<const char*>(sqlite3_column_blob(statement_, column));
  return bytes == nullptr ? "" : std::string(bytes, static_cast<std::size_t>(sqlite3_column_bytes(statement_, column)));
}

Json Row::json() const {
  Json object = Json::object();
  for (int column = 0; column < sqlite3_column_count(statement_); ++column) {
    const std::string_view name = sqlite3_column_name(statement_, column);
    const int type = sqlite3_column_type(statement_, column);
    if (type == SQLITE_NULL) continue;
    if (name.ends_with('?')) {
      object.set(name.substr(0, name.size() - 1), integer(column) != 0);
    } else if (name.ends_with("{}")) {
      object.set(name.substr(0, name.size() - 2), Json::raw(text(column)));
    } else {
      object.set(name, type == SQLITE_INTEGER ? Json(integer(column))
                       : type == SQLITE_FLOAT ? Json(number(column))
                                              : Json(text(column)));
    }
  }
  return object;
}

Sql::Sql(const std::filesystem::path& file, bool writes) {
  // Absolute, so that no name is taken for a URI.
  const int result =
      sqlite3_open_v2(std::filesystem::absolute(file).c_str(), &connection_,
                      SQLITE_OPEN_NOMUTEX | (writes ? SQLITE_OPEN_READWRITE : SQLITE_OPEN_READONLY), nullptr);
  if (result != SQLITE_OK) {
    sqlite3_close(connection_);
    throw Refusal(Why::broken, "Database", file.string() + " cannot be opened: " + sqlite3_errstr(result) + ".");
  }
  sqlite3_busy_timeout(connection_, kBusyMs);
}

Sql::~Sql() {
  for (const auto& [sql, statement] : statements_) sqlite3_finalize(statement);
  sqlite3_close(connection_);
}

void Sql::check(int result) const {
  if (result == SQLITE_OK || result == SQLITE_ROW || result == SQLITE_DONE) return;
  const int error = result == SQLITE_IOERR ? sqlite3_system_errno(connection_) : 0;
  if (result == SQLITE_FULL || error == ENOSPC || error == EDQUOT || error == EFBIG)
    throw Refusal(Why::disk_full, "DiskFull", "The disk is full, so nothing was changed. Make room, and try again.");
  throw Refusal(result == SQLITE_BUSY ? Why::busy : Why::broken, "Database",
                std::string("The database has failed: ") + sqlite3_errmsg(connection_) + ".");
}

sqlite3_stmt* Sql::take_statement(std::string_view sql) {
  // A statement that is still running is one that a row's callback has come back to.
  const auto [first, end] = statements_.equal_range(sql);
  for (auto each = first; each != end; ++each) {
    if (sqlite3_stmt_busy(each->second) == 0) return each->second;
  }
  sqlite3_stmt* statement = nullptr;
  check(sqlite3_prepare_v3(connection_, sql.data(), static_cast<int>(sql.size()), SQLITE_PREPARE_PERSISTENT, &statement,
                           nullptr));
  statements_.emplace(sql, statement);
  return statement;
}

void Sql::each(std::string_view sql, Values values, const std::function<void(const Row&)>& visit) {
  const std::unique_ptr<sqlite3_stmt, int (*)(sqlite3_stmt*)> statement(take_statement(sql), sqlite3_reset);
  if (std::ssize(values) != sqlite3_bind_parameter_count(statement.get()))
    throw std::logic_error("a statement has the wrong number of values: " + std::string(sql));
  int place = 0;
  for (const Value& value : values) check(bind(statement.get(), ++place, value));
  int result = SQLITE_ROW;
  while ((result = sqlite3_step(statement.get())) == SQLITE_ROW) visit(Row(statement.get()));
  check(result);
}

std::int64_t Sql::run(std::string_view sql, Values values) {
  each(sql, values, [](const Row&) {});
  return sqlite3_changes64(connection_);
}

std::int64_t Sql::insert(std::string_view sql, Values values) {
  run(sql, values);
  return sqlite3_last_insert_rowid(connection_);
}

std::optional<std::int64_t> Sql::integer(std::string_view sql, Values values) {
  return first_of(*this, sql, values, &Row::integer);
}

std::optional<double> Sql::number(std::string_view sql, Values values) {
  return first_of(*this, sql, values, &Row::number);
}

std::optional<std::string> Sql::text(std::string_view sql, Values values) {
  return first_of(*this, sql, values, &Row::text);
}

std::optional<Json> Sql::json_row(std::string_view sql, Values values) {
  std::optional<Json> object;
  each(sql, values, [&](const Row& row) {
    if (!object) object = row.json();
  });
  return object;
}

Json Sql::json_rows(std::string_view sql, Values values) {
  Json rows = Json::list();
  each(sql, values, [&](const Row& row) { rows.add(row.json()); });
  return rows;
}

void Sql::script(const std::string& sql) { check(sqlite3_exec(connection_, sql.c_str(), nullptr, nullptr, nullptr)); }

void Sql::transact(std::string_view begin, const std::function<void(Sql&)>& work) {
  run(begin);
  try {
    work(*this);
    run("COMMIT");
  } catch (...) {
    // It fails where SQLite has rolled back by itself.
    sqlite3_exec(connection_, "ROLLBACK", nullptr, nullptr, nullptr);
    throw;
  }
}

}  // namespace steelpost::station
