#pragma once

#include <absl/status/statusor.h>

#include "sim/simulation.hpp"

// What the commands that simulate a machine share.
namespace steelpost::app {

// Each text is NAME[=VALUE][@TICK]. An error is a sentence without its full stop.
absl::StatusOr<std::vector<sim::InjectedFault>> parse_faults(const std::vector<std::string>& texts);
// An error where a fault names an axis, a sensor or a head that the job's machine lacks.
absl::Status check_faults(std::span<const sim::InjectedFault> faults, const sim::LoadedJob& job);

// A job's names are its author's text, so only plain characters reach a spreadsheet.
std::string column_name(std::string name);

}  // namespace steelpost::app
