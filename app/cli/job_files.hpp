#pragma once

#include <filesystem>

#include "postproc/order/order.hpp"
#include "sim/simulation.hpp"

namespace steelpost::app {

// A job from disk that has passed every check.
class JobFile {
 public:
  // Null, with a finding, where the file cannot be read or the job is refused.
  static std::unique_ptr<JobFile> load(const std::filesystem::path& path, postproc::Order& order);

  explicit JobFile(std::string bytes);
  JobFile(const JobFile&) = delete;
  JobFile& operator=(const JobFile&) = delete;

  [[nodiscard]] const sim::LoadedJob& loaded() const { return loaded_; }

 private:
  std::string bytes_;  // from the heap, and so aligned
  sim::LoadedJob loaded_;
};

}  // namespace steelpost::app
