#pragma once

#include "app/station/base/routes.hpp"
#include "app/station/desk/stored_orders.hpp"
#include "postproc/formats/pxml/prod_control.hpp"

// ProdControl: the sequence in which orders are made, and what of them waits. An order whose entries have changed is
// held until `apply_control` has run, so a crash in between lets nothing through.
namespace steelpost::station {

// They replace those of the file's last version, and any others for the same orders.
void store_control(Sql& sql, const std::string& file, const std::vector<postproc::pxml::ControlEntry>& entries);
// Entries for `name` hold for this input of the order, or for all of it where that is empty. Refresh the order after.
void name_order(Sql& sql, std::int64_t order_id, const std::string& name, const std::string& input);
// Sorts as the sequence does. Empty for a name that no entry has.
std::optional<std::string> rank_in_control(Sql& sql, const std::string& name);
void apply_control(Site& site, StoredOrders& orders);

void add_control_routes(Site& site, Routes& routes);

}  // namespace steelpost::station
