#pragma once

#include "app/station/desk/departed_files.hpp"
#include "app/station/desk/intake.hpp"
#include "app/station/desk/watched_folder.hpp"

// From the inbox to accepted/ or rejected/. A move is written down with its order, so a crash repeats only the move.
namespace steelpost::station {

void plan_move(Site& site, Sql& sql, const Arrival& arrival, const Receipt& receipt);
// Only that of `name`, where one is given. Gives the names that could not be moved, with the causes.
std::map<std::string, std::string> finish_moves(Site& site, DepartedFiles& departed, const std::string& name = "");

}  // namespace steelpost::station
