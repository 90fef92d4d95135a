#pragma once

#include "drivers/driver.hpp"

namespace steelpost::drivers {

// Tables round a size: 5/8 inch is 15.875 or 15.9 mm.
inline bool same_size(Length a, Length b) { return std::abs(a.mm - b.mm) < 0.05; }

// What a bar or wire is made from.
struct Steel {
  Length diameter;
  std::string grade;  // as the plant spells it
  double yield_mpa = 0;

  // "10 mm B500B": a recipe's `material`.
  [[nodiscard]] std::string name() const;
};

// What a machine takes an order's grade to be. A missing one is the plant's default, and `yield_mpa` is the machine's.
Steel steel_named(Length diameter, const std::string& grade, const ShopRules& shop, double yield_mpa);

// The coils or the straight stock that one machine has.
class Supply {
 public:
  enum class Form : std::uint8_t { coils, bars };

  explicit Supply(Form form) : form_(form) {}

  // The keys `coils` or `stock`, and `yield_mpa`.
  void add_settings(std::vector<Setting>& settings);
  // A missing grade is a remark. A grade or size that the machine does not have is an error.
  Steel match(Length diameter, const std::string& grade, const Driver& machine, std::uint32_t line,
              Remarks& remarks) const;

 private:
  struct Row {
    std::string grade;
    std::vector<double> diameters_mm;

    std::vector<Setting> settings();
  };

  [[nodiscard]] std::string what_it_has(Length diameter) const;

  Form form_;
  RowsOf<Row> on_hand_;     // empty for every size and grade
  double yield_mpa_ = 575;  // assumed
};

}  // namespace steelpost::drivers
