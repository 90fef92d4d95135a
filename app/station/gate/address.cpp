#include "app/station/gate/address.hpp"

#include <arpa/inet.h>
#include <netdb.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <charconv>

#include "app/station/base/refusal.hpp"
#include "postproc/formats/text.hpp"

namespace steelpost::station {
namespace {

using postproc::same_ignoring_case;

std::string host_of(const std::string& text) {
  return text.starts_with('[') ? text.substr(1, text.find(']') - 1) : text.substr(0, text.rfind(':'));
}

}  // namespace

bool Address::is_loopback() const {
  addrinfo* found = nullptr;
  if (getaddrinfo(host.c_str(), nullptr, nullptr, &found) != 0) return false;
  bool all = true;
  for (const addrinfo* each = found; each != nullptr; each = each->ai_next) {
    all = all && (each->ai_family == AF_INET
                      ? ntohl(reinterpret_cast<sockaddr_in*>(each->ai_addr)->sin_addr.s_addr) >> 24 == 127
                      : IN6_IS_ADDR_LOOPBACK(&reinterpret_cast<sockaddr_in6*>(each->ai_addr)->sin6_addr));
  }
  freeaddrinfo(found);
  return all;
}

std::string Address::text() const {
  return (host.find(':') == std::string::npos ? host : "[" + host + "]") + ":" + std::to_string(port);
}

Address read_address(const std::string& text) {
  const std::size_t colon = text.rfind(':');
  Address address{colon == std::string::npos ? "127.0.0.1" : host_of(text)};
  const char* end = text.data() + text.size();
  const auto read = std::from_chars(text.data() + (colon + 1), end, address.port);
  if (read.ec != std::errc() || read.ptr != end || address.port < 0 || address.port > 65535 || address.host.empty())
    throw Refusal(Why::bad_request, "BadAddress", "\"" + text + "\" is no address such as 127.0.0.1:8470.");
  return address;
}

bool is_own_host(const std::string& header, const std::vector<std::string>& names) {
  const std::string host = host_of(header);
  in6_addr number{};
  if (inet_pton(AF_INET, host.c_str(), &number) == 1 || inet_pton(AF_INET6, host.c_str(), &number) == 1) return true;
  std::array<char, 256> computer{};
  gethostname(computer.data(), computer.size() - 1);
  const auto is_it = [&](std::string_view name) { return same_ignoring_case(name, host); };
  return is_it("localhost") || is_it(computer.data()) || std::ranges::any_of(names, is_it);
}

bool is_same_site(const std::string& origin, const std::string& host) {
  // Either scheme, as a proxy in front may be the one that speaks TLS.
  return same_ignoring_case(origin, "http://" + host) || same_ignoring_case(origin, "https://" + host);
}

}  // namespace steelpost::station
