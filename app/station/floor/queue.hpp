#pragma once

#include "app/station/store/database.hpp"

namespace steelpost::postproc {
struct Assignment;
}

// How orders put work into the machines' queues, within the caller's transaction. Note `Topic::queue` after it.
namespace steelpost::station {

// A row of `work` for each stage, at the end of its machine's queue, for the item's `wanted` pieces. `hold` may be
// null. A job takes neighbouring rows of one material, so items should come in the order of `group_into_jobs`.
void enqueue(Sql& sql, std::int64_t item_id, const postproc::Assignment& assignment, const char* hold);
// Pieces that are made, or granted to a machine, or in doubt, or that lie between two machines. They cannot be
// withdrawn.
std::int64_t pieces_begun(Sql& sql, std::int64_t item_id);
// Sets the item's `wanted`, and that of its work, but never below what has begun. Returns what it has set.
std::int64_t set_wanted(Sql& sql, std::int64_t item_id, std::int64_t wanted);
// For a cancel: as `set_wanted` to 0, and a piece that has begun and is then lost is not made again.
std::int64_t withdraw(Sql& sql, std::int64_t item_id);
// Puts the open work of these items first in its queues, in this order.
void move_to_front(Sql& sql, const std::vector<std::int64_t>& item_ids);

}  // namespace steelpost::station
