#pragma once

#include "app/station/base/routes.hpp"
#include "app/station/store/database.hpp"

namespace steelpost::station {

struct User {
  std::string name;
  std::string role;
  std::string password_hash;

  [[nodiscard]] bool may(Access access) const;
};

// Who acts until a user exists.
inline constexpr const char* kLocalUser = "local";

// Refuses a name or a password that is not fit.
User new_user(const std::string& name, const std::string& role, const std::string& password);
std::optional<User> find_user(Database& database, const std::string& name);
bool has_users(Database& database);
// Without a user it takes as long, so that the time does not tell which names exist.
bool is_password_of(const std::optional<User>& user, const std::string& password);

}  // namespace steelpost::station
