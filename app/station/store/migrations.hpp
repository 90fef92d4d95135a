#pragma once

#include <span>

namespace steelpost::station {

// The files of migrations/, by their numbers. A database's version is how many of them it has had.
std::span<const char* const> migrations();

}  // namespace steelpost::station
