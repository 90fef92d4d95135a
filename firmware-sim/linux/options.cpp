#include "firmware-sim/linux/options.hpp"

#include <getopt.h>

#include <algorithm>
#include <array>
#include <charconv>
#include <string_view>

#include "transport/channel.hpp"

namespace steelpost::firmware {
namespace {

using transport::Failure;

// A mode's code is its number.
enum Code : std::uint8_t { kMachine = 200, kListen, kKeyFile, kSerial, kBaud, kDeadline, kSeconds };

constexpr option mode_option(const char* name, int argument, Mode mode) {
  return {name, argument, nullptr, static_cast<int>(mode)};
}

constexpr std::array<option, 16> kOptions{{mode_option("plant", required_argument, Mode::modbus),
                                           mode_option("dry-run", no_argument, Mode::dry_run),
                                           mode_option("rig", no_argument, Mode::rig),
                                           mode_option("replay", required_argument, Mode::replay),
                                           mode_option("print-modbus", no_argument, Mode::print_modbus),
                                           mode_option("self-test", no_argument, Mode::self_test),
                                           mode_option("help", no_argument, Mode::help),
                                           mode_option("version", no_argument, Mode::version),
                                           {"machine", required_argument, nullptr, kMachine},
                                           {"listen", required_argument, nullptr, kListen},
                                           {"key-file", required_argument, nullptr, kKeyFile},
                                           {"serial", required_argument, nullptr, kSerial},
                                           {"baud", required_argument, nullptr, kBaud},
                                           {"deadline-us", required_argument, nullptr, kDeadline},
                                           {"seconds", required_argument, nullptr, kSeconds},
                                           {}}};

int positive_number(std::string_view text) {
  int number = 0;
  const auto [end, error] = std::from_chars(text.begin(), text.end(), number);
  if (error != std::errc{} || end != text.end() || number < 1) {
    throw Failure(std::string(text) + " is no whole number above 0");
  }
  return number;
}

// getopt_long takes any start of a name, which a later option could make ambiguous.
bool is_written_out(std::string_view word, int code) {
  const auto* known = std::ranges::find(kOptions, code, &option::val);
  return code == 'h' || (known != kOptions.end() && word.substr(0, word.find('=')).substr(2) == known->name);
}

}  // namespace

Options read_options(int argc, char** argv) {
  Options options;
  int modes = 0;
  bool has_baud = false;
  opterr = 0;
  for (int word = optind, code = 0; (code = getopt_long(argc, argv, "+h", kOptions.data(), nullptr)) != -1;
       word = optind) {
    if (!is_written_out(argv[word], code) || (optarg != nullptr && *optarg == 0)) {
      throw Failure(std::string(argv[word]) + " is no option, or lacks its value. See --help");
    }
    has_baud = has_baud || code == kBaud;
    const std::string value = optarg != nullptr ? optarg : "";
    switch (code) {
      case 'h':
      case static_cast<int>(Mode::help): return {};
      case kMachine: options.machine_file = value; break;
      case kListen: options.listen = value; break;
      case kKeyFile: options.key_file = value; break;
      case kSerial: options.serial = value; break;
      case kBaud: options.baud = positive_number(value); break;
      case kDeadline: options.deadline_us = positive_number(value); break;
      case kSeconds: options.seconds = positive_number(value); break;
      default:
        options.mode = static_cast<Mode>(code);
        options.mode_file = value;
        ++modes;
    }
  }
  if (optind < argc) throw Failure(std::string(argv[optind]) + " is no option. See --help");
  if (modes != 1) throw Failure("give one of --plant, --dry-run, --rig and --replay. See --help");
  if (options.machine_file.empty() && options.mode < Mode::self_test) {
    throw Failure("give --machine FILE, which \"steelpost-rig machine NAME --out FILE\" writes");
  }
  if (!options.serial.empty() && !(options.listen.empty() && options.key_file.empty())) {
    throw Failure("--serial goes with neither --listen nor --key-file");
  }
  if (has_baud && options.serial.empty()) throw Failure("--baud needs --serial");
  if ((options.seconds || options.deadline_us) && options.mode != Mode::modbus && options.mode != Mode::dry_run) {
    throw Failure("--seconds and --deadline-us need the controller's own clock, so --plant or --dry-run");
  }
  return options;
}

const char* usage() {
  return R"(Runs one machine's control loop, and takes jobs from a host. It is no safety controller.
Usage: steelpost-controller --machine FILE (--plant FILE | --dry-run | --rig | --replay FILE) [OPTIONS]

  --machine FILE      The machine's description, from "steelpost-rig machine"

What it controls:
  --plant FILE        Modbus TCP I/O, as the machine's [machine.modbus] table in this plant file maps it
  --dry-run           Nothing: axes follow at once, and sensors answer in their nominal time
  --rig               The simulated machine of "steelpost-rig run", which also brings the clock
  --replay FILE       A rig's recording; the last report goes to standard output

The link:
  --listen HOST:PORT  Default: 127.0.0.1:7410. An address other than loopback needs a key
  --key-file FILE     The key that a host must share
  --serial DEVICE     A serial port instead
  --baud RATE         Default: 115200

The loop, with --plant or --dry-run:
  --deadline-us TIME  A later tick is a fault, while the drives are on (default: 5 ticks; none in a dry run)
  --seconds TIME      End after this long. At its end, it prints a histogram of its lateness

  --print-modbus      Print a [machine.modbus] table for this machine
  --self-test         Print hashes of the kernel's arithmetic, which are the same on every target
  --help, --version
)";
}

}  // namespace steelpost::firmware
