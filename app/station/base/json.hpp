#pragma once

#include <concepts>
#include <map>
#include <string>
#include <string_view>

// JSON without a document tree, whose header would cost each source six seconds to compile.
namespace steelpost::station {

// One finished value.
class Json {
 public:
  Json() : text_("null") {}
  // NOLINTBEGIN(google-explicit-constructor): plain values stand for themselves.
  Json(std::string_view text);
  Json(const std::string& text) : Json(std::string_view(text)) {}
  Json(const char* text) : Json(std::string_view(text)) {}
  Json(bool value) : text_(value ? "true" : "false") {}
  Json(double value);  // to four decimals; null where it is not finite
  template <std::integral Integer>
  Json(Integer value) : text_(std::to_string(value)) {}
  // NOLINTEND(google-explicit-constructor)

  static Json object() { return raw("{}"); }
  static Json list() { return raw("[]"); }
  // `text` is JSON already.
  static Json raw(std::string text);

  // Adds a member to an object, or an entry to a list.
  Json& set(std::string_view key, const Json& value);
  Json& add(const Json& value);

  [[nodiscard]] const std::string& text() const { return text_; }

 private:
  std::string text_;
};

using Fields = std::map<std::string, std::string, std::less<>>;

// The members of a JSON object: texts as they are, all else as JSON, and null not at all. Refuses any other text.
Fields read_fields(std::string_view json);

}  // namespace steelpost::station
