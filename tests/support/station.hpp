#pragma once

#include <functional>
#include <memory>

#include "tests/support/check.hpp"
#include "tests/support/orders.hpp"
#include "tests/support/process.hpp"

namespace steelpost::test {

// A JSON value, found by pointer: reply["/items/0/made"].integer(). What is missing is null.
class JsonValue {
 public:
  explicit JsonValue(std::string text) : text_(std::move(text)) {}

  JsonValue operator[](const std::string& pointer) const;
  [[nodiscard]] bool is_null() const { return text_ == "null"; }
  // A text as it is, and all else as JSON.
  [[nodiscard]] std::string text() const;
  [[nodiscard]] double number() const;
  [[nodiscard]] std::int64_t integer() const { return std::llround(number()); }
  [[nodiscard]] std::vector<JsonValue> entries() const;

 private:
  std::string text_;
};

using Headers = std::vector<std::pair<std::string, std::string>>;

struct Reply {
  int status = 0;  // 0 without an answer
  std::string body;
  Headers headers;

  JsonValue operator[](const std::string& pointer) const { return JsonValue(body)[pointer]; }
  [[nodiscard]] std::string header(const std::string& name) const;
};

// `steelpost serve` as a process of its own, on a free port of loopback. It runs in `scratch`, with its data in "data"
// and its messages in "station.log".
class Station {
 public:
  // It is started, and ready. `flags` are shell words, such as "--auto --speed max".
  explicit Station(const Scratch& scratch, const std::string& flags = "", const std::string& environment = "");
  Station(const Station&) = delete;
  Station& operator=(const Station&) = delete;
  // Stops it, and checks that it ended well.
  ~Station();

  // As a power cut would.
  void kill();
  [[nodiscard]] int pid() const { return pid_; }
  [[nodiscard]] int port() const { return port_; }

  [[nodiscard]] Reply call(const std::string& method, const std::string& path, const std::string& body = "",
                           const Headers& headers = {}) const;
  [[nodiscard]] Reply get(const std::string& path) const { return call("GET", path); }
  // NOLINTNEXTLINE(modernize-use-nodiscard)
  Reply post(const std::string& path, const std::string& body = "") const { return call("POST", path, body); }
  // Requires that it is taken. Returns "/api/orders/ID".
  std::string load(const std::string& name, const std::string& content) const;

  std::string token;  // sent with each call

 private:
  const Scratch& scratch_;
  int pid_ = 0;
  int port_ = 0;
  bool has_tls_ = false;
};

// Whether `condition` came to hold within a generous time.
bool eventually(const std::function<bool()>& condition, int most_s = 60);

}  // namespace steelpost::test
