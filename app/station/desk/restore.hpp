#pragma once

#include "app/station/store/database.hpp"

namespace steelpost::station {

// Where the fact `restored` is there: holds every open order until a person confirms its counts, and removes the fact.
void hold_after_restore(Sql& sql);

// `made` has the good pieces that exist, by item id, for the items that have more than the backup knew.
void confirm_counts(Sql& sql, std::int64_t order_id, const Fields& made);

}  // namespace steelpost::station
