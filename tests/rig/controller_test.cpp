#include "tests/rig/controller.hpp"

#include <fcntl.h>
#include <unistd.h>

#include <thread>

#include "transport/tcp.hpp"

namespace steelpost::test {
namespace {

std::string trace_hash_in(const Finished& finished) {
  REQUIRE_MESSAGE(finished.status == 0, finished.err);
  return finished.out.substr(finished.out.find("trace_hash"), 30);
}

TEST_CASE("a controller with a key takes the rig that shares it, one after another, and no other") {
  const Workshop shop;
  shop.write("key", "a key of enough characters\n");
  shop.write("same",
             "\xEF\xBB\xBF"
             "a key of enough characters\r\n");
  shop.write("other", "another key of enough characters\n");
  shop.write("short", "secret");
  const RunningController controller(shop, "--rig --key-file key");
  const std::string rig = "steelpost-rig run bar.job --json --connect " + controller.place;
  CHECK(has(shop.run(rig).err, "wants its shared key"));
  CHECK(has(shop.run(rig + " --key-file other").err, "has another key"));
  CHECK(has(shop.run(rig + " --key-file short").err, "must hold 16 to"));
  const std::string simulated = trace_hash_in(shop.run("steelpost sim bar.job --json"));
  CHECK(trace_hash_in(shop.run(rig + " --key-file key")) == simulated);
  CHECK(trace_hash_in(shop.run(rig + " --key-file same")) == simulated);

  const auto first_host = transport::connect_to(controller.place, transport::read_key(shop.path("key")));
  CHECK(has(shop.run(rig + " --key-file key").err, "has another host"));
}

TEST_CASE("a host is taken at once where the last one has left, and its last bytes are still unread") {
  const Workshop shop;
  const RunningController controller(shop, "--dry-run");
  auto last_host = transport::connect_to(controller.place, std::nullopt);
  REQUIRE(shop.run("kill -STOP $(cat pid); sleep 0.1").status == 0);
  last_host->send(std::array<std::uint8_t, 1>{});
  last_host.reset();
  const Finished next = shop.run("{ sleep 0.3; kill -CONT $(cat pid); } & " + controller.console("quit"));
  CHECK_MESSAGE(next.out == "Stopped: 0 of 2 pieces done\n", next.err);
}

TEST_CASE("an address that is not loopback needs a key") {
  const Finished refused = Workshop().run("steelpost-controller --machine machine --rig --listen 0.0.0.0:0");
  CHECK(refused.status == 2);
  CHECK(has(refused.err, "needs a shared key"));
}

TEST_CASE("a job for another machine is refused, and the controller takes the next") {
  const Workshop shop;
  shop.write("plant.toml", "[[machine]]\nkind = \"stirrup-bender\"\nfeed_speed_mm_s = 900");
  const RunningController controller(shop, "--rig");
  const Finished refused = shop.run(
      "steelpost post bar.pxml --plant plant.toml && steelpost-rig run out/*.job --connect " + controller.place);
  CHECK(refused.status == 2);
  CHECK(has(refused.err, "another machine"));
  CHECK(shop.run("steelpost-rig run bar.job --start-at 2 --connect " + controller.place).status == 0);
}

TEST_CASE("the rig works over a serial line that loses and damages bytes") {
  const Workshop shop;
  std::array<std::string, 2> ports;
  std::array<std::unique_ptr<transport::Channel>, 2> ends;
  std::array<transport::Descriptor, 2> kept_open;
  for (std::size_t side = 0; side < 2; ++side) {
    const int terminal = posix_openpt(O_RDWR | O_NOCTTY | O_CLOEXEC);
    REQUIRE((terminal >= 0 && unlockpt(terminal) == 0));
    ports[side] = ptsname(terminal);
    kept_open[side] = transport::Descriptor(open(ports[side].c_str(), O_RDWR | O_NOCTTY | O_CLOEXEC));
    ends[side] = transport::plain_channel(transport::Descriptor(terminal));
  }
  const RunningController controller(shop, "--rig --serial " + ports[0]);
  const auto carry = [&](const std::stop_token& stop, std::size_t from) {
    for (int count = 0; !stop.stop_requested();) {
      const kernel::Bytes got = ends[from]->receive(20).value_or(kernel::Bytes{});
      std::vector<std::uint8_t> bytes(got.begin(), got.end());
      count += bytes.empty() ? 0 : 1;
      if (!bytes.empty() && (count == 4 || count == 500)) bytes[bytes.size() / 2] ^= 1;
      if (count != 7 && count != 900) ends[1 - from]->send(bytes);
    }
  };
  const std::jthread up(carry, 0);
  const std::jthread down(carry, 1);
  const std::string simulated = trace_hash_in(shop.run("steelpost sim bar.job --json"));
  for (int turn = 0; turn < 2; ++turn) {
    CHECK(trace_hash_in(shop.run("steelpost-rig run bar.job --json --serial " + ports[1])) == simulated);
  }
}

TEST_CASE("the console runs a job in real time, and its journal outlasts it") {
  const Workshop shop;
  const RunningController controller(shop, "--dry-run");
  const Finished first = shop.run(controller.console("load,first-piece,start,wait held"));
  CHECK_MESSAGE(has(first.out, "Held: 1 of 2 pieces done"), first.out, first.err);
  const Finished second = shop.run(controller.console("resume,wait complete,load"));
  CHECK_MESSAGE(has(second.out, "Complete: 2 of 2 pieces done"), second.out, second.err);
  CHECK(has(second.err, "past the job's last piece"));
  CHECK(second.status == 1);
  CHECK(shop.run("test -f bar.job.dry-run.journal && ! test -e bar.job.journal").status == 0);
  CHECK(has(shop.run(controller.console("status", "--journal bar.pxml")).err, "is no journal of this job"));
}

TEST_CASE("a console resumes no other job, takes an abort while it waits, and settles what is in doubt") {
  const Workshop shop;
  const RunningController controller(shop, "--dry-run");
  REQUIRE(shop.run(controller.console("load,step on,start,wait held,step off,override 0")).status == 0);
  const Finished other = shop.run(controller.console("resume", "--journal other"));
  CHECK(has(other.out, "in another job"));
  CHECK(other.status == 1);
  // On a terminal. At that override, the job would never be complete.
  const Finished typed = shop.run(
      "printf 'resume\\nwait complete\\nabort\\nwait aborted\\nquit\\n' | timeout 20 script -qec "
      "'steelpost-rig console bar.job --connect " +
      controller.place + "' /dev/null");
  CHECK_MESSAGE(has(typed.out, "Aborted, as the job was aborted"), typed.out);
  const Finished homed =
      shop.run(controller.console("clear,wait stopped,override 100,reset,wait idle,home,wait idle,load"));
  CHECK_MESSAGE(has(homed.err, "needs your word on what is in doubt"), homed.out, homed.err);
  const Finished last = shop.run(controller.console("load 2,step on,start,wait held,stop,wait stopped,load 3"));
  CHECK_MESSAGE(last.out.ends_with("2 of 2 pieces done\n"), last.out, last.err);
}

TEST_CASE("a console says what is wrong with a line") {
  const Workshop shop;
  const RunningController controller(shop, "--dry-run");
  for (const auto& [line, message] : {std::pair("first-piece", "needs \"load\" first"),
                                      {"wait complte", "needs a PackML state"},
                                      {"override half", "needs a whole number from 0 to 100"},
                                      {"load 0", "the first is 1"}}) {
    const Finished refused = shop.run(controller.console(line));
    CHECK_MESSAGE(has(refused.err, message), refused.err);
    CHECK(refused.status == 1);
  }
}

TEST_CASE("a console does not ask for pieces to be scrapped where only the stock cannot be kept") {
  // Parts of 300 mm overlap in time, as the drills stand 800 mm behind the saw.
  const Scratch shop;
  shop.write("part.nc1", nc({"L50", "L", 300, 50, 50, 5, 5, {0, 0, 0, 0}, 5}, "BO\n  v 60 30 10\n"));
  REQUIRE(shop.run("steelpost post part.nc1 && mv out/*.job bar.job && steelpost-rig machine beam-line --out machine")
              .status == 0);
  const RunningController controller(shop, "--dry-run");
  CHECK(has(shop.run(controller.console("load 3 keep")).err, "\"load 3\" starts it on new stock"));
  CHECK(shop.run(controller.console("load 3")).status == 0);
}

TEST_CASE("a console gives up on a controller that waits for a rig's clock") {
  const Workshop shop;
  const RunningController controller(shop, "--rig");
  const Finished refused = shop.run(controller.console("load"));
  CHECK_MESSAGE(has(refused.err, "its loop stands still"), refused.err);
  CHECK(refused.status == 2);
}

TEST_CASE("the controller refuses an option that is cut short, or would have no effect") {
  const Scratch folder;
  for (const auto& [options, message] : {std::pair("--dry", "--dry is no option"),
                                         {"--dry-run --sec=1", "--sec=1 is no option"},
                                         {"--dry-run --listen", "--listen is no option, or lacks its value"},
                                         {"--dry-run --serial ''", "--serial is no option, or lacks its value"},
                                         {"--dry-run --baud 19200", "--baud needs --serial"},
                                         {"--rig --seconds=1", "need the controller's own clock"}}) {
    const Finished refused = folder.run(std::string("steelpost-controller --machine absent ") + options);
    CHECK_MESSAGE(has(refused.err, message), refused.err);
    CHECK(refused.status == 2);
  }
}

TEST_CASE("the rig takes no empty value for the default") {
  const Scratch folder;
  for (const std::string command : {"machine stirrup-bender --out machine --plant", "console absent.job --journal",
                                    "console absent.job --connect", "run absent.job --key-file"}) {
    const Finished refused = folder.run("steelpost-rig " + command + " ''");
    CHECK_MESSAGE(has(refused.err, "its value is empty"), command, refused.err);
    CHECK(refused.status == 2);
  }
}

TEST_CASE("a missed deadline is a fault, and leaves the piece in doubt") {
  const Workshop shop;
  const RunningController controller(shop, "--dry-run --deadline-us 700000");
  // A single step holds it inside its first piece.
  const Finished begun = shop.run(controller.console("load,step on,start,wait held"));
  REQUIRE_MESSAGE(begun.status == 0, begun.err);
  const Finished after = shop.run("kill -STOP $(cat pid); sleep 0.8; kill -CONT $(cat pid); sleep 0.1; " +
                                  controller.console("wait aborted,trace fault.csv,clear,wait stopped,load"));
  CHECK_MESSAGE(
      has(after.out, "Aborted, as the control loop ran too late, single step: 0 of 2 pieces done, 1 in doubt"),
      after.out);
  CHECK(has(after.err, "needs your word on what is in doubt"));
  CHECK(shop.read("fault.csv").starts_with("tick,feed_mm,feed_error_mm"));
}

TEST_CASE("without real-time rights it says how to get them, runs, and prints its lateness") {
  const std::string without_rights = geteuid() == 0 ? "setpriv --bounding-set -sys_nice,-ipc_lock " : "";
  const Finished run = Workshop().run("ulimit -r 0; ulimit -l 0; " + without_rights +
                                      "steelpost-controller --machine machine --dry-run --listen 0 --seconds 1");
  CHECK(run.status == 0);
  CHECK(has(run.err, "no SCHED_FIFO priority"));
  CHECK(has(run.err, "setcap cap_sys_nice,cap_ipc_lock"));
  CHECK(has(run.out, "Listening on 127.0.0.1:"));
  CHECK(has(run.out, "Lateness of 1000 ticks"));
}

}  // namespace
}  // namespace steelpost::test
