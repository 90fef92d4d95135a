#include "hil/target.hpp"

#include <cstring>
#include <fstream>

#include "transport/tcp.hpp"

namespace steelpost::hil {
namespace {

namespace fs = std::filesystem;
using transport::Failure;

constexpr std::array<TargetKind, 4> kKinds{{{"host", "", "", 200'000},
                                            {"arm64", "qemu-aarch64", "/usr/aarch64-linux-gnu", 50'000},
                                            {"armhf", "qemu-arm", "/usr/arm-linux-gnueabihf", 50'000},
                                            {"cortex-m7", "qemu-system-arm", "", 10'000}}};

}  // namespace

std::span<const TargetKind> target_kinds() { return kKinds; }

Target::Target(const TargetKind& kind, const fs::path& build_folder, kernel::Bytes machine_description)
    : kind_(kind), programs_(absolute(build_folder) / (kind.emulator.empty() ? "" : kind.name) / "bin") {
  std::string folder = fs::temp_directory_path() / "steelpost-rig-XXXXXX";
  if (mkdtemp(folder.data()) == nullptr) throw transport::system_failure(folder + " cannot be made");
  folder_ = folder;
  std::ofstream(folder_ / "machine", std::ios::binary)
      .write(reinterpret_cast<const char*>(machine_description.data()), std::ssize(machine_description));
}

Target::~Target() {
  process_.reset();
  std::error_code ignored;
  remove_all(folder_, ignored);
}

std::vector<std::string> Target::command(const std::string& program) const {
  const std::string file = programs_ / (kind_.is_bare_metal() ? program + ".elf" : program);
  if (!fs::exists(file)) throw Failure(file + " is missing. Build it with: ./dev build " + std::string(kind_.name));
  const std::string emulator(kind_.emulator);
  if (emulator.empty()) return {file, "--machine", "machine"};
  if (!kind_.is_bare_metal()) return {emulator, "-L", std::string(kind_.libraries), file, "--machine", "machine"};
  return {emulator,  "-M",       "mps2-an500", "-display",
          "none",    "-monitor", "none",       "-nic",
          "none",    "-serial",  "stdio",      "-no-reboot",
          "-kernel", file,       "-device",    "loader,file=machine,addr=0x1C000,force-raw=on"};
}

transport::Channel& Target::start() {
  std::vector<std::string> words = command("steelpost-controller");
  if (kind_.is_bare_metal()) {
    // By the instruction count, the board's time stands still while the emulator waits for a processor. By the wall
    // clock, a busy build machine would set off the watchdog.
    words.insert(words.end(), {"-icount", "shift=2,sleep=off"});
    return process_.emplace(words, folder_).channel();
  }
  words.insert(words.end(), {"--rig", "--listen", "127.0.0.1:0"});
  const std::string greeting = process_.emplace(words, folder_).read_output(false);
  connection_ = transport::connect_to(greeting.substr(greeting.rfind(' ') + 1), std::nullopt);
  return *connection_;
}

kernel::link::Report Target::replay() {
  std::vector<std::string> words = command(kind_.is_bare_metal() ? "steelpost-replay" : "steelpost-controller");
  if (kind_.is_bare_metal()) {
    words.insert(words.end(), {"-icount", "shift=6,sleep=off", "-semihosting-config", "enable=on,target=native"});
  } else {
    words.insert(words.end(), {"--replay", "recording"});
  }
  std::string answer = process_.emplace(words, folder_).read_output(true);
  if (kind_.is_bare_metal()) answer = read_whole(folder_ / "report");
  kernel::Bytes bytes(reinterpret_cast<const std::uint8_t*>(answer.data()), answer.size());
  kernel::link::FrameReader reader;
  const std::optional<kernel::link::Frame> frame = reader.next(bytes);
  const auto report = frame ? kernel::link::read_message<kernel::link::Report>(*frame) : std::nullopt;
  if (!report) throw Failure("the replay on " + std::string(kind_.name) + " gave no report");
  return *report;
}

std::uint32_t Target::stack_bytes() const {
  const std::string word = read_whole(folder_ / "stack");
  std::uint32_t bytes = 0;
  std::memcpy(&bytes, word.data(), std::min(word.size(), sizeof bytes));
  return bytes;
}

}  // namespace steelpost::hil
