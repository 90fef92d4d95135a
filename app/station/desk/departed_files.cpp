#include "app/station/desk/departed_files.hpp"

#include <algorithm>

#include "app/station/base/files.hpp"
#include "app/station/base/site.hpp"
#include "app/station/desk/texts.hpp"
#include "postproc/formats/inputs.hpp"

namespace steelpost::station {
namespace {

namespace fs = std::filesystem;

constexpr std::int64_t kWatchedMs = 600'000;
constexpr std::size_t kMostWatched = 1000;

// A copy over a share makes the file at its full size first, and then fills it.
std::string filled_part_of(const fs::path& file, const Options& options) {
  std::string bytes = postproc::read_file(file, static_cast<std::uint64_t>(options.most_upload_mb) << 20).value_or("");
  return bytes.erase(bytes.find_last_not_of('\0') + 1);
}

}  // namespace

void DepartedFiles::watch(const std::string& name, const fs::path& target) {
  std::error_code error;
  const fs::file_time_type written = fs::last_write_time(inbox_ / name, error);
  if (error || !fs::is_regular_file(fs::symlink_status(inbox_ / name, error))) return;
  if (files_.size() >= kMostWatched)
    files_.erase(std::ranges::min_element(files_, {}, [](const auto& entry) { return entry.second.left_ms; }));
  const std::string bytes = filled_part_of(inbox_ / name, options_);
  files_[name] = {target, written, bytes.size(), digest_of(bytes), steady_ms()};
}

void DepartedFiles::fetch_back() {
  if (steady_ms() - looked_ms_ < options_.settle_ms) return;
  looked_ms_ = steady_ms();
  std::erase_if(files_, [&](const auto& entry) { return is_settled(entry.first, entry.second); });
}

bool DepartedFiles::is_settled(const std::string& name, const File& file) const {
  std::error_code error;
  if (fs::last_write_time(file.target, error) == file.written || error || fs::exists(inbox_ / name, error))
    return looked_ms_ - file.left_ms > kWatchedMs;
  const std::string bytes = filled_part_of(file.target, options_);
  if (bytes.size() <= file.size_bytes || digest_of(std::string_view(bytes).substr(0, file.size_bytes)) != file.digest)
    return true;
  try {
    rename_synced(file.target, inbox_ / name);
    fs::remove(file.target.native() + kReasonEnd, error);
    Site::log(name + " has grown since it left the inbox, and is read again.");
  } catch (const Refusal& refusal) {
    Site::log(file.target.string() + " has grown since it left the inbox. Send it again. " + refusal.what());
  }
  return true;
}

}  // namespace steelpost::station
