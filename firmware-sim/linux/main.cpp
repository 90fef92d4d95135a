#include <csignal>
#include <fstream>
#include <iostream>
#include <thread>

#include "firmware-sim/common/dry_run.hpp"
#include "firmware-sim/common/replay.hpp"
#include "firmware-sim/common/self_test.hpp"
#include "firmware-sim/linux/link_server.hpp"
#include "firmware-sim/linux/loop.hpp"
#include "firmware-sim/linux/modbus_io.hpp"
#include "firmware-sim/linux/options.hpp"

namespace steelpost::firmware {
namespace {

constexpr std::size_t kMostDescriptionBytes = 1 << 20;
constexpr std::uint32_t kDeadlineTicks = 5;

std::atomic<bool> stopping{false};

class DryRunIo final : public Io {
 public:
  explicit DryRunIo(const kernel::MachineSpec& spec) : machine_(spec) {}

  kernel::Inputs read() override { return machine_.inputs(); }
  void write(const kernel::Outputs& outputs) override { machine_.follow(outputs); }

 private:
  DryRun machine_;
};

std::ifstream open_file(const std::string& path) {
  std::ifstream file(path, std::ios::binary);
  if (!file) throw transport::system_failure(path + " cannot be read");
  return file;
}

std::vector<std::uint8_t> read_some(std::istream& file, std::size_t most_bytes) {
  std::vector<std::uint8_t> bytes(most_bytes);
  bytes.resize(static_cast<std::size_t>(file.read(reinterpret_cast<char*>(bytes.data()), std::ssize(bytes)).gcount()));
  return bytes;
}

void replay(const kernel::MachineSpec& spec, const std::string& path) {
  std::ifstream recording = open_file(path);
  const auto controller = std::make_unique<Replay>(spec, nullptr);
  while (recording) controller->feed(read_some(recording, 1 << 16));
  const kernel::Bytes report = controller->last_report();
  if (report.empty()) throw transport::Failure(path + " is no recording of a rig");
  std::cout.write(reinterpret_cast<const char*>(report.data()), std::ssize(report));
}

LinkServer open_link(const Options& options) {
  if (!options.serial.empty()) return {options.serial, options.baud};
  return {options.listen.empty() ? transport::kDefaultAddress : options.listen,
          options.key_file.empty() ? std::nullopt : std::optional(transport::read_key(options.key_file))};
}

void control(const Options& options, const fb::Machine& machine, const kernel::MachineSpec& spec) {
  // The link comes first: a second controller, started by mistake, must fail before it writes an output.
  LinkServer link = open_link(options);
  std::unique_ptr<Io> io;
  if (options.mode == Mode::modbus) io = make_modbus_io(read_modbus_map(options.mode_file, machine, spec), spec);
  if (options.mode == Mode::dry_run) io = std::make_unique<DryRunIo>(spec);
  const auto node = std::make_unique<kernel::link::Node>(
      spec,
      kernel::link::Node::Board{transport::random_number(), options.mode == Mode::rig, nullptr,
                                options.mode != Mode::modbus, io != nullptr ? io->found() : kernel::OutputValues{}},
      link);
  for (const int signal : {SIGINT, SIGTERM, SIGHUP}) std::signal(signal, [](int) { stopping = true; });
  std::cout << "Listening on " << link.place() << '\n' << std::flush;
  if (io == nullptr) return link.serve(*node, stopping);

  // A late tick harms no dry run.
  const auto usual_us = static_cast<int>(options.mode == Mode::dry_run ? INT32_MAX : kDeadlineTicks * spec.tick_us);
  LoopSettings settings{spec.tick_us, options.deadline_us.value_or(usual_us)};
  if (options.seconds) settings.most_ticks = static_cast<std::uint64_t>(*options.seconds) * 1'000'000 / spec.tick_us;
  const auto lateness = std::make_unique<Lateness>();
  const std::jthread link_thread([&] { link.serve(*node, stopping); });
  std::cerr << become_real_time();
  run_loop(*node, *io, settings, stopping, *lateness);
  stopping = true;
  lateness->print(std::cout);
}

void run(const Options& options) {
  if (options.mode == Mode::help) std::cout << usage();
  if (options.mode == Mode::version) std::cout << "steelpost-controller " STEELPOST_VERSION "\n";
  if (options.mode == Mode::self_test) print_self_test([](const char* text) { std::cout << text; });
  if (options.mode >= Mode::self_test) return;

  std::ifstream file = open_file(options.machine_file);
  const std::vector<std::uint8_t> description = read_some(file, kMostDescriptionBytes);
  kernel::MachineSpec spec;
  const kernel::Refusal refusal = read_machine(description, spec);
  if (refusal == kernel::Refusal::newer_version) {
    throw transport::Failure("a newer steelpost wrote " + options.machine_file + ". Update this controller");
  }
  if (refusal != kernel::Refusal::none) {
    throw transport::Failure(options.machine_file +
                             " is damaged, or no machine's description. \"steelpost-rig machine\" writes one");
  }
  if (options.mode == Mode::replay) {
    replay(spec, options.mode_file);
  } else if (options.mode == Mode::print_modbus) {
    std::cout << modbus_template(kernel::machine_in(description), spec);
  } else {
    control(options, kernel::machine_in(description), spec);
  }
}

}  // namespace
}  // namespace steelpost::firmware

int main(int argc, char** argv) {
  std::signal(SIGPIPE, SIG_IGN);
  try {
    steelpost::firmware::run(steelpost::firmware::read_options(argc, argv));
    return 0;
  } catch (const std::exception& error) {
    std::cerr << "steelpost-controller: " << error.what() << ".\n";
    return 2;
  }
}
