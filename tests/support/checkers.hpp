#pragma once

#include "tests/support/check.hpp"
#include "tests/support/orders.hpp"
#include "tests/support/process.hpp"

// Other people's readers of what steelpost emits. "./dev test" installs them.
namespace steelpost::test {

// False, and a skip, without them.
inline bool has_checkers() {
  const std::string probe =
      "test -x '" + project_path("build/linuxcnc/usr/bin/rs274") + "' && /usr/bin/python3 -c 'import ezdxf'";
  static const bool kFound = Scratch().run(probe).status == 0;
  if (!kFound) MESSAGE("SKIPPED: rs274 or ezdxf is not installed");
  return kFound;
}

// Prints the calls that LinuxCNC makes of each file, and fails at the first that it refuses.
inline std::string rs274_command(const std::string& files) {
  return "R='" + project_path("build/linuxcnc") + "'; : >none.tbl; for file in " + files +
         R"(; do HOME=$PWD LD_LIBRARY_PATH=$R/usr/lib:$(echo "$R"/usr/lib/*-linux-gnu) "$R/usr/bin/rs274" )"
         R"(-t none.tbl -g "$file" </dev/null || exit 1; done)";
}

inline std::string ezdxf_command(const std::string& files) {
  return "/usr/bin/python3 '" + project_path("tests/emit/read_dxf.py") + "' " + files;
}

inline std::string torch_plant() { return read_whole(project_path("plants/torch-only.toml")); }

}  // namespace steelpost::test
