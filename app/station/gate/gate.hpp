#pragma once

#include "app/station/gate/address.hpp"
#include "app/station/gate/logins.hpp"

namespace steelpost::station {

// An HTTP request, without the library's types.
struct Request {
  std::string method;
  std::string path;  // as it was sent, with its percent signs
  std::vector<std::pair<std::string, std::string>> query;
  std::string address;
  std::function<std::string(const char* name)> header;
  // Refuses a body of more than so many bytes.
  std::function<std::string(std::size_t most_bytes)> read_body;
};

// Guards the routes: who may call what, from where, how often and with how much.
class Gate {
 public:
  static constexpr const char* kEventsPath = "/api/events";

  // `routes` gets the gate's own, and must not change once requests come.
  Gate(Site& site, Routes& routes, Address address);

  Answer answer(const Request& request);
  // The refusal that a request would get before its body is read.
  std::optional<Answer> early_refusal(const Request& request);
  // Whether the token that a stream of events began with still holds. One that began with a password ends here.
  bool still_admits(const std::string& token);
  [[nodiscard]] std::string token_of(const Request& request) const;

 private:
  struct Admitted {
    const Route* route = nullptr;
    Call call;
    std::optional<User> user;
    std::size_t most_bytes = 0;
  };

  Admitted admit(const Request& request, bool counts);
  void check_site(const Request& request) const;
  std::optional<User> user_of(const Request& request);
  bool needs_login();
  Answer log_in(const Request& request, const std::string& name, const std::string& password);
  Answer answer_own(const Request& request, const Admitted& admitted);
  [[nodiscard]] std::string cookie(const std::string& token, int seconds) const;

  Site& site_;
  const Routes& routes_;
  bool is_loopback_;
  // Browsers share cookies between the ports of a host.
  std::string cookie_name_;
  std::vector<std::string> host_names_;
  RateLimit rate_;
  Logins logins_;
};

Answer answer_for(const Refusal& refusal);
Refusal too_large(std::size_t most_bytes);

}  // namespace steelpost::station
