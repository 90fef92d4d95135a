#include "postproc/formats/dstv/separators.hpp"

#include "postproc/formats/decimal.hpp"
#include "postproc/formats/text.hpp"

namespace steelpost::postproc::dstv {
namespace {

bool is_separator(char character) { return character == '.' || character == ','; }

}  // namespace

void Separators::start_line(std::uint32_t line) {
  if (!last_.doubtful.empty()) lines_.push_back(std::exchange(last_, {}));
  last_.line = line;
  last_.evidence = {};
}

void Separators::note_unusual(std::string_view number) {
  const auto* separator = std::ranges::find_if(number, is_separator);
  if (separator == number.end()) return;
  if (may_be_grouped(number)) {
    last_.doubtful.push_back(number);
    return;
  }
  for (Evidence* evidence : {&whole_, &last_.evidence})
    (*separator == ',' ? evidence->commas : evidence->points) = true;
}

Outcome Separators::ambiguity() {
  start_line(0);
  for (const Noted& noted : lines_) {
    const Evidence& evidence = noted.evidence.points || noted.evidence.commas ? noted.evidence : whole_;
    const bool commas_mark_decimals = evidence.commas && !evidence.points;
    for (const std::string_view number : noted.doubtful) {
      const std::size_t at = number.find_first_of(".,");
      if ((number[at] == ',') == commas_mark_decimals) continue;
      const std::string_view before = number.substr(0, at);
      const std::string_view after = number.substr(at + 1);
      return SyntaxError{"AmbiguousNumber", noted.line,
                         drivers::sentence({quoted(number), " may mean ", before, after, " or ", before, ".", after,
                                            ", since the other numbers ",
                                            commas_mark_decimals ? "have" : "do not all have", " decimal commas"})};
    }
  }
  return std::nullopt;
}

}  // namespace steelpost::postproc::dstv
