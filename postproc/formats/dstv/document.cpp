#include "postproc/formats/dstv/document.hpp"

#include "postproc/formats/decimal.hpp"
#include "postproc/formats/formats.hpp"
#include "postproc/formats/text.hpp"

namespace steelpost::postproc::dstv {

using drivers::sentence;

const char* name_of(Size size) {
  constexpr std::array kNames{"length",
                              "height",
                              "flange width",
                              "flange thickness",
                              "web thickness",
                              "radius",
                              "weight",
                              "painting surface",
                              "web mitre at the start",
                              "web mitre at the end",
                              "flange mitre at the start",
                              "flange mitre at the end"};
  return kNames[static_cast<std::size_t>(size)];
}

Outcome check_size(Size size, double value, std::string_view written, std::uint32_t line) {
  const bool is_angle = size >= Size::web_start;
  if (is_angle ? std::abs(value) < 89 : value >= 0 && value <= kFarthestMm) return std::nullopt;
  return SyntaxError{"BadValue", line,
                     sentence({"the header's ", name_of(size), " is ", quoted(written), ", and must be ",
                               is_angle ? "under 89° either way" : "from 0 to 1,000,000"})};
}

Outcome check_range(double value, std::uint32_t line) {
  if (std::abs(value) <= kFarthestMm) return std::nullopt;
  return SyntaxError{"BadValue", line, sentence({value, " is past the limit of ", kFarthestMm})};
}

Outcome read_count(std::string_view written, std::uint32_t line, std::uint64_t& count) {
  const double value = parse_number(written).value_or(-1);
  if (value >= 0 && may_be_grouped(written)) {
    return SyntaxError{"AmbiguousNumber", line,
                       sentence({"the quantity ", quoted(written), " may mean ", value, " or ", value * 1000,
                                 " pieces, and must be plain digits"})};
  }
  if (value < 0 || value > kMostPieces || value != std::floor(value)) {
    return SyntaxError{"BadNumber", line,
                       sentence({"the quantity ", quoted(written), " is not a whole number from 0 to ", kMostPieces})};
  }
  count = static_cast<std::uint64_t>(value);
  return std::nullopt;
}

}  // namespace steelpost::postproc::dstv
