#pragma once

#include <atomic>

#include "kernel/job/block.hpp"

namespace steelpost::kernel {

// Verified blocks on their way to the loop. One thread or interrupt may push while another pops.
// A block's bytes must stay in place until it has been popped.
class BlockQueue {
 public:
  static constexpr std::uint32_t kCapacity = 4;

  struct Entry {
    Block block;
    bool ends_job = false;
  };

  [[nodiscard]] std::uint32_t size() const {
    return pushed_.load(std::memory_order_acquire) - popped_.load(std::memory_order_acquire);
  }

  // False where the queue is full.
  bool push(const Block& block, bool ends_job) {
    if (size() == kCapacity) return false;
    const std::uint32_t pushed = pushed_.load(std::memory_order_relaxed);
    entries_[pushed % kCapacity] = {block, ends_job};
    pushed_.store(pushed + 1, std::memory_order_release);
    return true;
  }

  [[nodiscard]] const Entry& front() const { return entries_[popped_.load(std::memory_order_relaxed) % kCapacity]; }
  void pop() { popped_.store(popped_.load(std::memory_order_relaxed) + 1, std::memory_order_release); }
  void drain() { popped_.store(pushed_.load(std::memory_order_acquire), std::memory_order_release); }

 private:
  std::array<Entry, kCapacity> entries_{};
  std::atomic<std::uint32_t> pushed_{0};
  std::atomic<std::uint32_t> popped_{0};
};

}  // namespace steelpost::kernel
