#include "postproc/formats/pxml/include_path.hpp"

#include "postproc/formats/file_source.hpp"
#include "postproc/formats/text.hpp"

namespace steelpost::postproc::pxml {
namespace {

namespace fs = std::filesystem;

constexpr std::size_t kMostPathBytes = 4096;

std::string with_slashes(std::string_view path) {
  std::string slashed(path);
  std::ranges::replace(slashed, '\\', '/');
  return slashed;
}

bool is_windows_absolute(std::string_view path) { return path.starts_with("//") || path.find(':') == 1; }

// By the longest prefix that ends where a folder's name does.
std::optional<fs::path> mapped(std::string_view path, const std::vector<PathMapping>& path_map) {
  std::optional<fs::path> best;
  std::size_t longest = 0;
  for (const PathMapping& mapping : path_map) {
    std::string from = with_slashes(mapping.from);
    if (!from.ends_with('/')) from += '/';
    if (from.size() <= longest || !same_ignoring_case(path.substr(0, from.size()), from)) continue;
    longest = from.size();
    best = fs::path(mapping.to + "/" + std::string(path.substr(from.size())));
  }
  return best;
}

}  // namespace

absl::StatusOr<fs::path> find_included(std::string_view written, const fs::path& folder, const fs::path& input_folder,
                                       const ReadSettings& settings) {
  if (written.size() > kMostPathBytes) {
    return absl::InvalidArgumentError(drivers::sentence({"its path has over ", kMostPathBytes, " bytes. Correct it."}));
  }
  const std::string path = with_slashes(written);
  const std::optional<fs::path> local = mapped(path, settings.path_map);
  if (!local && is_windows_absolute(path)) {
    return absl::NotFoundError(
        "that is a Windows path, and no entry of the plant file's path_map begins it. Add one, or make the path "
        "relative.");
  }
  // With links followed, so that none leads out of a root.
  FileSource& files = files_of(settings);
  fs::path file = files.resolved(local.value_or(folder / path));
  const auto holds_it = [&](const fs::path& root) { return lies_in(file, files.resolved(root)); };
  if (holds_it(input_folder) || std::ranges::any_of(settings.include_roots, holds_it) ||
      std::ranges::any_of(settings.path_map, holds_it, &PathMapping::to)) {
    return file;
  }
  return absl::PermissionDeniedError(
      "it lies outside the input's folder. Move it there, or add its folder to the plant file's include_roots.");
}

}  // namespace steelpost::postproc::pxml
