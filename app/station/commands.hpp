#pragma once

#include <iosfwd>

#include "app/station/base/options.hpp"

// Each throws where it fails.
namespace steelpost::station {

// Until SIGINT or SIGTERM.
void serve(const Options& options);

// The password is the first line of standard input.
void add_user(const std::string& data, const std::string& name, const std::string& role, bool replaces);
void remove_user(const std::string& data, const std::string& name);
void list_users(const std::string& data, std::ostream& out);

void back_up(const std::string& data, const std::string& file);
void restore(const std::string& data, const std::string& file);

}  // namespace steelpost::station
