#include "app/station/base/worker.hpp"

#include "app/station/base/site.hpp"

namespace steelpost::station {

Worker::Worker(std::string name, int pause_ms, std::function<bool()> step) {
  thread_ = std::thread([this, pause_ms, name = std::move(name), step = std::move(step)] {
    std::string logged;
    for (;;) {
      bool has_more = false;
      try {
        has_more = step();
        logged.clear();
      } catch (const std::exception& error) {
        if (logged != error.what()) Site::log(name + ": " + (logged = error.what()));
      }
      std::unique_lock lock(mutex_);
      if (!has_more) woken_.wait_for(lock, std::chrono::milliseconds(pause_ms), [&] { return is_awake_ || stops_; });
      if (stops_) return;
      is_awake_ = false;
    }
  });
}

Worker::~Worker() {
  {
    const std::scoped_lock lock(mutex_);
    stops_ = true;
  }
  woken_.notify_one();
  thread_.join();
}

void Worker::wake() {
  const std::scoped_lock lock(mutex_);
  is_awake_ = true;
  woken_.notify_one();
}

}  // namespace steelpost::station
