#pragma once

#include <atomic>
#include <functional>
#include <map>
#include <memory>
#include <optional>

#include "app/station/base/worker.hpp"
#include "postproc/plan/plant.hpp"

struct mosquitto;

namespace steelpost::station {

// Payloads by their topics, without the broker's prefix.
using Retained = std::map<std::string, std::string>;

// Keeps one broker's retained messages equal to `wanted`, on a thread of its own. Nothing is queued: after an outage
// all is sent as it is then.
class BrokerLink {
 public:
  BrokerLink(postproc::Broker broker, std::string client_id, std::function<Retained()> wanted);
  ~BrokerLink();

  [[nodiscard]] const postproc::Broker& broker() const { return broker_; }
  [[nodiscard]] bool is_connected() const { return is_connected_; }

 private:
  bool step();
  void connect();
  void exchange();
  void publish(const std::string& topic, const std::string& payload);
  void check(int result) const;

  postproc::Broker broker_;
  std::string client_id_;
  std::function<Retained()> wanted_;
  std::unique_ptr<mosquitto, void (*)(mosquitto*)> client_;
  std::optional<int> verdict_;  // the broker's answer to the login
  std::string library_error_;
  std::int64_t connect_by_ms_ = 0;
  std::int64_t publish_at_ms_ = 0;
  Retained sent_;
  bool resends_ = true;
  int unacknowledged_ = 0;
  bool has_complained_ = false;
  std::atomic<bool> is_connected_ = false;
  std::optional<Worker> worker_;
};

}  // namespace steelpost::station
