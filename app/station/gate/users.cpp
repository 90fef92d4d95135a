#include "app/station/gate/users.hpp"

#include <sodium.h>

#include <algorithm>

#include "app/station/base/site.hpp"
#include "postproc/formats/text.hpp"

namespace steelpost::station {
namespace {

constexpr std::size_t kLongestName = 64;
constexpr std::size_t kLongestPassword = 1024;

// Argon2id, with 64 MB.
std::string hash_of(const std::string& password) {
  std::array<char, crypto_pwhash_STRBYTES> hash{};
  if (sodium_init() < 0 ||
      crypto_pwhash_str(hash.data(), password.data(), password.size(), crypto_pwhash_OPSLIMIT_INTERACTIVE,
                        crypto_pwhash_MEMLIMIT_INTERACTIVE) != 0)
    throw Refusal(Why::busy, "NoMemory", "There is too little memory to hash a password.");
  return hash.data();
}

}  // namespace

bool User::may(Access access) const {
  switch (access) {
    case Access::anyone:
    case Access::viewer: return true;
    case Access::operator_only: return role == "admin" || role == "operator";
    case Access::operator_or_mes: return role != "viewer";
    case Access::admin: break;
  }
  return role == "admin";
}

User new_user(const std::string& name, const std::string& role, const std::string& password) {
  const auto refuse = [](const char* sentence) { throw Refusal(Why::bad_request, "BadUser", sentence); };
  // Basic authorisation ends the name at a colon.
  const auto is_unfit = [](unsigned char each) { return each < ' ' || each == ':' || each == 0x7F; };
  if (name.empty() || name.size() > kLongestName || std::ranges::any_of(name, is_unfit))
    refuse("A name has 1 to 64 bytes, with no colon or control character.");
  if (postproc::same_ignoring_case(name, kAutoUser) || postproc::same_ignoring_case(name, kLocalUser))
    refuse("The station uses the names auto and local for itself.");
  if (password.empty() || password.size() > kLongestPassword)
    refuse("The password is the first line of standard input, and has 1 to 1,024 bytes.");
  return {name, role, hash_of(password)};
}

std::optional<User> find_user(Database& database, const std::string& name) {
  std::optional<User> user;
  database.read([&](Sql& sql) {
    sql.each("SELECT name, role, password_hash FROM users WHERE name = ?", {name},
             [&](const Row& row) { user = User{row.text(0), row.text(1), row.text(2)}; });
  });
  return user;
}

bool has_users(Database& database) {
  bool found = false;
  database.read([&](Sql& sql) { found = sql.integer("SELECT 1 FROM users LIMIT 1").has_value(); });
  return found;
}

bool is_password_of(const std::optional<User>& user, const std::string& password) {
  if (user && sodium_init() >= 0)
    return crypto_pwhash_str_verify(user->password_hash.c_str(), password.data(), password.size()) == 0;
  hash_of(password);
  return false;
}

}  // namespace steelpost::station
