#pragma once

#include <cstdint>
#include <initializer_list>
#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "drivers/severity.hpp"
#include "kernel/math/plane.hpp"

namespace steelpost::drivers {

// One part of a sentence. Numbers are written for people: "19,200 mm", "135°", "(76.2, 10)".
// It converts implicitly, so that a sentence is a plain list of its parts.
class Word {
 public:
  // NOLINTBEGIN(google-explicit-constructor)
  Word(const char* text) : text_(text) {}
  Word(std::string text) : text_(std::move(text)) {}
  Word(std::string_view text) : text_(text) {}
  Word(double number);
  Word(std::integral auto count) : Word(static_cast<double>(count)) {}
  Word(kernel::Length length) : Word(length.mm) { text_ += " mm"; }
  Word(kernel::Angle angle) : Word(angle.deg) { text_ += "°"; }
  Word(kernel::Point point);
  // NOLINTEND(google-explicit-constructor)

  [[nodiscard]] const std::string& text() const { return text_; }

 private:
  std::string text_;
};

using Words = std::initializer_list<Word>;

std::string sentence(Words words);

// A finding, before it knows its item. Its text goes on from the item's name: "is 19,200 mm long; ...".
struct Remark {
  Severity severity = Severity::error;
  const char* code = "";
  std::uint32_t line = 0;  // 0 for the item's own
  std::string text;
  std::optional<std::uint32_t> segment;  // of `Bar::segments`: the one that it is about, or whose bend it is about
  std::optional<kernel::Point> at;       // on a flat mesh
};

class Remarks {
 public:
  void add(Severity severity, const char* code, std::uint32_t line, Words words) {
    failed_ = failed_ || severity == Severity::error;
    list_.push_back({severity, code, line, sentence(words)});
  }
  void error(const char* code, std::uint32_t line, Words words) { add(Severity::error, code, line, words); }
  void warning(const char* code, std::uint32_t line, Words words) { add(Severity::warning, code, line, words); }
  void info(const char* code, std::uint32_t line, Words words) { add(Severity::info, code, line, words); }
  // Says of the last remark which segment it is about.
  void at_segment(std::size_t segment) { list_.back().segment = static_cast<std::uint32_t>(segment); }
  void at_point(kernel::Point point) { list_.back().at = point; }

  [[nodiscard]] bool failed() const { return failed_; }
  [[nodiscard]] const std::vector<Remark>& list() const { return list_; }

 private:
  std::vector<Remark> list_;
  bool failed_ = false;
};

}  // namespace steelpost::drivers
