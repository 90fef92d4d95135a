#include "app/station/gate/brakes.hpp"

#include <algorithm>

namespace steelpost::station {
namespace {

constexpr std::size_t kMostKeys = 10'000;
constexpr std::int64_t kFirstWaitMs = 5'000;
constexpr std::int64_t kLongestWaitMs = 900'000;
constexpr std::int64_t kForgivenMs = 3'600'000;

auto& entry_of(auto& entries, const std::string& key) {
  if (entries.size() >= kMostKeys && !entries.contains(key))
    entries.erase(std::ranges::min_element(entries, {}, [](const auto& entry) { return entry.second.at_ms; }));
  return entries[key];
}

}  // namespace

bool RateLimit::admits(const std::string& address, std::int64_t now_ms) {
  const std::scoped_lock lock(mutex_);
  Bucket& bucket = entry_of(buckets_, address);
  now_ms = std::max(now_ms, bucket.at_ms);
  bucket = {now_ms, std::max(0.0, bucket.calls - static_cast<double>(now_ms - bucket.at_ms) * calls_per_s_ / 1000)};
  if (bucket.calls + 1 > 2 * calls_per_s_) return false;
  ++bucket.calls;
  return true;
}

std::int64_t GuessBrake::wait_ms(const std::string& key, std::int64_t now_ms) const {
  const auto found = tries_.find(key);
  if (found == tries_.end() || found->second.wrong < free_tries_) return 0;
  const std::int64_t wait = std::min(kLongestWaitMs, kFirstWaitMs << std::min(found->second.wrong - free_tries_, 20));
  return std::max<std::int64_t>(0, found->second.at_ms + wait - now_ms);
}

void GuessBrake::count_wrong(const std::string& key, std::int64_t now_ms) {
  Tries& tries = entry_of(tries_, key);
  tries = {now_ms, now_ms - tries.at_ms > kForgivenMs ? 1 : tries.wrong + 1};
}

}  // namespace steelpost::station
