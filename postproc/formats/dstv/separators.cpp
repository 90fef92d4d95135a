#include "postproc/formats/dstv/separators.hpp"

#include "postproc/formats/text.hpp"

namespace steelpost::postproc::dstv {

bool may_be_grouped(std::string_view number) {
  if (number.starts_with('-') || number.starts_with('+')) number.remove_prefix(1);
  const std::size_t at = number.find_first_of(".,");
  return at >= 1 && at <= 3 && number.size() == at + 4 && number[0] != '0';
}

void Separators::note(std::string_view number, std::uint32_t line) {
  const std::size_t at = number.find_first_of(".,");
  if (at == std::string_view::npos) return;
  if (lines_.empty() || lines_.back().line != line) lines_.push_back({.line = line});
  if (may_be_grouped(number)) {
    lines_.back().doubtful.push_back(number);
    return;
  }
  for (Evidence* evidence : {&whole_, &lines_.back().evidence})
    (number[at] == ',' ? evidence->commas : evidence->points) = true;
}

std::optional<SyntaxError> Separators::ambiguity() const {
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
