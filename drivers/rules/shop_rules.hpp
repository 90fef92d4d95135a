#pragma once

#include "drivers/remarks.hpp"
#include "drivers/setting.hpp"
#include "optimise/effort.hpp"

// What holds for every machine of a plant.
namespace steelpost::drivers {

// A steel that the plant has, and what orders call it.
struct Grade {
  std::string name;
  std::vector<std::string> spellings;
  double yield_mpa = 0;  // 0 for the machine's

  std::vector<Setting> settings();
};

// Without the case, blanks and hyphens, which tell no two grades apart: "b 500-b" is "B500B".
std::string plain_spelling(std::string_view grade);
bool same_spelling(std::string_view a, std::string_view b);

struct LeastMandrel {
  kernel::Length diameter;
  const char* code = "";  // "EN 1992-1-1"
};

struct ShopRules {
  std::string design_code = "EN 1992";
  std::string default_grade;
  RowsOf<Grade> grades;  // empty for every grade
  optimise::Effort effort = optimise::Effort::normal;

  void add_settings(std::vector<Setting>& settings);

  [[nodiscard]] LeastMandrel least_mandrel(kernel::Length bar_diameter, bool is_stirrup) const;
  // Null where the table has no such spelling.
  [[nodiscard]] const Grade* find_grade(std::string_view spelling) const;
  // Whether two spellings mean one steel.
  [[nodiscard]] bool same_grade(std::string_view a, std::string_view b) const;
  // One text for all the spellings of a steel, to compare by.
  [[nodiscard]] std::string plain_grade(std::string_view spelling) const;
};

}  // namespace steelpost::drivers
