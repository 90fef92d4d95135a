#include "app/cli/output.hpp"

#include <fcntl.h>
#include <sys/file.h>
#include <unistd.h>

#include <cstring>
#include <fstream>

#include "kernel/job/sealed.hpp"
#include "postproc/emit/emit.hpp"
#include "postproc/formats/inputs.hpp"
#include "postproc/plan/plan.hpp"
#include "postproc/report/papers.hpp"

namespace steelpost::app {
namespace {

namespace fs = std::filesystem;

constexpr std::string_view kStagedSuffix = ".steelpost-part";

fs::path staged_name(const fs::path& path) {
  return path.parent_path() / ("." + path.filename().native() + std::string(kStagedSuffix));
}

absl::Status failure(const fs::path& path, const std::string& cause) {
  return absl::UnavailableError(path.native() + " cannot be written: " + cause);
}

bool is_output_name(std::string_view name) {
  return name == "report.json" || name == "report.html" || postproc::is_job_file_name(name) ||
         postproc::is_paper_name(name) || postproc::is_emitted_name(name);
}

// A job that someone has renamed to keep it no longer bears its machine's name.
bool is_earlier_job(const fs::path& path) {
  const std::string name = path.filename();
  if (!postproc::is_job_file_name(name)) return false;
  const absl::StatusOr<std::string> text = postproc::read_file(path);
  if (!text.ok()) return false;
  const kernel::Bytes bytes(reinterpret_cast<const std::uint8_t*>(text->data()), text->size());
  const fb::Job* job = nullptr;
  const fb::Machine* machine = nullptr;
  return kernel::unseal(bytes, fb::JobIdentifier(), job) == kernel::Refusal::none && kernel::aligned(job->machine()) &&
         kernel::unseal({job->machine()->data(), job->machine()->size()}, kernel::kMachineIdentifier, machine) ==
             kernel::Refusal::none &&
         flatbuffers::GetString(machine->name()) == name.substr(0, name.rfind('-'));
}

bool is_earlier_paper(const fs::path& path) {
  const std::string name = path.filename();
  const bool is_emitted = postproc::is_emitted_name(name);
  const bool is_paper = name == "report.html" || postproc::is_paper_name(name);
  std::error_code ignored;
  if (!(is_emitted || is_paper) || !fs::is_regular_file(path, ignored)) return false;
  std::string start(postproc::kPaperStartBytes, '\0');
  std::ifstream(path, std::ios::binary).read(start.data(), std::ssize(start));
  return is_emitted ? postproc::starts_as_emitted(start) : postproc::starts_as_paper(start);
}

}  // namespace

StagedFiles::~StagedFiles() {
  std::error_code ignored;
  for (const fs::path& path : staged_) fs::remove(staged_name(path), ignored);
}

absl::Status StagedFiles::write(const fs::path& path, const std::function<void(std::ostream&)>& fill) {
  std::error_code ignored;
  const fs::file_status status = fs::status(path, ignored);
  if (fs::exists(status) && !fs::is_regular_file(status)) return failure(path, "it exists, and is not a regular file");
  {
    const std::scoped_lock lock(staged_mutex_);
    staged_.push_back(path);
  }
  std::ofstream stream(staged_name(path), std::ios::binary);
  if (stream) fill(stream);
  stream.close();
  return stream ? absl::OkStatus() : failure(path, std::strerror(errno));
}

absl::Status StagedFiles::commit() {
  for (const fs::path& path : staged_) {
    std::error_code error;
    fs::rename(staged_name(path), path, error);
    if (error) return failure(path, error.message());
  }
  staged_.clear();
  return absl::OkStatus();
}

bool write_file(const fs::path& path, const std::function<void(std::ostream&)>& fill, postproc::Order& order) {
  StagedFiles file;
  absl::Status status = file.write(path, fill);
  if (status.ok()) status = file.commit();
  if (status.ok()) return true;
  order.refuse("CannotWrite", postproc::source_name(path), 0,
               {postproc::source_name(std::string(status.message())), "."});
  return false;
}

OutputFolder::~OutputFolder() {
  if (lock_ >= 0) close(lock_);
}

absl::Status OutputFolder::open() {
  std::error_code error;
  fs::create_directories(path_, error);
  if (error) return failure(path_, error.message());
  lock_ = ::open(path_.c_str(), O_RDONLY | O_DIRECTORY | O_CLOEXEC);
  if (lock_ < 0) return failure(path_, std::strerror(errno));
  // Some network shares have no locks, and still serve.
  if (flock(lock_, LOCK_EX | LOCK_NB) != 0 && errno == EWOULDBLOCK)
    return failure(path_, "another steelpost is writing there");
  // What a run that was killed has left.
  for (const fs::directory_entry& entry : fs::directory_iterator(path_, error)) {
    if (entry.path().native().ends_with(kStagedSuffix)) fs::remove(entry.path(), error);
  }
  return absl::OkStatus();
}

bool OutputFolder::owns(const fs::path& entry) const {
  std::error_code ignored;
  return fs::equivalent(entry, path_, ignored) || (is_output_name(entry.filename().native()) &&
                                                   fs::equivalent(fs::absolute(entry).parent_path(), path_, ignored));
}

absl::Status OutputFolder::write(const std::string& name, const std::function<void(std::ostream&)>& fill) {
  // These are named by their marks, as a shop's own drawings are.
  std::error_code ignored;
  if (postproc::is_emitted_name(name) && fs::exists(path_ / name, ignored) && !is_earlier_paper(path_ / name))
    return failure(path_ / name, "a file of that name is there, which steelpost did not write");
  return files_.write(path_ / name, fill);
}

absl::Status OutputFolder::commit() {
  // The old report goes first and the new one comes last, so a report always lists the jobs beside it.
  std::error_code error;
  std::vector<fs::path> stale{path_ / "report.json"};
  for (const fs::directory_entry& entry : fs::directory_iterator(path_, error)) {
    if (is_earlier_job(entry.path()) || is_earlier_paper(entry.path())) stale.push_back(entry.path());
  }
  for (const fs::path& path : stale) {
    if (!fs::remove(path, error) && error) return failure(path, error.message());
  }
  return files_.commit();
}

}  // namespace steelpost::app
