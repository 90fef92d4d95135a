#include "optimise/parallel.hpp"

#include <sched.h>

#include <algorithm>
#include <atomic>
#include <exception>
#include <mutex>
#include <system_error>
#include <thread>
#include <vector>

namespace steelpost::optimise {
namespace {

// Those that this process may use, as `taskset` or a container has set them.
int core_count() {
  cpu_set_t cores;
  return sched_getaffinity(0, sizeof cores, &cores) == 0 ? CPU_COUNT(&cores) : 1;
}

// All calls share them, so calls within calls start no more threads than there are cores.
std::atomic<int>& idle_cores() {
  static std::atomic<int> count = core_count() - 1;
  return count;
}

bool take_idle_core() {
  int idle = idle_cores();
  return idle > 0 && idle_cores().compare_exchange_strong(idle, idle - 1);
}

class Loop {
 public:
  Loop(std::size_t count, const std::function<void(std::size_t)>& work) : count_(count), work_(work) {}

  void run() {
    do {
      while (next_ + helpers_.size() + 1 < count_ && add_helper()) {
      }
    } while (do_next());
    if (!helpers_.empty()) {
      // This core is of use to a helper's own calls while it waits for them.
      ++idle_cores();
      helpers_.clear();
      --idle_cores();
    }
    if (failure_) std::rethrow_exception(failure_);
  }

 private:
  bool add_helper() {
    if (!take_idle_core()) return false;
    try {
      helpers_.emplace_back([this] {
        while (do_next()) {
        }
        ++idle_cores();
      });
      return true;
    } catch (const std::system_error&) {
      // The system has no thread to give, and the work goes on without.
      ++idle_cores();
      return false;
    }
  }

  bool do_next() {
    const std::size_t index = next_++;
    if (index >= count_) return false;
    try {
      work_(index);
    } catch (...) {
      next_ = count_;
      const std::scoped_lock lock(failure_mutex_);
      // All lower indices have been begun, so this ends as the failure that one core would meet.
      if (index < failed_index_) failure_ = std::current_exception();
      failed_index_ = std::min(failed_index_, index);
    }
    return true;
  }

  std::size_t count_;
  const std::function<void(std::size_t)>& work_;
  std::atomic<std::size_t> next_ = 0;
  std::mutex failure_mutex_;
  std::exception_ptr failure_;
  std::size_t failed_index_ = count_;
  std::vector<std::jthread> helpers_;
};

}  // namespace

void for_each_index(std::size_t count, const std::function<void(std::size_t)>& work) { Loop(count, work).run(); }

}  // namespace steelpost::optimise
