#pragma once

#include "app/station/base/site.hpp"

// What is still wanted of each order, within the caller's transaction. Call `refresh_order` after a change.
namespace steelpost::station {

std::vector<std::int64_t> ids_of(Sql& sql, std::string_view query, Values values = {});

// Queues what its shares newly want, and works out its holds and what its state is told from.
void refresh_order(Sql& sql, std::int64_t order_id);

// The pieces that would stay if this share were withdrawn.
std::int64_t begun_of_share(Sql& sql, std::int64_t share_id);
// Takes back what has not begun.
void withdraw_share(Sql& sql, std::int64_t share_id, const char* state);
// Has the machines make so many more, or fewer.
void add_wanted(Sql& sql, std::int64_t share_id, std::int64_t pieces);
// Counts pieces as made that no machine here has reported. The MES is told of those that are made by hand, and has
// been told of those that are found after a restore.
enum class Aside : std::uint8_t { by_hand, found };
void add_aside(Sql& sql, std::int64_t share_id, std::int64_t pieces, Aside how);

// A column of a query on `units u`: how many of its pieces are not yet made. Cages and assemblies are not counted.
inline constexpr const char* kPiecesLacking =
    "(SELECT coalesce(sum(s.count - s.carried - s.aside - max(0, min(s.wanted, i.made - i.aside - "
    "  (SELECT coalesce(sum(wanted), 0) FROM shares WHERE item_id = i.id AND id < s.id)))), 0) "
    " FROM shares s JOIN items i ON i.id = s.item_id "
    " WHERE s.unit_id = u.id AND i.status <> 'skipped' AND i.kind NOT IN ('cage', 'assembly'))";

// Counts each cage and assembly as made whose unit has all its steel.
void complete_assemblies(Sql& sql, std::int64_t order_id, Aside how = Aside::by_hand);

// After the transaction.
void note_orders(Site& site);

}  // namespace steelpost::station
