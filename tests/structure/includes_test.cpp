#include <algorithm>
#include <filesystem>
#include <fstream>
#include <map>

#include "tests/support/check.hpp"
#include "tests/support/orders.hpp"

namespace steelpost::test {
namespace {

using Prefixes = std::vector<std::string>;

// Standard headers have no folder and no extension. The kernel may use only those that need no heap, clock or I/O.
bool allowed(const std::string& folder, const Prefixes& prefixes, const std::string& header) {
  const Prefixes bare_metal{"algorithm", "array",   "atomic",           "bit",    "cmath", "compare", "cstddef",
                            "cstdint",   "cstring", "initializer_list", "limits", "new",   "numbers", "optional",
                            "span",      "tuple",   "type_traits",      "utility"};
  if (header.find_first_of("/.") == std::string::npos)
    return folder != "kernel" || std::ranges::count(bare_metal, header) > 0;
  return header.starts_with(folder + "/") ||
         std::ranges::any_of(prefixes, [&](auto& prefix) { return header.starts_with(prefix); });
}

TEST_CASE("includes run one way between the folders") {
  const std::map<std::string, Prefixes> may_use{
      {"kernel", {"Eigen/Core"}},
      {"optimise", {"polyclipping/", "Clp", "Coin", "sched.h"}},
      {"drivers", {"kernel/", "optimise/", "absl/", "flatbuffers/", "polyclipping/"}},
      {"postproc",
       {"drivers/", "optimise/", "kernel/", "absl/", "pugixml.hpp", "toml++/", "nlohmann/", "re2/", "zint.h", "iconv.h",
        "sys/"}},
      {"library", {"postproc/", "drivers/", "kernel/", "steelpost/"}},
      {"sim", {"kernel/job/", "kernel/control/", "kernel/motion/", "kernel/math/", "polyclipping/"}},
      {"transport",
       {"kernel/link/", "sodium.h", "sys/", "netinet/", "netdb.h", "poll.h", "termios.h", "unistd.h", "fcntl.h"}},
      {"firmware-sim/common", {"kernel/"}},
      {"firmware-sim/bare_metal", {"kernel/"}},
      {"firmware-sim/mps2", {"kernel/", "firmware-sim/common/", "firmware-sim/bare_metal/"}},
      {"firmware-sim/linux",
       {"kernel/", "firmware-sim/common/", "transport/", "modbus.h", "toml++/", "sys/", "pthread.h", "getopt.h"}},
      {"hil", {"kernel/", "sim/", "transport/", "sys/", "unistd.h", "fcntl.h"}},
      {"app",
       {"hil/",      "transport/",  "kernel/", "drivers/",  "postproc/", "sim/",        "absl/",     "CLI/",
        "sys/",      "unistd.h",    "fcntl.h", "optimise/", "nlohmann/", "pugixml.hpp", "sqlite3.h", "sodium.h",
        "httplib.h", "mosquitto.h", "poll.h",  "netdb.h",   "arpa/",     "netinet/",    "termios.h", "malloc.h"}},
  };
  int includes = 0;
  for (const auto& [folder, prefixes] : may_use) {
    for (const auto& entry : std::filesystem::recursive_directory_iterator(project_path(folder))) {
      if (entry.path().extension() != ".cpp" && entry.path().extension() != ".hpp") continue;
      std::ifstream file(entry.path());
      for (std::string line; std::getline(file, line);) {
        if (folder == "sim")
          CHECK_MESSAGE(!has(line, "operations()"), "the simulator reads an operation in ", entry.path().string());
        if (!line.starts_with("#include ")) continue;
        ++includes;
        const std::string header = line.substr(10, line.find_first_of("\">", 10) - 10);
        CHECK_MESSAGE(allowed(folder, prefixes, header), entry.path().string(), " includes ", header);
      }
    }
  }
  CHECK(includes > 200);
  CHECK(!allowed("sim", may_use.at("sim"), "kernel/bar/bar.hpp"));
  CHECK(!allowed("kernel", may_use.at("kernel"), "vector"));
}

}  // namespace
}  // namespace steelpost::test
