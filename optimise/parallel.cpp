#include "optimise/parallel.hpp"

#include <algorithm>
#include <atomic>
#include <exception>
#include <mutex>
#include <thread>
#include <vector>

namespace steelpost::optimise {

void for_each_index(std::size_t count, const std::function<void(std::size_t)>& work) {
  static thread_local bool is_worker = false;
  const std::size_t threads =
      is_worker || count < 2 ? 1 : std::min<std::size_t>(count, std::thread::hardware_concurrency());
  if (threads < 2) {
    for (std::size_t index = 0; index < count; ++index) work(index);
    return;
  }
  std::atomic<std::size_t> next = 0;
  std::mutex failure_mutex;
  std::exception_ptr failure;
  const auto take_work = [&] {
    is_worker = true;
    try {
      for (std::size_t index = next++; index < count; index = next++) work(index);
    } catch (...) {
      next = count;
      const std::scoped_lock lock(failure_mutex);
      failure = std::current_exception();
    }
    is_worker = false;
  };
  {
    std::vector<std::jthread> others;
    while (others.size() + 1 < threads) others.emplace_back(take_work);
    take_work();
  }
  if (failure) std::rethrow_exception(failure);
}

}  // namespace steelpost::optimise
