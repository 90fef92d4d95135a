// libFuzzer's entry points. STEELPOST_FUZZ_TARGET names the target; it is no argument, since those are libFuzzer's.
#include <algorithm>
#include <cstdio>
#include <cstdlib>
#include <random>

#include "tests/fuzz/targets.hpp"

namespace {

using steelpost::fuzz::kTargets;
using steelpost::fuzz::Target;

const Target& chosen_target() {
  const char* name = std::getenv("STEELPOST_FUZZ_TARGET");
  const auto* found = std::ranges::find(kTargets, name == nullptr ? "" : name, &Target::name);
  if (found != kTargets.end()) return *found;
  std::fputs("Set STEELPOST_FUZZ_TARGET to the name of a folder in tests/fuzz/inputs.\n", stderr);
  std::_Exit(2);
}

// Changed bytes seldom give a sound file with an odd number in it, and those are what reach the geometry.
void change_number(std::string& text, std::minstd_rand& dice) {
  constexpr std::array kOdd{"0",          "-0",         "1",     "-1",    "2",     "0.001",  "1e-9", "1e-300",
                            "0.5",        "45",         "89.99", "90",    "-90",   "179.99", "180",  "-180",
                            "360",        "720",        "999",   "10000", "65536", "999999", "1e6",  "-999999",
                            "2147483648", "4294967296", "1e19",  "1e308", "nan",   "inf"};
  const auto number_near = [&] {
    constexpr const char* kDigits = "0123456789.-";
    const std::size_t digit = std::min(text.find_first_of("0123456789", dice() % text.size()), text.size() - 1);
    const std::size_t begin = text.find_last_not_of(kDigits, digit) + 1;
    return std::pair(begin, std::max(begin, std::min(text.find_first_not_of(kDigits, digit), text.size())) - begin);
  };
  const auto [begin, length] = number_near();
  const auto [other, other_length] = number_near();
  std::string number = dice() % 3 == 0 ? text.substr(other, other_length) : kOdd[dice() % kOdd.size()];
  // Some formats have columns.
  if (number.size() < length && dice() % 2 == 0) number.insert(number[0] == '-' ? 1 : 0, length - number.size(), '0');
  text.replace(begin, length, number);
}

void double_or_drop_line(std::string& text, std::minstd_rand& dice) {
  const std::size_t begin = text.rfind('\n', dice() % text.size()) + 1;
  const std::string line = text.substr(begin, std::min(text.find('\n', begin), text.size()) + 1 - begin);
  text.replace(begin, line.size(), dice() % 2 == 0 ? line + line : "");
}

}  // namespace

extern "C" std::size_t LLVMFuzzerMutate(std::uint8_t* data, std::size_t size, std::size_t most);

extern "C" std::size_t LLVMFuzzerCustomMutator(std::uint8_t* data, std::size_t size, std::size_t most, unsigned seed) {
  static const std::string_view name = chosen_target().name;
  std::minstd_rand dice(seed);
  const auto roll = dice() % 10;
  if (name == "job" && roll >= 3 && steelpost::fuzz::change_block({data, size}, seed)) return size;
  if (name == "job" || name == "link" || size == 0 || roll < 3) return LLVMFuzzerMutate(data, size, most);
  std::string text(data, data + size);
  (roll < 9 ? change_number : double_or_drop_line)(text, dice);
  return text.copy(reinterpret_cast<char*>(data), most);
}

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  static const Target& target = chosen_target();
  const std::string broken = target.run({reinterpret_cast<const char*>(data), size});
  if (broken.empty()) return 0;
  std::fprintf(stderr, "BROKEN: %s\n", broken.c_str());
  std::abort();
}
