#include <termios.h>
#include <unistd.h>

#include <iostream>

#include "app/station/base/site.hpp"
#include "app/station/commands.hpp"
#include "app/station/gate/data_folder.hpp"
#include "app/station/gate/users.hpp"

namespace steelpost::station {
namespace {

std::string read_password() {
  termios shown{};
  const bool is_terminal = tcgetattr(STDIN_FILENO, &shown) == 0;
  if (is_terminal) {
    termios hidden = shown;
    hidden.c_lflag = (hidden.c_lflag & ~static_cast<tcflag_t>(ECHO)) | ECHONL;
    tcsetattr(STDIN_FILENO, TCSAFLUSH, &hidden);
    std::cerr << "Password: ";
  }
  // Room for more than a password may have, so that a longer one is refused and not cut.
  std::array<char, 2048> line{};
  std::cin.getline(line.data(), line.size());
  if (is_terminal) tcsetattr(STDIN_FILENO, TCSANOW, &shown);
  std::string password = line.data();
  if (password.ends_with('\r')) password.pop_back();
  return password;
}

}  // namespace

void add_user(const std::string& data, const std::string& name, const std::string& role, bool replaces) {
  const User user = new_user(name, role, read_password());
  make_data_folder(data);
  Database(std::filesystem::path(data) / kDatabaseFile).write([&](Sql& sql) {
    if (!replaces && sql.integer("SELECT 1 FROM users WHERE name = ?", {name}))
      throw Refusal(Why::conflict, "UserExists", name + " is a user already. --replace gives a new role and password.");
    sql.run("INSERT OR REPLACE INTO users VALUES (?, ?, ?)", {user.name, user.role, user.password_hash});
    audit(sql, kLocalUser, "add-user", name + " as " + role);
  });
}

void remove_user(const std::string& data, const std::string& name) {
  Database(existing_database(data)).write([&](Sql& sql) {
    if (sql.run("DELETE FROM users WHERE name = ?", {name}) == 0)
      throw Refusal(Why::not_found, "NotFound", name + " is no user.");
    audit(sql, kLocalUser, "remove-user", name);
  });
}

void list_users(const std::string& data, std::ostream& out) {
  Database(existing_database(data)).read([&](Sql& sql) {
    sql.each("SELECT name, role FROM users ORDER BY name", {},
             [&](const Row& row) { out << row.text(0) << '\t' << row.text(1) << '\n'; });
  });
}

}  // namespace steelpost::station
