#pragma once

#include <functional>
#include <optional>
#include <vector>

#include "app/station/base/json.hpp"

// What the station answers, without the HTTP server. The table is also the source of /api/openapi.json.
namespace steelpost::station {

// Who may call. A viewer reads, an operator works the machines, an MES delivers orders, and an admin does all.
enum class Access : std::uint8_t { anyone, viewer, operator_only, operator_or_mes, admin };

struct Call {
  std::string user;  // "local" until a user exists
  Fields fields;     // from the path, the query, and the members of a JSON body
  std::string_view body;
  std::string content_type;
  std::string accept;

  [[nodiscard]] bool has(std::string_view name) const { return fields.contains(name); }
  // Each refuses a field that is missing and has no `otherwise`, or that is out of range. A number may have a decimal
  // comma.
  [[nodiscard]] std::string text(std::string_view name, std::optional<std::string> otherwise = {}) const;
  [[nodiscard]] std::int64_t integer(std::string_view name, std::int64_t least, std::int64_t most,
                                     std::optional<std::int64_t> otherwise = {}) const;
  [[nodiscard]] double number(std::string_view name, double least, double most,
                              std::optional<double> otherwise = {}) const;
  [[nodiscard]] bool flag(std::string_view name, bool otherwise = false) const;
  // A row's id. What is no id is not found.
  [[nodiscard]] std::int64_t id(std::string_view name = "id") const;
};

struct Answer {
  // NOLINTNEXTLINE(google-explicit-constructor): most answers are JSON.
  Answer(const Json& json, int code = 200) : status(code), body(json.text()), type("application/json") {}
  Answer(std::string content, std::string content_type) : body(std::move(content)), type(std::move(content_type)) {}

  int status = 200;
  std::string body;
  std::string type;
  std::vector<std::pair<std::string, std::string>> headers;
};

struct Parameter {
  const char* name;
  const char* type;  // "string", "integer", "number", "boolean" or "array"
  const char* meaning;
};

struct Route {
  const char* method;
  std::string path;  // "/api/orders/{id}/release"
  Access access = Access::admin;
  const char* summary = "";
  // Those besides the path's. A field that is not listed here is refused.
  std::vector<Parameter> parameters;
  std::function<Answer(const Call&)> answer;  // on any of the server's threads; it may throw a Refusal
  bool takes_file = false;                    // the body is left to `answer`, and may be large
};

using Routes = std::vector<Route>;

}  // namespace steelpost::station
