#include "app/rig/journal_file.hpp"

#include <fcntl.h>
#include <sys/file.h>
#include <unistd.h>

#include <filesystem>
#include <sstream>

#include "hil/process.hpp"

namespace steelpost::app::rig {

using std::to_string;
using transport::Failure;

JournalFile::JournalFile(const std::string& path, std::uint32_t job_checksum, bool is_dry_run)
    : path_(path), file_(open(path.c_str(), O_RDWR | O_CREAT | O_APPEND | O_CLOEXEC, 0666)) {
  if (file_.number() < 0) throw transport::system_failure("the journal " + path + " cannot be opened");
  if (flock(file_.number(), LOCK_EX | LOCK_NB) != 0) throw Failure("the journal " + path + " is in use");
  const std::string heading = "steelpost journal 1 of job " + to_string(job_checksum) +
                              (is_dry_run ? " in a dry run" : "") +
                              ": open boot run start keeps_stock granted done in_doubt\n";
  std::string text = hil::read_whole(path);
  if (!text.starts_with(heading) && !heading.starts_with(text)) {
    throw Failure(path + " is no journal of this job " + (is_dry_run ? "in a dry run" : "on a machine") +
                  ". Give another with --journal");
  }
  // A line without its end was cut off by a power failure, and nothing was granted on its word.
  text.erase(text.rfind('\n') + 1);
  std::filesystem::resize_file(path, text.size());
  if (text.empty()) {
    append(heading);
    fsync(transport::Descriptor(open(std::filesystem::absolute(path).parent_path().c_str(), O_RDONLY)).number());
  }
  if (text.size() <= heading.size()) return;
  std::istringstream last(text.substr(text.rfind('\n', text.size() - 2)));
  if (!(last >> found_.run_is_open >> found_.boot >> found_.run >> found_.start.piece >> found_.start.keeps_stock >>
        found_.granted >> found_.done >> found_.in_doubt)) {
    throw Failure("the last line of the journal " + path + " is damaged. Count the pieces, and start a new journal");
  }
}

bool JournalFile::write(const kernel::link::Ledger& ledger) {
  std::ostringstream line;
  line << ledger.run_is_open << ' ' << ledger.boot << ' ' << ledger.run << ' ' << ledger.start.piece << ' '
       << ledger.start.keeps_stock << ' ' << ledger.granted << ' ' << ledger.done << ' ' << ledger.in_doubt << '\n';
  append(line.str());
  return true;
}

void JournalFile::append(const std::string& line) {
  if (::write(file_.number(), line.data(), line.size()) != std::ssize(line) || fdatasync(file_.number()) != 0) {
    throw transport::system_failure("the journal " + path_ + " cannot be written");
  }
}

}  // namespace steelpost::app::rig
