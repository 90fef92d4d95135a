#include "tests/rig/controller.hpp"
#include "tests/station/shop_floor.hpp"

namespace steelpost::test {
namespace {

// A controller in a dry run stands in for a machine. It runs in real time, so the bars are short.
TEST_CASE("a linked machine keeps its count while the station, and then the controller, lose power") {
  const Workshop shop;
  shop.write("key", "a key of enough characters\n");
  std::optional<RunningController> controller(std::in_place, shop, "--dry-run --key-file key");
  const std::string place = controller->place;
  const std::string plant = "[[machine]]\nkind = 'stirrup-bender'\nlink_key_file = 'key'\nlink = '" + place + "'\n";
  const std::string flags = "--plant plant.toml --auto --speed max";
  std::string order;
  shop.write("plant.toml", plant + "feed_speed_mm_s = 900\n");
  {
    const Station station(shop, flags);
    const Panel bender(station, "stirrup-bender");
    order = station.load("a.pxml", pxml(bar(14, {{0, 300}}, "", 5)));
    station.post(order + "/release");
    bender.await("/alarm/code", "OtherMachine");
    CHECK(bender.refusal("start") == "409 OtherMachine");
    shop.write("plant.toml", plant);
    bender.await("/alarm/code", "DryRun");
    CHECK(bender.refusal("start") == "409 DryRun");
  }
  {
    Station station(shop, flags + " --allow-mixed");
    const Panel bender(station, "stirrup-bender");
    // `--auto` does not start it.
    bender.await("/state", "Stopped");
    CHECK(bender["/coils"].entries().empty());
    bender.press("start", R"({"first_piece": true})");
    bender.await("/state", "Held");
    REQUIRE(eventually([&] { return made_of(station, order) == 1; }));
    bender.press("override", R"({"percent": 20})");
    bender.press("resume");
    bender.await_piece();
    station.kill();
  }
  // The controller has finished its piece, and says so.
  const Station station(shop, flags + " --allow-mixed");
  const Panel bender(station, "stirrup-bender");
  REQUIRE(eventually([&] { return bender.queue()["/work/0/busy"].integer() == 0; }));
  CHECK(bender["/state"].text() == "Stopped");
  const std::int64_t made = made_of(station, order);
  CHECK(made >= 2);
  CHECK(pieces_of(station, order).back()["/simulated"].text() == "true");

  bender.press("override", R"({"percent": 20})");
  bender.press("start");
  bender.await_piece();
  bender.press("abort");
  bender.await("/state", "Aborted");
  CHECK(bender["/doubts"].entries().size() == 1);
  bender.press("reset");
  CHECK(bender.refusal("start") == "409 InDoubt");
  bender.press("doubts?verdict=scrap");

  bender.press("start");
  bender.await_piece();
  REQUIRE(shop.run("kill -9 $(cat pid)").status == 0);
  bender.await("/state", "Offline");
  CHECK(bender.refusal("resume") == "409 Offline");
  controller.reset();
  const hil::Process again({build_path("bin/steelpost-controller"), "--machine", "machine", "--deadline-us", "60000000",
                            "--dry-run", "--key-file", "key", "--listen", place},
                           shop.path(""));
  bender.await("/alarm/code", "ControllerRestarted");
  REQUIRE(eventually([&] { return bender["/doubts"].entries().size() == 2; }));
  bender.press("doubts?verdict=unmade");
  bender.press("override", R"({"percent": 100})");
  bender.press("start");
  bender.await("/state", "Complete");
  CHECK(made_of(station, order) == 5);
  CHECK(pieces_of(station, order).size() == 6);
}

}  // namespace
}  // namespace steelpost::test
