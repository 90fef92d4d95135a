#include "tests/support/check.hpp"
#include "tests/support/orders.hpp"
#include "tests/support/process.hpp"

namespace steelpost::test {
namespace {

TEST_CASE("installed away from the checkout, it runs an example, and has a unit, a man page and completion") {
  const Scratch scratch;
  const auto output_of = [&](const std::string& command) {
    const Finished finished = scratch.run(command);
    CHECK_MESSAGE(finished.status == 0, command, ": ", finished.err);
    return finished.out;
  };
  output_of("cmake --install '" + build_path("") + "' --prefix \"$PWD/usr\"");
  output_of("usr/bin/steelpost run usr/share/steelpost/examples/reinforcement/stirrups.pxml");
  CHECK(has(scratch.read("out/report.json"), "deviation_mm"));
  CHECK(has(scratch.read("usr/lib/systemd/system/steelpost.service"),
            "ExecStart=" + scratch.path("usr/bin/steelpost serve")));

  const std::string page = output_of("zcat usr/share/man/man1/steelpost.1.gz");
  CHECK(has(page, ".SS \"steelpost user add "));
  CHECK(has(page, "\\fB\\-\\-plant FILE\\fR\nThe machines, as TOML"));

  for (const auto& [words, expected] : {std::pair{"se", "serve"},
                                        {"user re", "remove"},
                                        {"post a.pxml --ef", "--effort"},
                                        {"post --effort t", "thorough"},
                                        {"post a", ""}}) {
    CHECK(
        output_of(
            std::string("bash -c '. usr/share/bash-completion/completions/steelpost; COMP_WORDS=(steelpost ") + words +
            "); COMP_CWORD=$((${#COMP_WORDS[@]} - 1)); _steelpost usr/bin/steelpost; printf %s \"${COMPREPLY[*]}\"'") ==
        expected);
  }
}

}  // namespace
}  // namespace steelpost::test
