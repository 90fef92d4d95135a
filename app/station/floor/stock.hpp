#pragma once

#include "app/station/base/site.hpp"
#include "app/station/floor/job.hpp"
#include "drivers/stock/plan_context.hpp"

// Bars and plates on hand. A job reserves them with its first grant, and uses each up with its first piece.
namespace steelpost::station::shop {

// Takes in the rows of `--stock` that it has not seen yet, and the counts that have changed. Refuses a file with a
// fault.
void import_stock(Site& site);
std::int64_t add_to_stock(Sql& sql, const drivers::StockRow& row);
std::int64_t unreserved(Sql& sql, std::int64_t stock_id);
// What is not reserved. Each id is its row's, a blank, and its name.
std::vector<drivers::StockRow> stock_on_hand(Sql& sql);
// What each batch of the job is cut from, and what it leaves.
std::vector<Blank> blanks_of(const Job& job, const drivers::PlanContext& context);

// False, with nothing done, where some of it has gone since the job was planned.
bool reserve(Sql& sql, std::string_view machine, const Job& job);
void use_up(Sql& sql, std::string_view machine, std::int64_t batch);
// Those of the batches that are finished once so many pieces are done.
void keep_remnants(Sql& sql, std::string_view machine, std::uint32_t done);
void release_stock(Sql& sql, std::string_view machine);

}  // namespace steelpost::station::shop
