#include "postproc/formats/file_source.hpp"

#include <sys/stat.h>

#include <fstream>

#include "postproc/formats/inputs.hpp"
#include "postproc/formats/size_limits.hpp"
#include "postproc/formats/text.hpp"

namespace steelpost::postproc {
namespace {

namespace fs = std::filesystem;

// Windows, where most orders are written, takes a name in any case.
fs::path as_spelt_on_disk(const fs::path& path) {
  std::error_code error;
  if (fs::exists(path, error)) return path;
  fs::path found;
  for (const fs::path& name : path) {
    std::vector<fs::path> alike;
    if (!fs::exists(found / name, error)) {
      for (fs::directory_iterator entry(found, error); !error && entry != fs::directory_iterator();
           entry.increment(error)) {
        if (same_ignoring_case(entry->path().filename().native(), name.native())) alike.push_back(entry->path());
      }
    }
    found = alike.size() == 1 ? alike.front() : found / name;
  }
  return found;
}

std::string start_of(const fs::path& path) {
  constexpr std::size_t kStartBytes = 1 << 20;
  std::string start(kStartBytes, '\0');
  std::ifstream(path, std::ios::binary).read(start.data(), std::ssize(start));
  return start;
}

class Disk final : public FileSource {
 public:
  fs::path resolved(const fs::path& path) override {
    std::error_code error;
    return fs::weakly_canonical(as_spelt_on_disk(fs::absolute(path.empty() ? "." : path, error)), error);
  }

  std::optional<std::string> identity(const fs::path& path) override {
    struct stat status{};
    if (stat(path.c_str(), &status) != 0) return std::nullopt;
    return std::to_string(status.st_dev) + ":" + std::to_string(status.st_ino);
  }

  absl::StatusOr<std::string> read(const fs::path& path, std::uintmax_t most_bytes) override {
    absl::StatusOr<std::string> bytes = read_file(path, std::min<std::uintmax_t>(most_bytes, kMostSmallFileBytes));
    if (!absl::IsOutOfRange(bytes.status()) || most_bytes <= kMostSmallFileBytes) return bytes;
    // A large file is judged by its start, so that a drawing or a damaged export is not brought into memory.
    const absl::StatusOr<std::uintmax_t> most_of_format = most_bytes_for(start_of(path));
    if (!most_of_format.ok()) return most_of_format.status();
    return read_file(path, std::min(most_bytes, *most_of_format));
  }
};

}  // namespace

FileSource& disk() {
  static Disk source;
  return source;
}

bool lies_in(const fs::path& file, const fs::path& folder) {
  const fs::path relative = file.lexically_relative(folder);
  return !relative.empty() && *relative.begin() != "..";
}

}  // namespace steelpost::postproc
