#pragma once

#include "drivers/shapes/part.hpp"
#include "postproc/formats/convert/convert.hpp"
#include "tests/support/reading.hpp"

// For tests of what NC and XNC are read as.
namespace steelpost::test {

// The file's one part, which must have no error.
drivers::Part read_part(const std::string& text);
// All that the part orders, to 0.001, in sorted lines: whichever way and from wherever its contours run.
std::string described(const drivers::Part& part);
// It must have no finding but the codes that are `expected`.
std::string converted(const std::string& text, postproc::Target target, const std::string& expected = "");
// An IPE200 of 1000 mm, as `nc` gives it. `inside` starts on line 4.
std::string xnc(const std::string& inside);

}  // namespace steelpost::test
