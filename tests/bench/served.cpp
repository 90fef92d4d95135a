#include "tests/bench/served.hpp"

#include <absl/strings/str_format.h>
#include <netinet/in.h>
#include <sys/socket.h>
#include <sys/wait.h>

#include <array>
#include <csignal>
#include <thread>

namespace steelpost::bench {

Served::Served(const fs::path& data, const std::vector<std::string>& flags) {
  std::vector<std::string> command{program("steelpost"), "serve", "--data", data, "--listen", "127.0.0.1:0"};
  command.insert(command.end(), flags.begin(), flags.end());
  const fs::path log = data.string() + ".log";
  pid_ = start(command, log);
  const std::string mark = "://127.0.0.1:";
  while (read_whole(log).find(mark) == std::string::npos) {
    if (waitpid(pid_, nullptr, WNOHANG) != 0) throw std::runtime_error("The station ended:\n" + read_whole(log));
    std::this_thread::sleep_for(std::chrono::milliseconds(20));
  }
  port_ = static_cast<int>(number_after(read_whole(log), mark));
}

Served::~Served() {
  kill(pid_, SIGTERM);
  waitpid(pid_, nullptr, 0);
}

transport::Descriptor Served::ask(const std::string& method, const std::string& path, const std::string& body) const {
  transport::Descriptor connection(socket(AF_INET, SOCK_STREAM | SOCK_CLOEXEC, 0));
  const sockaddr_in address{AF_INET, htons(static_cast<std::uint16_t>(port_)), {htonl(INADDR_LOOPBACK)}};
  const std::string request =
      absl::StrFormat("%s %s HTTP/1.1\r\nHost: 127.0.0.1:%d\r\nConnection: close\r\nContent-Length: %d\r\n\r\n%s",
                      method, path, port_, body.size(), body);
  if (connect(connection.number(), reinterpret_cast<const sockaddr*>(&address), sizeof address) != 0 ||
      send(connection.number(), request.data(), request.size(), MSG_NOSIGNAL) != std::ssize(request))
    throw transport::system_failure("The station did not take " + path);
  return connection;
}

std::string Served::call(const std::string& method, const std::string& path, const std::string& body) const {
  const transport::Descriptor connection = ask(method, path, body);
  std::string answer;
  for (std::string more = receive(connection); !more.empty(); more = receive(connection)) answer += more;
  if (!answer.starts_with("HTTP/1.1 20")) throw std::runtime_error(path + " was answered:\n" + answer.substr(0, 2000));
  return answer.substr(answer.find("\r\n\r\n") + 4);
}

std::string receive(const transport::Descriptor& socket) {
  std::array<char, 16384> bytes{};
  const ssize_t count = recv(socket.number(), bytes.data(), bytes.size(), 0);
  return {bytes.data(), static_cast<std::size_t>(std::max<ssize_t>(count, 0))};
}

}  // namespace steelpost::bench
