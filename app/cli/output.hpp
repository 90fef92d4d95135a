#pragma once

#include <absl/status/status.h>

#include <filesystem>
#include <functional>
#include <mutex>
#include <string>
#include <vector>

#include "postproc/order/order.hpp"

namespace steelpost::app {

// Files that appear whole or not at all. Each is written under a hidden name, and `commit` renames them.
class StagedFiles {
 public:
  StagedFiles() = default;
  StagedFiles(const StagedFiles&) = delete;
  StagedFiles& operator=(const StagedFiles&) = delete;
  ~StagedFiles();

  // Several threads may write at once.
  absl::Status write(const std::filesystem::path& path, const std::function<void(std::ostream&)>& fill);
  absl::Status commit();

 private:
  std::mutex staged_mutex_;
  std::vector<std::filesystem::path> staged_;
};

// One file, whole or not at all. False, with a finding, where it cannot be written.
bool write_file(const std::filesystem::path& path, const std::function<void(std::ostream&)>& fill,
                postproc::Order& order);

// The folder of `--out`, held against a second steelpost.
class OutputFolder {
 public:
  explicit OutputFolder(std::filesystem::path path) : path_(std::move(path)) {}
  OutputFolder(const OutputFolder&) = delete;
  OutputFolder& operator=(const OutputFolder&) = delete;
  ~OutputFolder();

  absl::Status open();
  // The folder itself, and what steelpost writes into it.
  [[nodiscard]] bool owns(const std::filesystem::path& entry) const;
  absl::Status write(const std::string& name, const std::function<void(std::ostream&)>& fill);
  // Removes what an earlier run wrote, and puts this run's files in its place.
  absl::Status commit();

 private:
  std::filesystem::path path_;
  int lock_ = -1;
  StagedFiles files_;
};

}  // namespace steelpost::app
