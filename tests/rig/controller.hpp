#pragma once

#include "hil/process.hpp"
#include "tests/support/check.hpp"
#include "tests/support/orders.hpp"
#include "tests/support/process.hpp"

namespace steelpost::test {

// A folder with "bar.job", which makes two short bars one after the other, and its machine's description in "machine".
struct Workshop : Scratch {
  Workshop() {
    write("bar.pxml", pxml(bar(14, {{0, 300}}, "", 2)));
    REQUIRE(run("steelpost post bar.pxml && mv out/*.job bar.job && steelpost-rig machine stirrup-bender --out machine")
                .status == 0);
  }
};

// steelpost-controller in a workshop, on a free port of loopback unless its arguments say otherwise. Its process
// number is in the file "pid". A busy test machine misses any true deadline, so it has a long one.
struct RunningController {
  RunningController(const Scratch& folder, const std::string& arguments)
      : process({"sh", "-c",
                 "echo $$ >pid; exec '" + build_path("bin/steelpost-controller") + "' --machine machine " +
                     (has(arguments, "--rig") ? "" : "--deadline-us 60000000 ") +
                     (has(arguments, "--serial") ? "" : "--listen 127.0.0.1:0 ") + arguments},
                folder.path("")),
        place(replaced(process.read_output(false), "Listening on ", "")) {}

  // The command that feeds these lines, with commas between them, to its console.
  [[nodiscard]] std::string console(const std::string& lines, const std::string& more = "") const {
    return "echo '" + lines + "' | tr , '\\n' | steelpost-rig console bar.job --connect " + place + " " + more;
  }

  hil::Process process;
  std::string place;
};

}  // namespace steelpost::test
