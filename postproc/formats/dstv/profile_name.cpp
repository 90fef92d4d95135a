#include "postproc/formats/dstv/profile_name.hpp"

#include <numbers>

#include "postproc/formats/text.hpp"

namespace steelpost::postproc::dstv {
namespace {

constexpr const char* kDigits = "0123456789";
constexpr double kMmPerInch = 25.4;
// A name gives 3/8 inch as 10 mm, and 1/4 inch as 6.
constexpr double kNameSlackMm = 0.55;
constexpr double kThickestPlateMm = 200;

using Words = std::initializer_list<std::string_view>;

struct Name {
  explicit Name(const std::string& profile) : text(upper_case(profile)) {
    const std::string_view all = text;
    letters = trimmed(all.substr(0, all.find_first_of(kDigits)));
    for (std::size_t at = all.find_first_of(kDigits); at != std::string_view::npos;) {
      const std::size_t end = all.find_first_not_of("0123456789.,", at);
      numbers.push_back(parse_number(all.substr(at, end - at)).value_or(0));
      at = all.find_first_of(kDigits, end);
    }
  }

  [[nodiscard]] bool holds(Words words) const {
    return std::ranges::any_of(words, [&](std::string_view word) { return text.find(word) != std::string::npos; });
  }
  [[nodiscard]] bool opens_with(Words words) const { return std::ranges::find(words, letters) != words.end(); }

  std::string text;
  std::string letters;  // before the first number
  std::vector<double> numbers;
};

bool is_near(double named_mm, double mm) { return std::abs(named_mm - mm) <= kNameSlackMm; }

// The name may be in inches, with fractions: "PL1/2", "PL1-1/4", "PL0.75".
bool gives(const Name& name, kernel::Length size) {
  const bool has_fraction = name.holds({"/"});
  for (std::size_t index = 0; index < name.numbers.size(); ++index) {
    const double number = name.numbers[index];
    if (is_near(number, size.mm) || is_near(number * kMmPerInch, size.mm)) return true;
    if (!has_fraction || index == 0 || number == 0) continue;
    const double fraction = name.numbers[index - 1] / number;
    const double whole = index >= 2 ? name.numbers[index - 2] : 0;
    if (is_near(fraction * kMmPerInch, size.mm) || is_near((whole + fraction) * kMmPerInch, size.mm)) return true;
  }
  return false;
}

bool contradicts_thickness(const Name& name, const drivers::Part& part) {
  const kernel::Section& section = part.section;
  if (gives(name, section.web) || name.holds({"GA"})) return false;
  if (section.kind != kernel::SectionKind::plate) {
    return name.opens_with({"L", "RHS", "SHS", "CFRHS", "CFSHS"}) && !gives(name, section.flange) &&
           std::ranges::any_of(name.numbers,
                               [&](double mm) { return mm < std::min(section.height, section.width).mm / 3; });
  }
  const auto may_be_thickness = [&](double mm) {
    return mm <= kThickestPlateMm && !is_near(mm, section.height.mm) && !is_near(mm, part.length.mm);
  };
  return name.opens_with({"PL", "PLT", "PLATE", "BL", "BLECH", "FL", "FLT", "FLAT", "BFL", "BRFL", "STRIP"}) &&
         std::ranges::any_of(name.numbers, may_be_thickness);
}

bool contradicts_height(const Name& name, const kernel::Section& section) {
  if (name.numbers.empty() || section.kind == kernel::SectionKind::plate || section.kind == kernel::SectionKind::tee)
    return false;
  const double share = std::abs(section.height.mm / name.numbers.front() - 1);
  // An HEM 100 is 120 high, and an HEAA 100 is 91.
  if (name.opens_with({"HE", "HEA", "HEAA", "HEM"})) return share > 0.25;
  return name.opens_with({"IPE", "IPN", "INP", "HEB", "UPE", "UPN", "UNP", "UAP"}) && share > 0.05;
}

}  // namespace

bool is_pipe(const drivers::Part& part) {
  const Name name(part.profile);
  if (name.opens_with({"PL", "BL", "FL"})) return false;
  if (name.holds({"PIPE", "ROHR", "TUB", "CHS", "HSS", "BUIS", "RURA", "Труба", "ТРУБА", "труба"}) ||
      name.opens_with({"RO", "PD", "EPD", "SPD", "KR", "CFCHS", "O", "Ø", "DN", "NPS"})) {
    return true;
  }
  if (name.holds({"PL", "BL", "FL"})) return false;
  const double wall_mm = part.section.web.mm;
  // It may be unrolled on its outside, in the middle of its wall, or on its inside.
  const auto unrolls_to_width = [&](double diameter_mm) {
    return diameter_mm > 2.01 * wall_mm && std::ranges::any_of(std::array{0, 1, 2}, [&](int walls) {
             return is_near((diameter_mm - walls * wall_mm) * std::numbers::pi, part.section.height.mm);
           });
  };
  return std::ranges::any_of(name.numbers, unrolls_to_width);
}

void compare_name_with_sizes(const drivers::Part& part, std::uint32_t line, drivers::Remarks& remarks) {
  const Name name(part.profile);
  const bool is_thickness = contradicts_thickness(name, part);
  if (!is_thickness && !contradicts_height(name, part.section)) return;
  remarks.warning("ProfileDiffers", line,
                  {"is named ", quoted(part.profile), ", but its header makes it ",
                   is_thickness ? part.section.web : part.section.height, is_thickness ? " thick" : " high",
                   ". The header's size holds; check which is meant."});
}

}  // namespace steelpost::postproc::dstv
