#pragma once

#include "app/station/base/site.hpp"
#include "app/station/gate/brakes.hpp"
#include "app/station/gate/users.hpp"

namespace steelpost::station {

// Tokens are kept in memory and timed by the steady clock, so a restart ends them all.
class Logins {
 public:
  explicit Logins(Site& site) : site_(site) {}

  // Refuses a wrong name or password, and too many tries.
  User check(const std::string& name, const std::string& password, const std::string& address);
  std::string log_in(const User& user, const std::string& address);
  void log_out(const std::string& token);
  // Empty once the token has expired, or its user has been removed or has a new password.
  std::optional<User> user_of(const std::string& token);

 private:
  struct Session {
    User user;
    std::int64_t ends_ms = 0;
  };

  void record(const std::string& user, const char* action, const std::string& subject);

  Site& site_;
  std::mutex guess_mutex_;  // one at a time, so that guesses side by side gain nothing and take no more memory
  GuessBrake by_address_and_name_{5};
  // Looser, so that a guesser at one address does not lock a user out at once everywhere.
  GuessBrake by_address_{20};
  GuessBrake by_name_{30};
  std::mutex session_mutex_;
  std::map<std::string, Session> sessions_;  // by the token's hash
};

}  // namespace steelpost::station
