#pragma once

#include "app/station/base/site.hpp"
#include "app/station/floor/job.hpp"

// The count of pieces. Each function works within the caller's transaction, and leaves the count true.
// A piece is granted, and then done, in doubt, or withdrawn again. `work.busy` counts the grants of a row.
namespace steelpost::station::shop {

// Who makes the pieces, and from what.
struct Maker {
  std::string machine;
  std::string user;
  bool is_simulated = false;
  std::vector<Steel> steel;  // for a piece that is not cut from the stock, and comes from no other machine
};

// Grants the job's pieces from `from` up to `to`, and returns how far it came. It stops before a group that has been
// held, withdrawn or moved since the job was planned.
std::uint32_t grant(Sql& sql, const Maker& maker, const Job& job, std::uint32_t from, std::uint32_t to);

// Adds the job's warnings to the findings of its orders, once.
void record_warnings(Sql& sql, std::string_view machine, const Job& job);

// The place of the machine's first grant, from `started` on, whose work has been held, cancelled or moved since.
std::optional<std::uint32_t> first_unwanted(Sql& sql, std::string_view machine, std::uint32_t started);

// How far a machine's run has come.
struct Progress {
  std::uint32_t done = 0;
  std::vector<std::uint32_t> spoilt;  // the places, among the done, of those that are out of tolerance
  // Since the last booking: the time that they took, and what that would have been at full override. 0 if unknown.
  double worked_s = 0;
  double paced_s = 0;
};

// Records the granted pieces that are done.
void book_done(Sql& sql, std::string_view machine, const Progress& progress);
// Ends the run. Of the grants that are left, those among the first `started` are in doubt, or scrap where they are
// known to be unfinished. The rest are withdrawn.
void close_run(Sql& sql, std::string_view machine, std::uint32_t started, bool are_unfinished);

bool has_doubts(Sql& sql, std::string_view machine);

enum class Verdict : std::uint8_t { good, scrap, unmade };

// Settles one piece in doubt, or with an id of 0 all of the machine's. Returns how many.
std::int64_t judge(Sql& sql, std::string_view machine, std::int64_t id, Verdict verdict);
// A good piece turns out to be scrap, at whatever stage it is now, and is made again first.
void scrap_piece(Sql& sql, std::int64_t piece_id, const std::string& reason);
// Pieces that people have made. Refuses more than there are to make.
void tick_off(Sql& sql, const Maker& maker, const Share& share);

// After the transaction.
void note_pieces(Site& site);

}  // namespace steelpost::station::shop
