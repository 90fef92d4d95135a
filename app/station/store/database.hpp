#pragma once

#include <filesystem>
#include <functional>
#include <memory>
#include <optional>
#include <variant>

#include "app/station/base/json.hpp"

struct sqlite3;
struct sqlite3_stmt;

// SQLite with a write-ahead log and full sync. Every failure is thrown as a Refusal, a full disk as `Why::disk_full`.
namespace steelpost::station {

struct Blob {
  std::string_view bytes;
};

// For a `?` of a statement. It refers to the caller's text.
struct Value {
  // NOLINTBEGIN(google-explicit-constructor): plain values stand for themselves.
  Value(std::nullptr_t) {}
  template <std::integral Integer>
  Value(Integer value) : held(static_cast<std::int64_t>(value)) {}
  Value(double value) : held(value) {}
  Value(std::string_view text) : held(text) {}
  Value(const std::string& text) : held(std::string_view(text)) {}
  Value(const char* text) : held(std::string_view(text)) {}
  Value(Blob blob) : held(blob) {}
  // NOLINTEND(google-explicit-constructor)

  std::variant<std::monostate, std::int64_t, double, std::string_view, Blob> held;
};

using Values = std::initializer_list<Value>;

// Null reads as 0, or as empty.
class Row {
 public:
  explicit Row(sqlite3_stmt* statement) : statement_(statement) {}

  [[nodiscard]] bool is_null(int column) const;
  [[nodiscard]] std::int64_t integer(int column) const;
  [[nodiscard]] double number(int column) const;
  [[nodiscard]] std::string text(int column) const;  // also a blob's bytes
  // An object of the columns that are not null, by their names. A name that ends in `?` gives true or false, and one
  // that ends in `{}` holds JSON: SELECT simulated AS "simulated?".
  [[nodiscard]] Json json() const;

 private:
  sqlite3_stmt* statement_;
};

// One transaction. `sql` is one statement and a constant: it is prepared once, and users' text goes into `values`.
// A row's callback may run other statements.
class Sql {
 public:
  Sql(const std::filesystem::path& file, bool writes);
  Sql(const Sql&) = delete;
  Sql& operator=(const Sql&) = delete;
  ~Sql();

  // Returns how many rows it changed.
  std::int64_t run(std::string_view sql, Values values = {});
  // Returns the new row's id.
  std::int64_t insert(std::string_view sql, Values values = {});
  void each(std::string_view sql, Values values, const std::function<void(const Row&)>& visit);
  // Of the first row; empty without one, or where its value is null.
  std::optional<std::int64_t> integer(std::string_view sql, Values values = {});
  std::optional<double> number(std::string_view sql, Values values = {});
  std::optional<std::string> text(std::string_view sql, Values values = {});
  std::optional<Json> json_row(std::string_view sql, Values values = {});
  Json json_rows(std::string_view sql, Values values = {});
  // Several statements, which are not kept.
  void script(const std::string& sql);
  void transact(std::string_view begin, const std::function<void(Sql&)>& work);

 private:
  sqlite3_stmt* take_statement(std::string_view sql);
  void check(int result) const;

  sqlite3* connection_ = nullptr;
  std::multimap<std::string, sqlite3_stmt*, std::less<>> statements_;
};

using Transaction = std::function<void(Sql&)>;

// Any thread may call it. Transactions do not nest.
class Database {
 public:
  // Creates the file, or migrates it. Refuses one of a newer version, or of another program.
  explicit Database(const std::filesystem::path& file);
  ~Database();

  // On return it would outlast a power cut. Where `work` throws, nothing of it stays. One runs at a time, so keep it
  // short.
  void write(const Transaction& work);
  // Sees one moment, and waits for no writer.
  void read(const Transaction& work);
  // A whole copy of one moment, into a file that does not exist.
  void copy_to(const std::filesystem::path& file);

 private:
  struct Connections;
  std::unique_ptr<Connections> connections_;
};

}  // namespace steelpost::station
