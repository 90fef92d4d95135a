#include "tests/support/shop.hpp"

namespace steelpost::test {
namespace {

TEST_CASE("the printed plant reads back as the built-in one") {
  const std::string toml = postproc::plant_as_toml(drivers::built_in_machines());
  for (const std::string& text : {zigzag_bar(), small_mesh(), nc({}), nc(plate(100, 100, 8))}) {
    CHECK(Shop(text, toml).job() == Shop(text).job());
  }
  CHECK(Shop(zigzag_bar(), "\xEF\xBB\xBF" + replaced_everywhere(toml, "\n", "\r\n")).job() == Shop(zigzag_bar()).job());
}

TEST_CASE("a fault in the plant file names its line and its remedy") {
  const std::string saw = "[[machine]]\nname = 'saw-1'\nkind = 'beam-line'\n";
  struct Row {
    std::string toml;
    std::uint32_t line;
    std::string words;
  };
  const std::vector<Row> rows{
      {saw + "kref_mm = 2\n", 4, "the nearest known one is \"kerf_mm\""},
      {saw + "kerf_mm = '2'\n", 4, "from 0.1 to 20"},
      {saw + "kerf_mm = nan\n", 4, "from 0.1 to 20"},
      {saw + "kerf_mm = 2,5\n", 4, "not TOML"},
      {saw + "stock_lengths_mm = []\n", 4, "at least one"},
      {saw + "tick_us = 1000.5\n", 4, "whole number"},
      {saw + replaced(saw, "saw", "SAW"), 5, "Two machines"},
      {replaced(saw, "saw-1", "../saw"), 2, "letters"},
      {replaced(saw, "beam-line", "laser"), 3, "beam-line"},
      {"# nothing\n", 1, "no machine"},
  };
  for (const Row& row : rows) {
    CAPTURE(row.toml);
    const Shop shop(nc({}), row.toml);
    CHECK(shop.finding("BadPlant").line == row.line);
    CHECK(has(shop.finding("BadPlant").message, row.words));
    CHECK(shop.plant.empty());
  }
}

TEST_CASE("an item goes to the first machine that can make it") {
  const std::string plant =
      "[[machine]]\nname = 'thin'\nkind = 'stirrup-bender'\nmax_diameter_mm = 8\n"
      "[[machine]]\nname = 'thick'\nkind = 'stirrup-bender'\n";
  const Shop shop(pxml(bar(8, {{0, 500}}) + bar(12, {{0, 500}})), plant);
  CHECK(shop.codes() == "");
  CHECK(shop.assignments.at(0).machine->name == "thin");
  CHECK(shop.assignments.at(1).machine->name == "thick");
  CHECK(Shop(small_mesh(), plant).codes() == "NoMachine");
}

TEST_CASE("each machine works at the longest tick") {
  std::string toml = postproc::plant_as_toml(drivers::built_in_machines());
  toml = replaced_everywhere(toml, "tick_us = 1000", "tick_us = 4000");
  for (const std::string& text : {zigzag_bar(), small_mesh(), nc({}, "BO\n  v 50 50 60\n"), nc(plate(100, 100, 3))})
    Shop(text, toml).check_made(0.2);
}

}  // namespace
}  // namespace steelpost::test
