#include "tests/support/check.hpp"
#include "tests/support/girders.hpp"
#include "tests/support/process.hpp"

namespace steelpost::test {
namespace {

TEST_CASE("a fault can name each electrode that a machine has, and no other") {
  struct Row {
    std::string order;
    std::string plant;
    int last;
    int status_with_last;
  };
  const std::string welder = "[[machine]]\nkind = 'mesh-welder'\ntick_us = 4000\n";
  // The small mesh lies under none of the fixed press's far electrodes.
  for (const Row& row :
       {Row{pxml(girder(600)), short_girder_welder(), 3, 1}, Row{small_mesh(), welder + "heads = 1\n", 1, 1},
        Row{small_mesh(), welder + "press = 'fixed'\npress_pitch_mm = 50\n", 81, 0}}) {
    CAPTURE(row.plant);
    const Scratch folder;
    folder.write("order.pxml", row.order);
    folder.write("plant.toml", row.plant);
    REQUIRE(folder.run("steelpost post order.pxml --plant plant.toml").status == 0);
    const std::string sim = "steelpost sim out/*.job --fault dead-electrode=";
    CHECK(folder.run(sim + std::to_string(row.last)).status == row.status_with_last);
    CHECK(has(folder.run(sim + "0.5").err, "needs a whole number"));
    CHECK(has(folder.run(sim + std::to_string(row.last + 30)).err, "which this job's machine lacks"));
  }
}

}  // namespace
}  // namespace steelpost::test
