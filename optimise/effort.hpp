#pragma once

#include <cstdint>

namespace steelpost::optimise {

// How much counted work a search may do. With `none` there is no search, and the files' order is kept.
enum class Effort : std::uint8_t { none, quick, normal, thorough };

}  // namespace steelpost::optimise
