#include "drivers/rules/supply.hpp"

#include "drivers/rules/shop_rules.hpp"
#include "drivers/wire.hpp"

namespace steelpost::drivers {
namespace {

bool has_size(const std::vector<double>& diameters_mm, Length diameter) {
  return std::ranges::any_of(diameters_mm, [&](double mm) { return same_size({mm}, diameter); });
}

std::string grade_names(const ShopRules& shop) {
  std::string names;
  for (const Grade& grade : shop.grades.rows) names += (names.empty() ? "" : ", ") + grade.name;
  return names;
}

}  // namespace

std::string Steel::name() const { return coil_name(diameter, grade); }

Steel steel_named(Length diameter, const std::string& grade, const ShopRules& shop, double yield_mpa) {
  Steel steel{diameter, plain_spelling(grade), yield_mpa};
  if (steel.grade.empty()) steel.grade = plain_spelling(shop.default_grade);
  if (const Grade* known = shop.find_grade(steel.grade)) {
    steel.grade = known->name;
    if (known->yield_mpa > 0) steel.yield_mpa = known->yield_mpa;
  }
  return steel;
}

std::vector<Setting> Supply::Row::settings() {
  return {{.key = "grade", .comment = "In any of its spellings", .field = &grade, .required = true},
          {"diameters_mm", "The sizes of that grade", &diameters_mm, 2, 60, {}, true}};
}

void Supply::add_settings(std::vector<Setting>& settings) {
  settings.push_back(
      {"yield_mpa", "The steel's real yield stress, where its grade gives none", &yield_mpa_, 200, 1000});
  settings.push_back(
      {form_ == Form::coils ? "coils" : "stock", "The steel that it has; none for every size and grade", &on_hand_});
}

Steel Supply::match(Length diameter, const std::string& grade, const Driver& machine, std::uint32_t line,
                    Remarks& remarks) const {
  const ShopRules& shop = *machine.shop;
  Steel steel = steel_named(diameter, grade, shop, yield_mpa_);
  if (same_spelling(grade, "")) {
    if (!steel.grade.empty()) {
      remarks.warning("NoGrade", line,
                      {"names no steel grade, and is made of the plant's default, ", shop.default_grade,
                       ". Give the grade in the order."});
    } else if (shop.grades.rows.empty() && on_hand_.rows.empty()) {
      remarks.add(Severity::hint, "NoGrade", line,
                  {"names no steel grade, so its job asks for the diameter alone. Give the grade in the order, or "
                   "default_grade in the plant file."});
    } else {
      remarks.error("NoGrade", line,
                    {"names no steel grade, so no steel can be chosen for it. Give the grade in the order, or "
                     "default_grade in the plant file."});
      return steel;
    }
  }
  if (!shop.grades.rows.empty() && shop.find_grade(steel.grade) == nullptr) {
    remarks.error("UnknownGrade", line,
                  {"is of the grade \"", grade, "\"; the plant has ", grade_names(shop),
                   ". If it is one of these, add it to that grade's spellings in the plant file."});
    return steel;
  }
  const auto fits = [&](const Row& row) {
    return has_size(row.diameters_mm, diameter) && shop.same_grade(row.grade, steel.grade);
  };
  if (!on_hand_.rows.empty() && std::ranges::none_of(on_hand_.rows, fits)) {
    remarks.error("NoMaterial", line,
                  {"needs ", steel.name(), "; ", machine.name, " has ", what_it_has(diameter),
                   ". Add it to that machine's ", form_ == Form::coils ? "coils" : "stock", ", or change the order."});
  }
  return steel;
}

std::string Supply::what_it_has(Length diameter) const {
  std::string grades;
  for (const Row& row : on_hand_.rows) {
    if (has_size(row.diameters_mm, diameter)) grades += (grades.empty() ? "" : ", ") + row.grade;
  }
  return grades.empty() ? "no steel of that size" : "that size only in " + grades;
}

}  // namespace steelpost::drivers
