#include <absl/strings/ascii.h>
#include <absl/strings/match.h>
#include <absl/strings/numbers.h>
#include <absl/strings/str_split.h>
#include <unistd.h>

#include <ostream>

#include "app/cli/terminal.hpp"
#include "app/rig/session.hpp"
#include "kernel/job/job_generated.h"
#include "postproc/formats/text.hpp"

namespace steelpost::app::rig {
namespace {

using kernel::CommandKind;
using kernel::State;
using Words = std::vector<std::string>;

constexpr std::size_t kMostLineBytes = 4096;

constexpr const char* kHelp =
    R"(load [PIECE [keep]]  Reset, and load the job from its next piece, or from PIECE (the first is 1).
                     With "keep", the stock in the machine is used as it lies.
reset                Reset without a job, to home or jog
home, start, hold, resume, stop, abort, clear
halt                 Hold at the next restart point
first-piece          Hold once one more piece is done
override PERCENT     0 to 100
step on|off          Hold before each operation
manual on|off        Allow jogs, and no job
jog AXIS DISTANCE    In mm or degrees
wait STATE           Until that state, or until the machine comes to rest in another, or a line is typed
trace FILE           The last seconds before a fault, as CSV
status, help, quit
)";

// Why a line was not carried out.
using Objection = std::string;

const transport::Descriptor& standard_input() {
  static const transport::Descriptor input(dup(STDIN_FILENO));
  return input;
}

bool names_state(const std::string& name) {
  for (auto number = static_cast<int>(State::clearing); number <= static_cast<int>(State::complete); ++number) {
    if (absl::EqualsIgnoreCase(name_of(static_cast<State>(number)), name)) return true;
  }
  return false;
}

class OperatorConsole {
 public:
  OperatorConsole(const sim::LoadedJob& job, Session& session, std::ostream& out)
      : job_(job), session_(session), out_(out) {}

  Objection obey(const Words& words) {
    const std::string verb = absl::AsciiStrToLower(words[0]);
    const std::array<std::pair<const char*, CommandKind>, 8> plain{{{"home", CommandKind::home},
                                                                    {"start", CommandKind::start},
                                                                    {"hold", CommandKind::hold},
                                                                    {"resume", CommandKind::unhold},
                                                                    {"stop", CommandKind::stop},
                                                                    {"abort", CommandKind::abort},
                                                                    {"clear", CommandKind::clear},
                                                                    {"halt", CommandKind::halt}}};
    for (const auto& [name, kind] : plain) {
      if (verb == name && words.size() == 1) return send({kind});
    }
    if (verb == "load" && words.size() <= 3) return load(words);
    if (verb == "jog" && words.size() == 3) return jog(words[1], words[2]);
    if (words.size() == 2) return obey_with(verb, words[1]);
    if (words.size() > 1) return kUnknown;
    if (verb == "reset") return send({CommandKind::reset, static_cast<std::int32_t>(session_.status().run + 1)});
    if (verb == "first-piece") {
      // The reset in a later "load" would forget it.
      if (!session_.ledger().run_is_open) return kNeedsLoad;
      return send({CommandKind::hold_after, static_cast<std::int32_t>(session_.status().pieces_done + 1)});
    }
    if (verb != "status" && verb != "help") return kUnknown;
    out_ << (verb == "help" ? kHelp : session_.summary() + "\n") << std::flush;
    return {};
  }

 private:
  static constexpr const char* kUnknown = "is no command; \"help\" lists them";
  static constexpr const char* kNeedsLoad = "needs \"load\" first";

  Objection obey_with(const std::string& verb, const std::string& word) {
    if (verb == "wait") return wait(word);
    if (verb == "override") {
      int percent = 0;
      if (!absl::SimpleAtoi(word, &percent) || percent < 0 || percent > 100)
        return "needs a whole number from 0 to 100";
      return send({CommandKind::set_override, percent});
    }
    if ((verb == "step" || verb == "manual") && (word == "on" || word == "off")) {
      return send({verb == "step" ? CommandKind::set_single_step : CommandKind::set_manual, word == "on" ? 1 : 0});
    }
    if (verb != "trace") return kUnknown;
    const std::vector<kernel::link::Sample> samples = session_.fetch_samples();
    if (samples.empty()) return "needs a fault";
    try {
      write_fault_trace(word, kernel::machine_of(job_.job()), samples);
    } catch (const transport::Failure& failure) {
      return std::string("has failed: ") + failure.what();
    }
    return {};
  }

  Objection send(kernel::Command command) {
    if (command.kind == CommandKind::start && !session_.ledger().run_is_open) return kNeedsLoad;
    if (command.kind == CommandKind::unhold && !session_.ledger().run_is_open && session_.status().pieces_granted > 0) {
      return "is refused: the machine holds in another job. Go on with that job's console, or stop";
    }
    return session_.command(command) ? "" : "is refused (" + session_.summary() + ")";
  }

  Objection load(const Words& words) {
    const kernel::link::Ledger& ledger = session_.ledger();
    std::uint32_t piece = ledger.done + 1;
    if (words.size() > 1 && (!absl::SimpleAtoi(words[1], &piece) || piece == 0))
      return "needs a piece's number; the first is 1";
    if (words.size() > 2 && words[2] != "keep") return kUnknown;
    if (session_.status().state == State::idle && session_.command({CommandKind::stop})) {
      session_.until([&] { return session_.status().state != State::stopping; });
    }
    const State state = session_.status().state;
    if (state != State::stopped && state != State::complete) return "needs the machine Stopped or Complete";
    if (words.size() == 1 && ledger.in_doubt > 0) {
      return "needs your word on what is in doubt, from piece " + std::to_string(piece) + " to " +
             std::to_string(ledger.done + ledger.in_doubt) +
             ". Look at the pieces, and load the first that is not good";
    }
    const std::uint64_t pieces = kernel::link::pieces_in(job_.job());
    if (ledger.in_doubt > 0 && piece == pieces + 1 && ledger.done + ledger.in_doubt == pieces) {
      return session_.close_as_done() ? wait(name_of(state)) : "is refused";
    }
    if (piece > pieces) return "is past the job's last piece; \"load 1\" makes it all again";
    return session_.begin({piece - 1, words.size() > 2}) ? "" : why_not_from(piece);
  }

  [[nodiscard]] Objection why_not_from(std::uint32_t piece) const {
    std::uint32_t first = piece;
    while (first > 1 && !kernel::link::Itinerary::from(job_.job(), job_.spec(), {first - 1})) --first;
    if (first == piece) {
      return "is refused: the job cannot go on from that piece with the stock as it lies. \"load " +
             std::to_string(piece) + "\" starts it on new stock";
    }
    return "is refused: that piece is made together with those from " + std::to_string(first) +
           ". Scrap them all, and load " + std::to_string(first);
  }

  Objection jog(const std::string& name, const std::string& distance) {
    const std::optional<double> units = postproc::parse_number(distance);
    if (!units || std::abs(*units) > 1e6) return "needs a distance in mm or degrees";
    std::string names;
    const auto& axes = *kernel::machine_of(job_.job()).axes();
    for (std::uint32_t axis = 0; axis < axes.size(); ++axis) {
      names += (axis == 0 ? "" : ", ") + axes.Get(axis)->name()->str();
      if (axes.Get(axis)->name()->str() != name) continue;
      const Objection objection = send(
          {CommandKind::jog, static_cast<std::int32_t>(std::lround(*units * 1000)), static_cast<std::uint8_t>(axis)});
      return objection.empty() ? "" : objection + ": a jog needs Idle and manual, and stays within the travel";
    }
    return "needs one of the axes " + names;
  }

  Objection wait(const std::string& name) {
    if (!names_state(name)) return "needs a PackML state, such as Idle, Execute, Held, Stopped, Aborted or Complete";
    const auto is_reached = [&] { return absl::EqualsIgnoreCase(name_of(session_.status().state), name); };
    session_.until([&] {
      const State state = session_.status().state;
      // A person must be able to abort at any time.
      return is_reached() || (isatty(STDIN_FILENO) == 1 && standard_input().is_readable(0)) || state == State::idle ||
             state == State::held || state == State::stopped || state == State::aborted || state == State::complete;
    });
    return is_reached() ? "" : "has ended otherwise (" + session_.summary() + ")";
  }

  const sim::LoadedJob& job_;
  Session& session_;
  std::ostream& out_;
};

// No value at the end of the input. The link lives on while it waits.
std::optional<std::string> next_line(Session& session) {
  const transport::Descriptor& input = standard_input();
  std::string line;
  for (char character = 0; character != '\n';) {
    if (!input.is_readable(0)) session.until([&] { return input.is_readable(0); });
    if (read(input.number(), &character, 1) != 1) return line.empty() ? std::nullopt : std::optional(line);
    if (line.size() == kMostLineBytes) throw transport::Failure("a line of input is longer than 4,096 bytes");
    line += character;
  }
  return line;
}

}  // namespace

int run_console(const std::string& job, const std::string& journal, const Place& place, const Console& console) {
  const std::unique_ptr<JobFile> file = load_job(job);
  Session session(file->loaded(), job, journal, place, console.out);
  OperatorConsole commands(file->loaded(), session, console.out);
  while (const std::optional<std::string> line = next_line(session)) {
    const Words words = absl::StrSplit(*line, absl::ByAnyChar(" \t\r\n"), absl::SkipEmpty());
    if (words.empty() || words[0].starts_with('#')) continue;
    if (absl::EqualsIgnoreCase(words[0], "quit")) break;
    const Objection objection = commands.obey(words);
    if (objection.empty()) continue;
    console.err << printable('"' + std::string(absl::StripAsciiWhitespace(*line)) + "\" " + objection) << ".\n";
    // A script's next line counts on this one.
    if (isatty(STDIN_FILENO) == 0) return 1;
  }
  return 0;
}

}  // namespace steelpost::app::rig
