#include "hil/process.hpp"

#include <fcntl.h>
#include <sys/prctl.h>
#include <sys/socket.h>
#include <sys/wait.h>
#include <unistd.h>

#include <csignal>
#include <fstream>
#include <sstream>

namespace steelpost::hil {

Process::Process(const std::vector<std::string>& command, std::filesystem::path folder)
    : name_(command.front()), folder_(std::move(folder)) {
  std::vector<char*> arguments;
  for (const std::string& word : command) arguments.push_back(const_cast<char*>(word.c_str()));
  arguments.push_back(nullptr);
  std::array<int, 2> ends{};
  if (socketpair(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0, ends.data()) == 0) id_ = fork();
  if (id_ < 0) throw transport::system_failure(name_ + " cannot be started");
  if (id_ == 0) {
    prctl(PR_SET_PDEATHSIG, SIGKILL);
    if (chdir(folder_.c_str()) == 0) {
      dup2(ends[1], STDIN_FILENO);
      dup2(ends[1], STDOUT_FILENO);
      dup2(open("errors", O_WRONLY | O_CREAT | O_TRUNC | O_CLOEXEC, 0600), STDERR_FILENO);
      execvp(arguments[0], arguments.data());
    }
    perror("it cannot be started");
    _exit(127);
  }
  close(ends[1]);
  channel_ = transport::plain_channel(transport::Descriptor(ends[0]));
}

Process::~Process() {
  if (id_ < 0) return;
  kill(id_, SIGKILL);
  waitpid(id_, nullptr, 0);
}

std::string Process::read_output(bool whole) {
  std::string text;
  while (const std::optional<kernel::Bytes> bytes = channel_->receive(-1)) {
    text.append(bytes->begin(), bytes->end());
    if (!whole && text.find('\n') != std::string::npos) return text.substr(0, text.find('\n'));
  }
  int status = 0;
  waitpid(id_, &status, 0);
  id_ = -1;
  if (whole && status == 0) return text;
  std::string errors = read_whole(folder_ / "errors");
  errors.erase(errors.find_last_not_of(".\n") + 1);
  throw transport::Failure(name_ + " has failed: " + errors);
}

std::string read_whole(const std::filesystem::path& path) {
  return (std::ostringstream() << std::ifstream(path, std::ios::binary).rdbuf()).str();
}

}  // namespace steelpost::hil
