#include "app/station/books/broker_link.hpp"

#include <mosquitto.h>

#include <cerrno>
#include <fstream>

#include "app/station/base/site.hpp"

namespace steelpost::station {
namespace {

constexpr int kRetryMs = 1000;
constexpr int kPublishMs = 250;
constexpr int kConnectMs = 10'000;
constexpr int kFarewellMs = 1000;
constexpr int kKeepAliveS = 15;
constexpr int kAtLeastOnce = 1;
constexpr const char* kStatus = "status";
constexpr std::string_view kOffline = "offline";

std::string read_password(const std::string& path) {
  std::ifstream file(path);
  std::string password;
  if (!std::getline(file, password)) throw std::runtime_error("The password_file " + path + " is missing or empty.");
  if (password.starts_with("\uFEFF")) password.erase(0, 3);
  if (password.ends_with('\r')) password.pop_back();
  return password;
}

}  // namespace

BrokerLink::BrokerLink(postproc::Broker broker, std::string client_id, std::function<Retained()> wanted)
    : broker_(std::move(broker)),
      client_id_(std::move(client_id)),
      wanted_(std::move(wanted)),
      client_(nullptr, mosquitto_destroy) {
  [[maybe_unused]] static const int kOnce = mosquitto_lib_init();
  worker_.emplace("MQTT", kRetryMs, [this] { return step(); });
}

// The last totals go out. The connection then ends without a goodbye, so that the broker publishes the will.
BrokerLink::~BrokerLink() {
  worker_.reset();
  const std::int64_t until_ms = steady_ms() + kFarewellMs;
  const auto drain = [&] {
    while (is_connected_ && unacknowledged_ > 0 && steady_ms() < until_ms) step();
  };
  drain();
  publish_at_ms_ = 0;
  if (is_connected_) step();
  drain();
}

bool BrokerLink::step() {
  const auto say = [&](const std::string& words) {
    Site::log("The MQTT broker " + broker_.host + ":" + std::to_string(broker_.port) + words);
  };
  try {
    if (!client_) connect();
    exchange();
    if (is_connected_ && std::exchange(has_complained_, false)) say(" is reached again.");
    return true;
  } catch (const std::exception& error) {
    if (!std::exchange(has_complained_, true))
      say(std::string(" is not reached, and is tried every second. ") + error.what());
    is_connected_ = false;
    client_.reset();
    return false;
  }
}

void BrokerLink::connect() {
  verdict_.reset();
  library_error_.clear();
  resends_ = true;
  unacknowledged_ = 0;
  connect_by_ms_ = steady_ms() + kConnectMs;
  client_.reset(mosquitto_new(client_id_.c_str(), true, this));
  mosquitto* client = client_.get();
  if (client == nullptr) check(MOSQ_ERR_ERRNO);
  mosquitto_connect_callback_set(
      client, [](mosquitto*, void* link, int verdict) { static_cast<BrokerLink*>(link)->verdict_ = verdict; });
  mosquitto_publish_callback_set(
      client, [](mosquitto*, void* link, int) { --static_cast<BrokerLink*>(link)->unacknowledged_; });
  mosquitto_log_callback_set(client, [](mosquitto*, void* link, int level, const char* words) {
    if (level == MOSQ_LOG_ERR) static_cast<BrokerLink*>(link)->library_error_ = words;
  });
  check(mosquitto_will_set(client, (broker_.topic + "/" + kStatus).c_str(), static_cast<int>(kOffline.size()),
                           kOffline.data(), kAtLeastOnce, true));
  if (!broker_.user.empty()) {
    const std::string password = broker_.password_file.empty() ? "" : read_password(broker_.password_file);
    check(mosquitto_username_pw_set(client, broker_.user.c_str(), password.empty() ? nullptr : password.c_str()));
  }
  if (!broker_.ca_file.empty() &&
      mosquitto_tls_set(client, broker_.ca_file.c_str(), nullptr, nullptr, nullptr, nullptr) != MOSQ_ERR_SUCCESS)
    throw std::runtime_error("The ca_file " + broker_.ca_file + " cannot be read.");
  // A host that does not answer must not hold up the station's end.
  check(mosquitto_connect_async(client, broker_.host.c_str(), broker_.port, kKeepAliveS));
}

void BrokerLink::exchange() {
  // A slow broker gets fewer messages, and no backlog.
  if (is_connected_ && unacknowledged_ == 0 && steady_ms() >= publish_at_ms_) {
    publish_at_ms_ = steady_ms() + kPublishMs;
    Retained wanted = wanted_();
    wanted[kStatus] = "online";
    for (const auto& [topic, payload] : wanted) {
      const auto sent = sent_.find(topic);
      if (resends_ || sent == sent_.end() || sent->second != payload) publish(topic, payload);
    }
    // An empty message takes back one that is retained.
    for (const auto& [topic, payload] : sent_) {
      if (!wanted.contains(topic)) publish(topic, "");
    }
    sent_ = std::move(wanted);
    resends_ = false;
  }
  const std::int64_t before_ms = steady_ms();
  check(mosquitto_loop(client_.get(), kPublishMs, 1));
  is_connected_ = verdict_ == 0;
  if (is_connected_) return;
  if (steady_ms() > connect_by_ms_) throw std::runtime_error("It does not answer.");
  // The library does not always wait during a TLS handshake.
  if (steady_ms() == before_ms) std::this_thread::sleep_for(std::chrono::milliseconds(10));
}

void BrokerLink::publish(const std::string& topic, const std::string& payload) {
  ++unacknowledged_;
  check(mosquitto_publish(client_.get(), nullptr, (broker_.topic + "/" + topic).c_str(),
                          static_cast<int>(payload.size()), payload.data(), kAtLeastOnce, true));
}

void BrokerLink::check(int result) const {
  if (result == MOSQ_ERR_SUCCESS) return;
  if (verdict_.value_or(0) != 0) throw std::runtime_error(mosquitto_connack_string(*verdict_));
  throw std::runtime_error(library_error_.empty() ? mosquitto_strerror(result) : library_error_);
}

}  // namespace steelpost::station
