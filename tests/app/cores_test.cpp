#include <algorithm>
#include <atomic>
#include <stdexcept>
#include <thread>

#include "optimise/parallel.hpp"
#include "tests/support/check.hpp"
#include "tests/support/process.hpp"

namespace steelpost::test {
namespace {

// The first of the cores that the shell may use.
const std::string kOnOneCore = R"(taskset -c $(taskset -cp $$ | sed 's/.*: //; s/[-,].*//') )";

TEST_CASE("one core and all cores write the same bytes") {
  const Scratch folder;
  REQUIRE(folder.run("cp -r \"$STEELPOST_ROOT/examples\" in").status == 0);
  for (const std::string command :
       {"steelpost post in --papers --emit job,svg", "steelpost run in/reinforcement/edge.pxml in/steel/F1.nc1"}) {
    CAPTURE(command);
    const Finished alone = folder.run(kOnOneCore + command + " --effort quick --json --out one");
    const Finished together = folder.run(command + " --effort quick --json --out all");
    REQUIRE_MESSAGE(alone.status == 0, alone.err);
    CHECK(has(folder.list("one"), "mesh-bender-0001.job"));
    CHECK(together.out == alone.out);
    CHECK(together.err == alone.err);
    const Finished difference = folder.run("diff -rq one all");
    CHECK_MESSAGE(difference.status == 0, difference.out);
  }
}

TEST_CASE("work on all cores takes each index once, also from within such work") {
  constexpr std::size_t kCount = 40;
  std::vector<std::atomic<int>> calls(kCount * kCount);
  optimise::for_each_index(kCount, [&](std::size_t outer) {
    optimise::for_each_index(kCount, [&](std::size_t inner) { ++calls[outer * kCount + inner]; });
  });
  CHECK(std::ranges::all_of(calls, [](const std::atomic<int>& each) { return each == 1; }));
}

TEST_CASE("of the failures on all cores, the one with the lowest index reaches the caller") {
  const auto fails_twice = [](std::size_t index) {
    // A second core begins 1 before 0 fails, and fails after it.
    std::this_thread::sleep_for(std::chrono::milliseconds(20 + 20 * index));
    if (index == 0) throw std::length_error("0");
    throw std::range_error("1");
  };
  CHECK_THROWS_AS(optimise::for_each_index(2, fails_twice), std::length_error);
}

}  // namespace
}  // namespace steelpost::test
