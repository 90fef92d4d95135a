#include "postproc/report/json_stream.hpp"

#include <charconv>
#include <nlohmann/json.hpp>
#include <ostream>

#include "kernel/math/trig.hpp"

namespace steelpost::postproc {

void JsonStream::begin_value(std::string_view key) {
  if (follows_value_) buffer_ += ',';
  if (line_break_) buffer_ += '\n';
  follows_value_ = true;
  line_break_ = false;
  if (key.empty()) return;
  buffer_ += '"';
  buffer_ += key;
  buffer_ += '"';
  buffer_ += ':';
}

void JsonStream::open(std::string_view key, char bracket) {
  begin_value(key);
  buffer_ += bracket;
  follows_value_ = false;
}

void JsonStream::close(char bracket) {
  constexpr std::size_t kChunkBytes = 1 << 16;
  buffer_ += bracket;
  follows_value_ = true;
  if (buffer_.size() < kChunkBytes) return;
  stream_ << buffer_;
  buffer_.clear();
}

void JsonStream::text(std::string_view key, std::string_view value) {
  begin_value(key);
  const auto plain = [](char each) { return each >= ' ' && each <= '~' && each != '"' && each != '\\'; };
  if (!std::ranges::all_of(value, plain)) {
    buffer_ += nlohmann::json(value).dump(-1, ' ', false, nlohmann::json::error_handler_t::replace);
    return;
  }
  buffer_ += '"';
  buffer_ += value;
  buffer_ += '"';
}

void JsonStream::integer(std::string_view key, std::uint64_t value) {
  begin_value(key);
  std::array<char, 24> digits{};
  buffer_.append(digits.data(), std::to_chars(digits.begin(), digits.end(), value).ptr);
}

void JsonStream::number(std::string_view key, double value) {
  constexpr std::int64_t kScale = 10'000;
  constexpr double kMost = 1e14;
  begin_value(key);
  const std::int64_t scaled = kernel::nearest_integer((std::abs(value) < kMost ? value : kMost) * kScale);
  std::array<char, 32> digits{'-'};
  char* end = std::to_chars(&digits[scaled < 0 ? 1 : 0], &digits[24], std::abs(scaled) / kScale).ptr;
  *end++ = '.';
  std::int64_t fraction = std::abs(scaled) % kScale;
  do {
    *end++ = static_cast<char>('0' + fraction * 10 / kScale);
    fraction = fraction * 10 % kScale;
  } while (fraction != 0);
  buffer_.append(digits.data(), end);
}

void JsonStream::vector(std::string_view key, kernel::Vector value) {
  open(key, '[');
  for (const double each : {value.x, value.y, value.z}) number("", each);
  close(']');
}

void JsonStream::finish() {
  stream_ << buffer_ << '\n';
  buffer_.clear();
}

}  // namespace steelpost::postproc
