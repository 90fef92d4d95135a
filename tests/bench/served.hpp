#pragma once

#include "tests/bench/bench.hpp"
#include "transport/channel.hpp"

namespace steelpost::bench {

// `steelpost serve` as a process of its own, on loopback. Any thread may call it. What fails is thrown.
class Served {
 public:
  Served(const fs::path& data, const std::vector<std::string>& flags);
  Served(const Served&) = delete;
  Served& operator=(const Served&) = delete;
  ~Served();

  // The answer is left to be read.
  [[nodiscard]] transport::Descriptor ask(const std::string& method, const std::string& path,
                                          const std::string& body = "") const;
  // NOLINTNEXTLINE(modernize-use-nodiscard)
  std::string call(const std::string& method, const std::string& path, const std::string& body = "") const;

 private:
  int pid_ = 0;
  int port_ = 0;
};

// What has come. It waits for something, and is empty once the other end has closed.
std::string receive(const transport::Descriptor& socket);

}  // namespace steelpost::bench
