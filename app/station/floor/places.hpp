#pragma once

#include "app/station/store/database.hpp"

// A row's place in its queue. Everything of the floor that the other parts do not use is in the namespace `shop`.
namespace steelpost::station::shop {

inline constexpr std::int64_t kSequenceStep = 1024;

// A sequence number before, or after, all of the machine's open work.
std::int64_t front_of_queue(Sql& sql, std::string_view machine);
std::int64_t end_of_queue(Sql& sql, std::string_view machine);
// Puts the row just behind that sequence number.
void place_behind(Sql& sql, std::int64_t work_id, std::string_view machine, std::int64_t sequence);
// After a piece was lost: a withdrawn item now wants only what has begun.
void follow_loss(Sql& sql, std::int64_t item_id);

}  // namespace steelpost::station::shop
