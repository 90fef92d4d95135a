#include "app/station/books/brokers.hpp"

#include <absl/strings/ascii.h>
#include <absl/strings/str_format.h>

#include <algorithm>

#include "app/station/books/broker_link.hpp"
#include "app/station/books/totals.hpp"

namespace steelpost::station {
namespace {

constexpr int kFollowMs = 1000;

// One level of a topic, with every other byte written as in a URL: "Bügel 1" is "B%C3%BCgel%201".
std::string topic_level(const std::string& name) {
  std::string level;
  for (const char letter : name) {
    const auto byte = static_cast<unsigned char>(letter);
    const bool is_plain = absl::ascii_isalnum(byte) || letter == '-' || letter == '_' || letter == '.';
    level += is_plain ? std::string(1, letter) : absl::StrFormat("%%%02X", byte);
  }
  return level;
}

Retained messages_of(const std::vector<MachineTotals>& machines) {
  Retained messages;
  for (const MachineTotals& totals : machines) {
    const MachineState& now = totals.now;
    const std::string topic = "machines/" + topic_level(now.name);
    const Json named = Json::object().set("machine", now.name).set("simulated", now.is_simulated);
    messages[topic + "/state"] = Json(named)
                                     .set("kind", now.kind)
                                     .set("state", now.state)
                                     .set("alarm", now.alarm.empty() ? Json() : Json(now.alarm))
                                     .text();
    messages[topic + "/totals"] = Json(named)
                                      .set("pieces", totals.pieces)
                                      .set("weight_kg", totals.weight_kg)
                                      .set("seconds", totals.seconds)
                                      .set("scrap_pieces", totals.scrap_pieces)
                                      .set("scrap_kg", totals.scrap_kg)
                                      .set("queued_pieces", totals.queued_pieces)
                                      .text();
  }
  return messages;
}

bool is_same(const postproc::Broker& a, const postproc::Broker& b) {
  const auto keys = [](const postproc::Broker& broker) {
    return std::tie(broker.host, broker.port, broker.topic, broker.user, broker.password_file, broker.ca_file);
  };
  return keys(a) == keys(b);
}

}  // namespace

Brokers::Brokers(Site& site, const Floor& floor) : site_(site), floor_(floor) {
  follow_plant();
  worker_.emplace("MQTT", kFollowMs, [this] {
    follow_plant();
    return false;
  });
}

Brokers::~Brokers() = default;

int Brokers::unreached() const {
  const std::scoped_lock lock(mutex_);
  return static_cast<int>(std::ranges::count_if(links_, [](auto& link) { return !link->is_connected(); }));
}

void Brokers::follow_plant() {
  const std::shared_ptr<const postproc::Plant> plant = site_.plant();
  const std::vector<postproc::Broker>& brokers = plant->brokers.rows;
  if (std::ranges::equal(brokers, links_, is_same, {}, [](auto& link) -> auto& { return link->broker(); })) return;
  std::vector<std::unique_ptr<BrokerLink>> links;
  const auto swap_links = [&] {
    const std::scoped_lock lock(mutex_);
    links_.swap(links);
  };
  // The old ones end first, or their wills would come after the new ones' word.
  swap_links();
  links.clear();
  // With the same id as before a crash, the broker drops the dead connection before it takes the new one.
  std::string station;
  site_.database.read([&](Sql& sql) { station = sql.text("SELECT station FROM return_files").value_or(""); });
  for (const postproc::Broker& broker : brokers) {
    links.push_back(std::make_unique<BrokerLink>(broker, "steelpost" + station + std::to_string(links.size()),
                                                 [this] { return messages_of(read_totals(site_, floor_)); }));
  }
  swap_links();
}

}  // namespace steelpost::station
