#pragma once

#include <string>
#include <vector>

namespace steelpost::station {

struct Address {
  std::string host;  // without brackets
  int port = 0;

  // Every address that the host stands for is one of loopback.
  [[nodiscard]] bool is_loopback() const;
  [[nodiscard]] std::string text() const;
};

// "HOST:PORT", "[IPV6]:PORT", or a port alone for loopback.
Address read_address(const std::string& text);

// Whether a Host header holds an address, localhost, this computer's name or one of `names`. Any other name may have
// been pointed here by another site, to pass for this one.
bool is_own_host(const std::string& header, const std::vector<std::string>& names);
// Whether an Origin header names the site that the Host header does.
bool is_same_site(const std::string& origin, const std::string& host);

}  // namespace steelpost::station
