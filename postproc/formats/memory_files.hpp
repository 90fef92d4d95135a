#pragma once

#include <map>

#include "postproc/formats/file_source.hpp"

namespace steelpost::postproc {

// Files that lie on no disk, so that an order can name no others. A relative path starts at `kFolder`.
class MemoryFiles final : public FileSource {
 public:
  static constexpr const char* kFolder = "/in";

  // `bytes` must outlive this. False where it already has a file of that path.
  bool add(const std::filesystem::path& path, std::string_view bytes);

  std::filesystem::path resolved(const std::filesystem::path& path) override;
  std::optional<std::string> identity(const std::filesystem::path& path) override;
  absl::StatusOr<std::string> read(const std::filesystem::path& path, std::uintmax_t most_bytes) override;

 private:
  std::map<std::filesystem::path, std::string_view> files_;
};

}  // namespace steelpost::postproc
