#pragma once

#include <type_traits>

#include "kernel/link/frame.hpp"

// A payload is a row of integers, seven bits to a byte with the lowest first (LEB128), and signed ones folded so that
// small ones stay short (zigzag). A message lists its fields once, in `fields`, for writing and for reading. Fields may
// be added at the end: a reader ignores what it does not know.
namespace steelpost::kernel::link {

class PayloadWriter {
 public:
  template <typename... Values>
  void operator()(const Values&... values) {
    (put(values), ...);
  }
  void append(Bytes bytes);

  [[nodiscard]] Bytes bytes() const { return std::span(buffer_).first(size_); }
  [[nodiscard]] std::size_t room() const { return buffer_.size() - size_; }
  void clear() { size_ = 0; }

 private:
  template <typename Value>
  void put(Value value) {
    if constexpr (std::is_signed_v<Value>) {
      put_word((static_cast<std::uint64_t>(value) << 1) ^ (value < 0 ? ~std::uint64_t{0} : 0));
    } else {
      put_word(static_cast<std::uint64_t>(value));
    }
  }
  void put_word(std::uint64_t word);

  std::array<std::uint8_t, kMostPayloadBytes> buffer_;
  std::size_t size_ = 0;
};

class PayloadReader {
 public:
  explicit PayloadReader(Bytes bytes) : rest_(bytes) {}

  template <typename... Values>
  void operator()(Values&... values) {
    (get(values), ...);
  }

  // False once a value was asked for past the end.
  [[nodiscard]] bool sound() const { return sound_; }
  [[nodiscard]] Bytes rest() const { return rest_; }

 private:
  template <typename Value>
  void get(Value& value) {
    const std::uint64_t word = get_word();
    value = static_cast<Value>(std::is_signed_v<Value> ? (word >> 1) ^ (0 - (word & 1)) : word);
  }
  std::uint64_t get_word();

  Bytes rest_;
  bool sound_ = true;
};

template <typename Message>
void send_message(Frame frame, Message message, Wire& wire, Bytes tail = {}) {
  PayloadWriter writer;
  message.fields(writer);
  writer.append(tail);
  frame.payload = writer.bytes();
  send_frame(frame, wire);
}

template <typename Message>
std::optional<Message> read_message(const Frame& frame, Bytes* tail = nullptr) {
  PayloadReader reader(frame.payload);
  Message message;
  message.fields(reader);
  if (tail != nullptr) *tail = reader.rest();
  return reader.sound() ? std::optional(message) : std::nullopt;
}

}  // namespace steelpost::kernel::link
