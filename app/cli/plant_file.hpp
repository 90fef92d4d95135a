#pragma once

#include "postproc/plan/plant.hpp"

namespace steelpost::app {

inline constexpr std::uintmax_t kMostPlantBytes = 1 << 20;

// The built-in plant for an empty path. Empty, with findings, where the file is not usable.
postproc::Plant load_plant(const std::string& path, postproc::Order& order);

}  // namespace steelpost::app
