#include "drivers/rules/shop_rules.hpp"

#include <algorithm>

namespace steelpost::drivers {
namespace {

using kernel::Length;

constexpr const char* kEurocode = "EN 1992";
constexpr const char* kBritish = "BS 8666";
constexpr const char* kAmerican = "ACI 318";

bool is_filler(char letter) { return letter == ' ' || letter == '-' || letter == '\t'; }
char capital(char letter) { return letter >= 'a' && letter <= 'z' ? static_cast<char>(letter - 'a' + 'A') : letter; }

// EN 1992-1-1, table 8.1N. Table 2 of BS 8666:2005 lists the same mandrels, size by size.
Length european_mandrel(Length diameter) { return diameter * (diameter.mm <= 16 ? 4 : 7); }

// Section 25.3. The limits lie just above No. 5 (15.9 mm), No. 8 (25.4 mm) and No. 11 (35.8 mm).
Length american_mandrel(Length diameter, bool is_stirrup) {
  if (diameter.mm <= 16 && is_stirrup) return diameter * 4;
  if (diameter.mm <= 26) return diameter * 6;
  return diameter * (diameter.mm <= 36 ? 8 : 10);
}

}  // namespace

std::vector<Setting> Grade::settings() {
  return {{.key = "name", .comment = "The plant's own name for it", .field = &name, .required = true},
          {"spellings", "What orders call it; case, blanks and hyphens do not count", &spellings},
          {"yield_mpa", "Its real yield stress, for springback; 0 for the machine's", &yield_mpa, 0, 1000}};
}

std::string plain_spelling(std::string_view grade) {
  std::string plain;
  for (const char letter : grade) {
    if (!is_filler(letter)) plain += capital(letter);
  }
  return plain;
}

bool same_spelling(std::string_view a, std::string_view b) { return a == b || plain_spelling(a) == plain_spelling(b); }

void ShopRules::add_settings(std::vector<Setting>& settings) {
  settings.insert(settings.end(),
                  {{.key = "design_code",
                    .comment = "Whose least mandrel holds",
                    .field = &design_code,
                    .choices = {kEurocode, kBritish, kAmerican}},
                   {"default_grade", "For reinforcement whose order names no grade", &default_grade},
                   {"grade", "The grades of reinforcement that the plant has; none for every grade", &grades}});
}

LeastMandrel ShopRules::least_mandrel(Length bar_diameter, bool is_stirrup) const {
  if (design_code == kAmerican) return {american_mandrel(bar_diameter, is_stirrup), kAmerican};
  return {european_mandrel(bar_diameter), design_code == kBritish ? kBritish : "EN 1992-1-1"};
}

const Grade* ShopRules::find_grade(std::string_view spelling) const {
  const auto matches = [&](const std::string& known) { return same_spelling(known, spelling); };
  const auto found = std::ranges::find_if(grades.rows, [&](const Grade& grade) {
    return matches(grade.name) || std::ranges::any_of(grade.spellings, matches);
  });
  return found == grades.rows.end() ? nullptr : &*found;
}

bool ShopRules::same_grade(std::string_view a, std::string_view b) const {
  if (same_spelling(a, b)) return true;
  const Grade* grade = find_grade(a);
  return grade != nullptr && grade == find_grade(b);
}

std::string ShopRules::plain_grade(std::string_view spelling) const {
  const Grade* known = find_grade(spelling);
  return plain_spelling(known != nullptr ? known->name : spelling);
}

}  // namespace steelpost::drivers
