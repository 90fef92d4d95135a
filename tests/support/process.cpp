#include "tests/support/process.hpp"

#include <doctest/doctest.h>
#include <sys/wait.h>

#include <filesystem>
#include <fstream>
#include <set>

#include "tests/support/orders.hpp"

namespace steelpost::test {

namespace fs = std::filesystem;

Scratch::Scratch() : path_(fs::temp_directory_path() / "steelpost-XXXXXX") {
  REQUIRE(mkdtemp(path_.data()) != nullptr);
}

Scratch::~Scratch() {
  std::error_code ignored;
  fs::remove_all(path_, ignored);
}

void Scratch::write(const std::string& name, const std::string& content) const {
  fs::create_directories(fs::path(path(name)).parent_path());
  std::ofstream(path(name), std::ios::binary) << content;
}

std::string Scratch::read(const std::string& name) const { return read_whole(path(name)); }

std::string Scratch::list(const std::string& folder) const {
  std::set<std::string> names;
  for (const fs::directory_entry& entry : fs::directory_iterator(path(folder))) names.insert(entry.path().filename());
  std::string text;
  for (const std::string& name : names) text += (text.empty() ? "" : " ") + name;
  return text;
}

Finished Scratch::run(const std::string& command) const {
  const std::string line =
      "cd '" + path_ + "' && PATH='" + build_path("bin") + "':$PATH && { " + command + "\n} >.out 2>.err";
  const int status = std::system(line.c_str());
  return {WIFEXITED(status) ? WEXITSTATUS(status) : -1, read(".out"), read(".err")};
}

}  // namespace steelpost::test
