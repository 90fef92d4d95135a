#pragma once

#include "app/station/desk/kept_files.hpp"

namespace steelpost::station {

struct Share {
  std::size_t item = 0;
  std::uint64_t count = 0;
};

// What is repeated or revised as a whole.
struct Unit {
  std::string kind;  // element, drawing, mark, assembly, scan or file
  std::string order_no;
  std::string name;
  std::string key;
  std::string content;
  std::vector<Share> shares;
  bool is_enabled = true;
  bool is_copy = false;  // another file of the delivery says the same

  // Two different orders could well have this key.
  [[nodiscard]] bool has_doubtful_name() const { return kind != "scan" && (kind == "file" || order_no.empty()); }
};

struct ItemPrint {
  std::string shape;
  std::string twin;  // only of a part
  std::string tag;   // only of reinforcement
  bool was_unreadable = false;
};

// How a delivery is known again.
struct Identity {
  std::vector<Unit> units;
  std::vector<ItemPrint> items;
  std::string content;
  std::int64_t faults = 0;  // errors that belong to no item
};

// Before machines are assigned. A scan is known by its tag, as it is one bundle and no whole drawing.
Identity identify(const postproc::Order& order, KeptFiles& files, const std::string& name, bool is_scan);

std::string key_of_scan(const std::string& tag);

}  // namespace steelpost::station
