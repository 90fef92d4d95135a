#include "postproc/plan/plant_text.hpp"

#include <absl/strings/ascii.h>
#include <absl/strings/str_split.h>
#include <re2/re2.h>

#include "postproc/formats/text.hpp"

namespace steelpost::postproc {
namespace {

// Each point of a key is a level of tables, which toml++ walks by recursion.
constexpr std::ptrdiff_t kMostPointsInLine = 1000;

// Keys and headings are all in small letters.
std::string with_plain_key(std::string_view line) {
  static const RE2 kKey(R"((\[*[\w. \t-]+?)[\s\x{A0}]*([=\]])[\s\x{A0}]*(.*))");
  std::string key;
  std::string sign;
  std::string rest;
  if (!RE2::FullMatch({line.data(), line.size()}, kKey, &key, &sign, &rest)) return std::string(line);
  return absl::AsciiStrToLower(key) + sign + rest;
}

}  // namespace

std::optional<std::string> as_strict_toml(const std::string& name, std::string bytes, Order& order) {
  // Within a list a comma parts two values, so only a number that stands alone can have a decimal one.
  static const RE2 kDecimalComma(R"(([\w. \t-]+=[-+]?\d+),(\d+\s*(?:#.*)?))");
  static const RE2 kMayGroupThousands(R"([^=]+=([-+]?[1-9]\d{0,2},\d{3})\s*(?:#.*)?)");
  const DecodedText decoded = decode(std::move(bytes));
  std::uint32_t number = 0;
  const auto refuse = [&](Words words) {
    order.refuse("BadPlant", name, std::max(number, 1U), words);
    return std::nullopt;
  };
  if (!decoded.failure.empty()) return refuse({"The plant file is no text: ", decoded.failure, ". Save it as UTF-8."});
  std::string text;
  for (const absl::string_view whole : absl::StrSplit(decoded.text, '\n')) {
    ++number;
    std::string line = with_plain_key(trimmed({whole.data(), whole.size()}));
    if (std::ranges::count(line, '.') > kMostPointsInLine)
      return refuse({"The line has over ", kMostPointsInLine, " points, which is the limit. Split it."});
    if (std::string start, end; RE2::FullMatch(line, kDecimalComma, &start, &end)) {
      if (std::string value; RE2::FullMatch(line, kMayGroupThousands, &value)) {
        return refuse({"The comma in ", value,
                       " may mark decimals or thousands. Write a decimal point, and no thousands separator."});
      }
      line = start.append(".").append(end);
    }
    text.append(line) += '\n';
  }
  return text;
}

}  // namespace steelpost::postproc
