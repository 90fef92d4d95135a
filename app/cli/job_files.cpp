#include "app/cli/job_files.hpp"

#include "postproc/formats/inputs.hpp"

namespace steelpost::app {

JobFile::JobFile(std::string bytes)
    : bytes_(std::move(bytes)), loaded_({reinterpret_cast<const std::uint8_t*>(bytes_.data()), bytes_.size()}) {}

std::unique_ptr<JobFile> JobFile::load(const std::filesystem::path& path, postproc::Order& order) {
  const std::string name = postproc::source_name(path);
  absl::StatusOr<std::string> bytes = postproc::read_file(path);
  if (!bytes.ok()) {
    order.refuse("CannotRead", name, 0, {"The job cannot be read: ", std::string(bytes.status().message()), "."});
    return nullptr;
  }
  auto file = std::make_unique<JobFile>(std::move(*bytes));
  if (file->loaded().refusal().empty()) return file;
  const std::string& why = file->loaded().refusal();
  const bool is_newer = why == kernel::describe(kernel::Refusal::newer_version);
  order.refuse("JobRefused", name, 0,
               {"The job is refused before its first move: ", why,
                is_newer ? ". Update this steelpost." : ". Write it again with \"steelpost post\"."});
  return nullptr;
}

}  // namespace steelpost::app
