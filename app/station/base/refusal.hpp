#pragma once

#include <cstdint>
#include <stdexcept>
#include <string>

namespace steelpost::station {

// The values are HTTP's.
enum class Why : std::uint16_t {
  bad_request = 400,
  no_login = 401,
  forbidden = 403,
  not_found = 404,
  wrong_method = 405,
  conflict = 409,
  too_large = 413,
  unusable = 422,
  too_often = 429,
  broken = 500,
  busy = 503,
  disk_full = 507,
};

// Thrown where the station will not do what it is asked. `code` is stable, such as "WrongCoil", and the page translates
// it. The sentence gives the cause and the remedy.
class Refusal : public std::runtime_error {
 public:
  Refusal(Why reason, const char* word, const std::string& sentence)
      : std::runtime_error(sentence), why(reason), code(word) {}

  Why why;
  const char* code;
};

}  // namespace steelpost::station
