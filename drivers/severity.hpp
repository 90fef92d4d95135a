#pragma once

#include <cstdint>

namespace steelpost::drivers {

// As in PXML feedback. What has an error is not made.
enum class Severity : std::uint8_t { info, hint, warning, error };

}  // namespace steelpost::drivers
