#pragma once

#include <absl/status/statusor.h>

#include <filesystem>
#include <optional>

#include "postproc/formats/formats.hpp"

namespace steelpost::postproc {

// Where readers get their inputs, and the files that those name.
class FileSource {
 public:
  virtual ~FileSource() = default;

  // Absolute, with links followed, and in the case of the file's own name. The file need not exist.
  virtual std::filesystem::path resolved(const std::filesystem::path& path) = 0;
  // The same for all paths of one file or folder, and empty where there is none.
  virtual std::optional<std::string> identity(const std::filesystem::path& path) = 0;
  // As `read_file`.
  virtual absl::StatusOr<std::string> read(const std::filesystem::path& path, std::uintmax_t most_bytes) = 0;
};

FileSource& disk();
inline FileSource& files_of(const ReadSettings& settings) { return settings.files ? *settings.files : disk(); }

// Both are resolved.
bool lies_in(const std::filesystem::path& file, const std::filesystem::path& folder);

}  // namespace steelpost::postproc
