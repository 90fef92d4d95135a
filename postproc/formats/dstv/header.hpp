#pragma once

#include "drivers/shapes/part.hpp"
#include "postproc/formats/dstv/separators.hpp"

namespace steelpost::postproc::dstv {

struct Header {
  std::string order;
  std::string mark;
  std::string code;  // of the profile, in capitals
  std::uint64_t count = 0;
  drivers::Part part;  // without its kind of section, and without any work
  std::uint32_t code_line = 0;
  Separators separators;
};

// `lines` start after ST, and are left at the first block. `file_name` helps to tell which line is the mark.
std::optional<SyntaxError> read_header(Lines& lines, std::string_view file_name, Header& header);

// Sets the part's kind of section and its walls. False, with an error among the remarks, for one that is not made.
bool interpret_section(Header& header, Remarks& remarks);

bool is_known_block(const Line& line);

}  // namespace steelpost::postproc::dstv
