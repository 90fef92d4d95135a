#include "postproc/formats/memory_files.hpp"

#include <algorithm>
#include <ranges>

#include "postproc/formats/size_limits.hpp"
#include "postproc/formats/text.hpp"

namespace steelpost::postproc {
namespace {

namespace fs = std::filesystem;

fs::path from_root(const fs::path& path) {
  const fs::path whole = (MemoryFiles::kFolder / path).lexically_normal();
  return whole.has_filename() ? whole : whole.parent_path();
}

}  // namespace

bool MemoryFiles::add(const fs::path& path, std::string_view bytes) {
  return files_.emplace(from_root(path), bytes).second;
}

// Windows, where most orders are written, takes a name in any case.
fs::path MemoryFiles::resolved(const fs::path& path) {
  fs::path whole = from_root(path);
  if (files_.contains(whole)) return whole;
  const auto names = std::views::keys(files_);
  const auto is_alike = [&](const fs::path& name) { return same_ignoring_case(name.native(), whole.native()); };
  return std::ranges::count_if(names, is_alike) == 1 ? *std::ranges::find_if(names, is_alike) : whole;
}

std::optional<std::string> MemoryFiles::identity(const fs::path& path) {
  const fs::path whole = resolved(path);
  // A folder sorts just before its files.
  const auto next = files_.lower_bound(whole);
  if (next == files_.end() || !lies_in(next->first, whole)) return std::nullopt;
  return whole.string();
}

absl::StatusOr<std::string> MemoryFiles::read(const fs::path& path, std::uintmax_t most_bytes) {
  const auto file = files_.find(resolved(path));
  if (file == files_.end()) return absl::NotFoundError("it does not exist");
  if (file->second.size() > most_bytes) return absl::OutOfRangeError(excess_of(file->second, most_bytes));
  return std::string(file->second);
}

}  // namespace steelpost::postproc
