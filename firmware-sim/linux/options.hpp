#pragma once

#include <optional>
#include <string>

namespace steelpost::firmware {

enum class Mode : std::uint8_t { modbus, dry_run, rig, replay, print_modbus, self_test, help, version };

struct Options {
  Mode mode = Mode::help;
  std::string machine_file;
  std::string mode_file;  // the plant file, or the recording
  std::string listen;
  std::string key_file;
  std::string serial;
  int baud = 115'200;
  std::optional<int> deadline_us;
  std::optional<int> seconds;
};

// Throws a Failure on wrong usage.
Options read_options(int argc, char** argv);
const char* usage();

}  // namespace steelpost::firmware
