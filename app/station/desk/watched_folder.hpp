#pragma once

#include <cstdint>
#include <filesystem>
#include <map>
#include <string>
#include <vector>

namespace steelpost::station {

// A file, or a folder with all that it holds.
struct Arrival {
  std::string name;
  std::string stamp;               // changes when anything in it does; empty where it is gone
  std::vector<std::string> files;  // from the watched folder, in the order of their names
  std::uint64_t size_bytes = 0;
  std::int64_t written_ns = 0;
  bool is_folder = false;
  bool has_temporary = false;
  std::string fault;  // why it cannot be taken at all

  std::int64_t since_ms = 0;  // it has stayed the same, by the steady clock
  bool is_ready = false;
  bool has_lingered = false;  // for longer than a writer is likely to pause
  bool is_overdue = false;    // what it lacks by now will not come
};

Arrival look_at(const std::filesystem::path& folder, const std::string& name);

// Tells when what others write into a folder is whole. It only polls, as a share gives no notice of a change.
class WatchedFolder {
 public:
  WatchedFolder(std::filesystem::path folder, int settle_ms) : path(std::move(folder)), settle_ms_(settle_ms) {}

  // Those that are ready, oldest first. Empty where they are as they were when `rest` was last called.
  std::vector<Arrival> look();
  // What is still there waits for something to change.
  void rest() { rested_ = seen_; }
  [[nodiscard]] const std::map<std::string, Arrival>& arrivals() const { return arrivals_; }

  const std::filesystem::path path;

 private:
  std::int64_t settle_ms_;
  std::int64_t changed_ms_ = 0;
  std::map<std::string, Arrival> arrivals_;
  std::string seen_;
  std::string rested_;
};

// How long to pause between two looks.
int poll_ms(int settle_ms);

}  // namespace steelpost::station
