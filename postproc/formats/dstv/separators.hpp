#pragma once

#include "postproc/formats/dstv/lines.hpp"

namespace steelpost::postproc::dstv {

// Tells from all of a part's numbers whether each has one meaning. A comma marks decimals where the numbers beside it
// in its line, or else those of the whole part, show decimal commas and no decimal points. A point always does, as in
// the standard, except among such commas.
class Separators {
 public:
  // The lines come in order.
  void note(std::string_view number, std::uint32_t line) {
    if (line != last_.line) start_line(line);
    if (number.size() > 2 && number[number.size() - 3] == '.') {
      whole_.points = last_.evidence.points = true;
    } else {
      note_unusual(number);
    }
  }
  [[nodiscard]] Outcome ambiguity();

 private:
  struct Evidence {
    bool points = false;
    bool commas = false;
  };
  struct Noted {
    std::uint32_t line = 0;
    Evidence evidence;
    std::vector<std::string_view> doubtful;
  };

  void start_line(std::uint32_t line);
  void note_unusual(std::string_view number);

  Evidence whole_;
  Noted last_;
  std::vector<Noted> lines_;  // those before it that have a doubtful number
};

}  // namespace steelpost::postproc::dstv
