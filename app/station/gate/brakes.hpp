#pragma once

#include <cstdint>
#include <map>
#include <mutex>
#include <string>

// Both take the time of a clock that never jumps, and forget their oldest keys past 10,000.
namespace steelpost::station {

// So many calls a second from each address, and twice as many at once.
class RateLimit {
 public:
  explicit RateLimit(int calls_per_s) : calls_per_s_(calls_per_s) {}

  bool admits(const std::string& address, std::int64_t now_ms);

 private:
  struct Bucket {
    std::int64_t at_ms = 0;
    double calls = 0;
  };

  double calls_per_s_;
  std::mutex mutex_;
  std::map<std::string, Bucket> buckets_;
};

// After `free_tries` wrong ones, the next waits for 5 s, and each further one twice as long, up to 15 minutes. An hour
// without a wrong one forgives all.
class GuessBrake {
 public:
  explicit GuessBrake(int free_tries) : free_tries_(free_tries) {}

  [[nodiscard]] std::int64_t wait_ms(const std::string& key, std::int64_t now_ms) const;
  void count_wrong(const std::string& key, std::int64_t now_ms);
  void forgive(const std::string& key) { tries_.erase(key); }

 private:
  struct Tries {
    std::int64_t at_ms = 0;
    int wrong = 0;
  };

  int free_tries_;
  std::map<std::string, Tries> tries_;
};

}  // namespace steelpost::station
