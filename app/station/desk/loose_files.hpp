#pragma once

#include <deque>

#include "app/station/desk/intake.hpp"

namespace steelpost::station {

// The first order number in it; empty without one.
std::string order_no_of(const postproc::Order& order);

// What has come loose into the inbox, for a delegate and its includes, or an assembly and its parts, that do not come
// together. Names are used again and again, so only what came a short while ago is trusted to belong together.
class LooseFiles {
 public:
  explicit LooseFiles(Site& site) : site_(site) {}

  struct File {
    std::string path;
    std::string bytes;
    bool is_own = false;  // it came as an order of its own
    std::int64_t order_id = 0;
  };
  // An earlier file that names the one that has come now.
  struct Seeker {
    File file;
    bool missed_it = false;
    bool is_certain = false;
  };

  std::optional<File> find(const std::string& name);
  [[nodiscard]] bool is_recent(const std::string& name) const;
  // Whether `seeker` has been read with a file of this name before, for the same order.
  bool goes_with(const std::string& name, const std::string& seeker, const std::string& order_no);
  std::vector<Seeker> seekers_of(const std::string& name, const std::string& bytes, const std::string& order_no);

  // The first input of `files`, and those that it names.
  void remember(Sql& sql, const KeptFiles& files, const std::string& order_no, const Receipt& receipt);

 private:
  Site& site_;
  std::deque<std::pair<std::string, std::int64_t>> recent_;  // names in capitals, and when they came
};

}  // namespace steelpost::station
