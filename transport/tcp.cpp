#include "transport/tcp.hpp"

#include <netdb.h>
#include <netinet/in.h>
#include <netinet/tcp.h>
#include <sys/socket.h>
#include <unistd.h>

#include <cerrno>
#include <charconv>

namespace steelpost::transport {
namespace {

enum Greeting : char { kOpen = 'o', kWantsKey = 'k', kBusy = 'b' };

constexpr int kPatienceS = 5;

using Places = std::unique_ptr<addrinfo, decltype(&freeaddrinfo)>;

Places resolve(const std::string& address) {
  const std::size_t colon = address.rfind(':');
  std::string host = colon == std::string::npos || colon == 0 ? "127.0.0.1" : address.substr(0, colon);
  const std::string port = address.substr(colon + 1);
  if (host.starts_with('[') && host.ends_with(']')) host = host.substr(1, host.size() - 2);
  std::uint16_t number = 0;
  const auto [end, error] = std::from_chars(port.data(), port.data() + port.size(), number);
  if (error != std::errc{} || end != port.data() + port.size()) {
    throw Failure(address + " is not HOST:PORT with a port up to 65535");
  }
  const addrinfo wanted{.ai_flags = AI_NUMERICSERV, .ai_socktype = SOCK_STREAM};
  addrinfo* found = nullptr;
  if (const int status = getaddrinfo(host.c_str(), port.c_str(), &wanted, &found); status != 0) {
    throw Failure(host + " cannot be found: " + gai_strerror(status));
  }
  return {found, freeaddrinfo};
}

bool is_loopback(const sockaddr& place) {
  if (place.sa_family == AF_INET6) return IN6_IS_ADDR_LOOPBACK(&reinterpret_cast<const sockaddr_in6&>(place).sin6_addr);
  return ntohl(reinterpret_cast<const sockaddr_in&>(place).sin_addr.s_addr) >> 24 == IN_LOOPBACKNET;
}

void turn_on(const Descriptor& socket, int level, int option) {
  const int on = 1;
  setsockopt(socket.number(), level, option, &on, sizeof on);
}

Descriptor reach(const std::string& address) {
  const Places places = resolve(address);
  for (const addrinfo* place = places.get(); place != nullptr; place = place->ai_next) {
    Descriptor socket(::socket(place->ai_family, SOCK_STREAM | SOCK_CLOEXEC, 0));
    const timeval patience{kPatienceS, 0};
    setsockopt(socket.number(), SOL_SOCKET, SO_SNDTIMEO, &patience, sizeof patience);
    if (connect(socket.number(), place->ai_addr, place->ai_addrlen) == 0) return socket;
  }
  // That is what `connect` says once its time is up.
  if (errno == EINPROGRESS) errno = ETIMEDOUT;
  throw system_failure("no controller answers at " + address);
}

}  // namespace

std::unique_ptr<Channel> connect_to(const std::string& address, const std::optional<Key>& key) {
  Descriptor socket = reach(address);
  turn_on(socket, IPPROTO_TCP, TCP_NODELAY);
  char greeting = 0;
  if (!socket.is_readable(kPatienceS * 1000) || read(socket.number(), &greeting, 1) != 1) greeting = 0;
  const std::string controller = "the controller at " + address;
  switch (greeting) {
    case kBusy: throw Failure(controller + " has another host, and takes one at a time");
    case kOpen:
      // Anyone could stand in for a controller that proves nothing.
      if (key) throw Failure(controller + " has no key, although one was given");
      return plain_channel(std::move(socket));
    case kWantsKey:
      if (!key) throw Failure(controller + " wants its shared key: give --key-file, or a station its link_key_file");
      if (auto channel = with_key(plain_channel(std::move(socket)), *key, Side::host)) return channel;
      throw Failure(controller + " has another key");
    default: throw Failure("what answers at " + address + " is no steelpost controller");
  }
}

Listener::Listener(const std::string& address, const std::optional<Key>& key) : key_(key) {
  const Places place = resolve(address);
  if (!key && !is_loopback(*place->ai_addr)) {
    throw Failure(address + " can be reached from other machines, so it needs a shared key: give --key-file");
  }
  socket_ = Descriptor(socket(place->ai_family, SOCK_STREAM | SOCK_CLOEXEC | SOCK_NONBLOCK, 0));
  turn_on(socket_, SOL_SOCKET, SO_REUSEADDR);
  if (bind(socket_.number(), place->ai_addr, place->ai_addrlen) != 0 || listen(socket_.number(), 4) != 0) {
    throw system_failure(address + " cannot be listened on");
  }
}

std::string Listener::address() const {
  sockaddr_storage storage{};
  auto* place = reinterpret_cast<sockaddr*>(&storage);
  socklen_t size = sizeof storage;
  std::array<char, NI_MAXHOST> host{};
  std::array<char, NI_MAXSERV> port{};
  getsockname(socket_.number(), place, &size);
  getnameinfo(place, size, host.data(), host.size(), port.data(), port.size(), NI_NUMERICHOST | NI_NUMERICSERV);
  const std::string name = host.data();
  return (place->sa_family == AF_INET6 ? "[" + name + "]" : name) + ":" + port.data();
}

std::unique_ptr<Channel> Listener::accept(bool is_busy) {
  Descriptor socket(accept4(socket_.number(), nullptr, nullptr, SOCK_CLOEXEC));
  turn_on(socket, IPPROTO_TCP, TCP_NODELAY);
  const char greeting = is_busy ? kBusy : key_ ? kWantsKey : kOpen;
  if (write(socket.number(), &greeting, 1) != 1 || is_busy) return nullptr;
  std::unique_ptr<Channel> channel = plain_channel(std::move(socket));
  return key_ ? with_key(std::move(channel), *key_, Side::controller) : std::move(channel);
}

}  // namespace steelpost::transport
