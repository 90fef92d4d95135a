#pragma once

#include <doctest/doctest.h>

#include <cmath>
#include <cstdint>
#include <functional>
#include <ostream>
#include <string>

namespace steelpost::test {

// `CHECK(value == Near{12.5, 0.01})`
struct Near {
  double expected;
  double by = 1e-6;

  friend bool operator==(double value, Near near) { return std::abs(value - near.expected) <= near.by; }
  friend std::ostream& operator<<(std::ostream& stream, Near near) {
    return stream << near.expected << " ± " << near.by;
  }
};

// A property's random choices, which rapidcheck draws and prints on a failure.
int pick(int least, int most);
double pick_real(double least, double most);
// Each of the least and the most is as likely as their geometric mean.
double pick_scale(double least, double most);

// `property` returns what is wrong, or nothing.
void for_all(const std::string& description, const std::function<std::string()>& property);

inline bool has(const std::string& text, const std::string& part) { return text.find(part) != std::string::npos; }
// The first `from` must be there.
std::string replaced(std::string text, const std::string& from, const std::string& to);
std::string replaced_everywhere(std::string text, const std::string& from, const std::string& to);

}  // namespace steelpost::test
