#include "drivers/units.hpp"

#include <absl/strings/str_format.h>

#include <charconv>
#include <cmath>
#include <numeric>

#include "kernel/math/plane.hpp"

namespace steelpost::drivers {
namespace {

constexpr std::int64_t kStepsPerInch = 32;
constexpr std::int64_t kStepsPerFoot = 12 * kStepsPerInch;
constexpr double kFractionSlackMm = 0.1;
// Shorter lengths are called in inches alone.
constexpr std::int64_t kLeastFeet = 2;

std::string inches_text(double mm) {
  const std::int64_t steps = kernel::nearest_integer(mm / kMmPerInch * kStepsPerInch);
  const bool is_fraction = std::abs(static_cast<double>(steps) * kMmPerInch / kStepsPerInch - mm) <= kFractionSlackMm;
  const std::int64_t all_feet = is_fraction ? steps / kStepsPerFoot : static_cast<std::int64_t>(mm / kMmPerInch / 12);
  const std::int64_t feet = all_feet < kLeastFeet ? 0 : all_feet;
  std::string text = feet == 0 ? "" : std::to_string(feet) + "'-";
  if (!is_fraction) return text + absl::StrFormat("%.3f\"", mm / kMmPerInch - 12 * static_cast<double>(feet));

  const std::int64_t whole = (steps - feet * kStepsPerFoot) / kStepsPerInch;
  const std::int64_t rest = steps % kStepsPerInch;
  if (whole > 0 || feet > 0 || rest == 0) text += std::to_string(whole) + (rest > 0 ? " " : "");
  const std::int64_t common = std::gcd(rest, kStepsPerInch);
  return text + (rest > 0 ? absl::StrFormat("%d/%d\"", rest / common, kStepsPerInch / common) : "\"");
}

std::optional<double> plain_number(std::string_view text) {
  double value = 0;
  const auto [end, error] = std::from_chars(text.begin(), text.end(), value, std::chars_format::fixed);
  if (error != std::errc() || end != text.end() || !std::isfinite(value) || text.starts_with('-')) return {};
  return value;
}

std::string_view without(std::string_view text, std::string_view at_start, std::string_view at_end) {
  text.remove_prefix(std::min(text.size(), text.find_first_not_of(at_start)));
  return text.substr(0, text.find_last_not_of(at_end) + 1);
}

std::optional<double> mixed_number(std::string_view text) {
  const std::size_t slash = text.find('/');
  if (slash == std::string_view::npos) return plain_number(text);
  const std::size_t gap = text.substr(0, slash).find_last_of(" -");
  const std::size_t start = gap + 1;
  const auto whole = start == 0 ? std::optional(0.0) : plain_number(without(text.substr(0, gap), "", " "));
  const auto above = plain_number(text.substr(start, slash - start));
  const auto below = plain_number(text.substr(slash + 1));
  // "11/8" is what "1 1/8" looks like with its blank lost.
  if (!whole || !above || !below || *above >= *below) return {};
  return *whole + *above / *below;
}

}  // namespace

std::string to_tenths(double value) {
  const std::int64_t tenths = kernel::nearest_integer(std::abs(value) * 10);
  std::string text = value < 0 && tenths != 0 ? "-" : "";
  text += std::to_string(tenths / 10);
  if (tenths % 10 != 0) text += "." + std::to_string(tenths % 10);
  return text;
}

std::string Units::length(double mm) const {
  if (!inches) return to_tenths(mm);
  return (mm < -kFractionSlackMm ? "-" : "") + inches_text(std::abs(mm));
}

double mm_of_inches(double inches) { return std::round(inches * kMmPerInch * 1e6) / 1e6; }

std::optional<double> parse_inches(std::string_view text) {
  text = without(text, " ", " \"");
  const std::size_t mark = text.find('\'');
  if (mark == std::string_view::npos) return mixed_number(text);
  const std::string_view rest = without(text.substr(mark + 1), " -", " ");
  const auto feet = plain_number(without(text.substr(0, mark), "", " "));
  const auto inches = rest.empty() ? std::optional(0.0) : mixed_number(rest);
  if (!feet || !inches) return {};
  return 12 * *feet + *inches;
}

}  // namespace steelpost::drivers
