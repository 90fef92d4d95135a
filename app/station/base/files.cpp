#include "app/station/base/files.hpp"

#include <fcntl.h>
#include <unistd.h>

#include "app/station/base/refusal.hpp"
#include "transport/channel.hpp"

namespace steelpost::station {
namespace {

namespace fs = std::filesystem;

[[noreturn]] void refuse_file(const fs::path& file) {
  const int error = errno;
  const bool is_full = error == ENOSPC || error == EDQUOT || error == EFBIG;
  throw Refusal(is_full ? Why::disk_full : Why::broken, is_full ? "DiskFull" : "CannotWrite",
                file.string() + " cannot be written: " + std::generic_category().message(error) + ".");
}

void sync_folder_of(const fs::path& file) {
  const fs::path name = file.has_parent_path() ? file.parent_path() : ".";
  const transport::Descriptor folder(open(name.c_str(), O_RDONLY | O_DIRECTORY | O_CLOEXEC));
  // Some network shares cannot sync a folder.
  if (folder.number() < 0 || (fsync(folder.number()) != 0 && errno != EINVAL)) refuse_file(name);
}

}  // namespace

void write_synced(const fs::path& file, std::string_view bytes) {
  const transport::Descriptor opened(open(file.c_str(), O_WRONLY | O_CREAT | O_TRUNC | O_CLOEXEC | O_NOFOLLOW, 0666));
  if (opened.number() < 0) refuse_file(file);
  while (!bytes.empty()) {
    const ssize_t written = write(opened.number(), bytes.data(), bytes.size());
    if (written < 0 && errno != EINTR) refuse_file(file);
    if (written > 0) bytes.remove_prefix(static_cast<std::size_t>(written));
  }
  if (fsync(opened.number()) != 0) refuse_file(file);
  sync_folder_of(file);
}

void rename_synced(const fs::path& from, const fs::path& to) {
  if (rename(from.c_str(), to.c_str()) != 0) refuse_file(to);
  sync_folder_of(to);
  if (from.parent_path() != to.parent_path()) sync_folder_of(from);
}

void write_whole(const fs::path& file, std::string_view bytes) {
  const fs::path hidden = file.parent_path() / ("." + file.filename().string().substr(0, 200) + ".part");
  try {
    write_synced(hidden, bytes);
    rename_synced(hidden, file);
  } catch (const Refusal&) {
    unlink(hidden.c_str());
    throw;
  }
}

}  // namespace steelpost::station
