#pragma once

#include <string>
#include <vector>

namespace steelpost::test {

struct Finished {
  int status = 0;
  std::string out;
  std::string err;
};

// A folder that is gone again after the test.
class Scratch {
 public:
  Scratch();
  Scratch(const Scratch&) = delete;
  Scratch& operator=(const Scratch&) = delete;
  ~Scratch();

  [[nodiscard]] std::string path(const std::string& name) const { return path_ + "/" + name; }
  void write(const std::string& name, const std::string& content) const;
  [[nodiscard]] std::string read(const std::string& name) const;
  // The names in a folder, in order, with a blank between them.
  [[nodiscard]] std::string list(const std::string& folder) const;

  // Runs a shell command here, in which "steelpost" is the built program.
  [[nodiscard]] Finished run(const std::string& command) const;

 private:
  std::string path_;
};

}  // namespace steelpost::test
