#include <thread>

#include "tests/rig/controller.hpp"
#include "tests/rig/remote_io.hpp"
#include "tests/station/shop_floor.hpp"

namespace steelpost::test {
namespace {

std::string plant_with_modbus(const Workshop& shop) {
  return "[[machine]]\nkind = \"stirrup-bender\"\n" +
         shop.run("steelpost-controller --machine machine --print-modbus").out;
}

TEST_CASE("setpoints and signals go over Modbus TCP, and stale inputs are a fault") {
  const Workshop shop;
  RemoteIo remote(shop.read("machine"));
  shop.write("plant.toml",
             replaced(replaced(plant_with_modbus(shop), "502", remote.port), "stale_ms = 50", "stale_ms = 700"));
  CHECK(shop.run("steelpost check bar.pxml --plant plant.toml").status == 0);
  const RunningController controller(shop, "--plant plant.toml");
  // mbpoll counts from 1. The heartbeat has the first register, and the feed is the first axis.
  const auto polled = [&](const std::string& what) {
    return shop.run("mbpoll -m tcp -1 -p " + remote.port + " " + what + " 127.0.0.1 | sed -n 's/^\\[[0-9]*\\]:\\s*//p'")
        .out;
  };
  CHECK(polled("-t 0 -r 1") == "0\n");
  const Finished jogged =
      shop.run(controller.console("load,manual on,jog feed -70.5,wait idle,manual off") + "; sleep 0.2");
  REQUIRE_MESSAGE(jogged.err == "", jogged.out);
  CHECK(polled("-t 0 -r 1") == "1\n");
  CHECK(polled("-t 4:int -B -r 2") == "-70500\n");

  const Finished made = shop.run(controller.console("start,wait complete"));
  CHECK_MESSAGE(has(made.out, "Complete: 2 of 2"), made.out, made.err);

  remote.stop_is_pressed = true;
  CHECK(has(shop.run("sleep 0.3; " + controller.console("status")).out, "Aborted, as the emergency stop was pressed"));
  CHECK(polled("-t 0 -r 1") == "0\n");
  remote.stop_is_pressed = false;
  CHECK(shop.run("sleep 0.3; " + controller.console("clear,wait stopped,load 1")).status == 0);
  remote.hangs = true;
  CHECK(has(shop.run("sleep 1; " + controller.console("status")).out, "Aborted, as the inputs are too old"));
  remote.hangs = false;
  CHECK(shop.run("sleep 1; " + controller.console("clear,wait stopped,load 1")).status == 0);
  CHECK(shop.run("kill $(cat pid); sleep 0.5").status == 0);
  CHECK(polled("-t 0 -r 1") == "0\n");

  // A controller that starts leaves the settings as it finds them.
  const std::string plant = shop.read("plant.toml");
  const std::string mandrel = std::to_string(1 + std::stoi(plant.substr(plant.find("mandrel_um = ") + 13)));
  REQUIRE(shop.run("mbpoll -m tcp -1 -t 4:int -B -p " + remote.port + " -r " + mandrel + " 127.0.0.1 70000").status ==
          0);
  const RunningController next(shop, "--plant plant.toml");
  CHECK(shop.run(next.console("load 1") + "; sleep 0.2").err == "");
  CHECK(polled("-t 4:int -B -r " + mandrel) == "70000\n");
}

TEST_CASE(
    "a station counts a wired machine's pieces as real, and asks about the one that an emergency stop cuts short") {
  const Workshop shop;
  RemoteIo remote(shop.read("machine"));
  shop.write("wired.toml",
             replaced(replaced(plant_with_modbus(shop), "502", remote.port), "stale_ms = 50", "stale_ms = 700"));
  const RunningController controller(shop, "--plant wired.toml");
  shop.write("plant.toml", "[[machine]]\nkind = 'stirrup-bender'\nlink = '" + controller.place + "'\n");
  const Station station(shop, "--plant plant.toml");
  const Panel bender(station, "stirrup-bender");
  const std::string order = load_and_release(station, "bar.pxml", shop.read("bar.pxml"));
  bender.await("/state", "Stopped");
  bender.press("override?percent=20");
  bender.press("start");
  bender.await_piece();
  remote.stop_is_pressed = true;
  bender.await("/state", "Aborted");
  CHECK(bender["/alarm/code"].text() == "EmergencyStop");
  remote.stop_is_pressed = false;
  CHECK(bender["/doubts"].entries().size() == 1);
  bender.press("doubts?verdict=scrap");
  bender.press("override?percent=100");
  // Until the controller has seen the stop released.
  std::this_thread::sleep_for(std::chrono::milliseconds(300));
  bender.press("reset");
  bender.press("start");
  bender.await("/state", "Complete");
  CHECK(made_of(station, order) == 2);
  const std::vector<JsonValue> pieces = pieces_of(station, order);
  CHECK(pieces.size() == 3);
  for (const JsonValue& piece : pieces) CHECK(piece["/simulated"].text() == "false");
}

TEST_CASE("a Modbus map that is not whole is refused, with its file and line") {
  const Workshop shop;
  const std::string plant = plant_with_modbus(shop);
  const std::vector<std::array<std::string, 3>> rows{
      {"port = 502", "port = 0", "plant.toml:5: port must be a whole number from 1 to 65535"},
      {"port = 502", "prot = 502", "plant.toml:5: prot is none of host, port"},
      {"heartbeat = 0", "heartbeat = 2", "feed and heartbeat share address 2"},
      {"\ncutter_on =", "\n#", "cutter_on is missing"},
      {"stirrup-bender", "mesh-welder", "no machine is named stirrup-bender"}};
  for (const auto& [from, to, message] : rows) {
    shop.write("plant.toml", replaced(plant, from, to));
    const Finished refused =
        shop.run("steelpost-controller --machine machine --plant plant.toml --listen 0 --seconds 1");
    CHECK(refused.status == 2);
    CHECK_MESSAGE(has(refused.err, message), refused.err);
  }
}

}  // namespace
}  // namespace steelpost::test
