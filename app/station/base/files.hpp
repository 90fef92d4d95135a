#pragma once

#include <filesystem>
#include <string_view>

// Files that outlast a power cut. A failure is thrown as a Refusal.
namespace steelpost::station {

// Writes and syncs a file, and its name in the folder.
void write_synced(const std::filesystem::path& file, std::string_view bytes);
// Renames, and syncs both folders.
void rename_synced(const std::filesystem::path& from, const std::filesystem::path& to);
// By way of a hidden file beside it, so that no reader sees a part.
void write_whole(const std::filesystem::path& file, std::string_view bytes);

}  // namespace steelpost::station
