#include "tests/support/check.hpp"

#include <absl/strings/str_replace.h>
#include <rapidcheck.h>

namespace steelpost::test {

int pick(int least, int most) { return *rc::gen::resize(rc::kNominalSize, rc::gen::inRange(least, most + 1)); }

double pick_real(double least, double most) { return least + (most - least) * pick(0, 1'000'000) / 1e6; }

double pick_scale(double least, double most) { return least * std::pow(most / least, pick_real(0, 1)); }

void for_all(const std::string& description, const std::function<std::string()>& property) {
  CHECK(rc::check(description, [&] {
    const std::string wrong = property();
    if (!wrong.empty()) RC_FAIL(wrong);
  }));
}

std::string replaced(std::string text, const std::string& from, const std::string& to) {
  const std::size_t at = text.find(from);
  REQUIRE_MESSAGE(at != std::string::npos, from);
  return text.replace(at, from.size(), to);
}

std::string replaced_everywhere(std::string text, const std::string& from, const std::string& to) {
  REQUIRE_MESSAGE(absl::StrReplaceAll({{from, to}}, &text) > 0, from);
  return text;
}

}  // namespace steelpost::test
