#pragma once

#include "app/station/parts.hpp"

namespace steelpost::station {

// One moment of one machine.
struct MachineState {
  std::string name;
  std::string kind;
  std::string state;  // PackML's, or "Offline"
  bool is_simulated = true;
  std::string alarm;       // its code; empty without one
  std::int64_t ticks = 0;  // since the station started
  int tick_us = 1000;
};

// The queues and the machines.
class Floor {
 public:
  Floor(Site& site, StoredOrders& orders, Routes& routes);
  ~Floor();

  [[nodiscard]] std::vector<MachineState> machines() const;
  // The job that this work's machine would get now for so many of its pieces, with its corrections. Nothing is
  // reserved.
  std::vector<std::uint8_t> plan_ahead(std::int64_t work_id, std::int64_t pieces);

 private:
  struct Parts;
  std::unique_ptr<Parts> parts_;
};

}  // namespace steelpost::station
