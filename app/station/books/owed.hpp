#pragma once

#include <vector>

#include "app/station/store/database.hpp"

// What the MES has not been told yet. Its sum for an item is the highest that the item's `made` has been, so a piece
// that replaces scrap is not counted again.
namespace steelpost::station {

struct SteelUsed {
  std::string material;
  std::string coil;
  std::string heat;

  friend bool operator==(const SteelUsed&, const SteelUsed&) = default;
};

// Pieces of one item, made one after the other in the same way.
struct Batch {
  std::string machine;  // empty for pieces that people made or put together
  std::string made_by;
  bool is_simulated = false;
  std::vector<SteelUsed> steel;
  std::int64_t count = 0;
  std::int64_t made_ms = 0;  // of the last
};

struct Owed {
  std::int64_t item_id = 0;
  std::int64_t order_id = 0;
  std::string kind;
  std::string id;
  std::string source;
  std::int64_t line = 0;
  std::string order;
  std::string element;
  std::string mark;
  std::int64_t count = 0;
  double length_mm = 0;
  double weight_kg = 0;
  std::string first_machine;
  std::string material;  // on that machine

  std::optional<std::int64_t> imported_ms;
  std::optional<std::int64_t> started_ms;
  std::optional<std::int64_t> confirmed;  // after a restore: the lost station returned so many
  std::int64_t scrapped = 0;              // of the pieces that were returned before
  std::vector<Batch> remade;              // in their place
  std::vector<Batch> produced;

  // The ledger's row once all this has been told.
  struct Settled {
    std::int64_t changes = 0;
    std::int64_t produced = 0;
    std::int64_t made = 0;
    std::int64_t last_piece_id = 0;
  } settled;

  [[nodiscard]] bool is_empty() const {
    return !imported_ms && !started_ms && !confirmed && scrapped == 0 && remade.empty() && produced.empty();
  }
};

// For the oldest items that have changed.
std::vector<Owed> read_owed(Sql& sql, std::size_t most_items);
// What has changed since `read_owed` stays owed.
void settle(Sql& sql, const Owed& owed);

}  // namespace steelpost::station
