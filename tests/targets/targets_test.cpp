#include <filesystem>
#include <sstream>

#include "tests/support/check.hpp"
#include "tests/support/orders.hpp"
#include "tests/support/process.hpp"

// These need the cross builds, which "./dev test" makes first.
namespace steelpost::test {
namespace {

const std::string kArm64 = "qemu-aarch64 -L /usr/aarch64-linux-gnu ";
const std::string kArmhf = "qemu-arm -L /usr/arm-linux-gnueabihf ";

std::string built(const std::string& relative) {
  REQUIRE_MESSAGE(std::filesystem::exists(build_path(relative)), relative,
                  " is missing: run ./dev build for its target");
  return "'" + build_path(relative) + "' ";
}

std::string output_of(const Scratch& folder, const std::string& command) {
  const Finished finished = folder.run(command);
  REQUIRE_MESSAGE(finished.status == 0, command, "\n", finished.err);
  return finished.out;
}

// Its ticks and trace hash.
std::string job_entry(const std::string& report) {
  const std::size_t from = report.find("\"ticks\":");
  REQUIRE(has(report, "trace_hash"));
  return report.substr(from, report.find('}', from) - from);
}

int number_after(const std::string& text, const std::string& key) {
  REQUIRE(has(text, key));
  return std::stoi(text.substr(text.find(key) + key.size()));
}

void check_tick_cost(const std::string& report) {
  CHECK(number_after(report, "worst tick: ") <= 8000);
  CHECK(number_after(report, "mean tick: ") > 100);
  // Of 16 kB; on the board, two interrupts come on top of the link's depth.
  CHECK(number_after(report, "bytes of stack: ") <= 6000);
}

TEST_CASE("arm64 writes the same job bytes as the host") {
  const Scratch folder;
  // Code pages are converted by modules that the cross compiler's C library lacks.
  const std::string converters = "GCONV_PATH=" + built("arm64/sysroot/usr/lib/aarch64-linux-gnu/gconv");
  const std::string post = "post '" + project_path("examples") + "' --no-optimise --out ";
  output_of(folder,
            "steelpost " + post + "host && " + converters + kArm64 + built("arm64/bin/steelpost") + post + "arm");
  CHECK(folder.list("arm") == folder.list("host"));
  CHECK(std::stoi(output_of(
            folder, "cd host; for job in *.job; do cmp $job ../arm/$job >&2 || exit 1; done; ls *.job | wc -l")) > 10);
}

TEST_CASE("every example job has the simulator's trace on all four targets") {
  const Scratch folder;
  std::istringstream jobs(output_of(folder, "steelpost post '" + project_path("examples") + "' >&2 && ls out/*.job"));
  for (std::string job; jobs >> job;) {
    const std::string simulated = job_entry(output_of(folder, "steelpost sim --json " + job));
    for (const std::string target : {"host", "arm64", "armhf", "cortex-m7"}) {
      const std::string report = output_of(
          folder, std::string("steelpost-rig run --json --replay --target ").append(target).append(" ").append(job));
      CHECK_MESSAGE(job_entry(report) == simulated, job, " on ", target);
      if (target == "cortex-m7") check_tick_cost(report);
    }
  }
}

TEST_CASE("a short job runs live on each target, over TCP or the UART, also into an emergency stop") {
  const Scratch folder;
  folder.write("bar.pxml", pxml(bar(8, {{0, 200}, {90, 200}})));
  const std::string simulated = job_entry(output_of(folder, "steelpost run bar.pxml --json"));
  const std::string stopped = job_entry(folder.run("steelpost sim out --json --fault estop@700").out);
  for (const std::string target : {"host", "arm64", "armhf", "cortex-m7"}) {
    CAPTURE(target);
    const std::string rig = "steelpost-rig run out/*.job --json --live --target " + target;
    CHECK(job_entry(output_of(folder, rig)) == simulated);
    CHECK(job_entry(folder.run(rig + " --fault estop@700").out) == stopped);
  }
}

TEST_CASE("the Cortex-M7 welds a mesh of 14 m by 4 m, whose job is larger than its memory") {
  const Scratch folder;
  folder.write("mesh.pxml", pxml(wire_along_x(0, 50, 14'000, 8, 27) + wire_along_y(50, 0, 4000, 8, 93) +
                                     tag("Alloc", region(0, 26, -150)) + tag("Alloc", region(1, 92, 150)),
                                 "mesh"));
  const std::string simulated = job_entry(output_of(folder, "steelpost run mesh.pxml --json"));
  CHECK(folder.read("out/mesh-welder-0001.job").size() > 192 * 1024);
  const std::string report = output_of(folder, "steelpost-rig run out/*.job --json --target cortex-m7");
  CHECK(job_entry(report) == simulated);
  check_tick_cost(report);
}

TEST_CASE("the Cortex-M7 image fits 128 kB of flash and 192 kB of RAM, and has no heap") {
  const Scratch folder;
  const std::string image = built("cortex-m7/bin/steelpost-controller.elf");
  std::istringstream sizes(output_of(folder, "arm-none-eabi-size " + image + "| tail -1"));
  int code = 0;
  int data = 0;
  int zeroed = 0;
  REQUIRE((sizes >> code >> data >> zeroed));
  CHECK(code + data + 16 * 1024 <= 128 * 1024);  // with the machine's description
  CHECK(data + zeroed <= 192 * 1024);            // with the stack
  const std::string symbols = output_of(folder, "arm-none-eabi-nm -C " + image);
  CHECK(has(symbols, "Controller::tick"));
  for (const std::string name : {"malloc", "sbrk", "operator new", "operator delete"})
    CHECK_MESSAGE(!has(symbols, name), name);
}

TEST_CASE("the kernel's expansions give the host's bits on every target, and the watchdog catches a tick that hangs") {
  const Scratch folder;
  const std::string expected = output_of(folder, "steelpost-controller --self-test");
  CHECK(has(expected, "motion "));
  CHECK(output_of(folder, kArm64 + built("arm64/bin/steelpost-controller") + "--self-test") == expected);
  CHECK(output_of(folder, kArmhf + built("armhf/bin/steelpost-controller") + "--self-test") == expected);
  CHECK(output_of(
            folder,
            "timeout 120 qemu-system-arm -M mps2-an500 -display none -monitor none -nic none -serial null "
            "-icount shift=2,sleep=off -chardev stdio,id=out -semihosting-config enable=on,target=native,chardev=out "
            "</dev/null -kernel " +
                built("cortex-m7/bin/steelpost-self-test.elf")) ==
        expected + "The watchdog caught a tick that hung.\n");
}

}  // namespace
}  // namespace steelpost::test
