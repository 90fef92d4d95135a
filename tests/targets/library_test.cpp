#include "tests/support/check.hpp"
#include "tests/support/orders.hpp"
#include "tests/support/process.hpp"

namespace steelpost::test {
namespace {

void check_example(const Scratch& scratch, const std::string& source, const std::string& build,
                   const std::string& flags) {
  const Finished built = scratch.run("cmake -G Ninja -S '" + source + "' -B '" + build + "' " + flags +
                                     " && cmake --build '" + build + "' --parallel $(nproc)");
  REQUIRE_MESSAGE(built.status == 0, built.out, built.err);
  // 100 + 200 at a right angle, less twice the radius of 20, and a quarter circle of it.
  scratch.write("bar.pxml", pxml(bar(8, {{0, 100}, {90, 200}}, "", 3)));
  scratch.write("part.nc1", nc({.length_mm = 1234, .count = 2}));
  const Finished listed = scratch.run("'" + build + "/cut-list' bar.pxml part.nc1 lost.abs");
  CHECK(has(listed.out, ": 3 x 291.4 mm of 8.0 mm B500B\n"));
  CHECK(has(listed.out, ": 2 x 1234.0 mm of IPE200 "));
  CHECK(has(listed.err, "lost.abs:0: CannotRead"));
  CHECK(listed.status == 1);
}

TEST_CASE("find_package gives the library, wherever the installed files are moved") {
  const Scratch scratch;
  REQUIRE(scratch.run("cmake --install '" + build_path("") + "' --prefix \"$PWD/first\" && mv first 'a b'").status ==
          0);
  const std::string prefix = "-DCMAKE_PREFIX_PATH='" + scratch.path("a b") + "'";
  check_example(scratch, "a b/share/steelpost/library/example", scratch.path("build"), prefix);

  const auto configure = [&](const std::string& components) {
    scratch.write("bare/CMakeLists.txt",
                  "cmake_minimum_required(VERSION 3.25)\nproject(bare CXX)\n"
                  "find_package(steelpost REQUIRED " +
                      components + ")");
    return scratch.run("cmake -G Ninja -S bare -B bare/build -DCMAKE_DISABLE_FIND_PACKAGE_pugixml=ON " + prefix);
  };
  CHECK(configure("COMPONENTS kernel").status == 0);
  CHECK(configure("COMPONENTS readers").status != 0);
  CHECK(has(configure("").err, "libpugixml-dev"));
}

// It has no precompiled header, so it also shows that the library's sources include what they use.
TEST_CASE("FetchContent gives the library") {
  check_example(Scratch(), project_path("library/example"), build_path("fetched"),
                "-DSTEELPOST_REPOSITORY=here -DFETCHCONTENT_SOURCE_DIR_STEELPOST='" + project_path("") +
                    "' -DCMAKE_CXX_COMPILER_LAUNCHER=\"$(command -v ccache)\"");
}

}  // namespace
}  // namespace steelpost::test
