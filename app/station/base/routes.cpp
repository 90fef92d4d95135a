#include "app/station/base/routes.hpp"

#include <algorithm>
#include <charconv>

#include "app/station/base/refusal.hpp"
#include "postproc/formats/decimal.hpp"

namespace steelpost::station {
namespace {

[[noreturn]] void refuse_field(std::string_view name, const std::string& what) {
  throw Refusal(Why::bad_request, "BadField", "\"" + std::string(name) + "\" " + what + ".");
}

template <typename Number>
std::optional<Number> parse(std::string text) {
  text.erase(text.find_last_not_of(' ') + 1);
  text.erase(0, text.find_first_not_of(" +"));
  Number value{};
  const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), value);
  return error == std::errc() && end == text.data() + text.size() ? std::optional(value) : std::nullopt;
}

}  // namespace

std::string Call::text(std::string_view name, std::optional<std::string> otherwise) const {
  if (const auto found = fields.find(name); found != fields.end()) return found->second;
  if (!otherwise) refuse_field(name, "is missing");
  return std::move(*otherwise);
}

std::int64_t Call::integer(std::string_view name, std::int64_t least, std::int64_t most,
                           std::optional<std::int64_t> otherwise) const {
  if (otherwise && !has(name)) return *otherwise;
  const std::optional<std::int64_t> value = parse<std::int64_t>(text(name));
  if (value && *value >= least && *value <= most) return *value;
  refuse_field(name, "must be a whole number from " + std::to_string(least) + " to " + std::to_string(most));
}

double Call::number(std::string_view name, double least, double most, std::optional<double> otherwise) const {
  if (otherwise && !has(name)) return *otherwise;
  std::string typed = text(name);
  const std::size_t comma = typed.find(',');
  if (comma != std::string::npos && comma + 4 == typed.size() && comma <= 3 && !typed.starts_with("0,"))
    refuse_field(name,
                 "is " + typed + ", whose comma may mark thousands or decimals; write it without, or with a point");
  std::ranges::replace(typed, ',', '.');
  const std::optional<double> value = parse<double>(typed);
  if (value && *value >= least && *value <= most) return *value;
  refuse_field(name, "must be a number from " + postproc::decimal(least, 3) + " to " + postproc::decimal(most, 3));
}

bool Call::flag(std::string_view name, bool otherwise) const {
  if (!has(name)) return otherwise;
  const std::string value = text(name);
  if (value == "true" || value == "1" || value.empty()) return true;
  if (value == "false" || value == "0") return false;
  refuse_field(name, "must be true or false");
}

std::int64_t Call::id(std::string_view name) const {
  const std::string typed = text(name);
  if (const std::optional<std::int64_t> value = parse<std::int64_t>(typed)) return *value;
  throw Refusal(Why::not_found, "NotFound", "Nothing has the id " + typed.substr(0, 40) + ".");
}

}  // namespace steelpost::station
