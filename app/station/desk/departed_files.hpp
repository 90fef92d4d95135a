#pragma once

#include <cstdint>
#include <filesystem>
#include <map>
#include <string>

#include "app/station/base/options.hpp"

namespace steelpost::station {

inline constexpr const char* kReasonEnd = ".reason.txt";

// A writer that has its file open goes on writing after the file is moved, and notices nothing. So files are watched
// for a while after they have left the inbox.
class DepartedFiles {
 public:
  DepartedFiles(std::filesystem::path inbox, const Options& options) : inbox_(std::move(inbox)), options_(options) {}

  // Just before `name` is moved to `target`.
  void watch(const std::string& name, const std::filesystem::path& target);
  // Puts each that has grown back into the inbox. One that was edited stays where it is.
  void fetch_back();

 private:
  struct File {
    std::filesystem::path target;
    std::filesystem::file_time_type written;
    std::size_t size_bytes = 0;  // with its digest, of what had been written
    std::string digest;
    std::int64_t left_ms = 0;
  };

  // Whether there is no more need to watch it.
  [[nodiscard]] bool is_settled(const std::string& name, const File& file) const;

  std::filesystem::path inbox_;
  const Options& options_;
  std::int64_t looked_ms_ = 0;
  std::map<std::string, File> files_;  // by their names in the inbox
};

}  // namespace steelpost::station
