#pragma once

#include <condition_variable>
#include <functional>
#include <mutex>
#include <string>
#include <thread>

namespace steelpost::station {

// A thread that calls `step` until it is destroyed: at once again where that returns true, and otherwise after
// `pause_ms` or a `wake`. What `step` throws is logged, once for each new sentence. Declare it as the last member.
class Worker {
 public:
  Worker(std::string name, int pause_ms, std::function<bool()> step);
  ~Worker();

  void wake();

 private:
  std::mutex mutex_;
  std::condition_variable woken_;
  bool is_awake_ = false;
  bool stops_ = false;
  std::thread thread_;
};

}  // namespace steelpost::station
