#include "app/station/gate/logins.hpp"

#include <sodium.h>

#include <algorithm>

namespace steelpost::station {
namespace {

constexpr std::size_t kMostSessions = 10'000;

std::string key_of(const std::string& token) {
  std::array<unsigned char, crypto_generichash_BYTES> hash{};
  crypto_generichash(hash.data(), hash.size(), reinterpret_cast<const unsigned char*>(token.data()), token.size(),
                     nullptr, 0);
  return {hash.begin(), hash.end()};
}

}  // namespace

User Logins::check(const std::string& name, const std::string& password, const std::string& address) {
  std::string plain_name = name.substr(0, 100);
  std::ranges::transform(plain_name, plain_name.begin(), [](unsigned char each) { return std::tolower(each); });
  const std::string both = address + ' ' + plain_name;
  const std::scoped_lock lock(guess_mutex_);
  const std::int64_t wait_ms =
      std::max({by_address_and_name_.wait_ms(both, steady_ms()), by_address_.wait_ms(address, steady_ms()),
                by_name_.wait_ms(plain_name, steady_ms())});
  if (wait_ms > 0) {
    throw Refusal(
        Why::too_often, "TooManyTries",
        "There were too many wrong passwords. Try again in " + std::to_string((wait_ms + 999) / 1000) + " s.");
  }
  const std::optional<User> user = find_user(site_.database, name);
  if (is_password_of(user, password)) {
    by_address_and_name_.forgive(both);
    return *user;
  }
  by_address_and_name_.count_wrong(both, steady_ms());
  by_address_.count_wrong(address, steady_ms());
  by_name_.count_wrong(plain_name, steady_ms());
  // An unknown name may be a password in the wrong field.
  record(user ? user->name : "", "wrong-password", "from " + address);
  throw Refusal(Why::no_login, "WrongPassword", "The name or the password is wrong.");
}

std::string Logins::log_in(const User& user, const std::string& address) {
  std::array<unsigned char, 32> random{};
  randombytes_buf(random.data(), random.size());
  std::array<char, 65> token{};
  sodium_bin2hex(token.data(), token.size(), random.data(), random.size());
  record(user.name, "login", "from " + address);
  const std::scoped_lock lock(session_mutex_);
  if (sessions_.size() >= kMostSessions)
    sessions_.erase(std::ranges::min_element(sessions_, {}, [](const auto& entry) { return entry.second.ends_ms; }));
  sessions_[key_of(token.data())] = {user, steady_ms() + std::int64_t{1000} * site_.options.token_s};
  return token.data();
}

void Logins::log_out(const std::string& token) {
  if (const std::optional<User> user = user_of(token)) record(user->name, "logout", "");
  const std::scoped_lock lock(session_mutex_);
  sessions_.erase(key_of(token));
}

std::optional<User> Logins::user_of(const std::string& token) {
  std::unique_lock lock(session_mutex_);
  const auto found = sessions_.find(key_of(token));
  if (found == sessions_.end() || found->second.ends_ms <= steady_ms()) return {};
  const User then = found->second.user;
  lock.unlock();
  std::optional<User> now = find_user(site_.database, then.name);
  if (!now || now->password_hash != then.password_hash) return {};
  return now;
}

void Logins::record(const std::string& user, const char* action, const std::string& subject) {
  try {
    site_.database.write([&](Sql& sql) { audit(sql, user, action, subject); });
  } catch (const Refusal& refusal) {
    // A full disk must not keep an operator from the machines.
    Site::log(user + " " + action + " " + subject + " is not in the log: " + refusal.what());
  }
}

}  // namespace steelpost::station
