#pragma once

#include "app/station/base/worker.hpp"
#include "app/station/parts.hpp"

namespace steelpost::station {

class BrokerLink;

// Tells the plant file's MQTT brokers each machine's state and running totals.
class Brokers {
 public:
  Brokers(Site& site, const Floor& floor);
  ~Brokers();

  [[nodiscard]] int unreached() const;

 private:
  void follow_plant();

  Site& site_;
  const Floor& floor_;
  mutable std::mutex mutex_;
  std::vector<std::unique_ptr<BrokerLink>> links_;  // only the worker changes it
  std::optional<Worker> worker_;
};

}  // namespace steelpost::station
