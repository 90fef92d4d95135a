#include "postproc/formats/text.hpp"

#include <cmath>
#include <cstdlib>
#include <random>

#include "tests/support/check.hpp"

namespace steelpost::test {
namespace {

TEST_CASE("a number of any length is the double that strtod gives") {
  std::mt19937 random(1);
  for (int round = 0; round < 5000; ++round) {
    std::string text;
    for (auto digits = 1 + random() % 19; digits > 0; --digits) text += static_cast<char>('0' + random() % 10);
    if (random() % 4 != 0) text.insert(random() % (text.size() + 1), ".");
    if (random() % 2 == 0) text.insert(0, "-");
    REQUIRE_MESSAGE(postproc::parse_number(text) == std::strtod(text.c_str(), nullptr), text);
  }
  CHECK(!std::signbit(postproc::parse_number("-0.0").value_or(-1)));
  for (const char* text : {"", "-", ".", "-.", "1.2.3", "--1", "1-", "1 2"})
    CHECK_MESSAGE(!postproc::parse_number(text), std::string(text));
}

TEST_CASE("a byte that is not UTF-8 is found at any place") {
  for (std::size_t place = 0; place < 80; ++place) {
    std::string text(80, 'a');
    CHECK(postproc::valid_utf8_length(std::string(text).insert(place, "ä")) == 82);
    text[place] = '\xE4';
    CHECK(postproc::valid_utf8_length(text) == place);
  }
}

}  // namespace
}  // namespace steelpost::test
