#include <unistd.h>

#include <CLI/CLI.hpp>
#include <csignal>
#include <iostream>

#include "app/cli/terminal.hpp"
#include "app/rig/commands.hpp"
#include "hil/target.hpp"

namespace steelpost::app::rig {
namespace {

void add_place(CLI::App& command, Place& place, CLI::Option* instead = nullptr) {
  CLI::Option* connect = command.add_option("--connect", place.connect, "The controller (default: 127.0.0.1:7410)");
  CLI::Option* key = command.add_option("--key-file", place.key_file, "The key that it shares")->type_name("FILE");
  CLI::Option* serial = command.add_option("--serial", place.serial, "A serial port instead")->type_name("DEVICE");
  connect->type_name("HOST:PORT");
  serial->excludes(connect, key);
  command.add_option("--baud", place.baud, "Default: 115200")->type_name("RATE")->needs(serial);
  if (instead != nullptr) instead->excludes(connect, key, serial);
}

CLI::App* add_run(CLI::App& cli, RunOptions& options) {
  CLI::App* run = cli.add_subcommand("run", "Play the simulated machine against a controller, in lock step");
  run->add_option("JOB", options.job, "A job file")->required()->type_name("");
  std::vector<std::string> targets;
  for (const hil::TargetKind& kind : hil::target_kinds()) targets.emplace_back(kind.name);
  CLI::Option* target = run->add_option("--target", options.target, "Start this target's controller, under emulation");
  target->check(CLI::IsMember(targets));
  CLI::Option* live = run->add_flag("--live", options.live, "Over the link, however long the job")->needs(target);
  run->add_flag("--replay", options.replay, "From recorded inputs, however short the job")
      ->needs(target)
      ->excludes(live);
  add_place(*run, options.place, target);
  run->add_option("--start-at", options.first_piece, "The first piece to make (default: 1)")
      ->check(CLI::Range(1, INT32_MAX).description(""))
      ->type_name("PIECE");
  run->add_option("--fault", options.faults, "NAME[=VALUE][@TICK], one of: " + fault_usage())
      ->allow_extra_args(false)
      ->type_name("FAULT");
  run->add_option("--fault-trace", options.fault_trace, "Write the last seconds before a fault, as CSV")
      ->type_name("FILE");
  run->add_flag("--json", options.json, "The report on standard output, and nothing else there");
  return run;
}

CLI::App* add_campaign(CLI::App& cli, CampaignOptions& options) {
  CLI::App* campaign =
      cli.add_subcommand("campaign", "Make jobs through seeded faults, and check every tick and count");
  campaign->add_option("JOB", options.jobs, "Job files, which the seeds take in turn")->required()->type_name("");
  campaign->add_option("--seeds", options.seeds, "How many (default: 2000)")
      ->check(CLI::Range(1, INT32_MAX).description(""));
  campaign->add_option("--first-seed", options.first_seed, "Default: 1");
  campaign->add_option("--seed", options.seed, "Replay this one, and print what happens");
  campaign->add_option("--threads", options.threads, "Default: one for each core")
      ->check(CLI::Range(1, 256).description(""));
  return campaign;
}

int run(int argc, char** argv) {
  CLI::App cli("Sets up, tests and operates a steelpost controller.", "steelpost-rig");
  cli.set_version_flag("--version", "steelpost-rig " STEELPOST_VERSION);
  cli.require_subcommand(0, 1);
  std::string name;
  std::string plant;
  std::string out;
  CLI::App* machine = cli.add_subcommand("machine", "Write the description that a machine's controller needs");
  machine->add_option("NAME", name, "A machine of the plant")->required()->type_name("");
  machine->add_option("--plant", plant, "The machines, as TOML (default: built in)")->type_name("FILE");
  machine->add_option("--out", out, "Where it goes")->required()->type_name("FILE");

  RunOptions run_options;
  const CLI::App* run_command = add_run(cli, run_options);

  std::string job;
  std::string journal;
  Place place;
  CLI::App* operate =
      cli.add_subcommand("console", "Feed a job to a controller in real time, with commands from standard input");
  operate->add_option("JOB", job, "A job file")->required()->type_name("");
  operate->add_option("--journal", journal, "Where the count of pieces is kept (default: JOB.journal)")
      ->type_name("FILE");
  add_place(*operate, place);

  CampaignOptions campaign_options;
  const CLI::App* campaign = add_campaign(cli, campaign_options);

  // An unset variable in a script must not pass for the usual controller, journal or plant.
  for (CLI::App* command : cli.get_subcommands({})) {
    for (CLI::Option* option : command->get_options()) {
      if (option->get_expected_min() > 0)
        option->check([](const std::string& value) { return value.empty() ? "its value is empty" : ""; });
    }
  }
  try {
    cli.parse(argc, argv);
  } catch (const CLI::ParseError& error) {
    return cli.exit(error) == 0 ? 0 : kExitUnusable;
  }
  const Console console{std::cout, std::cerr, isatty(STDERR_FILENO) == 1};
  if (machine->parsed()) return write_machine(name, plant, out, console);
  if (run_command->parsed()) return run_job(run_options, console);
  if (operate->parsed()) return run_console(job, journal, place, console);
  if (campaign->parsed()) return run_campaign(campaign_options, console);
  std::cerr << cli.help();
  return kExitUnusable;
}

}  // namespace
}  // namespace steelpost::app::rig

int main(int argc, char** argv) {
  std::signal(SIGPIPE, SIG_IGN);
  try {
    return steelpost::app::rig::run(argc, argv);
  } catch (const std::exception& error) {
    std::cerr << "steelpost-rig: " << steelpost::app::printable(error.what()) << ".\n";
  }
  return steelpost::app::kExitUnusable;
}
