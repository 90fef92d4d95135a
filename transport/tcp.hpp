#pragma once

#include "transport/key.hpp"

// An address is "HOST:PORT", "[IPV6]:PORT", or a port alone for loopback. A controller greets each connection with one
// byte, which says whether it is free and wants a key.
namespace steelpost::transport {

inline constexpr const char* kDefaultAddress = "127.0.0.1:7410";

std::unique_ptr<Channel> connect_to(const std::string& address, const std::optional<Key>& key);

class Listener {
 public:
  // Without a key it takes a loopback address only. Port 0 is any free one.
  Listener(const std::string& address, const std::optional<Key>& key);

  [[nodiscard]] std::string address() const;
  [[nodiscard]] bool has_caller(int wait_ms) const { return socket_.is_readable(wait_ms); }
  // The caller if it has the key, or null. While `is_busy`, each is told so and turned away.
  std::unique_ptr<Channel> accept(bool is_busy);

 private:
  Descriptor socket_;
  std::optional<Key> key_;
};

}  // namespace steelpost::transport
