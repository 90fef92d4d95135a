#include "app/station/desk/watched_folder.hpp"

#include <fcntl.h>
#include <sys/stat.h>
#include <sys/vfs.h>
#include <unistd.h>

#include <algorithm>
#include <csignal>

#include "app/station/base/site.hpp"
#include "app/station/desk/texts.hpp"
#include "postproc/formats/text.hpp"

namespace steelpost::station {
namespace {

namespace fs = std::filesystem;

constexpr std::size_t kMostFiles = 20'000;
// In settling times. For a folder, and a file whose end cannot be told from its content.
constexpr int kLingerSettles = 5;
// Files that belong together come together, so each waits a little for the others.
constexpr int kBusySettles = 3;
constexpr int kPatienceSettles = 8;

// A name that a writer uses until its file is whole.
bool is_temporary(const std::string& name) {
  const std::string capitals = postproc::upper_case(name);
  return std::ranges::any_of(std::array{".TMP", ".TEMP", ".PART", ".PARTIAL", ".FILEPART", ".CRDOWNLOAD", ".LOCK"},
                             [&](const char* end) { return capitals.ends_with(end); });
}

bool is_hidden(const std::string& name) {
  return name.starts_with('.') || name.starts_with('~') || name.ends_with('~') ||
         postproc::same_ignoring_case(name, "Thumbs.db") || postproc::same_ignoring_case(name, "desktop.ini");
}

// These refuse a lease whenever their server has not handed the file over, writer or none.
bool is_on_share(int descriptor) {
  constexpr std::array<std::uint32_t, 4> kShares{0x6969, 0xFF534D42, 0xFE534D42, 0x517B};  // NFS, and three of SMB
  struct statfs system{};
  return fstatfs(descriptor, &system) != 0 ||
         std::ranges::count(kShares, static_cast<std::uint32_t>(system.f_type)) > 0;
}

// The system grants no lease to read while anyone has the file open to write. It cannot tell on a share, nor of another
// account's file without CAP_LEASE.
bool is_being_written(const fs::path& file) {
  const int descriptor = open(file.c_str(), O_RDONLY | O_NONBLOCK | O_CLOEXEC | O_NOFOLLOW);
  if (descriptor < 0) return errno == EWOULDBLOCK || errno == EBUSY;
  // A writer who comes during the lease sends this signal, which does nothing, in the place of one that kills.
  const bool is_busy = fcntl(descriptor, F_SETSIG, SIGURG) == 0 && fcntl(descriptor, F_SETLEASE, F_RDLCK) != 0 &&
                       errno == EAGAIN && !is_on_share(descriptor);
  close(descriptor);
  return is_busy;
}

}  // namespace

Arrival look_at(const fs::path& folder, const std::string& name) {
  Arrival arrival{.name = name};
  std::vector<std::string> stamps;
  for (std::vector<std::string> waiting{name}; !waiting.empty() && arrival.fault.empty();) {
    const std::string next = std::move(waiting.back());
    waiting.pop_back();
    struct stat status{};
    if (lstat((folder / next).c_str(), &status) != 0) continue;
    const std::int64_t written_ns = std::int64_t{status.st_mtim.tv_sec} * 1'000'000'000 + status.st_mtim.tv_nsec;
    arrival.written_ns = std::max(arrival.written_ns, written_ns);
    stamps.push_back(next.substr(name.size()) + "/" + std::to_string(status.st_size) + "/" +
                     std::to_string(written_ns));
    if (S_ISREG(status.st_mode)) {
      arrival.files.push_back(next);
      arrival.size_bytes += static_cast<std::uint64_t>(status.st_size);
    } else if (!S_ISDIR(status.st_mode)) {
      arrival.fault = postproc::as_valid_utf8(next) + " is a link or a device. Send the file itself.";
    }
    if (!S_ISDIR(status.st_mode)) continue;
    arrival.is_folder = true;
    std::error_code error;
    for (fs::directory_iterator entry(folder / next, error); !error && entry != fs::directory_iterator();
         entry.increment(error)) {
      const std::string own = entry->path().filename();
      arrival.has_temporary = arrival.has_temporary || is_temporary(own);
      if (!is_hidden(own) && !is_temporary(own)) waiting.push_back(fs::path(next) / own);
    }
    if (error) arrival.fault = "The folder cannot be read: " + error.message() + ".";
    if (stamps.size() + waiting.size() > kMostFiles)
      arrival.fault = "The folder has over " + std::to_string(kMostFiles) + " files, which is the limit. Split it.";
  }
  std::ranges::sort(stamps);
  std::ranges::sort(arrival.files);
  if (!stamps.empty()) arrival.stamp = digest_of(packed(stamps));
  return arrival;
}

std::vector<Arrival> WatchedFolder::look() {
  const std::int64_t now = steady_ms();
  std::map<std::string, Arrival> found;
  std::error_code error;
  for (fs::directory_iterator entry(path, error); !error && entry != fs::directory_iterator(); entry.increment(error)) {
    const std::string name = entry->path().filename();
    if (is_hidden(name) || is_temporary(name)) continue;
    Arrival arrival = look_at(path, name);
    if (arrival.files.empty() && arrival.fault.empty()) continue;
    const auto known = arrivals_.find(name);
    const bool is_same = known != arrivals_.end() && known->second.stamp == arrival.stamp;
    arrival.since_ms = is_same ? known->second.since_ms : changed_ms_ = now;
    found.emplace(name, std::move(arrival));
  }
  arrivals_ = std::move(found);

  std::vector<Arrival> ready;
  seen_ = std::to_string(changed_ms_);
  for (auto& [name, arrival] : arrivals_) {
    const std::int64_t still_ms = now - arrival.since_ms;
    const bool is_quiet = now - changed_ms_ >= settle_ms_ && !arrival.is_folder;
    arrival.has_lingered = still_ms >= kLingerSettles * settle_ms_;
    arrival.is_overdue = still_ms >= kPatienceSettles * settle_ms_;
    arrival.is_ready =
        (is_quiet || still_ms >= (arrival.is_folder ? kLingerSettles : kBusySettles) * settle_ms_) && still_ms > 0 &&
        !arrival.has_temporary &&
        std::ranges::none_of(arrival.files, [&](const std::string& file) { return is_being_written(path / file); });
    if (!arrival.is_ready) continue;
    seen_ += name + (arrival.is_overdue ? "/late/" : arrival.has_lingered ? "/slow/" : "/");
    ready.push_back(arrival);
  }
  if (seen_ == rested_) return {};
  std::ranges::stable_sort(ready, {}, [](const Arrival& each) { return std::pair(each.since_ms, each.written_ns); });
  return ready;
}

int poll_ms(int settle_ms) { return std::clamp(settle_ms / 4, 10, 250); }

}  // namespace steelpost::station
