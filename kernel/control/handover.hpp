#pragma once

#include <array>
#include <atomic>
#include <cstdint>

// Two ways to pass values between the loop and the rest of a controller. Each has one writer and one reader, which
// may be threads or an interrupt, and neither ever waits for the other.
namespace steelpost::kernel {

template <typename Value, std::uint32_t kSize>
class Queue {
 public:
  static constexpr std::uint32_t kCapacity = kSize;
  static_assert((kSize & (kSize - 1)) == 0, "the counters wrap round");

  [[nodiscard]] std::uint32_t size() const { return pushed() - popped_.load(std::memory_order_acquire); }
  [[nodiscard]] bool empty() const { return size() == 0; }
  [[nodiscard]] bool full() const { return size() == kSize; }
  [[nodiscard]] std::uint32_t pushed() const { return pushed_.load(std::memory_order_acquire); }

  // False where the queue is full.
  bool push(const Value& value) {
    if (full()) return false;
    values_[pushed() % kSize] = value;
    pushed_.store(pushed() + 1, std::memory_order_release);
    return true;
  }

  [[nodiscard]] const Value& front() const { return values_[popped_.load(std::memory_order_relaxed) % kSize]; }
  void pop() { popped_.store(popped_.load(std::memory_order_relaxed) + 1, std::memory_order_release); }

 private:
  std::array<Value, kSize> values_{};
  std::atomic<std::uint32_t> pushed_{0};
  std::atomic<std::uint32_t> popped_{0};
};

// The newest whole value: writer and reader each own one of three, and swap it for the spare.
template <typename Value>
class Latest {
 public:
  Value& draft() { return values_[writing_]; }
  void publish() { writing_ = spare_.exchange(writing_ | kFresh, std::memory_order_acq_rel) & ~kFresh; }

  const Value& read() {
    if ((spare_.load(std::memory_order_acquire) & kFresh) != 0) {
      reading_ = spare_.exchange(reading_, std::memory_order_acq_rel) & ~kFresh;
    }
    return values_[reading_];
  }

 private:
  static constexpr std::uint32_t kFresh = 4;

  std::array<Value, 3> values_{};  // NOLINT(bugprone-invalid-enum-default-initialization): members have defaults
  std::uint32_t writing_ = 0;
  std::uint32_t reading_ = 1;
  std::atomic<std::uint32_t> spare_{2};
};

}  // namespace steelpost::kernel
