#include "app/station/base/json.hpp"

#include <algorithm>
#include <cmath>
#include <nlohmann/json.hpp>

#include "app/station/base/refusal.hpp"
#include "postproc/formats/decimal.hpp"

namespace steelpost::station {

Json::Json(std::string_view text) {
  const auto is_plain = [](char each) { return each >= ' ' && each <= '~' && each != '"' && each != '\\'; };
  if (std::ranges::all_of(text, is_plain)) {
    text_.append("\"").append(text).append("\"");
  } else {
    text_ = nlohmann::json(text).dump(-1, ' ', false, nlohmann::json::error_handler_t::replace);
  }
}

Json::Json(double value) : text_(std::abs(value) < 1e14 ? postproc::decimal(value, 4) : "null") {}

Json Json::raw(std::string text) {
  Json json;
  json.text_ = std::move(text);
  return json;
}

Json& Json::set(std::string_view key, const Json& value) { return add(raw(Json(key).text_ + ':' + value.text_)); }

Json& Json::add(const Json& value) {
  const char bracket = text_.back();
  text_.pop_back();
  if (text_.size() > 1) text_ += ',';
  text_ += value.text_;
  text_ += bracket;
  return *this;
}

Fields read_fields(std::string_view json) {
  constexpr int kDeepest = 16;
  const auto limit_depth = [](int depth, nlohmann::json::parse_event_t, nlohmann::json&) {
    if (depth > kDeepest) throw Refusal(Why::bad_request, "BadJson", "The JSON is nested more than 16 deep.");
    return true;
  };
  nlohmann::json object;
  try {
    object = nlohmann::json::parse(json, limit_depth);
  } catch (const nlohmann::json::exception& error) {
    const std::string cause = error.what();
    throw Refusal(Why::bad_request, "BadJson", "The body is no JSON:" + cause.substr(cause.find(']') + 1, 200) + ".");
  }
  if (!object.is_object()) throw Refusal(Why::bad_request, "BadJson", "The body must be a JSON object.");
  Fields fields;
  for (const auto& [name, value] : object.get_ref<const nlohmann::json::object_t&>()) {
    if (!value.is_null()) fields[name] = value.is_string() ? value.get_ref<const std::string&>() : value.dump();
  }
  return fields;
}

}  // namespace steelpost::station
