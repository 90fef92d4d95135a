#pragma once

#include <filesystem>

#include "transport/channel.hpp"

namespace steelpost::station {

void make_data_folder(const std::string& data);
// Makes the folder, and keeps every other station out of it for as long as the result lives.
transport::Descriptor lock_data_folder(const std::string& data);
// Refuses a folder that has none, as its name is likely mistyped.
std::filesystem::path existing_database(const std::string& data);

}  // namespace steelpost::station
