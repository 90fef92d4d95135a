#include "postproc/formats/bvbs/checksum.hpp"

#include <algorithm>
#include <vector>

#include "postproc/formats/recode.hpp"

namespace steelpost::postproc::bvbs {
namespace {

constexpr int kLeastChecksum = 65;
constexpr int kMostChecksum = 96;

std::uint64_t sum_of(std::string_view bytes) {
  std::uint64_t sum = 0;
  for (const char byte : bytes) sum += static_cast<std::uint8_t>(byte);
  return sum;
}

int folded(std::uint64_t sum) { return kMostChecksum - static_cast<int>(sum % 32); }

// The exporter summed the bytes of its own code page, whichever the file has been saved in since.
std::vector<std::uint64_t> sums_as_exported(std::string_view text, const std::string& own_code_page) {
  std::vector<std::uint64_t> sums{sum_of(text)};
  if (std::ranges::all_of(text, [](char each) { return static_cast<std::uint8_t>(each) < 0x80; })) return sums;
  std::string unicode(text);
  const auto add = [&](const char* code_page) {
    const std::optional<Recoded> exported = recode(unicode, "UTF-8", code_page);
    if (exported && exported->bytes_left == 0) sums.push_back(sum_of(exported->text));
  };
  if (!own_code_page.empty()) add(own_code_page.c_str());
  add("WINDOWS-1252");
  add("WINDOWS-1251");
  // Each further sum lets one more damaged record in 32 pass.
  if (sums.size() == 1) add("WINDOWS-1250");
  return sums;
}

}  // namespace

int checksum_of(std::string_view body) { return folded(sum_of(body) + 'C'); }

std::string with_checksum(std::string body) {
  const int checksum = checksum_of(body);
  body += "C" + std::to_string(checksum) + "@";
  return body;
}

Fits rules_that_fit(std::string_view body, int stated, std::uint32_t line_breaks, const std::string& code_page) {
  Fits fits{};
  for (const std::uint64_t text_sum : sums_as_exported(body, code_page)) {
    for (const std::uint64_t break_sum : {std::uint64_t{0}, sum_of("\n"), sum_of("\r\n")}) {
      const std::uint64_t sum = text_sum + break_sum * line_breaks;
      const std::array<int, kRuleCount> by_rule{folded(sum + 'C'), folded(sum), static_cast<int>((sum + 'C') % 100),
                                                static_cast<int>(sum % 100)};
      for (std::size_t rule = 0; rule < kRuleCount; ++rule) fits[rule] |= by_rule[rule] == stated ? 1U : 0U;
    }
  }
  return fits;
}

Judgement judge(const Fits& own, const Fits& peers, int stated) {
  constexpr std::uint32_t kOutvoted = 4;
  if (own[0] != 0) return {Verdict::sound};
  std::size_t best = 0;
  for (std::size_t rule = 1; rule < kRuleCount; ++rule) {
    if (own[rule] != 0 && (best == 0 || peers[rule] > peers[best])) best = rule;
  }
  const std::uint32_t most = std::ranges::max(peers);
  if (best == 0 || peers[best] * kOutvoted <= most) return {Verdict::damaged};
  const auto rule = static_cast<Rule>(best);
  if (peers[best] > 1 && peers[best] == most) return {Verdict::variant, rule};
  // A sum modulo 100 is rare: one that also looks like a standard checksum is more likely a damaged record's.
  const bool looks_standard = stated >= kLeastChecksum && stated <= kMostChecksum;
  return {rule != Rule::without_c && looks_standard ? Verdict::damaged : Verdict::doubtful, rule};
}

const char* name_of(Rule rule) {
  return std::array{"by the guideline", "without the C", "modulo 100",
                    "modulo 100 and without the C"}[static_cast<std::size_t>(rule)];
}

}  // namespace steelpost::postproc::bvbs
