#include "app/rig/journal_file.hpp"

#include <fcntl.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <unistd.h>

#include <filesystem>
#include <optional>
#include <sstream>
#include <string_view>

#include "kernel/job/job_generated.h"

// Users keep these files: a change to the heading or to a line needs a new version, and a reader for the old one.
namespace steelpost::app::rig {
namespace {

using kernel::link::Ledger;
using std::to_string;
using transport::Failure;

constexpr std::string_view kTitle = "steelpost journal ";
constexpr int kVersion = 1;

std::string heading_of(const fb::Job& job, bool is_dry_run) {
  return std::string(kTitle) + to_string(kVersion) + " of job " + to_string(job.checksum()) +
         (is_dry_run ? " in a dry run" : "") + ": open boot run start keeps_stock granted done in_doubt\n";
}

// 0 for a text that is no journal.
int version_of(const std::string& text) {
  int version = 0;
  if (text.starts_with(kTitle)) std::istringstream(text.substr(kTitle.size(), 20)) >> version;
  return version;
}

std::string line_of(const Ledger& ledger) {
  std::ostringstream line;
  line << ledger.run_is_open << ' ' << ledger.boot << ' ' << ledger.run << ' ' << ledger.start.piece << ' '
       << ledger.start.keeps_stock << ' ' << ledger.granted << ' ' << ledger.done << ' ' << ledger.in_doubt << '\n';
  return line.str();
}

// Empty unless a console can have written just that line for a job of so many pieces.
std::optional<Ledger> ledger_in(const std::string& line, std::uint64_t pieces) {
  Ledger ledger;
  std::istringstream(line) >> ledger.run_is_open >> ledger.boot >> ledger.run >> ledger.start.piece >>
      ledger.start.keeps_stock >> ledger.granted >> ledger.done >> ledger.in_doubt;
  const bool counts_fit =
      ledger.start.piece <= ledger.done && ledger.granted <= pieces &&
      std::uint64_t{ledger.done} + ledger.in_doubt <= (ledger.run_is_open ? ledger.granted : pieces);
  return counts_fit && line_of(ledger) == line ? std::optional(ledger) : std::nullopt;
}

}  // namespace

JournalFile::JournalFile(const std::string& path, const fb::Job& job, bool is_dry_run)
    : path_(path), file_(open(path.c_str(), O_RDWR | O_CREAT | O_APPEND | O_CLOEXEC, 0666)) {
  if (file_.number() < 0) throw transport::system_failure("the journal " + path + " cannot be opened");
  if (flock(file_.number(), LOCK_EX | LOCK_NB) != 0) throw Failure("the journal " + path + " is in use");
  std::string text = read();
  if (const int version = version_of(text); version > kVersion) {
    throw Failure("a newer steelpost wrote the journal " + path + ": it has version " + to_string(version) +
                  ", and this one reads up to " + to_string(kVersion) + ". Go on with the newer steelpost-rig");
  }
  const std::string heading = heading_of(job, is_dry_run);
  if (!text.starts_with(heading) && !heading.starts_with(text)) {
    throw Failure(path + " is no journal of this job " + (is_dry_run ? "in a dry run" : "on a machine") +
                  ". Give another with --journal");
  }
  // A line without its end was cut off by a power failure, and nothing was granted on its word.
  text.erase(text.rfind('\n') + 1);
  if (text.size() > heading.size()) {
    const std::optional<Ledger> last =
        ledger_in(text.substr(text.rfind('\n', text.size() - 2) + 1), kernel::link::pieces_in(job));
    if (!last) {
      throw Failure("the last line of the journal " + path + " is damaged. Count the pieces, and start a new journal");
    }
    found_ = *last;
  }
  std::filesystem::resize_file(path, text.size());
  if (!text.empty()) return;
  append(heading);
  fsync(transport::Descriptor(open(std::filesystem::absolute(path).parent_path().c_str(), O_RDONLY)).number());
}

// A file that cannot be read must not pass for an empty one, which would be a job with nothing done.
std::string JournalFile::read() const {
  struct stat about{};
  if (fstat(file_.number(), &about) != 0 || !S_ISREG(about.st_mode)) {
    throw Failure("the journal " + path_ + " is no ordinary file");
  }
  std::string text(static_cast<std::size_t>(about.st_size), '\0');
  if (pread(file_.number(), text.data(), text.size(), 0) != std::ssize(text)) {
    throw transport::system_failure("the journal " + path_ + " cannot be read");
  }
  return text;
}

bool JournalFile::write(const Ledger& ledger) {
  append(line_of(ledger));
  return true;
}

void JournalFile::append(const std::string& line) {
  if (::write(file_.number(), line.data(), line.size()) != std::ssize(line) || fdatasync(file_.number()) != 0) {
    throw transport::system_failure("the journal " + path_ + " cannot be written");
  }
}

}  // namespace steelpost::app::rig
