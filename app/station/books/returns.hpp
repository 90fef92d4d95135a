#pragma once

#include <map>

#include "app/station/base/worker.hpp"
#include "app/station/books/makeup.hpp"
#include "app/station/books/owed.hpp"
#include "app/station/books/return_folder.hpp"
#include "app/station/parts.hpp"

namespace steelpost::station {

// Writes the machine return, at most twice a second unless it is far behind.
class Returns {
 public:
  Returns(Site& site, StoredOrders& orders, Routes& routes);
  // Writes what is owed.
  ~Returns();

  // Why files cannot be written; empty where they can.
  [[nodiscard]] std::string problem() const;

 private:
  bool step();
  bool write_file();
  Makeup makeup_of(const Owed& owed, const postproc::Plant& plant);
  [[nodiscard]] Json status() const;

  Site& site_;
  StoredOrders& orders_;
  ReturnFolder folder_;
  std::map<std::int64_t, Makeup> welded_;  // of the last few items, since planning a mesh takes a while
  std::uint64_t plant_version_ = 0;
  mutable std::mutex mutex_;
  std::string problem_;
  std::optional<Worker> worker_;
};

}  // namespace steelpost::station
