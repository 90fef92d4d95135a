#include "tests/support/shop.hpp"

namespace steelpost::test {
namespace {

TEST_CASE("the printed plant reads back as the built-in one") {
  const std::string toml = postproc::plant_as_toml(postproc::built_in_plant());
  for (const std::string& text : {zigzag_bar(), small_mesh(), nc({}), nc(plate(100, 100, 8))}) {
    CHECK(Shop(text, toml).job() == Shop(text).job());
  }
  CHECK(Shop(zigzag_bar(), "\xEF\xBB\xBF" + replaced_everywhere(toml, "\n", "\r\n")).job() == Shop(zigzag_bar()).job());
}

TEST_CASE("a fault in the plant file names its line and its remedy") {
  const std::string saw = "[[machine]]\nname = 'saw-1'\nkind = 'beam-line'\n";
  const std::string welder = "[[machine]]\nkind = 'mesh-welder'\n";
  struct Row {
    std::string toml;
    std::uint32_t line;
    std::string words;
  };
  const std::vector<Row> rows{
      {saw + "kref_mm = 2\n", 4, "the nearest known one is \"kerf_mm\""},
      {saw + "kerf_mm = '2'\n", 4, "from 0 to 20"},
      {saw + "kerf_mm = nan\n", 4, "from 0 to 20"},
      {saw + "kerf_mm = 2 mm\n", 4, "not TOML"},
      {saw + "stock_lengths_mm = []\n", 4, "at least one"},
      {saw + "tick_us = 1000.5\n", 4, "whole number"},
      {saw + replaced(saw, "saw", "SAW"), 5, "Two machines"},
      {replaced(saw, "saw-1", "../saw"), 2, "letters"},
      {replaced(saw, "beam-line", "laser"), 3, "beam-line"},
      {"# nothing\n", 1, "no machine"},
      {"[machine]\nkind = 'beam-line'\n", 1, "[[machine]]"},
      {"design_code = 'DIN 1045'\n", 1, "\"EN 1992\", \"BS 8666\", \"ACI 318\""},
      {"desing_code = 'BS 8666'\n", 1, "the nearest known one is \"design_code\""},
      {saw + "group_by = 'element'\n", 4, "Move it to the top"},
      {"manual_work = ['coupler', 'welding']\n", 1, "\"welding\""},
      {"grade = 'B500B'\n", 1, "list of tables"},
      {"[[grade]]\nspellings = ['IV']\n", 1, "needs the key \"name\""},
      {"[[grade]]\nname = 'A'\nyield_mpa = 50\n", 1, "at least 200"},
      {"[[grade]]\nname = 'A'\nspellings = ['IV']\n[[grade]]\nname = 'B'\nspellings = ['iv']\n", 4, "both A and B"},
      {"default_grade = 'B'\n[[grade]]\nname = 'A'\n", 1, "in no [[grade]] table"},
      {"[[grade]]\nname = 'A'\n" + welder + "[[machine.coils]]\ngrade = 'B'\ndiameters_mm = [8]\n", 6, "no [[grade]]"},
      {welder + "[[machine.coils]]\ngrade = 'B'\ndiameters_mm = []\n", 5, "at least one"},
      {welder + "min_diameter_mm = 20\n", 3, "max_diameter_mm only 16"},
      {"[[path_map]]\nfrom = 'P:'\n", 1, "needs the key \"to\""},
      {"include_roots = ['']\n", 1, "empty"},
      {saw + "[machine.modbus]\nhots = 'plc'\n", 5, "the nearest known one is \"host\""},
      {saw + "[machine.modbus]\ninputs = 4\n", 5, "table of names"},
  };
  for (const Row& row : rows) {
    CAPTURE(row.toml);
    const Shop shop(nc({}), row.toml);
    CHECK(shop.finding("BadPlant").line == row.line);
    CHECK(has(shop.finding("BadPlant").message, row.words));
    CHECK(shop.plant.empty());
  }
}

TEST_CASE("a plant with every table prints and reads back") {
  const std::string toml = R"(design_code = "bs8666"
manual_work = []
include_roots = ["shared/../cad", "/srv/cad"]
[[path_map]]
from = '\\server\"cad"'
to = "mounts"
[[grade]]
name = "B500B"
spellings = ["BSt 500 S"]
[[machine]]
kind = "mesh-welder"
aliases = ["MSR"]
coils = [{grade = "BSt 500 S", diameters_mm = [8, 10]}]
modbus = {host = "plc", port = 502, unit = 1, stale_ms = 50, drives_on = 0, heartbeat = 1, emergency_stop_ok = 2, setpoints = {feed = 0}, positions = {feed = 0}, outputs = {shear = 4}, inputs = {shear_on = 5}}
[[machine]]
kind = "beam-line"
)";
  postproc::Order order;
  const std::string printed = postproc::plant_as_toml(postproc::read_plant("/etc/shop/plant.toml", toml, order));
  postproc::Plant plant = postproc::read_plant("/elsewhere/plant.toml", printed, order);
  REQUIRE_MESSAGE(order.findings.empty(), order.findings.front().message);
  const postproc::ReadSettings settings = plant.read_settings();
  CHECK(settings.include_roots == std::vector<std::string>{"/etc/shop/cad", "/srv/cad"});
  CHECK(settings.path_map.at(0).from == R"(\\server\"cad")");
  CHECK(settings.path_map.at(0).to == "/etc/shop/mounts");
  CHECK(plant.manual_work.empty());
  CHECK(plant.machines.size() == 2);
  for (const char* line : {"design_code = \"BS 8666\"", "diameters_mm = [8, 10]", "host = \"plc\"", "shear_on = 5"})
    CHECK(has(printed, line));
  CHECK(postproc::plant_as_toml(std::move(plant)) == printed);
}

TEST_CASE("a plant file without machines has the built-in ones") {
  CHECK(Shop(small_mesh(), "bundle_kg = 500\n").job() == Shop(small_mesh()).job());
}

TEST_CASE("each machine works at the longest tick") {
  std::string toml = postproc::plant_as_toml(postproc::built_in_plant());
  toml = replaced_everywhere(toml, "tick_us = 1000", "tick_us = 4000");
  for (const std::string& text : {zigzag_bar(), small_mesh(), nc({}, "BO\n  v 50 50 60\n"), nc(plate(100, 100, 3))})
    Shop(text, toml).check_made(0.2);
}

}  // namespace
}  // namespace steelpost::test
