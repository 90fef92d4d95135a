#include <filesystem>

#include "tests/fuzz/targets.hpp"
#include "tests/support/check.hpp"
#include "tests/support/orders.hpp"

namespace steelpost::test {
namespace {

TEST_CASE("no kept input breaks a promise") {
  for (const fuzz::Target& target : fuzz::kTargets) {
    int inputs = 0;
    const std::string folder = project_path("tests/fuzz/inputs/" + std::string(target.name));
    for (const auto& entry : std::filesystem::directory_iterator(folder)) {
      const std::string path = entry.path();
      CAPTURE(path);
      CHECK(target.run(read_whole(path)) == "");
      ++inputs;
    }
    CHECK_MESSAGE(inputs > 0, folder);
  }
}

}  // namespace
}  // namespace steelpost::test
