#pragma once

#include "app/cli/commands.hpp"
#include "postproc/plan/plant.hpp"

namespace steelpost::app {

inline constexpr std::uintmax_t kMostPlantBytes = 1 << 20;

// The built-in plant for an empty path. Empty, with findings, where the file is not usable.
postproc::Plant load_plant(const std::string& path, postproc::Order& order);

// The plant's, and what the flags add.
postproc::ReadSettings read_settings(const postproc::Plant& plant, const Options& options);

}  // namespace steelpost::app
