#include "drivers/wire.hpp"

#include <charconv>

namespace steelpost::drivers {

void WireRange::add_settings(std::vector<Setting>& settings) {
  settings.push_back({"min_diameter_mm", "The thinnest wire", &least_diameter_mm, 2, 60});
  settings.push_back({"max_diameter_mm", "The thickest wire", &most_diameter_mm, 2, 60});
}

void WireRange::check(Length diameter, const std::string& machine, std::uint32_t line, Remarks& remarks) const {
  if (diameter.mm >= least_diameter_mm && diameter.mm <= most_diameter_mm) return;
  remarks.error(diameter.mm < least_diameter_mm ? "MinDiameter" : "MaxDiameter", line,
                {"has a diameter of ", diameter, "; ", machine, " takes ", least_diameter_mm, " to ",
                 Length{most_diameter_mm}, ". Change the diameter, or make it on another machine."});
}

std::string coil_name(Length diameter, const std::string& grade) {
  // Six digits hide an exporter's float noise, and no real difference.
  std::array<char, 32> digits{};
  std::string name(digits.data(),
                   std::to_chars(digits.begin(), digits.end(), diameter.mm, std::chars_format::general, 6).ptr);
  name += grade.empty() ? " mm" : " mm " + grade;
  return name;
}

Stock coil_of(Length diameter, const std::string& grade, double yield_mpa) {
  return {coil_name(diameter, grade), {.kind = kernel::SectionKind::round, .height = diameter}, {}, yield_mpa};
}

}  // namespace steelpost::drivers
