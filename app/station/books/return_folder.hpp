#pragma once

#include "app/station/base/site.hpp"

namespace steelpost::station {

// Puts each file into `return/` once and whole, wherever the process is killed, and though the MES deletes it at once.
// A file is staged where the MES does not look, then counted in the database, and then renamed. So a staged file has
// not been seen: it goes out if it was counted, and is dropped if not. It is for one thread.
class ReturnFolder {
 public:
  explicit ReturnFolder(Site& site) : site_(site) {}

  // Delivers what is staged. Returns an id for the next document, which no other has.
  std::string catch_up();
  // After `catch_up`. `settle` runs in the transaction that counts the file.
  void send(std::string_view bytes, const Transaction& settle);

 private:
  void skip_numbers();
  void deliver(const std::string& name) const;
  [[nodiscard]] std::string next_name() const;

  Site& site_;
  std::int64_t number_ = 0;
  std::string suffix_;
};

}  // namespace steelpost::station
