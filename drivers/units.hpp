#pragma once

#include <optional>
#include <string>
#include <string_view>

namespace steelpost::drivers {

inline constexpr double kMmPerInch = 25.4;

// What people and other controllers get lengths in. Everything else is millimetres.
struct Units {
  bool inches = false;

  // "1250" or "76.2". In inches `13/16"` or `12'-6 3/8"`, and `0.866"` where no 32nd is within 0.1 mm.
  [[nodiscard]] std::string length(double mm) const;
  [[nodiscard]] const char* name() const { return inches ? "inches" : "mm"; }
  [[nodiscard]] double from_mm(double mm) const { return inches ? mm / kMmPerInch : mm; }
};

// "1250" or "76.2"
std::string to_tenths(double value);

// To the nanometre, so that 3/4 is the 19.05 that a file would say.
double mm_of_inches(double inches);
// "1.125", "13/16", "1 1/8", "1-1/8", "40'" or "12'-6 3/8", with or without the mark for inches.
std::optional<double> parse_inches(std::string_view text);

}  // namespace steelpost::drivers
