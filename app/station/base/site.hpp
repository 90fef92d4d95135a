#pragma once

#include <array>
#include <atomic>
#include <mutex>

#include "app/station/base/options.hpp"
#include "app/station/base/refusal.hpp"
#include "app/station/store/database.hpp"

namespace steelpost::postproc {
struct Machine;
struct Plant;
}  // namespace steelpost::postproc

namespace steelpost::station {

// Who acts under `--auto`, or by a folder.
inline constexpr const char* kAutoUser = "auto";

inline constexpr const char* kDatabaseFile = "station.db";

// What pages are told to fetch again, and what a worker may wait for.
enum class Topic : std::uint8_t { orders, queue, machines, pieces, plant };
inline constexpr std::size_t kTopicCount = 5;

// What all parts of a station share. Any thread may call it.
class Site {
 public:
  // Refuses a plant file with a fault.
  explicit Site(Options settings);

  const Options options;
  Database database;

  // A new plant file replaces it, and notes `Topic::plant`.
  [[nodiscard]] std::shared_ptr<const postproc::Plant> plant() const;
  // The plant file's text now; empty for the built-in plant.
  [[nodiscard]] std::string read_plant_file() const;
  // False where that is the text in use. Refuses one with a fault, and then the plant stays as it is.
  bool take_plant(const std::string& text);
  // A plant of the caller's own, from the same text, to put corrections into.
  [[nodiscard]] std::unique_ptr<postproc::Plant> copy_of_plant() const;

  // A folder of the data folder, made where it is missing.
  [[nodiscard]] std::filesystem::path folder(std::string_view name) const;
  // Refuses where so many more bytes would eat into the room that is kept for running work.
  void need_room(std::uint64_t bytes) const;

  // Call it after the transaction.
  void note(Topic topic);
  // How often that has been noted.
  [[nodiscard]] std::uint64_t version(Topic topic) const { return versions_[static_cast<std::size_t>(topic)]; }

  // A sentence on standard error.
  static void log(const std::string& sentence);

 private:
  mutable std::mutex mutex_;
  std::string plant_text_;
  std::shared_ptr<const postproc::Plant> plant_;
  std::array<std::atomic<std::uint64_t>, kTopicCount> versions_{};
};

// Null where the plant has none of that name.
const postproc::Machine* find_machine(const postproc::Plant& plant, std::string_view name);

// For the log of who did what: audit(sql, call.user, "release", "order 12").
void audit(Sql& sql, std::string_view user, std::string_view action, std::string_view subject);

// The wall clock, which may jump. It is for people to read: nothing is ordered, named or timed by it.
std::int64_t now_ms();
// "2026-03-01T07:30:00.000Z"
std::string iso_time(std::int64_t ms);
// A clock that never jumps.
std::int64_t steady_ms();

}  // namespace steelpost::station
