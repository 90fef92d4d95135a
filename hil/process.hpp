#pragma once

#include <filesystem>
#include <vector>

#include "transport/channel.hpp"

namespace steelpost::hil {

// A program that ends when this does. Its standard input and output are one socket, and its standard error is the
// file "errors" in `folder`, where it runs.
class Process {
 public:
  Process(const std::vector<std::string>& command, std::filesystem::path folder);
  Process(const Process&) = delete;
  Process& operator=(const Process&) = delete;
  ~Process();

  [[nodiscard]] transport::Channel& channel() const { return *channel_; }
  // Standard output up to its first line end; or with `whole`, to the program's end. Throws where the program fails.
  std::string read_output(bool whole);

 private:
  std::string name_;
  std::filesystem::path folder_;
  int id_ = -1;
  std::unique_ptr<transport::Channel> channel_;
};

std::string read_whole(const std::filesystem::path& path);

}  // namespace steelpost::hil
