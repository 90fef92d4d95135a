#pragma once

#include <array>
#include <cstdint>
#include <string>
#include <string_view>

namespace steelpost::postproc::bvbs {

// The ways in which exporters work out a checksum. Where several fit a record, the first is the likeliest.
enum class Rule : std::uint8_t { standard, without_c, modulo_100, modulo_100_without_c };
inline constexpr std::size_t kRuleCount = 4;

// For each rule, how many records fit it.
using Fits = std::array<std::uint32_t, kRuleCount>;

// `body` is a record up to, and without, the C that opens its checksum.
int checksum_of(std::string_view body);
// The whole record, without a line end.
std::string with_checksum(std::string body);

// `line_breaks` stood inside the record, and may have been summed. `code_page` is the file's, or empty.
Fits rules_that_fit(std::string_view body, int stated, std::uint32_t line_breaks, const std::string& code_page);

enum class Verdict : std::uint8_t {
  sound,
  variant,   // its exporter is seen to sum in this way
  doubtful,  // it fits a variant, but no other record bears that out
  damaged,
};

struct Judgement {
  Verdict verdict = Verdict::damaged;
  Rule rule = Rule::standard;
};

// One damaged record in 32 fits a variant by chance, but an exporter keeps to one rule. So a record is held against
// its `peers`: all of its type in its drawing, itself included.
Judgement judge(const Fits& own, const Fits& peers, int stated);

// "without the C"
const char* name_of(Rule rule);

}  // namespace steelpost::postproc::bvbs
