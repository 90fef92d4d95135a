#include <unistd.h>

#include <CLI/CLI.hpp>
#include <csignal>
#include <iostream>

#include "app/cli/commands.hpp"
#include "app/station/commands.hpp"
#include "postproc/formats/code_page.hpp"

namespace steelpost::app {
namespace {

constexpr const char* kExitStatuses =
    "Exit status: 0 everything was done; 1 some item cannot be made, or was out of tolerance;\n"
    "2 wrong usage, or a file could not be read or written. The other items and inputs are still done.";

void add_plant(CLI::App& to, std::string& file) {
  to.add_option("--plant", file, "The machines, as TOML (default: built in)")->type_name("FILE");
}

void add_json(CLI::App& to, bool& json) {
  to.add_flag("--json", json, "The report on standard output, and nothing else there");
}

void add_code_page(CLI::App& to, std::string& code_page) {
  const auto to_system_name = [](std::string& name) {
    name = postproc::code_page_named(name);
    return name.empty() ? "this system does not know that code page; \"iconv -l\" lists them" : "";
  };
  to.add_option("--code-page", code_page, "Of files that are no Unicode, such as 1250 (default: detected)")
      ->transform(CLI::Validator(to_system_name, ""))
      ->type_name("NAME");
}

void add_reading_options(CLI::App& to, Options& options) {
  to.add_flag("--accept-unknown", options.accept_unknown,
              "Make NC and XNC parts without their unknown blocks, with a warning");
  add_code_page(to, options.code_page);
}

CLI::App* add_command(CLI::App& to, const char* name, const char* description) {
  CLI::App* added = to.add_subcommand(name, description);
  added->set_version_flag("--version", "steelpost " STEELPOST_VERSION);
  return added;
}

void add_effort(CLI::App& to, optimise::Effort& effort) {
  using optimise::Effort;
  const auto choose = [&effort](const std::string& name) {
    effort = name == "quick" ? Effort::quick : name == "thorough" ? Effort::thorough : Effort::normal;
  };
  CLI::Option* chosen = to.add_option_function<std::string>("--effort", choose, "Of the optimisers (default: normal)")
                            ->transform(CLI::IsMember({"quick", "normal", "thorough"}, CLI::ignore_case));
  to.add_flag_callback(
        "--no-optimise", [&effort] { effort = Effort::none; }, "Keep the files' order")
      ->excludes(chosen);
}

void add_serve_options(CLI::App& serve, station::Options& options) {
  serve.add_option("--listen", options.listen, "Where it answers")->capture_default_str()->type_name("HOST:PORT");
  add_plant(serve, options.plant);
  serve.add_option("--stock", options.stock, "Bars, plates and remnants to take into its stock, as CSV")
      ->type_name("FILE");
  add_effort(serve, options.effort);
  add_code_page(serve, options.code_page);
  const auto set_speed = [&options](const std::string& text) {
    const bool is_factor =
        CLI::detail::lexical_cast(text, options.speed) && options.speed >= 0.01 && options.speed <= 1e6;
    if (!is_factor && text != "max")
      throw CLI::ValidationError("--speed", "it is max, or a factor from 0.01 to 1000000");
    if (!is_factor) options.speed = 0;
  };
  serve.add_option_function<std::string>("--speed", set_speed, "The pace of simulated machines (default: 1)")
      ->type_name("FACTOR|max");
  serve.add_flag("--auto", options.is_auto, "Stand in for the operator of simulated machines: release, load and start");
  serve.add_flag("--allow-mixed", options.allows_mixed, "Allow simulated machines beside linked ones");
  CLI::Option* certificate =
      serve.add_option("--tls-cert", options.tls_certificate, "Answer by HTTPS, with this certificate as PEM")
          ->type_name("FILE");
  certificate->needs(serve.add_option("--tls-key", options.tls_key, "Its key")->type_name("FILE")->needs(certificate));
  serve
      .add_option("--host", options.hosts,
                  "A name that it is called by, besides its addresses and this computer's name")
      ->allow_extra_args(false)
      ->type_name("NAME");
  const auto add_limit = [&](const char* name, int& value, const char* description, int least, int most) {
    serve.add_option(name, value, description)->capture_default_str()->check(CLI::Range(least, most).description(""));
  };
  add_limit("--settle-ms", options.settle_ms, "For how long a file that arrives must stay the same", 10, 600'000);
  add_limit("--max-upload-mb", options.most_upload_mb, "The largest order that may be posted", 1, 900);
  add_limit("--max-calls-per-s", options.most_calls_per_s, "From one address", 1, 1'000'000);
  add_limit("--token-s", options.token_s, "How long a login lasts", 1, 30 * 86'400);
  add_limit("--reserve-mb", options.reserve_mb, "With less room on the disk, new orders are refused", 0, INT32_MAX);
}

struct StationArguments {
  station::Options options;
  std::string name;
  std::string role;
  bool replaces = false;
  std::string file;
};

// These run as they are parsed.
void add_station_commands(CLI::App& cli, StationArguments& given) {
  const std::string& data = given.options.data;
  const auto command = [&](CLI::App& to, const char* name, const char* description, std::function<void()> work) {
    CLI::App* added = add_command(to, name, description)->callback(std::move(work));
    added->add_option("--data", given.options.data, "The station's folder")->required()->type_name("DIR");
    return added;
  };
  add_serve_options(
      *command(cli, "serve", "Run the station: orders from the MES, the machines' queues and the operator's page",
               [&] { station::serve(given.options); }),
      given.options);
  CLI::App& user = *add_command(cli, "user", "The station's logins")->require_subcommand(1);
  CLI::App* add = command(user, "add", "Add a login; the password comes from standard input",
                          [&] { station::add_user(data, given.name, given.role, given.replaces); });
  add->add_option("NAME", given.name)->required()->type_name("");
  add->add_option("--role", given.role)
      ->required()
      ->transform(CLI::IsMember({"viewer", "operator", "mes", "admin"}, CLI::ignore_case));
  add->add_flag("--replace", given.replaces, "Give a user that exists this role and password");
  command(user, "remove", "Remove a login", [&] { station::remove_user(data, given.name); })
      ->add_option("NAME", given.name)
      ->required()
      ->type_name("");
  command(user, "list", "List the logins and their roles", [&] { station::list_users(data, std::cout); });
  command(cli, "backup", "Copy the station's database, also while it runs", [&] { station::back_up(data, given.file); })
      ->add_option("FILE,--out", given.file, "The file to write")
      ->required()
      ->type_name("");
  command(cli, "restore", "Put a backup in the place of a stopped station's database",
          [&] { station::restore(data, given.file); })
      ->add_option("FILE", given.file, "The backup")
      ->required()
      ->type_name("");
}

void add_calendar(CLI::App& to, Options& options) {
  const auto take_start = [&options](const std::string& text) {
    const postproc::ReadDate date = postproc::read_date(text);
    if (!date.day)
      throw CLI::ValidationError("--start", text + " " + (date.fault != nullptr ? date.fault : "is no date"));
    options.start = date.day;
  };
  const auto take_hours = [&options](const std::string& text) {
    const std::optional<postproc::Calendar> calendar = postproc::read_hours(text);
    if (!calendar)
      throw CLI::ValidationError("--hours", "give one number or seven, from 0 to 24, and at least one hour in all");
    options.calendar = *calendar;
  };
  to.add_option_function<std::string>("--start", take_start, "The day on which work begins, to keep delivery dates")
      ->type_name("DATE");
  to.add_option_function<std::string>("--hours", take_hours,
                                      "Of work from Monday to Friday (default: 8), or for all seven days with commas")
      ->type_name("HOURS");
  to.add_flag("--any-mesh-order", options.any_mesh_order, "Let meshes leave their pallet order, to save changes");
}

// An unset variable in a script gives an empty name, which must not pass for the built-in plant, or for no stock or
// TLS.
void refuse_empty_values(CLI::App& cli) {
  for (std::vector<CLI::App*> waiting{&cli}; !waiting.empty();) {
    CLI::App* command = waiting.back();
    waiting.pop_back();
    for (CLI::App* inner : command->get_subcommands({})) waiting.push_back(inner);
    for (CLI::Option* option : command->get_options()) {
      if (option->get_expected_min() > 0)
        option->check([](const std::string& value) { return value.empty() ? "its value is empty" : ""; });
    }
  }
}

// --help and --version come here too. Returns the exit status.
int show_usage(const CLI::App& cli, const CLI::ParseError& error) {
  if (error.get_exit_code() == 0 || !cli.get_subcommands().empty() || cli.remaining().empty())
    return cli.exit(error) == 0 ? 0 : kExitUnusable;
  std::cerr << "steelpost: \"" << cli.remaining().front() << "\" is no command.\n\n" << cli.help();
  return kExitUnusable;
}

int run(int argc, char** argv) {
  CLI::App cli(
      "Turns orders for reinforcement (PXML, BVBS, Unitechnik) and structural steel (DSTV NC, XNC, XAS, PSS) into "
      "machine jobs.",
      "steelpost");
  cli.set_version_flag("--version", "steelpost " STEELPOST_VERSION);
  cli.footer(kExitStatuses);
  cli.require_subcommand(0, 1);
  Options options;
  const auto command = [&](const char* name, const char* description) { return add_command(cli, name, description); };
  const auto order_command = [&](const char* name, const char* description, bool writes) {
    CLI::App* added = command(name, description);
    added->add_option("INPUT", options.inputs, "Order files, or folders of them")->required()->type_name("");
    if (writes) added->add_option("--out", options.out, "Where jobs and reports go (default: out)")->type_name("DIR");
    add_plant(*added, options.plant);
    add_json(*added, options.json);
    add_effort(*added, options.effort);
    if (writes) add_calendar(*added, options);
    added->add_option("--stock", options.stock, "Bars, plates and remnants on hand, as CSV")->type_name("FILE");
    added->add_flag("--accept-damaged", options.accept_damaged,
                    "Make records whose checksum or count is wrong, with a warning");
    added->add_flag("--accept-unreleased", options.accept_unreleased,
                    "Make PXML orders that say they are not released for production");
    add_reading_options(*added, options);
    return added;
  };

  const CLI::App* run_command =
      order_command("run", "Check orders, write jobs, simulate them and measure the pieces", true);
  CLI::App* post = order_command("post", "Check orders and write jobs", true);
  post->add_flag("--papers", options.papers,
                 "Also write the schedule, tags, placing lists and fitting sheets, as run does");
  post->add_option("--emit", options.emit, "What to write (default: job); several with commas between them")
      ->delimiter(',')
      ->allow_extra_args(false)
      ->transform(CLI::IsMember({"job", "gcode", "dxf", "svg"}, CLI::ignore_case));
  post->add_option("--dialect", options.dialect, "Of G-code (default: the plant file's, or linuxcnc)")
      ->transform(CLI::IsMember({"linuxcnc", "grbl"}, CLI::ignore_case));
  CLI::App* check = order_command("check", "List the findings of orders, and write no job", false);
  check->add_option("--feedback", options.feedback, "Also write the findings as PXML feedback")->type_name("FILE");
  CLI::App* sim = command("sim", "Run jobs on the simulator and measure the pieces");
  sim->add_option("JOB", options.inputs, "Job files, or folders of them")->required()->type_name("");
  sim->add_option("--trace", options.trace, "Write every tick's setpoints and outputs, of one job, as CSV")
      ->type_name("FILE");
  sim->add_option("--fault", options.faults, "NAME[=VALUE][@TICK], one of: " + fault_usage())
      ->allow_extra_args(false)
      ->type_name("FAULT");
  add_json(*sim, options.json);
  CLI::App* convert =
      command("convert", "Write an order in another format, by OUT's extension: .pxml, .abs, .nc1 or .xnc");
  convert->add_option("IN", options.inputs, "An order file")
      ->required()
      ->expected(1)
      ->allow_extra_args(false)
      ->type_name("");
  convert->add_option("OUT", options.out, "The file to write, or DIR/ for the parts and assemblies of a PSS model")
      ->required()
      ->type_name("");
  add_plant(*convert, options.plant);
  add_json(*convert, options.json);
  add_reading_options(*convert, options);
  convert->add_flag("--accept-damaged", options.accept_damaged, "Convert records whose checksum or count is wrong");
  convert->add_flag("--accept-unreleased", options.accept_unreleased, "Write BVBS of orders that are not released");
  CLI::App* dump = command("dump", "Print a job as text");
  dump->add_option("JOB", options.inputs, "A job file")->required()->expected(1)->type_name("");
  CLI::App* plant = command("plant", "Print the built-in plant as TOML, to copy and edit");
  add_plant(*plant, options.plant);
  StationArguments station;
  add_station_commands(cli, station);
  refuse_empty_values(cli);

  try {
    cli.parse(argc, argv);
  } catch (const CLI::ParseError& error) {
    return show_usage(cli, error);
  }
  const Console console{std::cout, std::cerr, isatty(STDERR_FILENO) == 1};
  if (run_command->parsed()) return process_orders(Depth::run, options, console);
  if (post->parsed()) return process_orders(Depth::post, options, console);
  if (check->parsed()) return process_orders(Depth::check, options, console);
  if (sim->parsed()) return simulate_jobs(options, console);
  if (convert->parsed()) return convert_order(options, console);
  if (dump->parsed()) return dump_job(options.inputs.front(), console);
  if (plant->parsed()) return print_plant(options, console);
  if (!cli.get_subcommands().empty()) return 0;
  std::cerr << cli.help();
  return kExitUnusable;
}

}  // namespace
}  // namespace steelpost::app

int main(int argc, char** argv) {
  // A file past its size limit is then an error that can be reported and cleaned up.
  std::signal(SIGXFSZ, SIG_IGN);
  try {
    const int status = steelpost::app::run(argc, argv);
    if (std::cout.flush()) return status;
    std::cerr << "steelpost: standard output cannot be written.\n";
  } catch (const std::exception& error) {
    std::cerr << "steelpost: " << error.what() << '\n';
  }
  return steelpost::app::kExitUnusable;
}
