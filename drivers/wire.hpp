#pragma once

#include "drivers/job/job_writer.hpp"

// What the machines that work from coils have in common.
namespace steelpost::drivers {

struct WireRange {
  double least_diameter_mm = 5;
  double most_diameter_mm = 16;

  void add_settings(std::vector<Setting>& settings);
  void check(Length diameter, const std::string& machine, std::uint32_t line, Remarks& remarks) const;
};

// "10 mm B500B"
std::string coil_name(Length diameter, const std::string& grade);
Stock coil_of(Length diameter, const std::string& grade, double yield_mpa);

}  // namespace steelpost::drivers
